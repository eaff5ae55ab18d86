package device

import (
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/link"
)

// streamShare is how much of a frame's time a report with detail may take on the
// line. The rest is for the answers to the host's pings.
const streamShare = hw.FrameDuration * 9 / 10

// offer adds the clock, stages and signals to an Info, as far as they fit.
func (s *server) offer(info *link.Packet) {
	info.Clock = s.Clock
	if len(s.Stages) > 0 && len(s.Stages) <= link.MaxStages {
		info.Abilities, info.StageNames = info.Abilities|link.Stages, s.Stages
	}
	if len(s.Signals) > 0 && len(s.Signals) <= link.MaxSignals {
		info.Abilities, info.SignalNames = info.Abilities|link.Signals, s.Signals
	}
	if !info.Fits() {
		info.Abilities, info.SignalNames, info.StageNames = info.Abilities&^(link.Signals|link.Stages), nil, nil
	}
}

// detail numbers a result's stages and marks as Options does.
func (s *server) detail(result *hw.Result) link.Detail {
	detail := link.Detail{Frame: uint32(result.Frame), Stages: make([]uint32, len(s.Stages))}
	for _, stage := range result.Detail.Stages {
		if i := slices.Index(s.Stages, stage.Name); i >= 0 {
			detail.Stages[i] = uint32(stage.Cycles)
		}
	}
	for _, mark := range result.Detail.Marks {
		if i := slices.Index(s.Signals, mark.Name); i >= 0 {
			detail.Signals = append(detail.Signals, link.Signal{Index: uint8(i), Values: mark.Values})
		}
	}
	return detail
}

// trim leaves in a packet the detail that is wanted and that there is room for.
// Signals are the first to go.
func (s *server) trim(packet link.Packet, wanted link.Abilities) link.Packet {
	all := packet.Details
	for _, kept := range []link.Abilities{wanted & (link.Stages | link.Signals), wanted & link.Stages} {
		if kept == 0 {
			break
		}
		packet.Details = slices.Clone(all)
		for i := range packet.Details {
			if kept&link.Stages == 0 {
				packet.Details[i].Stages = nil
			}
			if kept&link.Signals == 0 {
				packet.Details[i].Signals = nil
			}
		}
		if s.hasRoomFor(&packet) {
			return packet
		}
	}
	packet.Details = nil
	return packet
}

func (s *server) hasRoomFor(packet *link.Packet) bool {
	switch {
	case s.stream == nil || s.ByteTime == 0 && !s.SlowLine:
		return packet.Fits()
	case s.ByteTime == 0:
		return false
	}
	return packet.Fits() && time.Duration(len(packet.Append(nil)))*s.ByteTime <= streamShare
}
