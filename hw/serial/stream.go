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
	base          int64 // the frame that the device calls 0
	audio, answer int64 // the frames that are due
	begun         bool
}

func (s *stream) begin() {
	if s.begun {
		s.base = s.frame + framesIn(s.now.Sub(s.heard))
		s.markGap(s.base, s.base-s.answer, "the device started afresh")
		s.markRestart(s.base)
		s.audio, s.answer, s.frame = s.base, s.base, s.base
	}
	s.begun = true
}

func (s *stream) advance() {}

func (s *stream) take(packet *link.Packet) (working bool) {
	if packet.Kind == link.Report {
		s.takeReport(packet)
	}
	if packet.End != nil {
		s.reach(s.base + int64(*packet.End))
		s.end(io.EOF)
	}
	return packet.Kind == link.Report || s.draft.Halted
}

func (s *stream) takeReport(report *link.Packet) {
	if frame := s.base + int64(report.Number); report.Audio != nil && frame >= s.audio && frame < s.audio+maxJump {
		s.audio = frame + 1
		s.emitAudio(frame, report.Audio)
	}
	for i := range report.Results {
		if frame := s.base + int64(report.Results[i].Frame); s.reach(frame) {
			s.answer++
			s.emitResult(s.result(frame, &report.Results[i]))
		}
	}
}

// reach makes a frame the next to have a result, if it can be.
func (s *stream) reach(frame int64) bool {
	lost := frame - s.answer
	if lost < 0 || lost >= maxJump {
		return false
	}
	if s.answer = frame; lost > 0 {
		s.markGap(frame, lost, "reports were damaged or missing")
	}
	return true
}
