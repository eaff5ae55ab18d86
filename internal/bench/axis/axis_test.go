package axis

import (
	"slices"
	"strings"
	"testing"
)

func TestTheRangeHoldsTheVoiceButNotItsOctaveErrors(t *testing.T) {
	var voice Voice
	for hz := 100.0; hz <= 140; hz += 0.2 {
		voice.Add(hz)
		voice.Add(0)
	}
	for _, hz := range []float64{55, 280, 1e9, 1e-9} {
		voice.Add(hz)
	}
	if lowest, highest := voice.Range(); lowest >= 100 || lowest < 80 || highest <= 140 || highest > 175 {
		t.Errorf("%g to %g Hz", lowest, highest)
	}
}

func TestAnySteadyPitchGetsRoomAndTicks(t *testing.T) {
	for hz := 30.0; hz < 5000; hz *= 1.03 {
		var voice Voice
		voice.Add(hz)
		lowest, highest := voice.Range()
		ticks := PitchTicks(lowest, highest, 4)
		if lowest >= hz || highest <= hz || len(ticks) < 2 || slices.Min(ticks) < lowest || slices.Max(ticks) > highest {
			t.Errorf("%g Hz: %g to %g, ticks %v", hz, lowest, highest, ticks)
		}
	}
}

func TestTimeTicks(t *testing.T) {
	for want, span := range map[string][2]float64{
		"0 2 4 6 8": {0, 9}, "1.0 1.2 1.4 1.6": {0.9, 1.7}, "1:59.5 2:00.0 2:00.5": {119.4, 120.8},
		"0:00 20:00 40:00 60:00": {0, 3600}, "": {3, 3},
	} {
		var labels []string
		for _, tick := range TimeTicks(span[0], span[1], 5) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: got %q, want %q", span, got, want)
		}
	}
}
