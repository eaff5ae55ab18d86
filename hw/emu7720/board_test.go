package emu7720_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/testkit/testenv"
)

func newBoard(t fataler, f emu7720.Firmware, tape codes, detail bool) *emu7720.Board {
	t.Helper()
	board, err := emu7720.NewBoard(f, &tape, emu7720.Options{Detail: detail})
	if err != nil {
		t.Fatal(err)
	}
	return board
}

// damaged returns the firmware with a few words and bytes replaced at random.
func damaged(t *rapid.T, f emu7720.Firmware) emu7720.Firmware {
	dsp, host := *f.DSP, *f.Host
	host.Z80 = append([]byte(nil), host.Z80...)
	for range rapid.IntRange(0, 3).Draw(t, "words") {
		dsp.DSP.Program[rapid.IntRange(0, 511).Draw(t, "address")] = rapid.Uint32Range(0, 1<<23-1).Draw(t, "word")
	}
	for range rapid.IntRange(0, 2).Draw(t, "bytes") {
		host.Z80[rapid.IntRange(0, len(host.Z80)-1).Draw(t, "address")] = rapid.Byte().Draw(t, "byte")
	}
	return emu7720.Firmware{DSP: &dsp, Host: &host}
}

func TestRunningEqualsSteppingWhateverTheFirmware(t *testing.T) {
	t.Parallel()
	sound, tape := builtIn(t), vowel(0.3)
	testenv.Check(t, func(t *rapid.T) {
		runAndStep(t, damaged(t, sound), tape, 300000)
	})
}

// runAndStep requires RunUntil and Step to agree, in slices of up to longest moments.
func runAndStep(t *rapid.T, f emu7720.Firmware, tape codes, longest int64) {
	detail := rapid.Bool().Draw(t, "detail")
	fast, slow := newBoard(t, f, tape, detail), newBoard(t, f, tape, detail)
	var end emu7720.Moment
	for _, moments := range rapid.SliceOfN(rapid.Int64Range(0, longest), 8, 20).Draw(t, "slices") {
		end += emu7720.Moment(moments)
		fast.RunUntil(end)
		for slow.Now() < end {
			slow.Step()
		}
		if fast.State() != slow.State() {
			t.Fatalf("at moment %d:\n%+v\n%+v", end, fast.Chips, slow.Chips)
		}
		if got, want := fast.Results(), slow.Results(); len(got)+len(want) > 0 && !reflect.DeepEqual(got, want) {
			t.Fatalf("at moment %d: results %+v, want %+v", end, got, want)
		}
	}
}

func TestARestoredStateHasTheSameFuture(t *testing.T) {
	original, copied := newBoard(t, builtIn(t), vowel(0.3), true), newBoard(t, builtIn(t), vowel(0.3), true)
	original.RunUntil(emu7720.FrameStart(6) + 12345)
	original.Results()
	state := original.State()
	copied.Restore(&state)
	original.RunUntil(emu7720.FrameStart(15))
	copied.RunUntil(emu7720.FrameStart(15))
	want := original.Results()
	if original.State() != copied.State() || len(want) != 9 || !reflect.DeepEqual(copied.Results(), want) {
		t.Errorf("the copy went its own way; the original gave %d results", len(want))
	}
}

func TestTheDMAStealsBusTime(t *testing.T) {
	board := newBoard(t, builtIn(t), vowel(0.1), false)
	board.RunUntil(emu7720.FrameStart(1))
	var stolen int64
	for board.Now() < emu7720.FrameStart(2) {
		before, phase := board.HostClock, board.Bus
		board.Step()
		if phase == emu7720.BusMoving || board.Bus == emu7720.BusMoving {
			stolen += board.HostClock - before
		}
	}
	if stolen != 256*9 {
		t.Errorf("256 bytes took %d clocks from the Z-80", stolen)
	}
}

func TestLateFirmwareOverruns(t *testing.T) {
	dawdle := "frame: LDI @A,20000\nwaste: OP DEC ACCA\n JNZA waste\n LDI     @SR"
	results := run(t, withDSP(t, edit(t, firmware.DSP(), "frame:  LDI     @SR", dawdle)), vowel(0.3), emu7720.Options{})
	for _, result := range results {
		if !result.Overrun || result.Cycles <= hw.CycleBudget || result.Fault != "" {
			t.Fatalf("got %+v", result)
		}
	}
	if answered, skipped := results[4], results[5]; answered.RawPeriod != 64 || answered.Cycles > 80000 || skipped.RawPeriod != 0 {
		t.Errorf("late answer %+v, then %+v", answered, skipped)
	}
}

func TestBrokenFirmwareIsReportedAndEnds(t *testing.T) {
	noHost := builtIn(t)
	noHost.Host = assemble(t, asm.Z80, " di\n halt")
	for name, c := range map[string]struct {
		firmware emu7720.Firmware
		overrun  bool
		fault    string
	}{
		"never answers": {withDSP(t, " JMP $"), true, ""},
		"recurses":      {withDSP(t, " ORG 0\n JMP 5\n ORG 5\n CALL $"), true, "stack overflow at 005h"},
		"host is dead":  {noHost, true, "lost a sample"},
		"host is mute":  {withHostEdit(t, "out     (REPORT_PERIOD),a", "nop"), false, "reported no period"},
		"host is slow":  {withHostEdit(t, "on_result:", "on_result: push bc\n ld b,99\n djnz $\n pop bc"), false, "lost a sample"},
	} {
		for _, result := range run(t, c.firmware, vowel(0.3), emu7720.Options{Detail: true})[1:] {
			if result.Overrun != c.overrun || !strings.Contains(result.Fault, c.fault) {
				t.Fatalf("%s: got %+v", name, result)
			}
		}
	}
}

func TestAnOverflowingCoefficientGivesFFAndNoPitch(t *testing.T) {
	source := edit(t, firmware.DSP(), "OP      MOV @TR,B\n        CALL    divide\n        JDPLF", "LDI @TR,0\n CALL divide\n JDPLF")
	for _, result := range run(t, withDSP(t, source), vowel(0.2), emu7720.Options{}) {
		if result.RawPeriod != hw.Overflowed || result.Voiced() || result.Overrun || result.Fault != "" {
			t.Fatalf("got %+v", result)
		}
	}
}

func TestAHostProgramMustFitItsROM(t *testing.T) {
	f := builtIn(t)
	f.Host = assemble(t, asm.Z80, " org 4000h\n nop")
	if _, err := emu7720.NewBoard(f, new(codes), emu7720.Options{}); err == nil || !strings.Contains(err.Error(), "do not fit") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkFrame(b *testing.B) {
	for _, detail := range []bool{false, true} {
		b.Run(fmt.Sprint("detail=", detail), func(b *testing.B) {
			board := newBoard(b, builtIn(b), vowel(1), detail)
			for frame := int64(0); b.Loop(); frame++ {
				board.RunUntil(emu7720.FrameStart(frame))
				board.Results()
			}
		})
	}
}
