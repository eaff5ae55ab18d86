package viterbi

import "lab7720/internal/dsp/vec"

// A candidate's features, in order. Each is scaled to lie within a few units of
// 0, and any change to them needs a new fit.
const (
	harmonicsSize   = 40
	correlationSize = 11
	periodsSize     = 6
	pitchSize       = 7
	featureCount    = harmonicsSize + correlationSize + periodsSize + pitchSize + sceneSize
)

// describe fills a candidate's features, given the frame's strongest peak.
func (d *detector) describe(f []float32, c candidate, strongest float32) {
	describeHarmonics((*[harmonicsSize]float32)(f), d.spectrum, c.lag)
	f = f[harmonicsSize:]
	describeCorrelation((*[correlationSize]float32)(f), d.spectrum, c, strongest)
	f = f[correlationSize:]
	describePeriods((*[periodsSize]float32)(f), d.bands, c.lag)
	f = f[periodsSize:]
	describePitch((*[pitchSize]float32)(f), &d.scene, c.lag)
	copy(f[pitchSize:], d.scene.features[:])
}

// describeHarmonics reads the spectrum on the harmonics, and half way between them.
func describeHarmonics(f *[harmonicsSize]float32, s *spectrum, lag float32) {
	const fraction = 16 // bits
	var places [16]uint8
	step, at := int(fftSize/2<<fraction/lag), 1<<(fraction-1)
	for i := range places {
		at += step
		places[i] = uint8(min(at>>fraction, bins-1))
		f[i] = s.shape[long][places[i]]
	}
	for i, bin := range places[:12] {
		f[16+i] = s.overFloor[bin]
	}
	for i, bin := range places[:8] {
		f[28+i] = s.shape[short][bin]
	}
	for i := range 4 {
		f[36+i] = s.novelty[places[2*i+1]]
	}
}

func describeCorrelation(f *[correlationSize]float32, s *spectrum, c candidate, strongest float32) {
	fine := &s.correlation[long]
	f[0] = 5 * fine.between(c.lag)
	f[1] = 5 * fine.between(c.lag/2)
	f[2] = 5 * fine.between(c.lag/3)
	f[3] = 5 * fine.between(c.lag*2)
	f[4] = 5 * fine.between(c.lag*1.5)
	f[5] = 3 * s.correlation[short].between(c.lag)
	f[6] = 3 * s.correlation[short].between(c.lag/2)
	f[7] = 5 * s.lastCorrelation.between(c.lag)
	f[8] = 6 * s.usual.between(c.lag)
	scale := 2 / (abs(strongest) + 0.02)
	f[9] = scale*c.strength - 1
	f[10] = scale*c.rival - 1
}

// describePeriods compares the waveform a period before the frame's centre with
// that a period after, which places the edges of a voice better than a spectrum does.
func describePeriods(f *[periodsSize]float32, b *bands, period float32) {
	lag := wholeLag(period)
	length := 96
	if lag > 112 {
		length = 192
	}
	start := min(-(length+lag)/2, ahead-lag-length)
	var swell float32
	f[0], swell = comparePeriods(b, voice, lag, start, length)
	f[1], _ = comparePeriods(b, middle, lag, start, length)
	f[2], _ = comparePeriods(b, high, lag, start, length)
	f[3] = clamp(log2(swell), -3, 3)
	f[4] = log2(abs(2.02-f[0]))/2 + 0.5
	f[5] = f[0]
	if lag > 72 { // in a low, rough voice, no two periods are equally long
		slack := 1 + lag/32
		shorter, _ := comparePeriods(b, voice, lag-slack, start, length)
		longer, _ := comparePeriods(b, voice, lag+slack, start-slack, length)
		f[5] = max(f[5], shorter, longer)
	}
}

// wholeLag rounds a period. For a short one, half a sample is a large error, so
// it takes the first multiple that is nearly whole.
func wholeLag(period float32) int {
	const short, nearly = 24, 0.17
	lag := period
	for period < short && lag < 5.5*period && abs(lag-float32(int(lag+0.5))) > nearly {
		lag += period
	}
	return int(lag + 0.5)
}

// comparePeriods returns twice the normalised correlation of two windows a lag
// apart, and the later one's energy over the earlier's.
func comparePeriods(b *bands, which band, lag, start, length int) (similarity, swell float32) {
	const quiet = 96 * silence
	samples := b.span(which, start, lag+length)
	product, early, late := vec.Compare(samples[:length], samples[lag:])
	return 2 * product / sqrt((early+quiet)*(late+quiet)), (late + quiet) / (early + quiet)
}

func describePitch(f *[pitchSize]float32, s *scene, lag float32) {
	octave, hz := log2(lag), rate/lag
	distance := clamp(octave-s.voiceOctave.value, -1.5, 1.5) * s.trust
	f[0] = octave - 5.5
	f[1] = 2 * max(octave-6.6, 0) // under 80 Hz
	f[2] = max(4-octave, 0)       // over 500 Hz
	f[3] = 2 * distance
	f[4] = 2 * abs(distance)
	f[5] = max(2-2*fromMains(hz), 0)
	f[6] = 2 * s.lastOctave.weight * max(1-6*abs(octave-s.lastOctave.value), 0)
}
