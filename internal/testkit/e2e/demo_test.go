package e2e

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"lab7720/internal/audio/synth"
)

func TestTheRoughDemoSetsOffTheSmoother(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rough.wav")
	lab(t, "demo", "--rough", path).expect(t, 0)
	corrected := 0
	for _, line := range strings.Split(strings.TrimSpace(lab(t, "run", path).stdout), "\n")[1:] {
		fields := strings.Split(line, ",")
		seconds, _ := strconv.ParseFloat(fields[1], 64)
		hz, _ := strconv.ParseFloat(fields[2], 64)
		if fields[4] != fields[5] && math.Abs(hz/synth.DemoPitch(seconds)-1) < 0.05 {
			corrected++
		}
	}
	if corrected < 3 {
		t.Errorf("the smoother put %d frames right", corrected)
	}
}
