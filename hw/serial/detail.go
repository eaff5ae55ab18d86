package serial

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"

	"lab7720/hw"
	"lab7720/hw/serial/link"
	"lab7720/internal/sys/ring"
)

// DetailLevel says how much of its signals and stage times a Link device is asked for.
type DetailLevel uint8

// The levels. A device that streams sends what its line has room for at either of the last two.
const (
	NoDetail    DetailLevel = iota
	PacedDetail             // signals in as many frames as real time allows
	FullDetail              // signals in every frame, however slow that makes the loop
)

// offer is what a device has said it can show of its work.
type offer struct {
	timing          hw.Timing
	signals, stages []string
}

func readOffer(info *link.Packet) (o offer, err error) {
	o.timing = hw.Timing{SampleRate: hw.SampleRate, FrameSamples: hw.FrameSamples,
		ClockHz: int64(info.Clock.Hz), Budget: int(min(info.Clock.Budget, math.MaxInt32))}
	if o.timing.Budget == 0 {
		o.timing.Budget = int(o.timing.ClockHz * hw.FrameSamples / hw.SampleRate)
	}
	if info.Abilities&link.Signals != 0 {
		o.signals, err = readNames("signals", info.SignalNames, link.MaxSignals)
	}
	if info.Abilities&link.Stages != 0 && err == nil {
		o.stages, err = readNames("stages", info.StageNames, link.MaxStages)
	}
	return o, err
}

// readNames makes a device's names safe for a terminal and for a CSV header.
func readNames(what string, given []string, limit int) (names []string, err error) {
	if len(given) > limit {
		return nil, fmt.Errorf("the device names %d %s, and the limit is %d", len(given), what, limit)
	}
	for i, name := range given {
		name = strings.Map(func(r rune) rune {
			if r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.') {
				return r
			}
			return '_'
		}, strings.TrimSpace(name))
		if name == "" {
			return nil, fmt.Errorf("number %d of the device's %s has no name", i+1, what)
		} else if slices.Contains(names, name) {
			return nil, fmt.Errorf("two of the device's %s are called %s", what, name)
		}
		names = append(names, name)
	}
	return names, nil
}

// detail puts names to what a device has sent.
func (o *offer) detail(sent *link.Detail) (detail hw.Detail) {
	for i := range min(len(sent.Stages), len(o.stages)) {
		detail.Stages = append(detail.Stages, hw.Stage{Name: o.stages[i], Cycles: int(sent.Stages[i])})
	}
	for _, signal := range sent.Signals {
		if int(signal.Index) < len(o.signals) {
			detail.Marks = append(detail.Marks, hw.Mark{Name: o.signals[signal.Index], Values: signal.Values})
		}
	}
	return detail
}

// newDetails has room for every frame whose result may still come.
func newDetails() ring.Ring[hw.Detail] { return make(ring.Ring[hw.Detail], 2*maxDelay) }

// keepDetails holds a packet's details until their results come. The device calls frame base 0.
func (s *session) keepDetails(packet *link.Packet, base int64) {
	for i := range packet.Details {
		s.details.Put(base+int64(packet.Details[i].Frame), s.offer.detail(&packet.Details[i]))
	}
}

// signalPacer spreads the requests for signals so thinly that the loop keeps up
// with real time. It goes by how long frames have taken, since the baud rate
// means nothing on USB or a pseudo-terminal.
type signalPacer struct {
	plain, detailed time.Duration // what a frame takes, without signals and with them
	asked           time.Time
	passed          int // frames since then
}

// ask reports whether the next frame is to have signals.
func (p *signalPacer) ask(now time.Time) bool {
	// A loop that has no time to spare is slowed by a quarter.
	spare := max(hw.FrameDuration-p.plain, p.plain/4)
	spacing := int((p.detailed - hw.FrameDuration + spare - 1) / spare)
	if p.passed < spacing && now.Sub(p.asked) < time.Duration(spacing)*max(p.plain, hw.FrameDuration)+p.detailed {
		p.passed++
		return false
	}
	p.asked, p.passed = now, 0
	return true
}

func (p *signalPacer) measure(took time.Duration, withSignals bool) {
	const smoothing = 4
	mean := &p.plain
	if withSignals {
		mean = &p.detailed
	}
	if *mean == 0 {
		*mean = took
	}
	*mean += (took - *mean) / smoothing
}
