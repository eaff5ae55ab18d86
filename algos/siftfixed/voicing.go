package siftfixed

// Energies are in 1/64 dB.
const (
	decibel        = 64
	thresholdStart = 75 * decibel
	thresholdRun   = 10
	loudestStart   = 69 * decibel
	loudestFloor   = 57 * decibel
	loudestFall    = 6
	yes            = 256
)

// voicing is what the decision remembers from frame to frame.
type voicing struct {
	strength, period, crossings, energy int16
	voiced                              int16 // yes or 0
	loudest, threshold, unvoicedRun     int16
}

// feature is a piece of evidence and its Q15 weight, given as the data ROM's 13 bits.
type feature struct{ value, weight int16 }

const bias = -137

// decide scores the frame, 32 points to a unit of log odds, and sets its answer.
func (v *voicing) decide(a *analysis) {
	var steady int16
	if size(a.period-v.period) <= a.period>>3 {
		steady = yes
	}
	v.loudest = max(v.loudest-loudestFall, a.energy, loudestFloor)
	a.score = bias
	for _, c := range [...]feature{
		{a.strength, 47},
		{v.strength, 20},
		{a.period, 3070},
		{steady, 341},
		{a.crossings, -3298},
		{v.crossings, 1217},
		{a.energy - v.energy, 173},
		{size(a.energy - v.energy), -166},
		{v.loudest - a.energy, -147},
		{a.energy - v.threshold, 22},
		{v.voiced, 1002},
	} {
		a.score += product(c.value, c.weight<<3)
	}
	v.strength, v.period, v.crossings, v.energy = a.strength, a.period, a.crossings, a.energy
	if a.score >= 0 {
		a.answer, v.voiced, v.unvoicedRun = a.period, yes, 0
		return
	}
	v.voiced = 0
	v.threshold += (a.energy - v.threshold) >> 6
	v.unvoicedRun++
	if v.unvoicedRun == thresholdRun {
		v.threshold, v.unvoicedRun = thresholdStart, 0
	}
}

func size(value int16) int16 { return max(value, -value) }
