package stretchscore

import "math"

// moveCost is charged, in dB, for each step by which the lag changes from one
// frame to the next, so that it follows the rhythm and not chance likeness.
const moveCost = 0.1

// pair places a frame of the output in the input, in steps of lagStep.
type pair struct{ ideal, lag, match int }

// align finds the cheapest run of lags by a Viterbi search.
func (o *Original) align(heard []levels, alpha float64) []pair {
	const lags = 2*reach + 1
	inside := func(place int) int { return min(max(place, 0), len(o.levels)-1) }
	pairs, origins := make([]pair, len(heard)), make([][lags]uint8, len(heard))
	var totals [lags]float64
	for i := range heard {
		pairs[i].ideal = inside(int(math.RoundToEven(float64(i*hop) / alpha / lagStep)))
		before := totals
		for lag := range totals {
			least := math.Inf(1)
			for from, total := range &before {
				if cost := total + moveCost*float64(max(lag-from, from-lag)); cost < least {
					least, origins[i][lag] = cost, uint8(from)
				}
			}
			totals[lag] = least + heard[i].distance(&o.levels[inside(pairs[i].ideal+lag-reach)])
		}
	}
	best := 0
	for lag, total := range totals {
		if total < totals[best] {
			best = lag
		}
	}
	for i := len(pairs) - 1; i >= 0; i-- {
		pairs[i].lag = best - reach
		pairs[i].match = inside(pairs[i].ideal + pairs[i].lag)
		best = int(origins[i][best])
	}
	return pairs
}
