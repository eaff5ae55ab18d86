package z80

import "math/bits"

const (
	flagC = 1 << iota // carry
	flagN             // subtraction
	flagP             // parity or overflow
	flagX             // undocumented: usually bit 3 of the result
	flagH             // half carry
	flagY             // undocumented: usually bit 5 of the result
	flagZ             // zero
	flagS             // sign

	flagsXY  = flagX | flagY
	flagsSZP = flagS | flagZ | flagP
)

// Codes of the 8-bit arithmetic and logic operations.
const (
	aluADD = iota
	aluADC
	aluSUB
	aluSBC
	aluAND
	aluXOR
	aluOR
	aluCP
)

// resultFlags holds S, Z, X and Y for each result; logicFlags adds parity.
var resultFlags, logicFlags = func() (result, logic [256]byte) {
	for v := range 256 {
		result[v] = byte(v)&(flagS|flagsXY) | flagIf(v == 0, flagZ)
		logic[v] = result[v] | flagIf(bits.OnesCount(uint(v))%2 == 0, flagP)
	}
	return result, logic
}()

func flagIf(condition bool, flag byte) byte {
	if condition {
		return flag
	}
	return 0
}

func add(a, b, carry byte) (result, f byte) {
	sum := uint(a) + uint(b) + uint(carry)
	result = byte(sum)
	return result, resultFlags[result] | (a^b^result)&flagH | (a^result)&(b^result)>>5&flagP | byte(sum>>8)
}

func subtract(a, b, borrow byte) (result, f byte) {
	difference := uint(a) - uint(b) - uint(borrow)
	result = byte(difference)
	return result, resultFlags[result] | (a^b^result)&flagH | (a^b)&(a^result)>>5&flagP | byte(difference>>8)&flagC | flagN
}

// alu applies an operation to A and returns the new A and F.
func alu(operation, a, b, f byte) (result, flags byte) {
	switch operation {
	case aluADD:
		return add(a, b, 0)
	case aluADC:
		return add(a, b, f&flagC)
	case aluSUB:
		return subtract(a, b, 0)
	case aluSBC:
		return subtract(a, b, f&flagC)
	case aluAND:
		return a & b, logicFlags[a&b] | flagH
	case aluXOR:
		return a ^ b, logicFlags[a^b]
	case aluOR:
		return a | b, logicFlags[a|b]
	}
	_, flags = subtract(a, b, 0)
	return a, flags&^flagsXY | b&flagsXY
}

func increment(v, f byte) (result, flags byte) {
	result = v + 1
	return result, resultFlags[result] | (v^result)&flagH | result&^v>>5&flagP | f&flagC
}

func decrement(v, f byte) (result, flags byte) {
	result = v - 1
	return result, resultFlags[result] | (v^result)&flagH | v&^result>>5&flagP | flagN | f&flagC
}

// addWords is ADD HL,rr, which keeps S, Z and P.
func addWords(a, b uint16, f byte) (result uint16, flags byte) {
	sum := uint(a) + uint(b)
	result = uint16(sum)
	return result, f&flagsSZP | byte(result>>8)&flagsXY | byte((a^b^result)>>8)&flagH | byte(sum>>16)
}

// carryWords is ADC or SBC on 16 bits: the byte operation, twice.
func carryWords(operation byte, a, b uint16, f byte) (result uint16, flags byte) {
	low, flags := alu(operation, byte(a), byte(b), f)
	high, flags := alu(operation, byte(a>>8), byte(b>>8), flags)
	return word(high, low), flags &^ flagIf(low != 0, flagZ)
}

// shift is one of the eight rotations and shifts.
func shift(operation, v, f byte) (result, carry byte) {
	switch operation {
	case 0: // RLC
		return v<<1 | v>>7, v >> 7
	case 1: // RRC
		return v>>1 | v<<7, v & 1
	case 2: // RL
		return v<<1 | f&flagC, v >> 7
	case 3: // RR
		return v>>1 | f<<7, v & 1
	case 4: // SLA
		return v << 1, v >> 7
	case 5: // SRA
		return v>>1 | v&0x80, v & 1
	case 6: // SLL, undocumented
		return v<<1 | 1, v >> 7
	}
	return v >> 1, v & 1 // SRL
}

// rotateAccumulator is RLCA, RRCA, RLA or RRA, which keep S, Z and P.
func rotateAccumulator(operation, a, f byte) (result, flags byte) {
	result, carry := shift(operation, a, f)
	return result, f&flagsSZP | result&flagsXY | carry
}

// decimalAdjust is DAA.
func decimalAdjust(a, f byte) (result, flags byte) {
	carry := f&flagC != 0 || a > 0x99
	correction := flagIf(f&flagH != 0 || a&0x0F > 9, 0x06) | flagIf(carry, 0x60)
	if f&flagN != 0 {
		correction = -correction
	}
	result = a + correction
	return result, logicFlags[result] | (a^result)&flagH | f&flagN | flagIf(carry, flagC)
}
