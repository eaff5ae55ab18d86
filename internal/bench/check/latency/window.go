package latency

import (
	"slices"
	"sort"

	"lab7720/algos/pitch"
	"lab7720/internal/bench/check/score"
)

// settled is how many of the standard's points are scored for good at a time: half
// a minute. Twice as many are kept.
const settled = 2048

// Window scores a run of any length in bounded memory. It keeps the latest of the
// track and the standard, and scores what it drops under the latency found by then.
type Window struct {
	Track
	standard    []pitch.Frame
	earlier     score.Score
	doubted     []float64 // the times of the standard's unsure points
	earlierSure score.Score
	latest      *Latency // found when it last dropped some
}

// Finder gives the latency of a track against a standard.
type Finder func(Track, []pitch.Frame) Latency

// Clone returns a copy that can go on by itself.
func (w *Window) Clone() Window {
	clone := *w
	clone.Readings, clone.standard = slices.Clip(w.Readings), slices.Clip(w.standard)
	clone.doubted = slices.Clip(w.doubted)
	return clone
}

// AddReading adds the target's next pitch.
func (w *Window) AddReading(reading pitch.Frame) {
	const most = 64 * settled // for a standard that has stopped
	if len(w.Readings) < most {
		w.Readings = append(w.Readings, reading)
	}
}

// AddStandard adds the standard's next pitch.
func (w *Window) AddStandard(standard pitch.Frame, find Finder) {
	w.standard = append(w.standard, standard)
	if len(w.standard) < 2*settled {
		return
	}
	track := w.Track
	track.Open = true
	found := w.find(track, find)
	track.Open = false
	w.earlier.Pool(track.Score(w.standard[:settled], found.Seconds))
	w.earlierSure.Pool(track.Score(w.sure(w.standard[:settled]), found.Seconds))
	w.standard, w.latest = slices.Clone(w.standard[settled:]), &found
	w.doubted = slices.Clone(w.doubted[sort.SearchFloat64s(w.doubted, w.standard[0].Time):])
	needed := sort.Search(len(w.Readings), func(i int) bool { return w.Readings[i].Time >= w.standard[0].Time-2*longestLead })
	w.Readings = slices.Clone(w.Readings[max(needed-1, 0):])
}

func (w *Window) find(track Track, find Finder) Latency {
	found := find(track, w.standard)
	if found.Unknown && w.latest != nil {
		return *w.latest
	}
	return found
}

// Result returns the score so far, and the latest latency.
func (w *Window) Result(open bool, find Finder) (score.Score, Latency) {
	track, all := w.Track, w.earlier
	track.Open = open
	found := w.find(track, find)
	all.Pool(track.Score(w.standard, found.Seconds))
	return all, found
}
