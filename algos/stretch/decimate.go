package stretch

import "lab7720/internal/dsp/vec"

// searchRate is about the rate at which lags are first compared. It holds the
// harmonics that decide a match, and at 8 kHz takes a quarter of the work.
const searchRate = 4000

// decimator halves a signal's rate until it is near searchRate. It also amplifies,
// which no comparison minds.
type decimator struct {
	factor int // a power of two
	halves []float32
}

func newDecimator(rate int) decimator {
	t := decimator{factor: 1}
	for rate/t.factor >= searchRate*7/4 {
		t.factor *= 2
	}
	return t
}

// length returns how many samples decimate can make of some.
func (t *decimator) length(samples int) int { return max(samples+1-t.factor, 0) / t.factor }

func (t *decimator) decimate(dst, src []float32) {
	if t.factor == 1 {
		copy(dst, src)
		return
	}
	for left := t.factor / 2; left > 1; left /= 2 {
		half := resize(&t.halves, (len(dst)+1)*left-1)
		vec.Halve(half, src)
		src = half
	}
	vec.Halve(dst, src)
}
