package spectrum

import (
	"math"
	"testing"
)

func TestLevelsReadAHarmonicsLevel(t *testing.T) {
	tone := make([]float64, 160)
	for n := range tone {
		tone[n] = 0.1 * math.Cos(math.Pi/4*float64(n)+1)
	}
	if got := Levels(tone, 200)[50]; math.Abs(got+20) > 0.05 {
		t.Errorf("%.2f dB, want -20", got)
	}
}

func TestMagnitudeOfADifference(t *testing.T) {
	for _, angle := range []float64{0, 0.3, math.Pi / 2, math.Pi} {
		if got, want := Magnitude([]float64{1, -1}, angle), 2*math.Sin(angle/2); math.Abs(got-want) > 1e-12 {
			t.Errorf("%g at angle %g, want %g", got, angle, want)
		}
	}
}
