package liveview

import (
	"math"
	"slices"
	"testing"
)

func TestASineShowsAtItsFrequencyAndLevel(t *testing.T) {
	sine := trace{rate: 8000, frames: make([][]float64, 5)}
	for n := range 5 * 128 {
		sine.frames[n/128] = append(sine.frames[n/128], fullScale/10.0*math.Sin(2*math.Pi*1000*float64(n)/8000))
	}
	levels := sine.levels()
	peak := slices.Max(levels)
	if bin := slices.Index(levels, peak); bin != spectrumBins/4 || math.Abs(peak+20) > 0.05 || levels[spectrumBins/2] > floorDecibels {
		t.Errorf("%.2f dB in bin %d, and %.0f dB an octave above", peak, bin, levels[spectrumBins/2])
	}
}
