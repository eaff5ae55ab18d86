package area

import "math"

// dcCorner is where the removal of DC sets in, in Hz.
const dcCorner = 50

// polarity says on which side of zero the glottal pulse shows.
type polarity int

const (
	negative polarity = -1
	positive polarity = 1
)

// lobe is the signal between two zero crossings. Times are in seconds.
type lobe struct {
	side  polarity
	end   float64
	width float64
	area  float64 // full scale times seconds; never negative
}

// lobeFinder sums the samples between zero crossings: the paper's equation 4.
type lobeFinder struct {
	interval float64 // between samples
	leak     float64
	count    int64 // samples so far

	dc, last, sum float64
	start         float64 // of the open lobe
	lobes         []lobe
}

func newLobeFinder(rate int) lobeFinder {
	return lobeFinder{interval: 1 / float64(rate), leak: 1 - math.Exp(-2*math.Pi*dcCorner/float64(rate))}
}

// cut takes at least one sample and returns the lobes that end among them.
func (c *lobeFinder) cut(samples []float32) []lobe {
	if c.count == 0 {
		c.dc = float64(samples[0])
	}
	c.lobes = c.lobes[:0]
	dc, last, sum, leak, keep := c.dc, c.last, c.sum, c.leak, 1-c.leak
	for i, sample := range samples {
		x := float64(sample)
		y := x - dc
		dc = keep*dc + leak*x
		if y*sum < 0 {
			c.close(sum, float64(c.count+int64(i))-y/(y-last))
			sum = 0
		}
		sum += y
		last = y
	}
	c.dc, c.last, c.sum = dc, last, sum
	c.count += int64(len(samples))
	return c.lobes
}

// close ends the open lobe at a position between two samples.
func (c *lobeFinder) close(sum, position float64) {
	end := position * c.interval
	side := polarity(math.Copysign(1, sum))
	c.lobes = append(c.lobes, lobe{side: side, end: end, width: end - c.start, area: math.Abs(sum) * c.interval})
	c.start = end
}

// settle zeroes an offset that has died away, before it becomes a slow denormal number.
func (c *lobeFinder) settle() {
	if math.Abs(c.dc) < 1e-20 {
		c.dc = 0
	}
}
