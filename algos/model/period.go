package model

import (
	"math"

	"lab7720/internal/dsp/vec"
)

// The range of the pitch period, in samples: 615 Hz down to 56 Hz.
const shortestPeriod, longestPeriod = 13, 143

// correlogram holds a normalised autocorrelation for each lag.
type correlogram [longestPeriod + 2]float64

// fill compares the frame at the end of x with its past.
func (c *correlogram) fill(x *[span]float64) {
	var narrowed [span]float32
	var energyBefore [span + 1]float64
	for n, value := range x {
		narrowed[n], energyBefore[n+1] = float32(value), energyBefore[n]+value*value
	}
	energy := func(lag int) float64 { return energyBefore[span-lag] - energyBefore[FrameSamples-lag] + silence }
	var products [len(c)]float32 // from the longest lag down
	vec.Correlate(products[:], narrowed[FrameSamples:], narrowed[FrameSamples-len(c)+1:])
	for lag := range c {
		c[lag] = float64(products[len(c)-1-lag]) / math.Sqrt(energy(0)*energy(lag))
	}
}

// firstDip is the first lag with a negative value, before which no period can
// end: over a period, the autocorrelation averages 0. Rumble has no early dip.
func (c *correlogram) firstDip() (lag int) {
	for lag < len(c) && c[lag] >= 0 {
		lag++
	}
	return lag
}

// peakHeight is the height of the peak beside lag, which may fall between samples.
func (c *correlogram) peakHeight(lag int) float64 {
	_, height := vertex(c[lag-1], c[lag], c[lag+1])
	return min(height, 1)
}

// vertex finds the top of the parabola through three points a step apart, if
// the middle one is the highest.
func vertex(before, at, after float64) (offset, height float64) {
	bend := 2*at - before - after
	if at < before || at < after || bend == 0 {
		return 0, at
	}
	offset = (after - before) / (2 * bend)
	return offset, at + offset*(after-before)/4
}

// openLoop finds the period to a whole sample, without looking ahead. The speech's
// autocorrelation has false peaks from formants, and the residual's from noise,
// so the two vote. Every multiple of the period has a peak too, and would flatter
// the fit with more harmonics, so the choice leans towards short lags.
func openLoop(speech, residual *[span]float64) (lag int, periodicity float64) {
	const shortLagBias, lowPassPole = 0.225, 0.8 // a lag twice as long needs a peak 17 % higher
	var smooth [span]float64
	var last float64
	for n, value := range residual {
		last = flushToZero(value + lowPassPole*last)
		smooth[n] = last
	}
	var ofSpeech, votes correlogram
	ofSpeech.fill(speech)
	votes.fill(&smooth)
	for lag := range votes {
		votes[lag] = (votes[lag] + ofSpeech[lag]) / 2
	}
	var best float64
	for candidate := max(votes.firstDip(), shortestPeriod); candidate <= longestPeriod; candidate++ {
		if votes[candidate] < votes[candidate-1] || votes[candidate] <= votes[candidate+1] {
			continue
		}
		if score := votes.peakHeight(candidate) * math.Pow(float64(candidate), -shortLagBias); score > best {
			best, lag, periodicity = score, candidate, max(ofSpeech.peakHeight(candidate), 0)
		}
	}
	return lag, periodicity
}

const (
	fractionSteps = 4 // to a sample
	sincReach     = 8 // samples on each side
)

// sincTable is a Hann-windowed sinc, from its centre outwards.
var sincTable = func() (table [sincReach*fractionSteps + 1]float64) {
	table[0] = 1
	for i := 1; i < len(table); i++ {
		x := math.Pi * float64(i) / fractionSteps
		table[i] = math.Sin(x) / x * (1 + math.Cos(x/sincReach)) / 2
	}
	return table
}()

// fractionalPeriod refines a lag by interpolating the residual's autocorrelation.
// It compares samples within the frame where that holds two periods, so that
// the answer is the pitch at the frame's centre.
func fractionalPeriod(residual *[span]float64, lag int) float64 {
	const mostSlack = 1 + longestPeriod/32
	slack, length := 1+lag/32, max(FrameSamples-lag, lag)
	first, now := lag-slack-sincReach, residual[span-length:]
	var products, energies [2*(mostSlack+sincReach) + 1]float64
	for i := range 2*(slack+sincReach) + 1 {
		then := residual[span-length-first-i:][:length]
		products[i], energies[i] = dot(now, then), dot(then, then)
	}
	var fine [2*mostSlack*fractionSteps + 1]float64
	last, best := 2*slack*fractionSteps, slack*fractionSteps
	for step := range last + 1 {
		at := sincReach*fractionSteps + step
		for i := (step + fractionSteps - 1) / fractionSteps; i*fractionSteps <= at+sincReach*fractionSteps; i++ {
			fine[step] += products[i] * sincTable[max(at-i*fractionSteps, i*fractionSteps-at)]
		}
		whole, share := at/fractionSteps, float64(at%fractionSteps)/fractionSteps
		fine[step] /= math.Sqrt((1-share)*energies[whole] + share*energies[whole+1] + silence)
	}
	for step, value := range fine[:last+1] {
		if value > fine[best] {
			best = step
		}
	}
	var offset float64
	if 0 < best && best < last {
		offset, _ = vertex(fine[best-1], fine[best], fine[best+1])
	}
	return float64(lag-slack) + (float64(best)+offset)/fractionSteps
}
