package sift

import "math"

// Energies are in dB; a full-scale square wave has 96.
const (
	thresholdStart = 75
	thresholdRun   = 10
	loudestStart   = 69
	loudestFloor   = 57
	loudestFall    = 6.0 / 64
)

// evidence is what a frame offers to the voicing decision.
type evidence struct {
	strength, period, crossings, energy float64
}

type voicing struct {
	last               evidence
	voiced             bool
	loudest, threshold float64
	unvoicedRun        int
}

func (v *voicing) decide(now evidence) bool {
	v.loudest = max(v.loudest-loudestFall, now.energy, loudestFloor)
	v.voiced = v.logOdds(now) >= 0
	v.last = now
	if v.voiced {
		v.unvoicedRun = 0
		return true
	}
	v.threshold += (now.energy - v.threshold) / 64
	v.unvoicedRun++
	if v.unvoicedRun == thresholdRun {
		v.threshold, v.unvoicedRun = thresholdStart, 0
	}
	return false
}

// logOdds uses the firmware's weights, before their rounding to 13 bits.
func (v *voicing) logOdds(now evidence) float64 {
	change := now.energy - v.last.energy
	odds := -4.41 +
		5.89*now.strength + 2.5*v.last.strength + 0.0234*now.period -
		0.0252*now.crossings + 0.00928*v.last.crossings +
		0.0847*change - 0.0809*math.Abs(change) -
		0.0719*(v.loudest-now.energy) + 0.0109*(now.energy-v.threshold)
	if math.Abs(now.period-v.last.period) <= now.period/8 {
		odds += 0.666
	}
	if v.voiced {
		odds += 1.96
	}
	return odds
}
