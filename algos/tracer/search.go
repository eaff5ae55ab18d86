package tracer

import (
	"math"
	"slices"

	"lab7720/algos/pitch"
)

var quarterTone = math.Exp2(1.0 / 24)

// Every multiple of a period has a peak, so a shorter lag wins even if its peak
// is somewhat lower. Against its double and triple it gets little slack, since a
// second or third harmonic on a formant looks nearly periodic.
const (
	nearReach = 3.5
	nearSlack = 0.03
	farSlack  = 0.1
	// noiseSlack more is allowed for each unit by which the rival falls short of 1,
	noiseSlack = 0.8
	// but never more than this share of the rival's height.
	mostSlack = 0.2
)

// checkedUpTo is the longest lag at which a high note is measured again. Longer
// ones would blur a moving pitch.
const checkedUpTo = 150

// peak is a local maximum of the autocorrelation. Its zero value is no peak.
type peak struct{ lag, height float64 }

func (p peak) nearlyAsHigh(other peak, slack float64) bool {
	return p.height >= other.height-min(slack+noiseSlack*max(0, 1-other.height), mostSlack*other.height)
}

// standsOut tells a period from a ripple on a step or a rumble, which correlate
// at every lag.
func (p peak) standsOut(acf []float32) bool {
	return float64(slices.Min(acf[:int(p.lag)])) < p.height/2
}

// band is a range of lags, with both ends.
type band struct{ first, last int }

// search picks the period from an autocorrelation.
type search struct {
	whole   band
	octaves []band // from the shortest lags; the last may be partial
	guard   band   // the octave above the range

	// wholeLags does without interpolation, as the paper does.
	wholeLags bool
}

// newSearch reaches a quarter tone past the range, so the notes at its ends are whole.
func newSearch(config pitch.Config) search {
	whole := band{int(rate / config.MaxHz / quarterTone), int(rate/config.MinHz*quarterTone) + 1}
	s := search{whole: whole, guard: band{whole.first / 2, whole.first - 1}}
	// Just under an octave, so that no band holds both a period and its double.
	for first := whole.first; first <= whole.last; first = 2*first - 1 {
		s.octaves = append(s.octaves, band{first, 2*first - 2})
	}
	return s
}

// highest places each peak of a band by a parabola and returns the best.
func (s *search) highest(acf []float32, b band) (best peak) {
	for lag := b.first; lag <= min(b.last, s.whole.last); lag++ {
		rise, fall := float64(acf[lag]-acf[lag-1]), float64(acf[lag]-acf[lag+1])
		if rise <= 0 || fall < 0 {
			continue
		}
		offset := (rise - fall) / (rise + fall) / 2
		if height := float64(acf[lag]) + (rise-fall)*offset/4; height > best.height {
			best = peak{float64(lag), height}
			if !s.wholeLags {
				best.lag += offset
			}
		}
	}
	return best
}

// byOctaves returns the peak of the highest band that holds its own against
// the lower ones. If that is the guard band, the pitch is out of range.
func (s *search) byOctaves(acf []float32) peak {
	top := s.highest(acf, s.whole)
	holds := func(p peak) bool {
		return p.height > 0 && p.nearlyAsHigh(top, farSlack) &&
			p.nearlyAsHigh(s.highest(acf, band{int(p.lag), int(nearReach * p.lag)}), nearSlack)
	}
	if holds(s.highest(acf, s.guard)) {
		return peak{}
	}
	for _, octave := range s.octaves {
		if p := s.highest(acf, octave); holds(p) {
			return p
		}
	}
	return top
}

// checkHighNote compares a note with the keys on both sides of it, some octaves
// down, where they lie more lags apart. It returns the better lag.
func (s *search) checkHighNote(acf []float32, lag float64) float64 {
	reach := math.Pow(quarterTone, 3)
	multiple := 1.0
	for 2*multiple*lag <= min(checkedUpTo, float64(s.whole.last)/reach) {
		multiple *= 2
	}
	if multiple == 1 {
		return lag
	}
	at := multiple * lag
	spread := min(at*(reach-1), lag/2) // short of the next multiple
	if p := s.highest(acf, band{int(at - spread), int(at + spread)}); p.height > 0 {
		return p.lag / multiple
	}
	return lag
}
