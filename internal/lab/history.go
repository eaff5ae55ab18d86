package lab

import "lab7720/internal/ring"

// How far back the console can scroll, in frames: over ten minutes of rows,
// of which the last minute keeps its detail.
const (
	historyFrames = 40000
	detailFrames  = 4096
)

// history keeps the most recent rows.
type history struct {
	rows        ring.Ring[Row]
	first, next int64 // the oldest frame kept, and the one after the newest
}

func newHistory() history { return history{rows: make(ring.Ring[Row], historyFrames)} }

func (h *history) add(row *Row) {
	if h.first == h.next {
		h.first = row.Frame
	}
	h.rows.Put(row.Frame, *row)
	h.next = row.Frame + 1
	h.first = max(min(h.first, row.Frame), h.next-historyFrames)
	if old := h.rows.At(row.Frame - detailFrames); old != nil {
		old.Detail = nil
	}
}

// window appends the rows of frames from..to that are there.
func (h *history) window(rows []Row, from, to int64) []Row {
	for frame := max(from, h.first); frame <= min(to, h.next-1); frame++ {
		if row := h.rows.At(frame); row != nil {
			rows = append(rows, *row)
		}
	}
	return rows
}

// find returns the nearest frame past from, in the direction of step, whose row is wanted.
func (h *history) find(from, step int64, wanted func(*Row) bool) (int64, bool) {
	for frame := from + step; frame >= h.first && frame < h.next; frame += step {
		if row := h.rows.At(frame); row != nil && wanted(row) {
			return frame, true
		}
	}
	return 0, false
}
