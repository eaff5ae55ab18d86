package debugger

import (
	"context"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/audio/synth"
	"lab7720/internal/debugger/timeline"
	"lab7720/internal/dsp/frontend"
)

var demoCodes = sync.OnceValue(func() []byte {
	samples, rate, _ := synth.Demo()
	return slices.Clone(frontend.New(rate).Push(samples))
})

// demo plays the demo, round and round, for some frames.
type demo struct{ next, frames int64 }

func (d *demo) Sample(index int64) byte { return demoCodes()[index%int64(len(demoCodes()))] }

func (d *demo) ReadFrame(context.Context) (frame hw.Frame, err error) {
	if d.next == d.frames {
		return frame, io.EOF
	}
	for i := range frame {
		frame[i] = d.Sample(d.next*hw.FrameSamples + int64(i))
	}
	d.next++
	return frame, nil
}

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// session types commands and reads the replies, as a user would.
type session struct {
	*Debugger
	t      fataler
	out    strings.Builder
	source string // of the 7720, which reload reads
}

func newSession(t fataler, frames int64, source string) *session {
	t.Helper()
	s := &session{t: t, source: source}
	f, err := s.assemble()
	if err != nil {
		t.Fatalf("%v", err)
	}
	line, err := timeline.New(f, &demo{frames: frames}, timeline.LongHistory)
	if err == nil {
		s.Debugger, err = New(line, Options{Output: &s.out, Reload: s.assemble, Note: func(int64, string) error { return nil }})
	}
	if err != nil {
		t.Fatalf("%v", err)
	}
	return s
}

func sift(t fataler) *session { return newSession(t, 200, firmware.DSP()) }

var builtIn = sync.OnceValues(emu7720.BuiltIn)

func (s *session) assemble() (f emu7720.Firmware, err error) {
	f, err = builtIn()
	if err == nil && s.source != firmware.DSP() {
		f.DSP, err = asm.Assemble(asm.DSP, "sift.asm", s.source)
	}
	return f, err
}

// do runs commands that must succeed, and returns their replies.
func (s *session) do(lines ...string) string {
	s.t.Helper()
	s.out.Reset()
	for _, line := range lines {
		if err := s.Execute(context.Background(), line); err != nil {
			s.t.Fatalf("%s: %v\n%s", line, err, &s.out)
		}
	}
	return s.out.String()
}

func (s *session) expect(line string, texts ...string) {
	s.t.Helper()
	reply := s.do(line)
	for _, text := range texts {
		if !strings.Contains(reply, text) {
			s.t.Fatalf("%s: no %q in\n%s", line, text, reply)
		}
	}
}

func edited(t testing.TB, old, replacement string) string {
	t.Helper()
	if strings.Count(firmware.DSP(), old) != 1 {
		t.Fatalf("%q is not in the source exactly once", old)
	}
	return strings.Replace(firmware.DSP(), old, replacement, 1)
}
