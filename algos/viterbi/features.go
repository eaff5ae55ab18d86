package viterbi

import "lab7720/internal/dsp/vec"

// The places of a frame's features. None depends on the input's gain.
const (
	featureOne = iota // the constant 1

	featureHeight    // of the correlation's peak on the best path
	featureRoughness // the same, stretched near 1
	featureTrough    // the correlation at half of the lag
	featureSwell     // the energy of one period over that of the one before

	featureOctave   // of the lag
	featureJump     // the size of the path's last step
	featureStep     // the pitch against the last frame's
	featureDrift    // against that of the last moments
	featureRegister // and against the voice's usual pitch

	featureRise           // of the loudest level
	featureFade           // the level against the peak of the last moments
	featureUsual          // and against the voice's usual level
	featureRun            // how much voice the last moments had
	featureUsualRoughness // the voice's usual roughness

	// Three for each band: the correlation over a short window, the level
	// against the loudest and the level over the noise floor.
	featureBands
	featureCount = featureBands + 3*int(bandCount)
)

// features describe a frame to the voicing model. Each is scaled to lie within
// a few units of 0; any change to them needs a new fit.
type features [featureCount]float32

// Levels are log2 of energy, so a unit is 3 dB.
const (
	levelWindow = 2 * hop
	levelRange  = 18 // under the loudest; all that is quieter is alike

	// What is left after a frame.
	loudestDecay = 0.9965 // 3 dB a second
	momentDecay  = 0.93   // 3 dB in 50 ms
	meanDecay    = 0.997  // half in a second
)

// featureExtractor follows the input's loudness, noise and voice, and describes each
// frame against them.
type featureExtractor struct {
	loudest, momentPeak      float32 // energies
	floors                   [bandCount]noiseFloor
	lastOctave, momentOctave float32
	run                      float32
	usual                    runningMeans
}

// runningMeans are running means, weighted by how clearly each frame is a voice.
type runningMeans struct{ weight, level, octave, roughness float32 }

func (h *runningMeans) learn(clarity, level, octave, roughness float32) {
	clarity += 1e-6
	h.weight = h.weight*meanDecay + clarity
	share := clarity / h.weight
	h.level += share * (level - h.level)
	h.octave += share * (octave - h.octave)
	h.roughness += share * (roughness - h.roughness)
}

func (l *featureExtractor) describe(f *features, b *bands, end candidate, jump float32) {
	var energies [bandCount]float32
	for which := range bandCount {
		samples := b.span(which, -levelWindow/2, levelWindow)
		energies[which] = vec.Dot(samples, samples) + levelWindow*silence
	}
	// A click or a hiss counts for little towards the loudest level.
	before := l.loudest * loudestDecay
	l.loudest = max(before, energies[voice]*(end.height*end.height+0.01))
	l.momentPeak = max(l.momentPeak*momentDecay, energies[voice])
	loudest := log2(l.loudest)
	level := max(log2(energies[voice]), loudest-levelRange)

	f[featureOne] = 1
	f[featureHeight] = 4*end.height - 2
	f[featureRoughness] = log2(1.01-end.height)/2 + 1
	f[featureRise] = min(loudest-log2(before), 3)
	f[featureFade] = max(level-log2(l.momentPeak), -8)/2 + 1

	clarity := max(end.height-0.7, 0) / 0.3 * clamp((level-loudest+10)/4, 0, 1)
	l.run += (clarity + denormalGuard - l.run) / 16
	l.usual.learn(clarity, level, end.octave, f[featureRoughness])
	f[featureRun] = 2*l.run - 1
	f[featureUsual] = clamp(level-l.usual.level, -12, 6) / 3
	f[featureUsualRoughness] = l.usual.roughness

	l.describePitch(f, end.octave, jump)
	l.describeBands(f, b, int(end.lag+0.5), &energies, loudest)
}

func (l *featureExtractor) describePitch(f *features, octave, jump float32) {
	l.momentOctave += (octave - l.momentOctave) / 8
	f[featureOctave] = clamp(octave, 4, 6.7)/2 - 3 // 80 to 500 Hz, where recorded voices are many
	f[featureJump] = 4*sqrt(min(jump, 0.25)) - 1
	f[featureStep] = clamp(40*(octave-l.lastOctave), -1, 1)
	f[featureDrift] = 3*sqrt(min(abs(octave-l.momentOctave), 0.5)) - 1
	f[featureRegister] = clamp(octave-l.usual.octave, -1.5, 1.5)
	l.lastOctave = octave
}

func (l *featureExtractor) describeBands(f *features, b *bands, lag int, energies *[bandCount]float32, loudest float32) {
	f[featureTrough], _ = comparePeriods(b, voice, lag/2)
	for which := range bandCount {
		similarity, swell := comparePeriods(b, which, lag)
		if which == voice {
			f[featureSwell] = clamp(log2(swell), -3, 3)
		}
		// Only what does not repeat is noise, so a held note never becomes the floor.
		floor := log2(l.floors[which].follow(energies[which] * min(1.002-similarity, 1)))
		level := max(log2(energies[which]), loudest-levelRange)
		triple := f[featureBands+3*int(which):]
		triple[0] = 2*similarity - 1
		triple[1] = min(level-loudest, 8)/4 + 1
		triple[2] = min(level-max(floor, loudest-levelRange), levelRange)/4 - 1
	}
}

// comparePeriods returns the normalised correlation of two short windows, a lag
// apart around the frame's centre, and the later one's energy over the earlier's.
func comparePeriods(b *bands, which band, lag int) (similarity, swell float32) {
	length := min(max(lag&^(vec.Lanes-1), 64), 4*hop)
	start := -(length + lag) / 2
	early, late := b.span(which, start, length), b.span(which, start+lag, length)
	quiet := float32(length) * silence
	earlyEnergy, lateEnergy := vec.Dot(early, early)+quiet, vec.Dot(late, late)+quiet
	if lag > 0 {
		similarity = vec.Dot(early, late) / sqrt(earlyEnergy*lateEnergy)
	}
	return similarity, lateEnergy / earlyEnergy
}
