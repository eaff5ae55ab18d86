// Package pitch defines what all pitch detectors have in common.
package pitch

import "fmt"

// Frame is one estimate.
type Frame struct {
	Time float64 // seconds from the first sample to the centre of the audio described
	Hz   float64 // 0 when unvoiced
}

// Detector is a stream: push mono samples of full scale 1, get frames, flush.
// The size of the pushed blocks does not change the answers. A returned slice
// is valid until the next call, and a flushed detector is spent.
type Detector interface {
	Push(samples []float32) []Frame
	Flush() []Frame
}

// Limits of a Config.
const (
	LowestHz    = 20
	HighestHz   = 2000
	LowestRate  = 1000
	HighestRate = 768000
)

// Config sets up a detector.
type Config struct {
	Rate         int     // samples a second
	MinHz, MaxHz float64 // the range to search; 0 leaves the detector's own limit
}

// Resolve fills the limits that c leaves open and checks the result.
func (c Config) Resolve(minHz, maxHz float64) (Config, error) {
	if c.MinHz == 0 {
		c.MinHz = minHz
	}
	if c.MaxHz == 0 {
		c.MaxHz = maxHz
	}
	if c.Rate < LowestRate || c.Rate > HighestRate {
		return c, fmt.Errorf("a sample rate of %d Hz is outside %d to %d Hz", c.Rate, LowestRate, HighestRate)
	}
	if !(LowestHz <= c.MinHz && c.MinHz < c.MaxHz && c.MaxHz <= HighestHz) {
		return c, fmt.Errorf("the pitch range %g to %g Hz must rise and lie within %d to %d Hz",
			c.MinHz, c.MaxHz, LowestHz, HighestHz)
	}
	return c, nil
}
