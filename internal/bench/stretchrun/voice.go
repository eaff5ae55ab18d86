package stretchrun

import (
	"math"

	"lab7720/algos/stretch"
	"lab7720/internal/dsp/vec"
)

const (
	probeRate     = 4000 // about; lower input is taken as it is
	probeSeconds  = 0.1
	longestPeriod = 0.04 // seconds
	// Probes follow each other at first, and then thin out, so that a long file
	// costs next to nothing.
	denseProbes, sparseGap = 50, 12

	voiced   = 0.7  // the least correlation at the period
	clearly  = 0.1  // by how much a long period must beat every short one
	lowShare = 0.33 // of the voiced sound, by amplitude, that earns a warning
)

// voiceWatch probes a stream for periods that a stretcher's search cannot span.
type voiceWatch struct {
	channels, factor int
	rate             float64 // of a probe
	reach            int     // the longest period that the search spans

	frames []float32 // of the probe being gathered, interleaved
	skip   int       // samples before the next probe
	probes int

	probe, products        []float32
	voiced, low, lowPeriod float64 // sums, weighted by amplitude
}

func newVoiceWatch(c stretch.Config) *voiceWatch {
	w := &voiceWatch{channels: c.Channels, factor: max(c.Rate/probeRate, 1)}
	w.rate = float64(c.Rate) / float64(w.factor)
	w.reach = int(math.Round(w.rate / c.LowestHz()))
	w.probe, w.products = make([]float32, int(probeSeconds*w.rate)), make([]float32, int(longestPeriod*w.rate))
	w.frames = make([]float32, 0, len(w.probe)*w.factor*w.channels)
	return w
}

func (w *voiceWatch) push(samples []float32) {
	for len(samples) > w.skip {
		samples, w.skip = samples[w.skip:], 0
		n := min(len(samples), cap(w.frames)-len(w.frames))
		w.frames, samples = append(w.frames, samples[:n]...), samples[n:]
		if len(w.frames) < cap(w.frames) {
			return
		}
		w.thin()
		w.listen()
		w.probes++
		if w.probes >= denseProbes {
			w.skip = sparseGap * len(w.frames)
		}
		w.frames = w.frames[:0]
	}
	w.skip -= len(samples)
}

// thin makes the probe of the loudest channel, since a mix may cancel.
func (w *voiceWatch) thin() {
	loudest, most := 0, float32(0)
	for c := 0; c < w.channels && w.channels > 1; c++ {
		var energy float32
		for i := c; i < len(w.frames); i += w.channels * w.factor {
			energy += w.frames[i] * w.frames[i]
		}
		if energy > most {
			loudest, most = c, energy
		}
	}
	var mean float32
	for n := range w.probe {
		var sum float32
		for i := range w.factor {
			sum += w.frames[(n*w.factor+i)*w.channels+loudest]
		}
		w.probe[n], mean = sum, mean+sum/float32(len(w.probe))
	}
	for n := range w.probe {
		w.probe[n] -= mean
	}
}

// listen compares the best peaks of the probe's autocorrelation within the
// search's reach and beyond it.
func (w *voiceWatch) listen() {
	early := w.probe[:len(w.probe)-len(w.products)]
	vec.Correlate(w.products, early, w.probe)
	own := float64(w.products[0])
	var within, beyond float64
	var period int
	for lag, dipped := 1, false; lag < len(w.products)-1; lag++ {
		product := w.products[lag]
		dipped = dipped || product < 0
		if !dipped || product <= 0 || product < w.products[lag-1] || product < w.products[lag+1] {
			continue
		}
		late := w.probe[lag:][:len(early)]
		likeness := 2 * float64(product) / (own + float64(vec.Dot(late, late)))
		switch {
		case lag <= w.reach:
			within = max(within, likeness)
		case likeness > max(within, beyond)+clearly:
			beyond, period = likeness, lag
		}
	}
	if max(within, beyond) < voiced {
		return
	}
	weight := math.Sqrt(own)
	w.voiced += weight
	if beyond > within {
		w.low, w.lowPeriod = w.low+weight, w.lowPeriod+weight*float64(period)
	}
}

// tooLow gives the mean pitch of what was too low, and whether there was much of it.
func (w *voiceWatch) tooLow() (hz float64, much bool) {
	return w.rate * w.low / w.lowPeriod, w.low > lowShare*w.voiced
}
