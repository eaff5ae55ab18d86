package spectrum

import (
	"math"
	"slices"
	"testing"
)

func TestAnOverviewStaysSmallAndKeepsAShortToneInItsPlace(t *testing.T) {
	const rate, blocks, loud = 8000, 3 * OverviewColumns, 9000
	silence, tone := make([]float32, 128), make([]float32, 128)
	for n := range tone {
		tone[n] = float32(0.5 * math.Sin(2*math.Pi*1000*float64(n)/rate))
	}
	var overview Overview
	for i := range blocks {
		block := silence
		if i == loud || i == loud+1 {
			block = tone
		}
		overview.Add(5+0.016*float64(i), rate, block)
	}
	if all := overview.Between(0, 1000); len(overview.Columns) > OverviewColumns || all.Blocks != blocks*128/hop-4 {
		t.Errorf("%d columns hold %d blocks", len(overview.Columns), all.Blocks)
	}
	const at = 5 + 0.016*loud
	here, before := overview.Between(at+0.01, at+0.02), overview.Between(0, at-0.1)
	if bin := slices.Index(here.Powers[:], slices.Max(here.Powers[:])); bin != 32 || here.Most != 0.5 || here.Least != -0.5 || before.Most != 0 {
		t.Errorf("the peak is in bin %d; samples from %g to %g, and before it up to %g", bin, here.Least, here.Most, before.Most)
	}
}
