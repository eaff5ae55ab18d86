package viterbi

import (
	"math"
	"sync"

	"lab7720/internal/dsp/vec"
)

const (
	fftSize = 512
	bins    = fftSize / 2
	binHz   = float32(rate) / fftSize

	// silence is the power under which nothing counts: 110 dB below full scale.
	silence = 1e-11
)

// window names one of the two lengths that each frame is seen through.
type window int

const (
	long  window = iota // 64 ms, which parts the harmonics of a low voice
	short               // 32 ms, which follows a quick one
	windowCount
)

// row holds a value for each bin of a spectrum, or for each lag.
type row [bins]float32

// between interpolates at a fractional place, from 1 on.
func (r *row) between(place float32) float32 {
	nearest := int(place + 0.5)
	if nearest < 1 || nearest >= bins-1 {
		return 0
	}
	shift := place - float32(nearest)
	before, middle, after := r[nearest-1], r[nearest], r[nearest+1]
	return middle + shift/2*(after-before+shift*(after+before-2*middle))
}

type spectrumTables struct {
	windows  [windowCount][fftSize]float32
	emphasis row // of each bin in the correlations
	lagGain  row // makes up for some of the windows' taper
	ones     row
}

var tables = sync.OnceValue(func() *spectrumTables {
	t := new(spectrumTables)
	for which, length := range [...]int{long: fftSize, short: fftSize / 2} {
		// Noise has the same power in a bin through either window.
		gain := math.Sqrt(2 / (3 * float64(length) * bins))
		for n := range length {
			t.windows[which][(fftSize-length)/2+n] = float32(gain * (1 - math.Cos(2*math.Pi*float64(n)/float64(length))) / 2)
		}
	}
	for i := range bins {
		hz := float64(i) * float64(binHz)
		t.emphasis[i] = float32(lowPass(hz, 700, 1) * lowPass(hz, 3000, 6) * lowPass(70, hz+1, 2))
		t.lagGain[i] = 1 + float32(i)/200
		t.ones[i] = 1
	}
	return t
})

// spectrum is the current frame by frequency, and by lag.
type spectrum struct {
	tables *spectrumTables
	fft    *vec.FFT
	*spectrumRows
	strongest int // the bin
}

// spectrumRows holds no pointer, and only its last field is no row. Go then
// starts each row on a cache line, which the vector kernels are quicker on.
type spectrumRows struct {
	power  [windowCount]row
	above  [windowCount]row // the power with the noise floor taken out
	recent row              // the long window's power over the last moments

	// Levels for the scorer, each scaled to a few units.
	shape     [windowCount]row // against the frame's strongest bin
	overFloor row
	novelty   row // against the last moments, which a room's echo never exceeds

	// The correlations are of compressed spectra, in which every harmonic counts.
	correlation     [windowCount]row
	lastCorrelation row // the long window's, a frame ago
	usual           row // and its mean over the last second

	values   [2 * fftSize]float32
	mirrored [2]row
	spare    row

	floor noiseFloor
}

func newSpectrum() *spectrum {
	return &spectrum{tables: tables(), fft: vec.NewFFT(fftSize), spectrumRows: new(spectrumRows)}
}

// analyse takes the fftSize samples around a frame's centre.
func (s *spectrum) analyse(samples []float32) {
	s.measurePower(samples)
	s.floor.follow(&s.power[long])
	for which := range windowCount {
		// The least level of a noise lies well under its mean.
		const overestimate, kept = 2.5, 0.08
		above, power := s.above[which][:], s.power[which][:]
		vec.Mix(above, power, s.floor.level[:], 1, -overestimate)
		vec.Rescale(s.spare[:], power, kept, 0, 0, vec.Unbounded)
		vec.Max(above, above, s.spare[:])
	}
	s.scaleLevels()
	s.correlate()
}

// transform takes two real signals at once, one as the imaginary part. Their
// spectra are then the even and the odd part of values, against mirrored.
func (s *spectrum) transform() (re, im []float32) {
	s.fft.Transform(s.values[:])
	for part := range s.mirrored {
		values := s.values[part*fftSize:][:fftSize]
		s.mirrored[part][0] = values[0]
		vec.Reverse(s.mirrored[part][1:], values[bins+1:])
	}
	return s.values[:bins], s.values[fftSize:][:bins]
}

func (s *spectrum) measurePower(samples []float32) {
	for which := range windowCount {
		vec.Mul(s.values[which*fftSize:][:fftSize], samples, s.tables.windows[which][:])
	}
	re, im := s.transform()
	for which, sign := range [...]float32{long: 1, short: -1} {
		power, spare := s.power[which][:], s.spare[:]
		vec.Mix(power, re, s.mirrored[0][:], 1, sign)
		vec.Mix(spare, im, s.mirrored[1][:], 1, -sign)
		vec.Mul(power, power, power)
		vec.Mul(spare, spare, spare)
		vec.Add(power, power, spare)
		vec.Rescale(power, power, 1, silence/bins, 0, vec.Unbounded)
	}
}

func (s *spectrum) scaleLevels() {
	vec.Mul(s.spare[:], s.above[long][:], s.tables.emphasis[:])
	s.strongest = strongestBin(&s.spare)
	top := log2(s.power[long][s.strongest])
	for which := range windowCount {
		shape := s.shape[which][:]
		vec.Log2(shape, s.power[which][:])
		vec.Rescale(shape, shape, 0.25, 1.75-top/4, -2, 2.5)
	}
	scaleRatio(&s.overFloor, &s.power[long], &s.floor.level, 0.25, -1, -1, 2)
	if s.floor.frames == 1 {
		s.recent = s.power[long]
	}
	scaleRatio(&s.novelty, &s.power[long], &s.recent, 0.4, 0, -2, 2)
	vec.Mix(s.recent[:], s.recent[:], s.power[long][:], 0.8, 0.2)
}

// scaleRatio sets dst to log2(a/b)*gain + offset, held between low and high.
func scaleRatio(dst, a, b *row, gain, offset, low, high float32) {
	vec.Div(dst[:], a[:], b[:])
	vec.Log2(dst[:], dst[:])
	vec.Rescale(dst[:], dst[:], gain, offset, low, high)
}

// strongestBin leaves out the bins at either end, so that it has neighbours.
func strongestBin(r *row) int {
	const group = 32
	var tops [group]float32
	r[0], r[1], r[bins-1] = 0, 0, 0
	for at := 0; at < bins; at += group {
		vec.Max(tops[:], tops[:], r[at:])
	}
	lane := 2
	for i, top := range tops {
		if top > tops[lane] {
			lane = i
		}
	}
	bin := lane
	for r[bin] != tops[lane] && bin+group < bins-1 {
		bin += group
	}
	return bin
}

func (s *spectrum) correlate() {
	s.lastCorrelation = s.correlation[long]
	vec.Mix(s.usual[:], s.usual[:], s.lastCorrelation[:], 0.98, 0.02)
	for which := range windowCount {
		values := s.values[which*fftSize:][:fftSize]
		vec.Sqrt(values[:bins], s.above[which][:])
		if which == long {
			vec.Sqrt(values[:bins], values)
		}
		vec.Mul(values[:bins], values, s.tables.emphasis[:])
		total := vec.Dot(values[:bins], s.tables.ones[:])
		vec.Rescale(values[:bins], values, 0.5/total, 0, 0, 1)
		clear(values[bins:])
	}
	re, im := s.transform()
	for which, part := range [...][]float32{long: re, short: im} {
		correlation := s.correlation[which][:]
		vec.Add(correlation, part, s.mirrored[which][:])
		vec.Mul(correlation, correlation, s.tables.lagGain[:])
	}
}
