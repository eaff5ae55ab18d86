// Package vec holds the float32 inner loops of the signal processing. Each runs
// as AVX2 assembly where the processor has it, and otherwise as a Go twin that
// adds in the same order and never fuses a multiply with an add. The results
// are the same, bit for bit, on every architecture. The build tag purego leaves
// the assembly out.
//
// A twin wraps every product in float32(), which forbids the compiler to fuse it
// with an addition. A twin that takes an index, from, finishes what the assembly
// began.
package vec

// Lanes is the number of values in a vector register.
const Lanes = 8

// assemblyCount returns how many of count values the assembly takes.
func assemblyCount(count int) int {
	if !useAVX2 {
		return 0
	}
	return count &^ (Lanes - 1)
}

// need stands in for the bounds checks that assembly lacks.
func need(ok bool) {
	if !ok {
		panic("vec: arguments out of range")
	}
}
