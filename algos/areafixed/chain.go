package areafixed

const (
	centre = 128 // of the window
	// ringingShare, in Q15, is that under which a lobe between two larger ones is
	// only the first formant's ringing.
	ringingShare = 32768 * 7 / 8
)

// chain is the pitch marks of one window, and the periods around its centre. A
// period is 0 where the chain breaks.
type chain struct {
	marks                 [maxLobes]int16
	count                 int
	before, period, after int16
	weaker                int16 // the lesser area of the two marks of period
}

// follow goes from mark to mark, starting at the first lobe, until one period past the centre.
func follow(areas, ends []int16) (c chain) {
	for last := 0; last+1 < len(areas); {
		next, period := successor(areas, ends, last)
		c.marks[c.count] = ends[next]
		c.count++
		switch {
		case ends[next] < centre:
			c.before = period
		case ends[last] < centre:
			c.period, c.weaker = period, min(areas[last], areas[next])
		default:
			c.after = period
			return c
		}
		last = next
	}
	return c
}

// successor finds the lobe that starts the next period: the first with half of
// the last one's area that is not ringing. Failing that, the chain starts again.
func successor(areas, ends []int16, last int) (next int, period int16) {
	var largest int16
	end := last + 1
	for ; end < len(ends) && ends[end]-ends[last] <= LongestPeriod; end++ {
		if ends[end]-ends[last] >= ShortestPeriod {
			largest = max(largest, areas[end])
		}
	}
	needed := max(areas[last]/2, product(min(areas[last], largest), ringingShare))
	for next := last + 1; next < end; next++ {
		switch period := ends[next] - ends[last]; {
		case areas[next] < needed:
		case period < ShortestPeriod:
			return next, 0
		default:
			return next, period
		}
	}
	return last + 1, 0
}
