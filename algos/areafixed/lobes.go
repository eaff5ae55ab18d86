package areafixed

import "lab7720/internal/dsp/mulaw"

const (
	maxLobes   = 31
	maxArea    = 1<<14 - 1
	leastWidth = 4 // samples: a fifth of the shortest period
)

// side is one side of zero, or neither.
type side int16

const (
	negative side = -1
	positive side = 1
)

// lobe is the signal between two zero crossings.
type lobe struct{ area, width int16 }

// lobes is what one pass over the window finds.
type lobes struct {
	areas, ends [maxLobes]int16 // of the lobes that could start a period
	count       int
	crossings   int16
	largest     int16
	vote        side // for the glottal side, by the largest lobe
}

// findLobes sums the samples between zero crossings, in units of 8 of the
// codec's 14-bit steps. A sample under one unit crosses nothing.
func findLobes(window []byte, glottal side, floor int16) (found lobes) {
	var before, middle, open lobe
	var openSide side
	for i, code := range window {
		size, sampleSide := mulaw.Decode(code)/32, positive
		if size < 0 {
			size, sampleSide = -size, negative
		}
		if size > 0 && sampleSide != openSide {
			found.crossings++
			found.weigh(before, middle, open, -openSide)
			if openSide == glottal && open.width >= leastWidth && open.area >= floor && found.count < maxLobes {
				found.areas[found.count], found.ends[found.count] = open.area, int16(i)
				found.count++
			}
			before, middle, open, openSide = middle, open, lobe{}, sampleSide
		}
		open = lobe{area: min(open.area+size, maxArea), width: open.width + 1}
	}
	return found
}

// weigh makes the paper's polarity decision: the largest lobe is glottal,
// unless it is narrower than both its neighbours, when they are.
func (l *lobes) weigh(before, middle, after lobe, middleSide side) {
	if middle.area <= l.largest {
		return
	}
	l.largest, l.vote = middle.area, middleSide
	if middle.width < min(before.width, after.width) {
		l.vote = -middleSide
	}
}
