package upd7720

//go:generate go run ./internal/genrun

// Program is a ROM prepared for Run. It never changes, so goroutines may share it.
//
// Each word becomes one or a few micro-operations. The state is exact at the
// end of every word, so Run can stop anywhere.
type Program struct {
	// The fields of microOp, as columns: the inner loop indexes those faster.
	code    [maxOps]opcode
	arg, pc [maxOps]uint16
	cycles  [maxOps]uint8
	detail  [maxOps]uint8
	mask    [maxOps]lazyFlags

	entry [ProgramWords]uint16 // the place before each word, as runOps advances first
	stops [ProgramWords]bool
	waits [ProgramWords]Branch      // the condition of each jump to itself, or 0
	quiet [ProgramWords]uint8       // the fewest cycles from each word to one that may change the pins
	words [ProgramWords]Instruction // decoded
	rom   ROM
}

// maxOps is the power of two, to save bounds checks, that holds a ROM of the
// longest words (two half moves, the ALU and a return) and the jump back to 0.
const maxOps = 8 * ProgramWords

type microOp struct {
	code   opcode
	arg    uint16    // an immediate value, or where a jump goes
	pc     uint16    // the address of its word
	cycles uint8     // 1 if it starts a word
	detail uint8     // the DPL that a jump tests, or the changes to the pointers
	mask   lazyFlags // the bits that a jump tests
}

type opcode uint16

const (
	opLeave   opcode = iota // the word is a stop, or is left to Step
	opIdle                  // a jump to itself was taken
	opRequest               // the end of a word that sets RQM
	opReturn
	opJump
	opCall
	opJumpIfClearA
	opJumpIfClearB
	opJumpIfSetA
	opJumpIfSetB
	opJumpIfNoRQM
	opJumpIfRQM
	opJumpIfDPL
	opLoopUntilDPL // opJumpIfDPL and the JMP after it, as the chip has no "jump unless"

	opALU                  // the first of many: see aluOp
	opMove = opALU + 16<<3 // likewise: see moveOp

	// thenPointers is added to an ALU operation or a move that also changes DP or RP.
	thenPointers = opMove + opcode(srcBus+1)<<4
)

// Two sources that only micro-operations have.
const (
	srcArgument = SrcNON     // arg, which is 0 for a real NON
	srcBus      = SrcMEM + 1 // what the last move carried
)

// rpDecBit is RPDCR in a micro-operation's detail. DPL and DPH-M lie below it.
const rpDecBit = 5

// dpAfter is DP by the DPL and DPH-M fields and its old value.
var dpAfter = func() (table [1 << rpDecBit][RAMWords]uint8) {
	for fields := range table {
		in := Instruction{DPL: DPLOp(fields >> 3), DPHM: uint8(fields & 7)}
		for dp := range uint16(RAMWords) {
			table[fields][dp] = uint8(in.changeDP(dp))
		}
	}
	return table
}()

// The flags but Z, by the old flags and bits 16-15 of the result: its carry and
// its sign. A sum's also depend on whether the operands' signs differ.
var logicFlags, sumFlags = flagTables()

func flagTables() (logic [256][4]Flags, sums [256][4][2]Flags) {
	for old := range logic {
		for top := range 4 {
			sign, carryOut := top&1, top>>1
			flags := resultFlags(uint16(sign<<15|1), Flags(old)) | C.when(carryOut != 0)
			logic[old][top] = flags
			for signsDiffer := range 2 {
				carryIn := sign ^ signsDiffer // into bit 15
				sums[old][top][signsDiffer] = withOverflow(flags, carryIn != carryOut, Flags(old))
			}
		}
	}
	return logic, sums
}

// lazyFlags holds an accumulator's flags but Z in its low byte, and above them the
// last result, so that Z is worked out only where it is tested.
type lazyFlags uint32

const lazyResult lazyFlags = 0xFFFF << 8

func (f Flags) lazy() lazyFlags { return lazyFlags(f&^Z) | lazyFlags(^f&Z)<<8 }

func (f lazyFlags) settle() Flags { return Flags(f) | Flags((f&lazyResult-1)>>24)&Z }
