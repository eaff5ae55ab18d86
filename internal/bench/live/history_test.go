package live

import (
	"testing"

	"lab7720/hw"
	"lab7720/internal/bench"
)

func TestRowsWithManyValuesLoseTheirDetailSooner(t *testing.T) {
	for values, kept := range map[int]int64{1: detailFrames, detailValues / 100: 100} {
		h, row := newHistory(bench.About{}), bench.Row{}
		row.Detail = &hw.Detail{Marks: []hw.Mark{{Values: make([]int16, values)}}}
		for row.Frame = 0; row.Frame < 2*detailFrames; row.Frame++ {
			h.add(&row)
		}
		if oldest := h.next - kept; h.rows.At(oldest).Detail == nil || h.rows.At(oldest-1).Detail != nil {
			t.Errorf("with %d values a row, the detail does not start at frame %d", values, oldest)
		}
	}
}
