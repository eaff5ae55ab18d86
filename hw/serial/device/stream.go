package device

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"lab7720/hw"
	"lab7720/hw/serial/link"
)

const (
	// maxFlush is how many frames of silence may follow the audio to get the last results out.
	maxFlush = 64
	// maxCatchUp bounds the hurry after a halt or a stall.
	maxCatchUp = 250 * time.Millisecond
)

// sourceFrame is a frame of the device's own audio, or why there is no more.
type sourceFrame struct {
	codes hw.Frame
	err   error
}

// stream reads a source in the background, at the codec's pace.
type stream struct {
	frames   chan sourceFrame
	stop     func()
	seq      uint16
	reported uint32  // the frame after the last result
	length   *uint32 // once the last result is out
}

func (s *stream) end() *uint32 {
	if s == nil {
		return nil
	}
	return s.length
}

func (s *server) openStream(ctx context.Context) (*stream, error) {
	source, err := s.Audio()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	frames, done := make(chan sourceFrame), make(chan struct{})
	go func() {
		defer close(done)
		readSource(ctx, source, frames, s.FlatOut)
	}()
	return &stream{frames: frames, stop: func() { cancel(); <-done }}, nil
}

func readSource(ctx context.Context, source hw.Source, frames chan<- sourceFrame, flatOut bool) {
	var frame sourceFrame
	for due := time.Now(); frame.err == nil; due = due.Add(hw.FrameDuration) {
		frame.codes, frame.err = source.ReadFrame(ctx)
		if ctx.Err() != nil {
			return
		}
		if wait := time.Until(due); wait < -maxCatchUp {
			due = time.Now()
		} else if !flatOut {
			time.Sleep(wait)
		}
		select {
		case frames <- frame:
		case <-ctx.Done():
			return
		}
	}
}

// report runs a frame of the stream and sends it with any results.
func (s *server) report(frame sourceFrame) error {
	if errors.Is(frame.err, io.EOF) {
		return s.finish()
	} else if frame.err != nil {
		return frame.err
	}
	number := s.next
	report := s.advance(&frame.codes)
	report.Number, report.Audio = number, &frame.codes
	return s.sendReport(report)
}

func (s *server) sendReport(report link.Packet) error {
	if n := len(report.Results); n > 0 {
		s.stream.reported = report.Results[n-1].Frame + 1
	}
	report.Kind, report.Session, report.Seq = link.Report, s.id, s.stream.seq
	s.stream.seq++
	return s.send(new(s.trim(report, s.wanted)))
}

// finish runs silence until the last frame's result is out, and says so.
func (s *server) finish() error {
	length, silence := s.next, hw.SilentFrame()
	for s.stream.reported < length && s.next < length+maxFlush {
		report := s.advance(&silence)
		report.Results = slices.DeleteFunc(report.Results, func(r link.Result) bool { return r.Frame >= length })
		if err := s.sendReport(report); err != nil {
			return err
		}
	}
	s.stream.length = &length
	return s.sendReport(link.Packet{End: &length})
}
