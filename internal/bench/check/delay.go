package check

import "lab7720/sessions"

const (
	// maxDelay is the longest constant delay that is looked for, either way, in frames:
	// a second on the pitch board.
	maxDelay = 63
	// leastEvidence is the number of voiced frames that must agree under a delay.
	leastEvidence = 8
)

// delaySearch looks for a constant delay under which a target's periods equal
// the reference's. A delay excuses only what it explains: marked values must
// still be right in their own frame, and raw periods either there or as late as the rest.
type delaySearch struct {
	recent [maxDelay + 1]periods // by frame, round and round
	shifts [2*maxDelay + 1]shift // by delay, from -maxDelay
	voiced int64                 // in the reference

	wrongMarks, wrongValues mismatches // the second counts raw periods too
}

type periods struct {
	tag                int64 // one more than the frame
	final, raw         int32
	wantFinal, wantRaw int32
}

// shift counts the pairs of frames that lie one delay apart.
type shift struct {
	pairs, voiced        int64
	wrongFinal, wrongRaw bool
}

type mismatches struct {
	Tally
	first sessions.Row
}

func (m *mismatches) add(wrong bool, row *sessions.Row) {
	if m.Add(wrong, row.Frame) {
		m.first = *row
	}
}

func (s *shift) pair(target, reference *periods) {
	s.pairs++
	if reference.wantFinal != 0 {
		s.voiced++
	}
	s.wrongFinal = s.wrongFinal || target.final != reference.wantFinal
	s.wrongRaw = s.wrongRaw || target.raw != reference.wantRaw
}

func (d *delaySearch) add(row *sessions.Row) {
	d.wrongMarks.add(row.Divergence != nil, row)
	d.wrongValues.add(row.Divergence != nil || row.RawPeriod != row.ExpectedRaw, row)
	if row.ExpectedPeriod != 0 {
		d.voiced++
	}
	size := int64(len(d.recent))
	now := &d.recent[row.Frame%size]
	*now = periods{row.Frame + 1, int32(row.Period), int32(row.RawPeriod), int32(row.ExpectedPeriod), int32(row.ExpectedRaw)}
	d.shifts[maxDelay].pair(now, now)
	for delay := int64(1); delay <= min(maxDelay, row.Frame); delay++ {
		late, early := &d.shifts[maxDelay+delay], &d.shifts[maxDelay-delay]
		if late.wrongFinal && early.wrongFinal {
			continue
		}
		if then := &d.recent[(row.Frame-delay)%size]; then.tag == now.tag-delay {
			late.pair(now, then)
			early.pair(then, now)
		}
	}
}

// find returns the shortest allowed delay that makes every final period right, or 0;
// the number of frames that it pairs; and the mismatches that remain.
func (d *delaySearch) find(allowed func(delay int) bool) (delay int, pairs int64, remaining mismatches) {
	if !d.shifts[maxDelay].wrongFinal {
		return 0, 0, remaining
	}
	for distance := 1; distance <= maxDelay; distance++ {
		for _, delay := range [...]int{distance, -distance} {
			// A delay that pushes most of the speech out of the run would excuse a mute target.
			s := d.shifts[maxDelay+delay]
			if !allowed(delay) || s.wrongFinal || s.voiced < leastEvidence || 2*s.voiced <= d.voiced {
				continue
			}
			if s.wrongRaw {
				return delay, s.pairs, d.wrongValues
			}
			return delay, s.pairs, d.wrongMarks
		}
	}
	return 0, 0, remaining
}
