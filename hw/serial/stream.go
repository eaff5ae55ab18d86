package serial

import (
	"io"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/link"
)

// maxJump is the longest believable gap in a stream: a day of frames.
const maxJump = int64(24 * time.Hour / hw.FrameDuration)

// stream follows a device that sends at its own pace. Nothing is sent again, so
// a damaged report is a gap.
type stream struct {
	*session
	base                  int64 // the frame that the device calls 0
	nextAudio, nextResult int64 // the frames whose audio and result come next
	begun                 bool
}

// begin keeps the bench's frames in step with the clock over a reset, although
// the device counts from 0 again.
func (s *stream) begin() {
	if s.begun {
		s.base = s.frame + framesIn(s.now.Sub(s.lastHeard))
		s.markGap(s.base, s.base-s.nextResult, "the device started afresh")
		s.markRestart(s.base)
		s.nextAudio, s.nextResult, s.frame = s.base, s.base, s.base
	}
	s.begun = true
}

func (s *stream) advance() {}

func (s *stream) take(packet *link.Packet) (working bool) {
	if packet.Kind == link.Report {
		s.takeReport(packet)
	}
	if packet.End != nil {
		s.skipTo(s.base + int64(*packet.End))
		s.end(io.EOF)
	}
	return packet.Kind == link.Report || s.draft.Halted
}

func (s *stream) takeReport(report *link.Packet) {
	if frame := s.base + int64(report.Number); report.Audio != nil && frame >= s.nextAudio && frame < s.nextAudio+maxJump {
		s.nextAudio = frame + 1
		s.emitAudio(frame, report.Audio)
	}
	s.keepDetails(report, s.base)
	for i := range report.Results {
		frame := s.base + int64(report.Results[i].Frame)
		accepted := s.skipTo(frame)
		if accepted {
			s.nextResult++
			s.emitResult(s.result(frame, &report.Results[i]))
		}
	}
}

// skipTo makes a frame the next to have a result, and marks a gap if that passes
// over some. It refuses a frame that is past, or unbelievably far ahead.
func (s *stream) skipTo(frame int64) bool {
	lost := frame - s.nextResult
	if lost < 0 || lost >= maxJump {
		return false
	}
	s.nextResult = frame
	if lost > 0 {
		s.markGap(frame, lost, "reports were damaged or missing")
	}
	return true
}
