package stretch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Alpha is the output's length over the input's: above 1 slows the sound down.
const (
	MinAlpha = 0.5
	MaxAlpha = 2.0
)

// Method is a way of choosing the splices.
type Method string

// The methods. All but Adaptive are from Park, Oh and Kim (2002).
const (
	SOLA     Method = "sola"     // fixed frames of the input slide along the output
	SOLAB    Method = "sola-b"   // the frame slides along the input; the output's hop is fixed
	Dual     Method = "dual"     // SOLAB with a shorter hop when speeding up
	Dual16   Method = "dual16"   // Dual on the input interpolated to twice its rate
	Adaptive Method = "adaptive" // plans ahead, and splices where it is least heard
)

// Methods lists every method.
func Methods() []Method { return []Method{SOLA, SOLAB, Dual, Dual16, Adaptive} }

// Config sets up a Stretcher.
type Config struct {
	Rate     int // frames a second, 1000 to 768000
	Channels int // up to 256; 0 means 1
	Alpha    float64
	Method   Method // Dual if empty

	// The paper's parameters, in samples at 8 kHz (16 kHz for Dual16) whatever
	// the Rate. 0 leaves the paper's value. Adaptive takes none of them.
	Window int // a frame's length, 20 to 2000
	Kmax   int // how far a frame may slide, at most Window
	Ss     int // the output's hop, from 10 to half of Window
}

// LowestHz returns the lowest pitch whose period the method's search spans. A
// lower voice comes out rough, or at another pitch.
func (c Config) LowestHz() float64 {
	switch c.Method {
	case Adaptive:
		return 1 / bandEdges[bands]
	case Dual16:
		return 2 * paperRate / float64(c.geometry().kmax)
	}
	return paperRate / float64(c.geometry().kmax)
}

const (
	paperRate            = 8000
	minRate, maxRate     = 1000, 768000
	maxChannels          = 256
	minWindow, maxWindow = 2 * minHop, 2000
	minHop               = 10
)

// geometry is the paper's parameters in frames of the signal at hand.
type geometry struct {
	window, kmax     int
	slowHop, fastHop int // Ss when alpha is at least 1, and when it is less
}

func (g geometry) hop(alpha float64) int {
	if alpha < 1 {
		return g.fastHop
	}
	return g.slowHop
}

func (g geometry) scaled(by float64) geometry {
	scale := func(length int) int { return max(int(math.Round(float64(length)*by)), 1) }
	return geometry{scale(g.window), scale(g.kmax), scale(g.slowHop), scale(g.fastHop)}
}

func checkAlpha(alpha float64) error {
	if !(MinAlpha <= alpha && alpha <= MaxAlpha) {
		return fmt.Errorf("alpha is %g; it must be from %g (twice as fast) to %g (twice as slow)", alpha, MinAlpha, MaxAlpha)
	}
	return nil
}

func (c Config) check() error {
	switch {
	case !slices.Contains(Methods(), c.Method):
		var names []string
		for _, method := range Methods() {
			names = append(names, string(method))
		}
		return fmt.Errorf("no method is called %q; there are %s", c.Method, strings.Join(names, ", "))
	case c.Rate < minRate || c.Rate > maxRate:
		return fmt.Errorf("a sample rate of %d Hz is outside %d to %d Hz", c.Rate, minRate, maxRate)
	case c.Channels < 1 || c.Channels > maxChannels:
		return fmt.Errorf("%d channels are outside 1 to %d", c.Channels, maxChannels)
	case c.Method == Adaptive && (c.Window != 0 || c.Kmax != 0 || c.Ss != 0):
		return fmt.Errorf("the %s method has no window, Kmax or Ss to set", Adaptive)
	}
	return cmp.Or(checkAlpha(c.Alpha), c.geometry().check())
}

func (g geometry) check() error {
	switch {
	case g.window < minWindow || g.window > maxWindow:
		return fmt.Errorf("the window is %d; it must be from %d to %d samples", g.window, minWindow, maxWindow)
	case g.kmax < 1 || g.kmax > g.window:
		return fmt.Errorf("the search range Kmax is %d; it must be from 1 to %d samples, the window", g.kmax, g.window)
	case g.slowHop < minHop || g.slowHop > g.window/2:
		return fmt.Errorf("the hop Ss is %d; it must be from %d to %d samples, half the window", g.slowHop, minHop, g.window/2)
	}
	return nil
}

// geometry returns the parameters at the paper's rate.
func (c Config) geometry() geometry {
	g := geometry{300, 100, 75, 75}
	switch c.Method {
	case Dual:
		g.fastHop = 50
	case Dual16:
		g = geometry{525, 175, 131, 88}
	case Adaptive:
		g = geometry{200, 140, 100, 100} // for the last moments, which leave no room to plan
	}
	return geometry{cmp.Or(c.Window, g.window), cmp.Or(c.Kmax, g.kmax), cmp.Or(c.Ss, g.slowHop), cmp.Or(c.Ss, g.fastHop)}
}
