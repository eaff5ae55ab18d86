package signal

import (
	"math"
	"slices"
	"time"

	"lab7720/hw"
)

const (
	// rateFrames is how many frames with values a rate is measured over.
	rateFrames = 64
	// longestRatio is the largest q in the ratios p/q of the sample rate that are tried.
	longestRatio = 16
)

// Meter finds a signal's rate from the number of values in each frame, since
// firmware does not declare one.
type Meter struct {
	timing hw.Timing
	// bySample means that frames are mere slices of a stream of samples: the first
	// can lack what is still on its way, and the last can be short.
	bySample bool

	counts      []int // of the first frames that had any
	latest      int   // the count of the newest frame
	frames      int64
	least, most int // among the frames between the first and the newest

	// For results with times of their own: those of the first, of the last among counts,
	// and of the newest, and the longest wait between two.
	first, last, newest, longest time.Duration
}

// NewMeter returns a meter for a signal of a target.
func NewMeter(target hw.Info) Meter {
	return Meter{timing: target.Timing.OrBoard(), bySample: target.NoPitch, least: math.MaxInt}
}

// Add counts the values of the next result.
func (m *Meter) Add(result *hw.Result, values int) {
	if result.Timed && values > 0 {
		m.time(result.At)
	}
	if m.frames > 1 {
		m.least, m.most = min(m.least, m.latest), max(m.most, m.latest)
	}
	m.frames, m.latest = m.frames+1, values
	if values > 0 && !m.Settled() {
		m.counts = append(m.counts, values)
	}
}

func (m *Meter) time(at time.Duration) {
	if len(m.counts) == 0 {
		m.first, m.newest = at, at
	}
	if !m.Settled() {
		m.last = at
	}
	m.newest, m.longest = at, max(m.longest, at-m.newest)
}

// period returns the mean time between results that have their own, or 0.
func (m *Meter) period() time.Duration {
	return (m.last - m.first) / time.Duration(max(len(m.counts)-1, 1))
}

// Settled reports whether more frames would leave the rate as it is.
func (m *Meter) Settled() bool { return len(m.counts) == rateFrames }

// Steady reports whether every frame had values, and about as many.
func (m *Meter) Steady() bool {
	return m.frames <= 2 || m.least > 0 && m.most-m.least <= 1 && 2*m.longest <= 3*m.period()
}

// Guessed reports that the signal was too short to measure, so that Rate gives the sample rate.
func (m *Meter) Guessed() bool { return len(m.counts) == 0 || m.bySample && len(m.counts) == 1 }

// Rate returns the values a second in the signal's usual frames.
func (m *Meter) Rate() float64 {
	sampleRate := float64(m.timing.SampleRate)
	if m.Guessed() {
		return sampleRate
	}
	if period := m.period(); period > 0 {
		return float64(m.counts[0]) / period.Seconds()
	}
	counts := m.counts
	if m.bySample {
		counts = counts[min(1, len(counts)-2) : len(counts)-1]
	}
	median := slices.Sorted(slices.Values(counts))[len(counts)/2]
	var values, samples float64
	for _, count := range counts {
		if median-1 <= count && count <= median+1 {
			values, samples = values+float64(count), samples+float64(m.timing.FrameSamples)
		}
	}
	// One value in three samples makes frames of 42 and 43, whose mean is only near the truth.
	for q := 1.0; m.bySample && q <= longestRatio; q++ {
		if p := math.Round(values / samples * q); p > 0 && math.Abs(p/q*samples-values) <= 1 {
			return sampleRate * p / q
		}
	}
	return sampleRate * values / samples
}
