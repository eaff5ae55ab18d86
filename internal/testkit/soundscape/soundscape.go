// Package soundscape makes endless varied audio whose pitch is known, for
// fitting and testing a pitch tracker: recorded and synthetic voices, in
// synthetic rooms, noise and channels. Everything follows from the caller's seed.
package soundscape

import (
	"math"
	"math/rand/v2"

	"lab7720/internal/dsp/degrade"
	"lab7720/internal/testkit/corpus"
)

// The sample rate of every clip, and the samples from one label to the next.
const (
	Rate      = 8000
	LabelStep = 80
)

// Label is the truth at one instant.
type Label struct {
	Hz      float32
	Voicing float32 // from 0 to 1; between them at the edge of a voice
	Unknown bool
}

// Clip is audio with a label for every LabelStep samples, from the first.
type Clip struct {
	Samples []float32
	Labels  []Label
	Exact   bool // it is synthetic notes, whose pitch is beyond dispute
}

func (c *Clip) add(other Clip) {
	c.Samples, c.Labels = append(c.Samples, other.Samples...), append(c.Labels, other.Labels...)
}

func pause(labels int) Clip {
	return Clip{Samples: make([]float32, labels*LabelStep), Labels: make([]Label, labels)}
}

// Maker draws clips.
type Maker struct {
	random            *rand.Rand
	speakers, singers []*voice
	sounds, crowds    [][]float32
	white             []float32
	convolver         Convolver
}

// NewMaker takes the only recordings that its clips will hold: voices with their
// pitch, and other sounds at Rate.
func NewMaker(seed uint64, speech, singing []corpus.Recording, sounds [][]float32) *Maker {
	m := &Maker{random: rand.New(rand.NewPCG(7720, seed)), speakers: voicesOf(speech), singers: voicesOf(singing), sounds: sounds}
	m.white = degrade.White(m.random, 120*Rate)
	for range 150 {
		m.crowds = append(m.crowds, m.crowd(10*Rate))
	}
	return m
}

// Next returns a new clip, of a few seconds.
func (m *Maker) Next() Clip {
	var clip Clip
	degraded := 0.88 // the share that gets surroundings
	db := m.between(-36, -14)
	if m.chance(0.25) {
		db = m.between(-58, -8)
	}
	switch kind := m.random.Float64(); {
	case kind < 0.46:
		clip = m.passage(m.speakers, 0.6, 1.55)
	case kind < 0.68:
		clip, degraded = m.passage(m.singers, 0.65, 1.7), 0.4
		if m.chance(0.3) {
			Mix(clip.Samples, m.piece(m.white, len(clip.Samples)), m.between(3, 22))
		}
	case kind < 0.74:
		clip = m.syntheticSpeech()
	case kind < 0.79: // loud and alone, even the hum of the mains is a note
		hz := [...]float64{50, 60}[m.random.IntN(2)] * m.between(0.99, 1.01)
		clip, degraded, db = m.note(int(m.between(30, 100))*LabelStep, hz), 0, m.between(-25, -6)
	case kind < 0.82: // and alone, any other is a note however faint
		hz := [...]float64{100, 120, m.logBetween(65, 130), m.logBetween(65, 250)}[m.random.IntN(4)]
		clip, degraded, db = m.heldNote(hz), 0, m.between(-62, -15)
	case kind < 0.845:
		clip, degraded = m.notesOverHum(), 0
	case kind < 0.975:
		clip, degraded = m.notes(), 0.15
		if m.chance(0.7) {
			db = m.between(-26, -6)
		}
	default:
		clip = pause(300)
		clip.Samples = m.noiseAlone(len(clip.Samples))
		degraded = 0
	}
	if m.chance(degraded) {
		clip.Samples = m.surround(clip.Samples)
	}
	m.record(clip.Samples, db)
	if m.chance(0.08) {
		clip = m.afterAnother(clip)
	}
	return clip
}

// afterAnother starts a clip with digital silence, or with a bang.
func (m *Maker) afterAnother(clip Clip) Clip {
	first := pause(5 + m.random.IntN(100))
	if m.chance(0.5) {
		bang := m.colouredNoise(LabelStep + m.random.IntN(len(first.Samples)-LabelStep))
		scale(bang, Decibels(m.between(-25, -8))/RMS(bang))
		copy(first.Samples, bang)
	}
	first.add(clip)
	first.Exact = clip.Exact
	return first
}

// surround puts a voice in a room, among noises and through a channel.
func (m *Maker) surround(samples []float32) []float32 {
	if m.chance(0.6) {
		m.colour(samples, 8)
	}
	if m.chance(0.25) {
		samples = m.convolver.Convolve(samples, m.room(), 0)
	}
	switch kind, n := m.random.Float64(), len(samples); {
	case kind < 0.22:
		Mix(samples, m.babble(n), m.between(1, 20))
	case kind < 0.33:
		Mix(samples, m.piece(m.white, n), m.between(-3, 18))
	case kind < 0.43:
		Mix(samples, m.colouredNoise(n), m.between(-2, 22))
	case kind < 0.55:
		Mix(samples, m.recordedSounds(n), m.between(1, 22))
	case kind < 0.67:
		Mix(samples, m.machinery(n), m.between(0, 20))
	case kind < 0.80:
		Mix(samples, m.hum(n), m.between(12, 35))
	case kind < 0.82:
		Mix(samples, m.piece(m.notes().Samples, n), m.between(18, 40))
	}
	if m.chance(0.06) {
		Mix(samples, m.hum(len(samples)), m.between(15, 40))
	}
	switch kind := m.random.Float64(); {
	case kind < 0.16:
		samples = degrade.NewBandPass(Rate, m.between(200, 420), m.between(2800, 3800)).Finish(samples)
	case kind < 0.25:
		filter(samples, highPass(m.logBetween(60, 400)))
	case kind < 0.28:
		filter(samples, lowPass(m.logBetween(800, 3000)))
	}
	return samples
}

// record sets the level, and sometimes adds a recorder's hiss, clipping and rounding.
func (m *Maker) record(samples []float32, db float64) {
	if m.chance(0.4) {
		Mix(samples, m.colouredNoise(len(samples)), m.between(28, 60))
	}
	gain := Decibels(db) / RMS(samples) * 32768
	for i, sample := range samples {
		samples[i] = float32(math.RoundToEven(float64(min(max(sample*gain, -32768), 32767)))) / 32768
	}
}

func (m *Maker) chance(p float64) bool { return m.random.Float64() < p }

func (m *Maker) between(low, high float64) float64 { return low + (high-low)*m.random.Float64() }

func (m *Maker) logBetween(low, high float64) float64 {
	return low * math.Pow(high/low, m.random.Float64())
}

// piece returns a copy of some of the samples, going round as often as needed.
func (m *Maker) piece(samples []float32, length int) []float32 {
	return Looped(samples, m.random.IntN(len(samples)), length)
}
