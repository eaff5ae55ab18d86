package vec

import "math"

// Normalise turns rows of products into one normalised correlation. A row has a
// value for each of the len(dst) lags, a multiple of Lanes, and weights has the
// same shape. Row r's energies begin at energies[r*hop]: one for the earlier
// samples at each lag, then one for the later samples. dst is the weighted sum
// of the products, over the geometric mean of the same sums of the two energies.
func Normalise(dst, weights, products, energies []float32, hop int) {
	lags := len(dst)
	need(lags > 0 && lags%Lanes == 0 && hop >= 0)
	rows := len(weights) / lags
	need(rows > 0 && len(weights) == rows*lags && len(products) >= len(weights) && len(energies) > (rows-1)*hop+lags)
	if useAVX2 {
		normaliseAVX2(dst, weights, products, energies, hop)
	} else {
		normaliseGo(dst, weights, products, energies, hop)
	}
}

// MarkPeaks sets bit i of marks if values[i+1] is a positive local maximum.
// values holds Lanes for each byte of marks, and two more.
func MarkPeaks(marks []byte, values []float32) {
	need(len(values) >= len(marks)*Lanes+2)
	if useAVX2 && len(marks) > 0 {
		markPeaksAVX2(marks, values)
	} else {
		markPeaksGo(marks, values)
	}
}

// MaxPeak is the most values that Peak takes.
const MaxPeak = 1 << 8

// Peak returns the i with the largest product[i]/(energy[i]+base). Quotients
// must lie within ±1, and are told apart to about 1e-4.
func Peak(product, energy []float32, base float32) int {
	need(len(product) <= MaxPeak)
	energy = energy[:len(product)]
	var best uint32
	done := assemblyCount(len(product))
	if done > 0 {
		best = peakAVX2(&product[0], &energy[0], done, base)
	}
	return int(peakGo(product, energy, base, best, done) % MaxPeak)
}

func normaliseGo(dst, weights, products, energies []float32, hop int) {
	lags := len(dst)
	for i := range dst {
		var product, early, late float32
		for row, at := i, 0; row < len(weights); row, at = row+lags, at+hop {
			product += float32(weights[row] * products[row])
			early += float32(weights[row] * energies[at+i])
			late += float32(weights[row] * energies[at+lags])
		}
		dst[i] = product / float32(math.Sqrt(float64(early*late)))
	}
}

func markPeaksGo(marks []byte, values []float32) {
	clear(marks)
	for i := range len(marks) * Lanes {
		if top := values[i+1]; top > max(values[i], 0) && top >= values[i+2] {
			marks[i/Lanes] |= 1 << (i % Lanes)
		}
	}
}

// peakGo ranks positive numbers by their bits, with the index in the lowest.
func peakGo(product, energy []float32, base float32, best uint32, from int) uint32 {
	for i := from; i < len(product); i++ {
		best = max(best, math.Float32bits(product[i]/(energy[i]+base)+1)&^(MaxPeak-1)|uint32(i))
	}
	return best
}
