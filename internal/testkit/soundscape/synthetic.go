package soundscape

import (
	"math"

	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/degrade"
	"lab7720/internal/dsp/vec"
)

// contour is a pitch in Hz at each time in seconds.
type contour func(t float64) float64

func labelled(samples []float32, f0 contour) Clip {
	labels := make([]Label, len(samples)/LabelStep)
	for i := range labels {
		labels[i] = Label{Hz: float32(f0(float64(i) * LabelStep / Rate)), Voicing: 1}
	}
	labels[0].Voicing = 0.5
	return Clip{Samples: samples[:len(labels)*LabelStep], Labels: labels, Exact: true}
}

// oscillate plays one cycle of harmonics, with these amplitudes and random or
// sine phases, along a contour.
func (m *Maker) oscillate(length int, f0 contour, amplitudes []float64, scattered bool) []float32 {
	const size, stride = 2048, 8
	cycle := make([]float32, 2*size)
	for i, amplitude := range amplitudes[:min(len(amplitudes), size/8)] {
		phase := -math.Pi / 2
		if scattered {
			phase = m.between(0, 2*math.Pi)
		}
		cycle[i+1], cycle[size+i+1] = float32(amplitude*math.Cos(phase)), float32(amplitude*math.Sin(phase))
	}
	m.convolver.fft(size).Transform(cycle)
	cycle[size] = cycle[0]
	samples := make([]float32, length)
	place, step := m.between(0, size), 0.0
	for i := range samples {
		if i%stride == 0 {
			step = f0(float64(i+stride/2)/Rate) / Rate * size
		}
		at := int(place)
		samples[i] = cycle[at] + float32(place-float64(at))*(cycle[at+1]-cycle[at])
		place += step
		if place >= size {
			place -= size
		}
	}
	return samples
}

// timbre returns the amplitudes of the harmonics that fit under half of Rate.
func (m *Maker) timbre(highestHz float64) []float64 {
	amplitudes := make([]float64, max(int(0.48*Rate/highestHz), 1))
	if m.chance(0.3) {
		amplitudes = amplitudes[:min(len(amplitudes), 2+m.random.IntN(10))]
	}
	power, fall, spread, even := m.between(0, 2), 1.0, max(m.between(-6, 6), 0), 1.0
	if m.chance(0.3) {
		power, fall = 0, m.between(0.3, 0.85)
	}
	if m.chance(0.15) {
		even = m.between(0, 0.3)
	}
	for i := range amplitudes {
		n := float64(i + 1)
		amplitudes[i] = math.Pow(n, -power) * math.Pow(fall, n) * float64(Decibels(spread*m.random.NormFloat64()))
		if i%2 == 1 {
			amplitudes[i] *= even
		}
	}
	return amplitudes
}

// notes covers what the recordings lack: the ends of the range and beyond, pure
// tones, long notes, leaps, and sudden changes of level.
func (m *Maker) notes() (clip Clip) {
	centre, span := m.logBetween(48, 1100), max(m.between(-10, 36), 0)
	if m.chance(0.4) {
		centre = m.logBetween(19, 3600)
	}
	clip.Exact = true
	hz := centre
	for seconds := m.logBetween(0.3, 4); len(clip.Samples) < int(seconds*Rate); {
		labels := int(m.logBetween(12, 120))
		if m.chance(0.06) {
			labels = int(m.between(200, 800))
		}
		part := pause(min(labels, 150))
		switch kind := m.random.Float64(); {
		case kind < 0.7:
			part = m.note(labels*LabelStep, hz)
			leap := [...]float64{2, 3, 1.5, 0.5}[m.random.IntN(4)] * hz
			hz = centre * math.Exp2(m.between(-0.9, 0.9))
			if m.chance(0.3) {
				hz = leap
			}
		case kind < 0.8:
			part.Samples = m.colouredNoise(len(part.Samples))
		}
		scale(part.Samples, Decibels(-span*m.random.Float64())/RMS(part.Samples))
		clip.add(part)
	}
	if m.chance(0.25) {
		Mix(clip.Samples, m.piece(m.white, len(clip.Samples)), m.between(3, 40))
	}
	return clip
}

func (m *Maker) note(length int, hz float64) Clip {
	const lowest, highest = 19.5, 3700
	var glide, vibrato float64
	seconds, vibratoHz := float64(length)/Rate, m.between(4, 7)
	if m.chance(0.35) {
		glide = m.random.NormFloat64() * 0.3 / seconds
	}
	if m.chance(0.35) {
		vibrato = m.between(0, 0.08)
	}
	f0 := func(t float64) float64 {
		return min(max(hz*math.Exp2(glide*t+vibrato*math.Sin(2*math.Pi*vibratoHz*t)), lowest), highest)
	}
	switch kind := m.random.Float64(); {
	case kind < 0.2:
		return labelled(m.oscillate(length, f0, []float64{1}, false), f0)
	case kind < 0.5 || hz > 1100 || hz < 35:
		return labelled(m.oscillate(length, f0, m.timbre(1.05*max(f0(0), f0(seconds))), m.chance(0.5)), f0)
	}
	samples := Resampled(synth.Voice(2*Rate, seconds, f0, m.vowel(m.between(0.9, 1.2))), 2*Rate, Rate)
	if hz < 450 && m.chance(0.45) { // a telephone leaves little of some vowels but one harmonic
		samples = degrade.NewBandPass(Rate, m.between(260, 380), 3400).Finish(samples)
	}
	return labelled(samples, f0)
}

// heldNote is as steady as hum.
func (m *Maker) heldNote(hz float64) Clip {
	f0 := func(float64) float64 { return hz }
	return labelled(m.oscillate(int(m.between(40, 250))*LabelStep, f0, m.timbre(hz), m.chance(0.5)), f0)
}

// notesOverHum ends in a long pause, in which a faint hum of any pitch goes on.
func (m *Maker) notesOverHum() Clip {
	clip := m.note(int(m.between(30, 120))*LabelStep, m.logBetween(70, 500))
	hz, level := m.logBetween(45, 400), RMS(clip.Samples)*Decibels(m.between(-45, -22))
	clip.add(pause(int(m.between(100, 500))))
	hum := m.oscillate(len(clip.Samples), func(float64) float64 { return hz }, m.timbre(hz), true)
	vec.Mix(clip.Samples, clip.Samples, hum, 1, level/RMS(hum))
	return clip
}

// vowel returns formants near those of a vowel, for a vocal tract shorter by a factor.
func (m *Maker) vowel(factor float64) synth.Vowel {
	v := [...]synth.Vowel{synth.A, synth.E, synth.I, synth.O, synth.U}[m.random.IntN(5)]
	moved := func(hz float64) float64 { return min(hz*factor*m.between(0.87, 1.15), 3700) }
	return synth.Vowel{F1: moved(v.F1), F2: moved(v.F2), F3: moved(v.F3)}
}

// throat is a synthetic speaker.
type throat struct {
	hz, tract       float64
	jitter, shimmer float64 // standard deviations, as shares
	open, breath    float64
}

// syntheticSpeech is syllables, hisses and pauses by a voice that may be very
// low or high, rough or breathy.
func (m *Maker) syntheticSpeech() (clip Clip) {
	t := throat{
		hz: m.logBetween(52, 380), tract: m.between(0.85, 1.3), open: m.between(0.3, 0.85),
		jitter: m.logBetween(0.003, 0.06), shimmer: m.logBetween(0.02, 0.2), breath: m.logBetween(0.005, 0.15),
	}
	t.jitter *= min(110/t.hz, 1)
	for len(clip.Samples) < 3*Rate {
		part := pause(int(m.logBetween(4, 50)))
		switch kind := m.random.Float64(); {
		case kind < 0.45:
			part = m.syllable(t, int(m.logBetween(8, 60)))
		case kind < 0.5:
			part = m.syllable(t, int(m.between(60, 250)))
		case kind < 0.7:
			part.Samples = m.piece(m.white, len(part.Samples))
			filter(part.Samples, bell(m.between(800, 3600), 2, 15))
			scale(part.Samples, Decibels(m.between(-30, -10))/RMS(part.Samples))
		}
		clip.add(part)
	}
	return clip
}

func (m *Maker) syllable(t throat, labels int) Clip {
	const fine = 4 // the pulses are drawn at so many times Rate
	clip := pause(labels)
	seconds := float64(labels) * LabelStep / Rate
	from, slope, bend := t.hz*math.Exp2(0.2*m.random.NormFloat64()), 0.25*m.random.NormFloat64(), 0.1*m.random.NormFloat64()
	if seconds > 0.6 {
		slope, bend = slope*m.random.Float64(), bend*m.random.Float64()
	}
	for start := 0.0; start < seconds; {
		hz := from * math.Exp2(slope*start/seconds+bend*math.Sin(math.Pi*start/seconds))
		period, gain := (1+t.jitter*m.random.NormFloat64())/hz, 1+t.shimmer*m.random.NormFloat64()
		for n := int(math.Ceil(start * fine * Rate)); n < fine*len(clip.Samples); n++ {
			x := (float64(n)/(fine*Rate) - start) / (t.open * period)
			if x >= 1 {
				break
			}
			clip.Samples[n/fine] += float32(gain * (2*x - 3*x*x) / fine) // the slope of the flow x²-x³
		}
		for i := int(math.Ceil(start * Rate / LabelStep)); i < labels; i++ {
			clip.Labels[i] = Label{Hz: float32(hz), Voicing: 1}
		}
		start += period
	}
	clip.Labels[0].Voicing = 0.5
	vec.Mix(clip.Samples, clip.Samples, m.piece(m.white, len(clip.Samples)), 1, float32(t.breath)*RMS(clip.Samples))

	a, b, width := m.vowel(t.tract), m.vowel(t.tract), m.between(0.6, 1.6)
	attack, release := m.logBetween(0.003, 0.04), m.logBetween(0.003, 0.06)
	var formants [3]filterState
	for i := range labels {
		block, along := clip.Samples[i*LabelStep:][:LabelStep], float64(i)/float64(labels)
		formants[0].run(block, resonance(a.F1+along*(b.F1-a.F1), 70*width))
		formants[1].run(block, resonance(a.F2+along*(b.F2-a.F2), 100*width))
		formants[2].run(block, resonance(a.F3+along*(b.F3-a.F3), 200*width))
	}
	for n := range clip.Samples {
		time := float64(n) / Rate
		clip.Samples[n] *= float32(min(time/attack, (seconds-time)/release, 1))
	}
	scale(clip.Samples, Decibels(m.between(-10, 0))/RMS(clip.Samples))
	return clip
}
