package live

import (
	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/sys/ring"
)

// detailFrames is how many of the latest rows keep their detail: about a minute.
const detailFrames = 4096

// detailValues bounds their signals, at four bytes a value, for firmware that marks a great many.
const detailValues = 1 << 24

// history keeps the most recent rows, and the sums of all.
type history struct {
	rows        ring.Ring[bench.Row]
	first, next int64 // the oldest frame kept, and the one after the newest
	sums        sums
	detailed    int64 // no row before this one has its detail
	values      int   // of signals in the rows that have
	forgotten   sums  // of the rows that are no longer kept
	scoring     func(*check.Scoreboard, *bench.Row)
}

type sums struct {
	totals check.Totals
	scores check.Scoreboard
}

func newHistory(about bench.About) *history {
	h := &history{rows: make(ring.Ring[bench.Row], bench.DebugKeep)}
	h.clear(about)
	return h
}

// clear forgets everything, and scores from now on as a bench does.
func (h *history) clear(about bench.About) {
	h.scoring, h.forgotten = about.Scoring(), sums{scores: about.NewScoreboard()}
	h.cut(0)
}

func (h *history) count(into *sums, row *bench.Row) {
	into.totals.Add(&row.Row, row.Skip)
	h.scoring(&into.scores, row)
}

func (h *history) add(row *bench.Row) {
	for ; h.first < h.next && h.first <= row.Frame-bench.DebugKeep; h.first++ {
		if old := h.rows.At(h.first); old != nil {
			h.count(&h.forgotten, old)
			h.values -= signalValues(old)
		}
	}
	if h.first >= h.next {
		h.first = row.Frame
	}
	h.rows.Put(row.Frame, *row)
	h.next = row.Frame + 1
	h.count(&h.sums, row)
	h.values += signalValues(row)
	for h.detailed = max(h.detailed, h.first); h.detailed <= row.Frame-detailFrames || h.values > detailValues && h.detailed < row.Frame; h.detailed++ {
		if old := h.rows.At(h.detailed); old != nil {
			h.values -= signalValues(old)
			old.Detail, old.Since = nil, nil
		}
	}
}

func signalValues(row *bench.Row) (values int) {
	if row.Detail != nil {
		for _, mark := range row.Detail.Marks {
			values += len(mark.Values)
		}
	}
	return values
}

// cut forgets the rows from a frame on.
func (h *history) cut(from int64) {
	for ; h.next > max(from, h.first); h.next-- {
		h.rows.Drop(h.next - 1)
	}
	h.sums = sums{h.forgotten.totals, h.forgotten.scores.Clone()}
	h.detailed, h.values = 0, 0
	for frame := h.first; frame < h.next; frame++ {
		if row := h.rows.At(frame); row != nil {
			h.count(&h.sums, row)
			h.values += signalValues(row)
		}
	}
}

// window appends the rows of frames from..to that are there.
func (h *history) window(rows []bench.Row, from, to int64) []bench.Row {
	for frame := max(from, h.first); frame <= min(to, h.next-1); frame++ {
		if row := h.rows.At(frame); row != nil {
			rows = append(rows, *row)
		}
	}
	return rows
}

// find returns the nearest frame past from, in the direction of step, whose row is wanted.
func (h *history) find(from, step int64, wanted func(*bench.Row) bool) (int64, bool) {
	for frame := from + step; frame >= h.first && frame < h.next; frame += step {
		if row := h.rows.At(frame); row != nil && wanted(row) {
			return frame, true
		}
	}
	return 0, false
}
