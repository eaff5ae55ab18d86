package areafixed

import (
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/testkit/corpus"
)

func TestAccuracyOnSpeechInEitherPolarity(t *testing.T) {
	speech := corpus.Load(t, corpus.Speech)
	for _, gain := range []float32{1, -1, 0.25} {
		var all score.Score
		for _, r := range speech {
			all.Pool(score.Tracks(r.Truth, corpus.Track(t, New, pitch.Config{Rate: r.Rate}, corpus.Scaled(r.Samples, gain))))
		}
		t.Logf("gain %g: GPE %.2f, VDE %.2f, FFE %.2f", gain, all.GPE(), all.VDE(), all.FFE())
		if all.FFE() > 8.5 {
			t.Errorf("gain %g: FFE %.2f %%", gain, all.FFE())
		}
	}
}

// The wide, large lobe of each period is on one side, with narrow ringing after it.
func TestThePolarityFollowsTheWideLobe(t *testing.T) {
	for _, sign := range []byte{0x80, 0} {
		var frame [128]byte
		for i := range frame {
			switch phase := i % 64; {
			case phase < 12:
				frame[i] = sign | 0x20
			default:
				frame[i] = sign ^ 0x80 ^ byte((phase-12)/4%2)<<7 | 0x40
			}
		}
		tracker, raw := NewTracker(), 0
		for range 5 {
			raw, _ = tracker.Push(&frame)
		}
		if raw != 64 || (tracker.tally > 0) != (sign != 0) {
			t.Errorf("sign %x: period %d, tally %d", sign, raw, tracker.tally)
		}
	}
}
