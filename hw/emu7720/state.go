package emu7720

import (
	"lab7720/hw"
	"lab7720/hw/emu7720/upd7720"
	"lab7720/hw/emu7720/z80"
	"lab7720/hw/emu7720/z80dma"
)

// One 4 MHz clock serves the whole board: a tick is a Z-80 T-state and a 7720
// instruction.
const (
	ClocksPerSample = hw.CycleBudget / hw.FrameSamples
	ClocksPerFrame  = hw.CycleBudget
)

// The Z-80's memory map. Other addresses read FFh.
const (
	HostROMSize  = 0x4000
	HostRAMStart = 0x8000
	HostRAMSize  = 0x2000
)

// Moment orders everything that happens on the board. The Z-80's bus takes its
// turn in tick t at moment 2t, and the 7720 at 2t+1.
type Moment int64

// Clock returns the tick that the moment lies in.
func (m Moment) Clock() int64 { return int64(m) / 2 }

// FrameStart returns the moment at which a frame's last sample is due, and so
// the pitch board's work on that frame begins. [Pace] serves either board.
func FrameStart(frame int64) Moment { return Moment(2 * (frame + 1) * ClocksPerFrame) }

// BusPhase says what the DMA is doing with the Z-80's bus.
type BusPhase uint8

// The phases of a DMA transfer.
const (
	BusFree   BusPhase = iota
	BusMoving          // a byte is on its way
	BusMoved           // it has arrived; in byte mode the Z-80 goes next
)

// Chips is the state of everything on the board but the Z-80's RAM.
type Chips struct {
	DSP upd7720.State
	CPU z80.State
	DMA z80dma.State
	Bus BusPhase

	// The ticks at which each side next acts.
	HostClock, DSPClock int64

	Samples     int64 // taken by the codec so far
	Sample      byte
	SampleReady bool // not read yet; interrupts the Z-80
	ReportFrame byte // the latch at PortReportFrame

	// On the bare chip, HostClock is the serial clock's and Samples counts its periods.
	Bare BareState
}

// State is a plain value: copy it, compare it, and give it to Restore. With
// the same firmware and tape, equal states have equal futures.
type State struct {
	Chips
	RAM     [HostRAMSize]byte
	Monitor Monitor

	catches [openFrames]string
}

// Now returns the moment of the next step.
func (c *Chips) Now() Moment { return Moment(min(2*c.HostClock, 2*c.DSPClock+1)) }

// Frame returns the frame being worked on, or -1 before the first. On the pitch
// board that is the newest whose samples are all in.
func (c *Chips) Frame() int64 {
	if c.Bare.Rate != 0 {
		return (c.Samples+hw.FrameSamples-1)/hw.FrameSamples - 1
	}
	return c.Samples/hw.FrameSamples - 1
}

// Ready is the DMA's ready line: DRQ and P0.
func (c *Chips) Ready() bool {
	const both = upd7720.PinDRQ | upd7720.PinP0
	return c.DSP.Pins()&both == both
}

// Offering is the result interrupt: DRQ and P1.
func (c *Chips) Offering() bool {
	const both = upd7720.PinDRQ | upd7720.PinP1
	return c.DSP.Pins()&both == both
}

// SignalBytes returns the memory that the signals of unfinished frames take.
func (s *State) SignalBytes() (size int) {
	for _, caught := range s.catches {
		size += len(caught)
	}
	return size
}

// SkipTo moves a board that is just powered on to the start-up before a frame.
func (s *State) SkipTo(frame int64) {
	s.HostClock = s.Pace().FrameStart(frame - 1).Clock()
	s.DSPClock, s.Samples, s.Monitor.Closed = s.HostClock, frame*hw.FrameSamples, frame
	if s.Bare.Rate != 0 {
		s.Bare.Edge, s.Bare.First = frame*edgesPerFrame, frame*hw.FrameSamples
	}
}

// TakeDetail gives a state that was saved, and so has lost the detail of its
// unfinished frames, that of the board at the same moment.
func (s *State) TakeDetail(from *State) {
	if s.Now() == from.Now() && s.Monitor.Closed == from.Monitor.Closed {
		s.catches, s.Monitor.traces, s.Monitor.sample = from.catches, from.Monitor.traces, from.Monitor.sample
	}
}
