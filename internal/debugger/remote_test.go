package debugger

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"lab7720/hw"
)

// fakeDevice is a device and its bench. It lists what it is asked to do.
type fakeDevice struct {
	calls     []string
	refusal   error
	pc        uint16
	collected int64
}

func (f *fakeDevice) record(call string) error {
	f.calls = append(f.calls, call)
	return f.refusal
}

func (f *fakeDevice) CanStep() bool                { return f.refusal == nil }
func (f *fakeDevice) Halt(context.Context) error   { return f.record("halt") }
func (f *fakeDevice) Resume(context.Context) error { return f.record("resume") }
func (f *fakeDevice) Latest() int64                { return f.collected - 1 }

func (f *fakeDevice) StepInstruction(context.Context) error {
	f.pc++
	return f.record("step")
}

func (f *fakeDevice) Registers(context.Context) ([]hw.Register, error) {
	return []hw.Register{{Chip: "7720", Name: "PC", Value: f.pc}, {Chip: "7720", Name: "A", Value: 0xC000}, {Chip: "Z80", Name: "HL", Value: 1}},
		f.record("registers")
}

func (f *fakeDevice) RunFrames(_ context.Context, count int64) error {
	f.collected += count
	return nil
}

func (f *fakeDevice) execute(line string) (*Remote, string, error) {
	var out strings.Builder
	note := func(frame int64, text string) error { return f.record(fmt.Sprintf("note@%d:%s", frame, text)) }
	remote := NewRemote(f, f, Options{Output: &out, Note: note})
	err := remote.Execute(context.Background(), line)
	return remote, out.String(), err
}

func TestDeviceCommands(t *testing.T) {
	registers := func(pc int) string { return fmt.Sprintf("7720  PC %04X  A C000\nZ80   HL 0001\n", pc) }
	for line, want := range map[string]struct{ calls, output string }{
		"halt":           {"halt registers", registers(0)},
		"s":              {"halt step registers", registers(1)},
		"STEPI 3 # more": {"halt step step step registers", registers(3)},
		"cont":           {"resume", ""},
		"c 2":            {"resume", ""},
		"regs":           {"registers", registers(0)},
		"f":              {"resume", "frame 0\n"},
		"frame 10":       {"resume", "frame 9\n"},
		"note a  b":      {"note@0:a  b", ""},
		" ; nothing":     {"", ""},
		"help":           {"", "Moving    halt step continue frame\nLooking   regs\nOther     note help quit\nhelp COMMAND explains one.\n"},
		"? rs":           {"", "reverse-step [N]\nUndo N instructions.\nAlso: rs, reverse-stepi, rsi\nIt needs the emulator.\n"},
	} {
		device := &fakeDevice{}
		remote, output, err := device.execute(line)
		if calls := strings.Join(device.calls, " "); err != nil || calls != want.calls || output != want.output {
			t.Errorf("%s: asked for %q and wrote %q, %v; want %q", line, calls, output, err, want)
		}
		if kept := len(remote.LastRegisters()) == 3; kept != strings.HasSuffix(want.calls, "registers") {
			t.Errorf("%s: the last registers are %v", line, remote.LastRegisters())
		}
	}
}

func TestAWrongCommandDoesNotReachTheDevice(t *testing.T) {
	for line, want := range map[string]string{
		"b taper":      "break needs the emulator: a real device takes only halt, step [N], continue, frame [N], regs, note TEXT, help [COMMAND] and quit;",
		"contnue":      "did you mean continue",
		"step 0":       "a count must be",
		"step 1 2":     "a count must be",
		"step 1048577": "a count must be",
		"halt now":     "usage: halt",
		"note":         "usage: note TEXT",
		"exit":         ErrQuit.Error(),
	} {
		device := &fakeDevice{}
		if _, _, err := device.execute(line); err == nil || !strings.Contains(err.Error(), want) || len(device.calls) > 0 {
			t.Errorf("%s: got %v after %v, want %q", line, err, device.calls, want)
		}
	}
}

func TestADeviceThatCannotStepStillRunsFramesAndTakesNotes(t *testing.T) {
	device := &fakeDevice{refusal: errors.New("no stepping")}
	if _, output, err := device.execute("frame 5"); err != nil || output != "frame 4\n" {
		t.Errorf("frame wrote %q, %v", output, err)
	}
	if _, output, err := device.execute("step 9"); !errors.Is(err, device.refusal) || output != "" {
		t.Errorf("step wrote %q, %v", output, err)
	}
	device.refusal = nil
	if _, _, err := device.execute("note here"); err != nil || strings.Join(device.calls, " ") != "halt note@4:here" {
		t.Errorf("asked for %v, %v", device.calls, err)
	}
}

func TestDeviceCommandsTakeNoAbbreviationFromTheEmulator(t *testing.T) {
	var names []string
	for _, c := range commands() {
		if c.runsOnEmulator() {
			names = append(names, c.names[0])
		}
	}
	for _, name := range names {
		for length := 1; length <= len(name); length++ {
			if typed := name[:length]; len(startingWith(names, typed)) == 1 {
				if c, err := findCommand(typed); err != nil || !c.runsOnEmulator() {
					t.Errorf("%s finds %v, %v", typed, c.names, err)
				}
			}
		}
	}
	if err := sift(t).Execute(context.Background(), "halt"); err == nil || !strings.Contains(err.Error(), "is for a real device") {
		t.Errorf("halt on the emulator: %v", err)
	}
}
