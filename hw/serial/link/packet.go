// Package link is the wire format between the bench and a device: COBS-framed
// packets with a CRC-32, made of a fixed header and tagged fields.
// docs/link-protocol.md defines it.
package link

import (
	"cmp"
	"fmt"
	"strings"

	"lab7720/hw"
)

// Version is the newest version of the protocol that this package speaks.
const Version = 1

// Kind says what a packet asks or answers.
type Kind uint8

// The host's requests.
const (
	Hello Kind = iota + 1
	Start
	Run
	Ping
	Halt
	Resume
	Step
	Peek
)

// The device's packets. All but Report answer a request.
const (
	Info Kind = iota + 0x81
	Done
	Refusal
	Report
)

var kindNames = map[Kind]string{
	Hello: "HELLO", Start: "START", Run: "RUN", Ping: "PING", Halt: "HALT", Resume: "RESUME", Step: "STEP", Peek: "PEEK",
	Info: "INFO", Done: "DONE", Refusal: "REFUSAL", Report: "REPORT",
}

func (k Kind) String() string {
	if name, known := kindNames[k]; known {
		return name
	}
	return fmt.Sprintf("KIND-%02X", uint8(k))
}

// FromDevice reports whether packets of this kind travel to the host.
func (k Kind) FromDevice() bool { return k >= 0x80 }

// Abilities is a set of things that a device can do, or that the host asks of it.
type Abilities uint16

// The abilities.
const (
	Loop      Abilities = 1 << iota // answers the host's audio
	Stream                          // sends results, and perhaps audio, at its own pace
	RawPeriod                       // results hold the period before smoothing
	Registers                       // results may hold registers
	Stepping                        // takes Halt, Resume, Step and Peek
	Signals                         // details may hold signals
	Stages                          // details may hold the cycles of each stage
)

// Reason says why a request was refused.
type Reason uint8

// The reasons.
const (
	NoSession   Reason = iota + 1 // the device has been reset
	OutOfOrder                    // an earlier frame is missing
	Unsupported                   // it does not know the request, or cannot do it
	NeedsAudio                    // it cannot step before another Run
)

var reasonNames = map[Reason]string{
	NoSession: "no session", OutOfOrder: "out of order", Unsupported: "unsupported", NeedsAudio: "needs audio",
}

func (r Reason) String() string {
	if name, known := reasonNames[r]; known {
		return name
	}
	return fmt.Sprintf("reason %d", uint8(r))
}

// Packet is one message. A field with its zero value is not sent.
type Packet struct {
	Kind    Kind
	Session uint32
	Seq     uint16 // counts transmissions; an answer repeats its request's
	Number  uint32 // of the frame or the command; an answer repeats it

	Version   uint8
	Abilities Abilities
	Window    uint8
	Text      string        // the device's name, or words for a refusal
	Names     []hw.Register // the device's registers, without values
	Audio     *hw.Frame
	Results   []Result
	Values    []uint16 // the registers now, in the order of Names
	Reason    Reason
	End       *uint32 // the number of frames in a stream that has ended

	Clock                   Clock
	SignalNames, StageNames []string
	Details                 []Detail
}

// Result is a device's answer for one frame.
type Result struct {
	Frame             uint32
	Overrun           bool
	Period, RawPeriod uint16
	Cycles            uint32
	MilliHz           uint32 // for a pitch finer than the period
	Fault             string
	Values            []uint16 // the registers, in the order of Names
}

// Explanation says why a request was refused, in the device's words if it gave any.
func (p *Packet) Explanation() string { return cmp.Or(p.Text, p.Reason.String()) }

// String sums the packet up in one line.
func (p *Packet) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%-7v #%-5d", p.Kind, p.Seq)
	if p.Audio != nil {
		fmt.Fprintf(&text, " audio %d", p.Number)
	}
	for _, r := range p.Results {
		fmt.Fprintf(&text, " result %d: period %d, raw %d, %d cycles", r.Frame, r.Period, r.RawPeriod, r.Cycles)
	}
	for _, d := range p.Details {
		if len(d.Signals) > 0 {
			fmt.Fprintf(&text, "; %d signals of frame %d", len(d.Signals), d.Frame)
		}
	}
	if p.Version != 0 {
		fmt.Fprintf(&text, " version %d", p.Version)
	}
	if len(p.Values) > 0 {
		fmt.Fprintf(&text, " %d registers", len(p.Values))
	}
	if p.Reason != 0 {
		fmt.Fprintf(&text, " %v", p.Reason)
	}
	if p.End != nil {
		fmt.Fprintf(&text, " end after %d frames", *p.End)
	}
	return strings.TrimSpace(text.String() + " " + p.Text)
}
