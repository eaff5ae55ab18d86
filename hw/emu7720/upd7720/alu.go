package upd7720

import "math/bits"

// alu applies an operation other than NOP to accumulator q and operand p.
// old is that accumulator's flags, and carry the other one's C as 0 or 1.
func alu(op ALUOp, q, p, carry uint16, old Flags) (result uint16, flags Flags) {
	switch op {
	case ALUOr:
		result = q | p
	case ALUAnd:
		result = q & p
	case ALUXor:
		result = q ^ p
	case ALUSub:
		return sum(q, -1, p, 0, old)
	case ALUAdd:
		return sum(q, +1, p, 0, old)
	case ALUSbb:
		return sum(q, -1, p, carry, old)
	case ALUAdc:
		return sum(q, +1, p, carry, old)
	case ALUDec:
		return sum(q, -1, 1, 0, old)
	case ALUInc:
		return sum(q, +1, 1, 0, old)
	case ALUCmp:
		result = ^q
	case ALUShr1:
		result, flags = uint16(int16(q)>>1), C.when(q&1 != 0)
	case ALUShl1:
		result, flags = q<<1|carry, C.when(q&0x8000 != 0)
	case ALUShl2:
		result = q<<2 | 0x3
	case ALUShl4:
		result = q<<4 | 0xF
	case ALUXchg:
		result = bits.ReverseBytes16(q)
	}
	return result, flags | resultFlags(result, old)
}

// sum returns q + sign x (p + carry) and its flags.
func sum(q uint16, sign int, p, carry uint16, old Flags) (uint16, Flags) {
	unsigned := int(q) + sign*(int(p)+int(carry))
	signed := int(int16(q)) + sign*(int(int16(p))+int(carry))
	result := uint16(unsigned)
	flags := resultFlags(result, old) | C.when(unsigned != int(result))
	return result, withOverflow(flags, signed != int(int16(result)), old)
}

// withOverflow adds OV0 and OV1 to a sum's other flags.
func withOverflow(flags Flags, overflow bool, old Flags) Flags {
	outOfRange := overflow || old.has(OV1)
	if overflow && old.has(OV1) {
		// An overflow in the opposite direction brings the sum back.
		outOfRange = flags.has(S0) == flags.has(S1)
	}
	return flags | OV0.when(overflow) | OV1.when(outOfRange)
}

// resultFlags returns Z, S0 and S1. S1 follows S0 unless OV1 has frozen it.
func resultFlags(result uint16, old Flags) Flags {
	negative := result&0x8000 != 0
	flags := Z.when(result == 0) | S0.when(negative)
	if old.has(OV1) {
		return flags | old&S1
	}
	return flags | S1.when(negative)
}

func (f Flags) has(flag Flags) bool { return f&flag != 0 }

func (f Flags) when(condition bool) Flags {
	if condition {
		return f
	}
	return 0
}

// carry returns C as 0 or 1.
func (f Flags) carry() uint16 { return uint16(f & C / C) }

// saturation is source SGN: the limit that a sum with these flags went past.
func (f Flags) saturation() uint16 { return 0x8000 - uint16(f&S1/S1) }

// product returns M:N. 8000h x 8000h wraps to 8000h:0000h.
func product(k, l uint16) uint32 { return uint32(int32(int16(k))*int32(int16(l))) << 1 }
