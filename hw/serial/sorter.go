package serial

import (
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/internal/lines"
)

const (
	// pitchWait is how long lines with no pitch wait for one to join.
	pitchWait = time.Second
	// mostWaiting bounds those lines.
	mostWaiting = 1024
)

// sorter decides which lines are results. Each with a pitch is one, and takes along
// the fields of the lines since the last. Where no pitch comes, lines of fields
// are results themselves, but only those of a kind that repeats: a banner is none.
type sorter struct {
	needsPitch bool // the user named its field, so there are no results before it comes
	pitched    bool // a pitch has come
	flowing    bool // lines with no pitch no longer wait for one

	kinds   map[string]int // of lines, counted by their first field
	waiting []reading      // those with no pitch, and last any with one
	away    time.Duration  // for the next result
	plugged bool
}

func (s *sorter) repeats(r reading) bool { return s.kinds[r.Fields[0].Name] > 1 }

// add takes a line, and reports whether it is more than a remark.
func (s *sorter) add(r reading) bool {
	if len(s.waiting) == mostWaiting {
		s.waiting = slices.Delete(s.waiting, 0, mostWaiting/2)
	}
	s.waiting = append(s.waiting, r)
	if r.HasPitch {
		s.pitched, s.flowing = true, false
		return true
	}
	if s.kinds == nil {
		s.kinds = map[string]int{}
	}
	if kind := r.Fields[0].Name; len(s.kinds) < lines.MaxFields || s.kinds[kind] > 0 {
		s.kinds[kind]++
	}
	return s.repeats(r) && (s.pitched || !s.needsPitch)
}

// markAway notes that the device was away before the next result.
func (s *sorter) markAway(away time.Duration, replugged bool) {
	if away > 0 {
		s.away, s.plugged = away, replugged
	}
}

// take returns the results that are ready.
func (s *sorter) take(now time.Duration) (results []reading) {
	if len(s.waiting) == 0 {
		return nil
	}
	last := s.waiting[len(s.waiting)-1]
	waited := s.flowing || now-s.waiting[0].arrived >= pitchWait || len(s.waiting) == mostWaiting
	switch {
	case last.HasPitch:
		var fields []hw.Field
		for _, r := range s.waiting {
			fields = append(fields, r.Fields...)
		}
		last.Fields = fields
		results, s.waiting = []reading{last}, s.waiting[:0]
	case !waited || s.needsPitch && !s.pitched || !slices.ContainsFunc(s.waiting, s.repeats):
		return nil
	default:
		// What came after the first line that repeats is no banner, though its own kind may be rare.
		if !s.flowing {
			s.waiting = s.waiting[slices.IndexFunc(s.waiting, s.repeats):]
		}
		results, s.waiting, s.flowing = s.waiting, nil, true
	}
	results[0].away, results[0].replugged, s.away, s.plugged = s.away, s.plugged, 0, false
	return results
}
