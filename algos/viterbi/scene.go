package viterbi

import "lab7720/internal/dsp/vec"

const (
	sceneSize = 26

	// Levels are log2 of power, so a unit is 3 dB.
	levelRange = 18 // under the loudest; all that is quieter is alike
)

// zoneEdges divide the spectrum at about 125, 375, 1000 and 2000 Hz, and
// zoneShares are what each zone adds to a frame's level.
var (
	zoneEdges  = [...]int{0, 8, 24, 64, 128, 224}
	zoneShares = [...]float32{0.2, 1, 1, 0.4, 0.1}
)

// scene follows the levels of the voice and of what lies behind it, and
// describes each frame against them. It learns which is which from the scorer.
type scene struct {
	features [sceneSize]float32

	frames          int
	level, floor    float32
	levels          [4]float32 // of the last frames, newest first
	loudest, moment float32    // peaks of the level: one fades slowly, one fast
	steepestFall    float32    // of the level; a room's echo makes it gentle

	voiceLevel, voiceOctave          runningMean
	backgroundLevel, backgroundPeaks runningMean
	lastOctave                       runningMean // of the last few frames; its weight, up to 1, is how voiced they were
	voicedShare                      float32     // of the last seconds, which is far more in song than in speech
	trust                            float32     // from 0 to 1: how much voice was heard
}

// runningMean is a weighted mean that forgets.
type runningMean struct{ weight, value float32 }

func (m *runningMean) add(value, weight, kept float32) {
	weight += denormalGuard
	m.weight = m.weight*kept + weight
	m.value += weight / m.weight * (value - m.value)
}

func (s *scene) describe(spectrum *spectrum, b *bands) {
	var zones, floors [len(zoneShares)]float32
	var power, floor float32
	for i, share := range zoneShares {
		ones := spectrum.tables.ones[zoneEdges[i]:zoneEdges[i+1]]
		zones[i] = vec.Dot(ones, spectrum.power[short][zoneEdges[i]:])
		floors[i] = vec.Dot(ones, spectrum.floor.level[zoneEdges[i]:])
		power, floor = power+share*zones[i], floor+share*floors[i]
	}
	rise := s.follow(log2(power))
	s.floor = log2(floor)
	quietest := s.loudest - levelRange
	level := max(s.level, quietest)

	f := s.features[:0]
	for i, zone := range zones {
		zoneLevel := max(log2(zone), quietest)
		f = append(f, (zoneLevel-s.loudest)/4+2, clamp(zoneLevel-max(log2(floors[i]), quietest), -2, 14)/4-1)
	}
	for _, offset := range [...]int{-3 * hop / 2, -hop / 2, hop / 2} {
		samples := b.span(voice, offset, hop)
		f = append(f, clamp(log2(vec.Dot(samples, samples)/hop+silence)-s.level, -8, 4)/2+0.5)
	}
	_ = append(f,
		(level-s.loudest)/4+1,
		max(level-s.moment, -8)/2+1,
		min(rise, 2),
		clamp(level-s.voiceLevel.value, -14, 6)/3+1,
		clamp(level-s.backgroundLevel.value, -6, 10)/3,
		min(s.loudest-s.floor, levelRange)/4-2,
		// The only feature that depends on gain: hum is seldom loud, nor a test tone faint.
		clamp(s.loudest+12, -4, 4)/2,
		min(float32(s.frames), 100)/50-1,
		2*s.trust-1,
		2*s.lastOctave.weight-1,
		4*s.voicedShare-2,
		8*s.backgroundPeaks.value-2,
		min(s.steepestFall, 9)/3-1,
	)
}

// follow takes a frame's level, and returns how far it raised the loudest.
func (s *scene) follow(level float32) (rise float32) {
	const loudestFall, momentFall = 0.007, 0.15 // 2 dB and 45 dB a second
	if s.frames == 0 {
		s.loudest, s.moment, s.voiceLevel.value, s.backgroundLevel.value = level, level, level, level
		s.levels = [...]float32{level, level, level, level}
	}
	s.frames = min(s.frames+1, 1<<20)
	s.level = level
	rise = max(level-s.loudest, 0)
	s.loudest = max(s.loudest-loudestFall, level)
	s.moment = max(s.moment-momentFall, level)
	s.steepestFall = max(s.steepestFall*0.998, s.levels[3]-level, denormalGuard)
	s.levels = [...]float32{level, s.levels[0], s.levels[1], s.levels[2]}
	return rise
}

// learn takes the scorer's view of the frame: the octave and the chance of its
// best candidate, the chance that it has no pitch, and its strongest peak.
func (s *scene) learn(octave, voiced, unvoiced, peak float32) {
	// A louder voice soon outweighs a quieter one, and a pause erases little.
	sure := voiced * voiced
	weight, kept := sure*exp(0.35*s.level), 0.999-0.008*sure
	s.voiceLevel.add(s.level, weight, kept)
	s.voiceOctave.add(octave, weight, kept)
	s.trust += sure*exp(0.35*(s.level-s.loudest))*(1-s.trust)/20 - s.trust/4000 + denormalGuard
	s.lastOctave.add(octave, sure/5, 0.8)
	s.voicedShare += (sure + denormalGuard - s.voicedShare) / float32(min(s.frames+30, 200))

	kept = 1 - unvoiced/40
	s.backgroundLevel.add(max(s.level, s.loudest-levelRange), unvoiced, kept)
	s.backgroundPeaks.add(peak, unvoiced, kept)
}
