package stretch

// What Adaptive pays for each fault. A splice between two unrelated pieces of
// loud voice costs about 1.
const (
	spliceCost   = 0.25 // any splice outside a pause
	noiseWeight  = 0.35 // a mismatch in noise, where the waveform matters little
	offPitchCost = 0.5  // a jump that fits worse than the best from its place, and so breaks the beat
	levelCost    = 0.3  // a step in loudness
	onsetCost    = 3    // dropping or repeating an onset
	// Each hop spent 10 ms from its ideal place; it grows as the square of the drift.
	// The first is for twice the speed, and shrinks with the share of input dropped.
	fastDriftCost, slowDriftCost = 0.6, 0.47
	worstCost                    = 8

	// Sound counts as noise up to the first periodicity, and as voice from the second.
	noisy, voiced = 0.5, 0.75

	costUnit = 1 << 12 // the planner counts in integers, this many to 1
)

// joint describes the two windows that a splice would join.
type joint struct {
	product     float32
	here, there float32 // their energies
	pause       float32 // the energy below which faults are hardly heard
	periodicity float32 // the best likeness at any lag; 1 in a steady vowel
	onset       float32 // the strongest between them
}

// cost says how much the splice would be heard, in costUnit. It is never 0.
func (j joint) cost() int {
	total := j.here + j.there
	likeness, step := 2*j.product/total, (j.here-j.there)/total
	weight := noiseWeight + float32((1-noiseWeight)*min(max((j.periodicity-noisy)/(voiced-noisy), 0), 1))
	fault := spliceCost + float32(weight*(1-likeness)) +
		float32(offPitchCost*(j.periodicity-likeness)*j.periodicity) + float32(levelCost*step*step)
	cost := fault*total/(total+j.pause) + float32(onsetCost*j.onset)
	if !(0 <= cost && cost < worstCost) { // the input is not finite
		cost = worstCost
	}
	return int(cost*costUnit) + 1
}
