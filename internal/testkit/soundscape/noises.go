package soundscape

import (
	"math"

	"lab7720/internal/dsp/vec"
)

// colour tilts and dents a spectrum by up to about db.
func (m *Maker) colour(samples []float32, db float64) {
	filter(samples, shelf(m.logBetween(120, 1200), float64(Decibels(m.between(-db, db)))))
	filter(samples, bell(m.logBetween(90, 3000), m.logBetween(0.6, 3), m.between(-db, db)))
}

// colouredNoise is anything from a car's rumble to hiss.
func (m *Maker) colouredNoise(length int) []float32 {
	noise := m.piece(m.white, length)
	for range m.random.IntN(3) {
		filter(noise, shelf(m.logBetween(20, 1000), m.logBetween(1, 60)))
	}
	if m.chance(0.3) {
		filter(noise, highPass(m.logBetween(20, 1200)))
	}
	if m.chance(0.4) {
		filter(noise, bell(m.logBetween(50, 2500), m.logBetween(0.5, 3), m.between(0, 12)))
	}
	return noise
}

// wander returns a smooth random curve of about unit size, that turns so many times a second.
func (m *Maker) wander(turns float64) func(t float64) float64 {
	var points [64]float64
	for i := range points {
		points[i] = m.random.NormFloat64()
	}
	return func(t float64) float64 {
		at := int(t * turns)
		x, from, to := t*turns-float64(at), points[at%len(points)], points[(at+1)%len(points)]
		return from + (to-from)*x*x*(3-2*x)
	}
}

// swell makes a sound come and go, by about db.
func (m *Maker) swell(samples []float32, db float64) {
	const stride = 16
	curve := m.wander(m.logBetween(0.3, 10))
	for at := 0; at < len(samples); at += stride {
		scale(samples[at:min(at+stride, len(samples))], float32(math.Exp(db*math.Ln10/20*curve(float64(at)/Rate))))
	}
}

// crowd is a few or many people talking at once, some nearer than others.
func (m *Maker) crowd(length int) []float32 {
	samples := make([]float32, length)
	for range int(m.logBetween(4, 40)) {
		v, speed, gain := m.voice(m.speakers), m.logBetween(0.8, 1.4), Decibels(m.between(-8, 0))
		var talk []float32
		for len(talk) < length {
			talk = append(talk, m.excerpt(v, speed).Samples...)
		}
		vec.Mix(samples, samples, m.piece(talk, length), 1, gain)
	}
	if m.chance(0.5) {
		return m.convolver.Convolve(samples, m.room(), 0)
	}
	return samples
}

func (m *Maker) babble(length int) []float32 {
	samples := m.piece(m.crowds[m.random.IntN(len(m.crowds))], length)
	m.colour(samples, 8)
	if m.chance(0.3) {
		Mix(samples, m.colouredNoise(length), m.between(0, 20))
	}
	return samples
}

// recordedSounds is a few of the recorded sounds at once, at other speeds.
func (m *Maker) recordedSounds(length int) []float32 {
	samples := make([]float32, length)
	for range 1 + m.random.IntN(4) {
		speed := m.logBetween(0.45, 1.3)
		sound := replayed(m.piece(m.sounds[m.random.IntN(len(m.sounds))], int(speed*float64(length))+8), 1, speed, length)
		vec.Mix(samples, samples, sound, 1, Decibels(m.between(-10, 0))/RMS(sound))
	}
	m.colour(samples, 10)
	if m.chance(0.5) {
		Mix(samples, m.colouredNoise(length), m.between(-5, 15))
	}
	return samples
}

// machinery is engines that idle or change speed, whines and knocks, over noise.
func (m *Maker) machinery(length int) []float32 {
	samples := m.colouredNoise(length)
	m.swell(samples, m.between(0, 4))
	for range m.random.IntN(3) {
		hz, depth, drift := m.logBetween(12, 260), m.logBetween(0.002, 0.12), m.wander(m.logBetween(0.2, 2))
		if m.chance(0.2) {
			hz = m.logBetween(250, 2000)
		}
		amplitudes := m.timbre(1.2 * hz)
		for i := range amplitudes {
			amplitudes[i] *= float64(Decibels(5 * m.random.NormFloat64()))
		}
		engine := m.oscillate(length, func(t float64) float64 { return hz * math.Exp2(depth*drift(t)) }, amplitudes, true)
		m.swell(engine, m.between(0, 4))
		Mix(samples, engine, m.between(-8, 12))
	}
	if m.chance(0.4) {
		Mix(samples, m.knocks(length), m.between(-6, 10))
	}
	return samples
}

func (m *Maker) knocks(length int) []float32 {
	samples, gap := m.colouredNoise(length), m.logBetween(0.08, 1.5)*Rate
	fall, level := float32(math.Exp(-1/(m.logBetween(0.005, 0.12)*Rate))), float32(0)
	next := m.random.IntN(int(gap))
	for i := range samples {
		if i == next {
			level, next = Decibels(m.between(-10, 0)), i+int(gap*m.between(0.4, 1.6))
		}
		level = level*fall + 1e-9
		samples[i] *= level
	}
	for range m.random.IntN(3) {
		filter(samples, bell(m.logBetween(100, 3000), m.logBetween(3, 30), m.between(5, 22)))
	}
	return samples
}

// hum is steady, and most often at the frequency of the mains or twice that.
func (m *Maker) hum(length int) []float32 {
	hz := [...]float64{50, 60}[m.random.IntN(2)] * m.between(0.997, 1.003)
	switch kind := m.random.Float64(); {
	case kind < 0.1:
		hz *= 2
	case kind < 0.25:
		hz = m.logBetween(40, 420)
	}
	return m.oscillate(length, func(float64) float64 { return hz }, m.timbre(hz), true)
}

// room returns an impulse response, from a small room's to a hall's: the direct
// sound, some early reflections, and a tail whose highs die first.
func (m *Maker) room() []float32 {
	seconds := m.logBetween(0.15, 1.8) // to fall by 60 dB
	response := m.piece(m.white, int(0.7*seconds*Rate))
	dull := m.piece(m.white, len(response))
	filter(dull, lowPass(m.logBetween(300, 2000)))
	gap, fall := int(m.logBetween(0.002, 0.03)*Rate), float32(math.Pow(1000, -1/(seconds*Rate)))
	level := float32(1)
	for i := range response {
		response[i] = (response[i]*level*float32(math.Sqrt(float64(level))) + dull[i]*level) * min(float32(i)/float32(2*gap), 1)
		level *= fall
	}
	for range m.random.IntN(8) {
		response[gap/2+m.random.IntN(3*gap)] += float32(6 * m.random.NormFloat64())
	}
	direct := m.between(-5, 14) // dB over the rest
	scale(response, 1/(Decibels(direct)*RMS(response)*float32(math.Sqrt(float64(len(response))))))
	response[0] = 1
	return response
}

// noiseAlone has no pitch at all.
func (m *Maker) noiseAlone(length int) []float32 {
	if m.chance(0.2) {
		return m.knocks(length)
	}
	samples := m.colouredNoise(length)
	if m.chance(0.5) {
		filter(samples, lowPass(m.logBetween(30, 300)))
	}
	m.swell(samples, max(m.between(-8, 8), 0))
	return samples
}
