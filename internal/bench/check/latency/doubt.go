package latency

import (
	"slices"

	"lab7720/algos/pitch"
	"lab7720/internal/bench/check/score"
)

// Doubt marks the standard's point at a time, before it is added, as unsure.
func (w *Window) Doubt(seconds float64) { w.doubted = append(w.doubted, seconds) }

// sure returns the points that are not doubted.
func (w *Window) sure(standard []pitch.Frame) []pitch.Frame {
	return slices.DeleteFunc(slices.Clone(standard), func(point pitch.Frame) bool {
		_, doubted := slices.BinarySearch(w.doubted, point.Time)
		return doubted
	})
}

// SureScore is Result's score without the doubted points, under its latency.
func (w *Window) SureScore(open bool, found Latency) score.Score {
	track, all := w.Track, w.earlierSure
	track.Open = open
	all.Pool(track.Score(w.sure(w.standard), found.Seconds))
	return all
}
