package stretch

import (
	"math"

	"lab7720/internal/dsp/vec"
)

// onsets marks the blocks in which the treble leaps: the bursts of plosives,
// knocks, the starts of words. The jumpFinder's guide lacks the treble to show them all.
type onsets struct {
	stride    int  // frames in a block
	strengths tape // one for each block, from 0 to 1
	recent    [3]float32
	peak      loudest
	slope     []float32
}

// onsetRatio is how many times the energy of the blocks before an onset must have. Three
// blocks hold a pitch period, so that a low voice's pulses do not count.
const onsetRatio = 12

// loudest follows the highest energy of the last few seconds.
type loudest float32

// pause takes a block's energy and returns that below which sound is a pause.
func (l *loudest) pause(energy float32) float32 {
	const decay = 0.997      // a block: about 2 dB a second
	const pauseLevel = 0.001 // -30 dB
	*l = max(*l*decay, silence)
	if energy > float32(*l) && energy <= math.MaxFloat32 {
		*l = loudest(energy)
	}
	return float32(pauseLevel * float32(*l))
}

// analyse adds the next block of the input.
func (o *onsets) analyse(in *tape, from int64) {
	var energy float32
	for c := range in.channels {
		slope := resize(&o.slope, o.stride)
		vec.Correlate(slope, []float32{-1, 1}, in.piece(c, from, o.stride+1))
		energy += vec.Dot(slope, slope)
	}
	strength := (energy - float32(onsetRatio*max(o.recent[0], o.recent[1], o.recent[2]))) / (energy + o.peak.pause(energy))
	if !(strength > 0) {
		strength = 0
	}
	o.recent = [3]float32{o.recent[1], o.recent[2], energy}
	o.strengths.channels[0] = append(o.strengths.channels[0], strength)
}

// between returns the strongest onset in the blocks from one to another.
func (o *onsets) between(a, b int64) (strongest float32) {
	for _, strength := range o.strengths.piece(0, min(a, b), int(max(a-b, b-a))+1) {
		if strength > strongest {
			strongest = strength
		}
	}
	return strongest
}
