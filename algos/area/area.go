// Package area finds pitch by Bae and Ann's area comparison. It sums the
// samples between zero crossings, and a large enough sum starts a new period. So
// besides a track it gives pitch marks: one instant in each voiced period.
package area

import (
	"math"

	"lab7720/algos/pitch"
)

const framesPerSecond = 200

// minLobeWidth is the share of the shortest period that a glottal lobe exceeds in width.
const minLobeWidth = 0.2

// Marker is a pitch.Detector that also gives pitch marks.
type Marker struct {
	rate         int64
	lobeFinder   lobeFinder
	polarityVote polarityVote
	// Both sides are followed, so the polarity may change without a gap.
	above, below chain
	levels       levels

	delay          int64 // in frames
	ticks, emitted int64
	frames         []pitch.Frame
	marks          []float64
}

// New returns a detector that gives a frame every 5 ms. Its own range is 50 to
// 500 Hz, and it looks ahead by four of the longest periods.
func New(config pitch.Config) (pitch.Detector, error) {
	marker, err := NewMarker(config)
	if err != nil {
		return nil, err
	}
	return marker, nil
}

// NewMarker is New for those who want the marks too.
func NewMarker(config pitch.Config) (*Marker, error) { return NewWith(config, Options{}) }

// Options picks a variant. The zero value is the most accurate.
type Options struct {
	// AsPublished keeps to the paper's rule: a lobe with half of the last accepted
	// area starts the next period. Nothing is ruled out as ringing or too narrow,
	// and no period is checked against its neighbours.
	AsPublished bool
}

// NewWith is NewMarker with a choice of variant.
func NewWith(config pitch.Config, options Options) (*Marker, error) {
	config, err := config.Resolve(50, 500)
	if err != nil {
		return nil, err
	}
	side := chain{shortest: 1 / config.MaxHz, longest: 1 / config.MinHz, plain: options.AsPublished}
	return &Marker{
		rate:       int64(config.Rate),
		lobeFinder: newLobeFinder(config.Rate),
		above:      side,
		below:      side,
		delay:      int64(math.Ceil((neighbours + 2) * framesPerSecond / config.MinHz)),
	}, nil
}

// Push takes samples and returns the frames that they complete.
func (m *Marker) Push(samples []float32) []pitch.Frame {
	m.frames, m.marks = m.frames[:0], m.marks[:0]
	for len(samples) > 0 {
		due := int((m.ticks+1)*m.rate/framesPerSecond - m.lobeFinder.count)
		n := min(due, len(samples))
		for _, l := range m.lobeFinder.cut(samples[:n]) {
			m.take(l)
		}
		samples = samples[n:]
		if n == due {
			m.tick()
		}
	}
	return m.frames
}

// Flush returns the last frames.
func (m *Marker) Flush() []pitch.Frame {
	m.frames, m.marks = m.frames[:0], m.marks[:0]
	for m.emitted*m.rate < m.lobeFinder.count*framesPerSecond {
		m.tick()
	}
	return m.frames
}

// Marks returns the pitch marks that go with the frames of the last Push or
// Flush, in seconds from the first sample. A mark is the zero crossing that ends
// the glottal lobe. The slice is valid until the next Push or Flush.
func (m *Marker) Marks() []float64 { return m.marks }

func (m *Marker) chain(side polarity) *chain {
	if side == negative {
		return &m.below
	}
	return &m.above
}

func (m *Marker) take(l lobe) {
	m.polarityVote.add(l)
	if c := m.chain(l.side); l.area >= m.levels.floor() && (c.plain || l.width >= minLobeWidth*c.shortest) {
		c.waiting = append(c.waiting, l)
	}
}

// tick ends one frame's worth of input.
func (m *Marker) tick() {
	m.ticks++
	m.lobeFinder.settle()
	m.levels.follow(m.polarityVote.sustained)
	// A crossing is seen only at the sample after it.
	known := float64(m.ticks)/framesPerSecond - 2*m.lobeFinder.interval
	m.above.advance(known)
	m.below.advance(known)
	if m.ticks > m.delay {
		m.emit()
	}
}

func (m *Marker) emit() {
	frame := pitch.Frame{Time: float64(m.emitted) / framesPerSecond}
	m.emitted++
	side := m.polarityVote.side()
	m.chain(-side).seek(frame.Time)
	glottal := m.chain(side)
	index := glottal.seek(frame.Time)
	// A mark far ahead belongs to the sound after a pause.
	if index < len(glottal.marks) && glottal.marks[index].time-frame.Time <= glottal.longest {
		if period := glottal.smoothed(index, m.levels); period > 0 {
			frame.Hz = 1 / period
		}
	}
	m.frames = append(m.frames, frame)

	end := float64(m.emitted) / framesPerSecond
	for ; index < len(glottal.marks) && glottal.marks[index].time < end; index++ {
		if glottal.regular(index, m.levels) || glottal.regular(index+1, m.levels) {
			m.marks = append(m.marks, glottal.marks[index].time)
		}
	}
}
