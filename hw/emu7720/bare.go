package emu7720

import (
	"fmt"
	"slices"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// The bare chip's sample rates. The highest takes the serial clock to 2 MHz.
const (
	MinBareRate = 1000
	MaxBareRate = 125000
)

// Bare describes a board that holds the 7720 alone:
//
//	audio --> SI        SO --> the signal so     one word each way in every sample period
//	          +----------+
//	INT ----->| uPD7720  |<--> DR                a host that answers in one cycle
//	          +----------+
//
// At the start of a period the last bit of its sample goes in, INT is pulsed, and
// the word in SO starts to leave. A board does not change its Bare.
type Bare struct {
	Rate int `json:"rate"` // samples and INT pulses a second
	// HostData is what the host writes to DR as the chip asks: one byte or, low
	// byte first, two at a time, as DR is wide.
	HostData []byte `json:"host_data,omitempty"`
	// HostNumbers means that every two bytes are one transfer, however wide DR is.
	HostNumbers bool `json:"host_numbers,omitempty"`
}

// OnBare returns the firmware of a bare chip. Its program for the Z-80 is empty.
func OnBare(program *asm.Program, bare Bare) Firmware {
	return Firmware{DSP: program, Host: &asm.Program{CPU: asm.Z80}, Bare: &bare}
}

// Timing returns the bare chip's, whose budget is for one sample.
func (b *Bare) Timing() hw.Timing {
	return hw.Timing{SampleRate: b.Rate, FrameSamples: hw.FrameSamples, ClockHz: ClockHz, Budget: ClockHz / max(b.Rate, 1)}
}

func (b *Bare) check() error {
	if b.Rate < MinBareRate || b.Rate > MaxBareRate {
		return fmt.Errorf("the bare chip takes %d to %d samples a second, not %d", MinBareRate, MaxBareRate, b.Rate)
	}
	return nil
}

// PCMTape is the audio at the bare chip's serial input.
type PCMTape interface {
	Tape
	// PCM returns a frame, or nil if the audio has ended before it.
	PCM(frame int64) *hw.PCM
}

// BareState is the state of what surrounds the bare chip. On the pitch board it is zero.
type BareState struct {
	Rate  int32
	Edge  int64 // the next of the serial clock
	First int64 // the period with which the start-up ends
	Live  bool  // this period has a sample; after the audio's end nothing is watched

	Outputs int64 // words sent from SO or DR so far

	In   SerialInput
	Out  SerialOutput
	Host BareHost
	Load SampleLoad
}

// role is what makes a word of interest to the bare board.
type role uint8

const (
	readsSI role = 1 << iota
	writesSO
	asksHost
	offersHost
	writesSR
	mayWait
	mayWaitLong // in a loop of several words
	probed
)

// bareProgram is what the bare board knows of the program ROM.
type bareProgram struct {
	roles     [upd7720.ProgramWords]role
	usesSI    bool
	addresses []uint16 // of the words with a role
}

func newBareProgram(program *asm.Program, probes []uint16) *bareProgram {
	p := &bareProgram{usesSI: ReadsSI(program)}
	for address := range uint16(upd7720.ProgramWords) {
		r := roleOf(upd7720.Decode(program.DSP.Program[address]))
		if words := program.DSP.LongestWait(address); words > 1 {
			r |= mayWait | mayWaitLong
		} else if words == 1 {
			r |= mayWait
		}
		if slices.Contains(probes, address) {
			r |= probed
		}
		if r != 0 {
			p.roles[address], p.addresses = r, append(p.addresses, address)
		}
	}
	return p
}

func roleOf(in upd7720.Instruction) (r role) {
	switch in.Src {
	case upd7720.SrcSIM, upd7720.SrcSIL:
		r = readsSI
	case upd7720.SrcDR:
		r = asksHost
	}
	switch in.Dst {
	case upd7720.DstSOL, upd7720.DstSOM:
		r |= writesSO
	case upd7720.DstDR:
		r = r&^asksHost | offersHost
	case upd7720.DstSR:
		r |= writesSR
	}
	return r
}

// ReadsSI reports whether a word that reads SI can be reached from reset or from the interrupt.
func ReadsSI(program *asm.Program) bool {
	var seen [upd7720.ProgramWords]bool
	var reaches func(address uint16) bool
	reaches = func(address uint16) bool {
		address %= upd7720.ProgramWords
		if seen[address] {
			return false
		}
		seen[address] = true
		in := upd7720.Decode(program.DSP.Program[address])
		goesOn := in.Form != upd7720.FormRT && in.Branch != upd7720.BranchJMP
		return roleOf(in)&readsSI != 0 || in.Form == upd7720.FormJP && reaches(in.Target) || goesOn && reaches(address+1)
	}
	return reaches(0) || reaches(upd7720.InterruptVector)
}

// runBare is RunUntil. The firmware can see only the first edge of each period,
// so the others are caught up with afterwards, or before SR changes a port's width.
func (b *Board) runBare(end Moment) {
	hostEnd, dspEnd, pace := (end + 1).Clock(), end.Clock(), b.Pace()
	for {
		first := (b.Bare.Edge + edgesPerSample - 1) / edgesPerSample * edgesPerSample
		due := pace.edgeTick(first)
		for target := min(due, dspEnd); b.DSPClock < target; {
			b.runBareDSP(target)
		}
		if due >= hostEnd {
			b.catchUp(hostEnd)
			return
		}
		if b.Bare.Edge == first-(edgesPerSample-1) && b.Samples > b.Bare.First {
			b.clockPeriod()
		}
		for b.Bare.Edge <= first {
			b.clockSerial()
		}
	}
}

// catchUp does the serial clock's edges before a tick.
func (b *Board) catchUp(tick int64) {
	for end := b.Pace().edgesBefore(tick); b.Bare.Edge < end; {
		b.clockSerial()
	}
	b.HostClock = b.Pace().edgeTick(b.Bare.Edge)
}

// runBareDSP runs the 7720 towards a tick, for at least one cycle.
func (b *Board) runBareDSP(target int64) {
	b.serveHost()
	r := b.bare.roles[b.DSP.PC%upd7720.ProgramWords]
	if turn, left := int64(b.waitCycles()), target-b.DSPClock; turn > 0 && turn <= left {
		b.DSPClock += left - left%turn
		return
	}
	if r == 0 {
		if ran := b.DSP.Run(b.program, int(target-b.DSPClock)); ran > 0 {
			b.DSPClock += int64(ran)
			b.work(ran)
			b.watchDSP()
			return
		}
	}
	if r&writesSR != 0 {
		b.catchUp(b.DSPClock + 1)
	}
	b.stepBareDSP()
}

func (b *Board) waiting() upd7720.Wait { return b.DSP.Waiting(&b.firmware.DSP.DSP) }

// waitCycles is the Cycles of waiting, found faster.
func (b *Board) waitCycles() int {
	switch r := b.bare.roles[b.DSP.PC%upd7720.ProgramWords]; {
	case r&mayWaitLong != 0:
		return b.waiting().Cycles
	case r&mayWait != 0 && b.DSP.Idle(b.program):
		return 1
	}
	return 0
}

func (b *Board) stepBareDSP() (moved uint16) {
	b.serveHost()
	address, entering := b.DSP.PC%upd7720.ProgramWords, b.DSP.Entering()
	r, unsent := b.bare.roles[address], b.DSP.SOACK
	idle := b.waitCycles() > 0
	moved = b.DSP.StepCompiled(b.program)
	b.DSPClock++
	if b.activity != nil {
		b.activity.Idle = idle
	}
	if idle {
		return moved
	}
	if !entering {
		b.watchPorts(r, address, unsent)
		if b.probes != nil {
			b.probeBare(address, moved)
		}
	}
	b.work(1)
	b.watchDSP()
	return moved
}
