package vec

import "math"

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
