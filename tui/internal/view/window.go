package view

import (
	"slices"

	"lab7720/algos/pitch"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check/latency"
)

// Window is a stretch of the run around the cursor, on an axis of true time that
// counts in frames.
type Window struct {
	Left, Right, Cursor float64
	// Results is for the target's pitch, with unvoiced points in its silences, and
	// Heard for the detectors and the truth. They differ only for a timed target.
	Results, Heard []Point
}

// Point is a row at its place in a window.
type Point struct {
	X float64
	*bench.Row
}

// Window returns some frames' length of the run, valid until Rows is next called.
func (c *Console) Window(frames int) Window {
	if c.Status.Target.Timed {
		return c.timedWindow(frames)
	}
	from, to := c.Span(frames)
	w, rows := Window{Left: float64(from), Right: float64(to), Cursor: float64(c.Cursor)}, c.Rows(from, to)
	w.Results = make([]Point, len(rows))
	for i := range rows {
		w.Results[i] = Point{float64(rows[i].Frame), &rows[i]}
	}
	w.Heard = w.Results
	return w
}

func (c *Console) timedWindow(frames int) Window {
	const mostPerFrame, leastRows = 4, 30
	frame := c.Status.Target.Timing.Seconds(1)
	w := Window{Cursor: c.Seconds(c.Cursor) / frame}
	rows, track := c.Rows(c.Span(mostPerFrame*frames)), latency.Track{Timed: true}
	for i := range rows {
		track.Readings = append(track.Readings, pitch.Frame{Time: rows[i].Time, Hz: rows[i].Hz})
	}
	length := max(float64(frames-1), leastRows*track.Period()/frame)
	w.Right = w.Cursor
	if c.LookingBack() && len(rows) > 0 {
		w.Right = min(w.Cursor+length/2, rows[len(rows)-1].Time/frame)
	}
	w.Left = max(w.Right-length, 0)
	w.Right = w.Left + length

	silence := &bench.Row{Detected: make([]float64, len(c.Status.Detectors))}
	for _, reading := range track.Filled() {
		point := Point{reading.Time / frame, silence}
		if len(rows) > 0 && reading.Time == rows[0].Time {
			point.Row, rows = &rows[0], rows[1:]
			for i := range point.Since {
				w.Heard = append(w.Heard, Point{point.Since[i].Time / frame, &point.Since[i]})
			}
		}
		w.Results = append(w.Results, point)
	}
	outside := func(p Point) bool { return p.X < w.Left || p.X > w.Right }
	w.Results, w.Heard = slices.DeleteFunc(w.Results, outside), slices.DeleteFunc(w.Heard, outside)
	return w
}

// timeOfRow returns the time of a timed row or, if that is missing, of the next.
func (c *Console) timeOfRow(frame int64) float64 {
	next, found := c.Live.Find(max(frame, c.Status.First)-1, 1, func(*bench.Row) bool { return true })
	if row := c.Row(next); found && row != nil {
		return row.Time
	} else if row := c.Row(min(frame, c.Status.Last)); row != nil {
		return row.Time
	}
	return 0
}
