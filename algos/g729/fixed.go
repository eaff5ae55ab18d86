package g729

import (
	"math"
	"math/bits"
)

// The standard computes in 16 and 32 bits. Here every value is an int64, and is
// clamped wherever the standard's would saturate. Qk is a real value times 2^k.

func clamp16(x int64) int64 { return min(max(x, math.MinInt16), math.MaxInt16) }

func clamp32(x int64) int64 { return min(max(x, math.MinInt32), math.MaxInt32) }

// round divides by 2^k to the nearest whole number, halves upwards.
func round(x int64, k uint) int64 { return (x + 1<<(k-1)) >> k }

// shiftDown divides by 2^k towards minus infinity. A negative k multiplies.
func shiftDown(x int64, k int) int64 {
	if k < 0 {
		return x << -k
	}
	return x >> k
}

// topBit is the position of the highest set bit of a positive x.
func topBit(x int64) int { return bits.Len64(uint64(x)) - 1 }

// ratio is a/b in Q15, just short of 1 at most.
func ratio(a, b int64) int64 {
	if a >= b {
		return math.MaxInt16
	}
	return a << 15 / b
}

// wideProduct multiplies 32 bits by a Q15 factor, dropping the bits that the
// standard's two 16-bit products drop.
func wideProduct(x, factor int64) int64 {
	return 2 * (x>>16*factor + (x>>1&0x7FFF)*factor>>15)
}

// log2 returns the whole part and the Q15 fraction of the logarithm of a positive x.
func log2(x int64) (whole, fraction int64) {
	top := topBit(x)
	x <<= 30 - top
	i := x>>25 - 32
	return int64(top), log2Table[i] + (log2Table[i+1]-log2Table[i])*(x>>10&0x7FFF)>>15
}

// pow2 raises 2 to a Q15 fraction, in Q14.
func pow2(fraction int64) int64 {
	i := fraction >> 10
	return pow2Table[i] + round((pow2Table[i+1]-pow2Table[i])*(fraction&0x3FF), 10)
}

// inverseSqrt is 1/sqrt(x) in Q30.
func inverseSqrt(x int64) int64 {
	if x <= 0 {
		return 1<<30 - 1
	}
	top := topBit(x)
	x = x << (30 - top) >> (1 - top&1)
	i := x>>25 - 16
	slope := inverseSqrtTable[i+1] - inverseSqrtTable[i]
	return (inverseSqrtTable[i]<<16 + 2*slope*(x>>10&0x7FFF)) >> (top>>1 + 1)
}

// accumulator is the standard's 32-bit sum of doubled products, which saturates
// after every term.
type accumulator struct {
	sum       int64
	saturated bool
}

func (a *accumulator) add(product int64) {
	exact := a.sum + 2*product
	a.sum = clamp32(exact)
	a.saturated = a.saturated || a.sum != exact
}

// energy is what an accumulator makes of the squares of x. Their sum only
// rises, so it is enough to clamp it once.
func energy(x []int64) int64 {
	return clamp32(2 * dot(x, x))
}

// dot is unrolled, as the loop would cost more than the products.
func dot(x, y []int64) (sum int64) {
	for ; len(x) >= 8 && len(y) >= 8; x, y = x[8:], y[8:] {
		sum += x[0]*y[0] + x[1]*y[1] + x[2]*y[2] + x[3]*y[3] + x[4]*y[4] + x[5]*y[5] + x[6]*y[6] + x[7]*y[7]
	}
	for n, value := range x {
		sum += value * y[n]
	}
	return sum
}
