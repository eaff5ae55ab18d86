package z80

// family is a case of the fast loop: opcodes that differ only in their fields.
type family byte

const (
	opRare family = iota // left to Step
	opNop
	opMove
	opLoadAtHL
	opStoreAtHL
	opLoadImmediate
	opStoreImmediate
	opLoadAtPair
	opStoreAtPair
	opLoadDirect
	opStoreDirect
	opLoadHLDirect
	opStoreHLDirect
	opLoadPair
	opIncPair
	opDecPair
	opPush
	opPushAF
	opPop
	opPopAF
	opExAF
	opExDEHL
	opExx
	opDJNZ
	opJR
	opJRIf
	opJP
	opJPIf
	opCall
	opCallIf
	opRet
	opRetIf
	opDI
	opEI
	opHalt

	// The families from here on write the flags.
	opInc
	opDec
	opAddHL
	opRotateA
	opALU
	opALUAtHL
	opALUImmediate
)

func (f family) writesFlags() bool { return f >= opInc }

// patterns gives the bits of each family, where a letter is a field. The first
// match wins.
var patterns = []struct {
	bits   string
	family family
}{
	{"00000000", opNop},
	{"01110110", opHalt},
	{"01rrr110", opLoadAtHL},
	{"01110rrr", opStoreAtHL},
	{"01rrrsss", opMove},
	{"00110110", opStoreImmediate},
	{"00rrr110", opLoadImmediate},
	{"000p1010", opLoadAtPair},
	{"000p0010", opStoreAtPair},
	{"00111010", opLoadDirect},
	{"00110010", opStoreDirect},
	{"00101010", opLoadHLDirect},
	{"00100010", opStoreHLDirect},
	{"0011q0x1", opRare}, // SP as the pair
	{"00pp0001", opLoadPair},
	{"00pp0011", opIncPair},
	{"00pp1011", opDecPair},
	{"00pp1001", opAddHL},
	{"11110101", opPushAF},
	{"11pp0101", opPush},
	{"11110001", opPopAF},
	{"11pp0001", opPop},
	{"00001000", opExAF},
	{"11101011", opExDEHL},
	{"11011001", opExx},
	{"00010000", opDJNZ},
	{"00011000", opJR},
	{"001cc000", opJRIf},
	{"11000011", opJP},
	{"11ccc010", opJPIf},
	{"11001101", opCall},
	{"11ccc100", opCallIf},
	{"11001001", opRet},
	{"11ccc000", opRetIf},
	{"11110011", opDI},
	{"11111011", opEI},
	{"0011010x", opRare}, // INC (HL), DEC (HL)
	{"00rrr100", opInc},
	{"00rrr101", opDec},
	{"000oo111", opRotateA},
	{"10ooo110", opALUAtHL},
	{"10ooorrr", opALU},
	{"11ooo110", opALUImmediate},
}

var families = func() (table [256]family) {
	for op := range table {
		for _, pattern := range patterns {
			if matches(pattern.bits, byte(op)) {
				table[op] = pattern.family
				break
			}
		}
	}
	return table
}()

func matches(bits string, op byte) bool {
	for i, want := range []byte(bits) {
		if (want == '0' || want == '1') && want-'0' != op>>(7-i)&1 {
			return false
		}
	}
	return true
}
