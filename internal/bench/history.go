package bench

import "lab7720/internal/sys/ring"

// detailFrames is how many of the latest rows keep their detail: about a minute.
const detailFrames = 4096

// history keeps the most recent rows, and the sums of all.
type history struct {
	rows        ring.Ring[Row]
	first, next int64 // the oldest frame kept, and the one after the newest
	sums        sums
	forgotten   sums // of the rows that are no longer kept
	scoring     scoring
}

type sums struct {
	totals Totals
	scores Scoreboard
}

func newHistory(about About) *history {
	return &history{rows: make(ring.Ring[Row], DebugKeep), scoring: about.scoring()}
}

func (h *history) count(into *sums, row *Row) {
	into.totals.Add(&row.Row)
	into.scores.add(row, h.scoring)
}

func (h *history) add(row *Row) {
	for ; h.first < h.next && h.first <= row.Frame-DebugKeep; h.first++ {
		if old := h.rows.At(h.first); old != nil {
			h.count(&h.forgotten, old)
		}
	}
	if h.first >= h.next {
		h.first = row.Frame
	}
	h.rows.Put(row.Frame, *row)
	h.next = row.Frame + 1
	h.count(&h.sums, row)
	if old := h.rows.At(row.Frame - detailFrames); old != nil {
		old.Detail = nil
	}
}

// cut forgets the rows from a frame on.
func (h *history) cut(from int64) {
	for ; h.next > max(from, h.first); h.next-- {
		h.rows.Drop(h.next - 1)
	}
	h.sums = h.forgotten
	for frame := h.first; frame < h.next; frame++ {
		if row := h.rows.At(frame); row != nil {
			h.count(&h.sums, row)
		}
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
