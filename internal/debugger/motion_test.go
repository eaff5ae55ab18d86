package debugger

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/debugger/timeline"
	"lab7720/internal/testkit/testenv"
)

func TestAnyMixOfMovesGivesTheStateOfAStraightRun(t *testing.T) {
	t.Parallel()
	moves := []string{"step %d", "reverse-step %d", "next %d", "reverse-next %d", "frame", "goto frame %d", "cpu z80", "cpu dsp",
		"continue", "reverse-continue", "last-write dsp.tr", "last-write mem[busy]", "until"}
	testenv.Check(t, func(t *rapid.T) {
		s := newSession(t, 50, firmware.DSP())
		s.do("break reflect", "watch mem[answered]")
		for range 6 {
			move := rapid.SampledFrom(moves).Draw(t, "move")
			if strings.Contains(move, "%d") {
				move = fmt.Sprintf(move, rapid.IntRange(1, 40).Draw(t, "count"))
			}
			s.do(move)
		}
		straight, _ := emu7720.NewBoard(s.board.Firmware(), new(demo), emu7720.Options{Detail: true})
		straight.RunUntil(s.board.Now())
		if straight.State() != s.board.State() {
			t.Fatalf("got  %+v\nwant %+v", s.board.Chips, straight.Chips)
		}
	})
}

func TestSteppingBackUndoesSteppingOn(t *testing.T) {
	t.Parallel()
	testenv.Check(t, func(t *rapid.T) {
		s := sift(t)
		// The Z-80 starts with block instructions, interrupts and the DMA all at once.
		s.do(rapid.SampledFrom([]string{"cpu dsp", "cpu z80"}).Draw(t, "cpu"), fmt.Sprint("step ", rapid.IntRange(1, 4000).Draw(t, "start")))
		before, count := s.board.State(), rapid.IntRange(1, 3000).Draw(t, "count")
		s.do(fmt.Sprint("step ", count), fmt.Sprint("reverse-step ", count))
		if s.board.State() != before {
			t.Fatalf("got  %+v\nwant %+v", s.board.Chips, before.Chips)
		}
	})
}

func TestNextAndFinishTakeCallsWhole(t *testing.T) {
	s := sift(t)
	s.do("goto frame 20", "until decimate", "step")
	s.expect("next", "decimate+2")
	s.expect("next 2", "decimate+4")
	s.expect("reverse-next 3", "decimate+1")
	s.expect("step", " take ")
	s.expect("backtrace", "#1 105h decimate+2", "#2 007h idle")
	s.expect("finish", "decimate+2")
	s.do("until product", "until row_done", "assert pc == row_done")

	s.do("cpu z80", "until mend")
	s.expect("bt", "#1 ", "smooth+", "#2 ", "main+")
	s.expect("finish", "smooth+", "pop hl")
	s.expect("reverse-next", "call mend")
	s.expect("next", "pop hl")
}

func TestBreakpointsStopBothWays(t *testing.T) {
	s := sift(t)
	line := strings.Count(firmware.DSP()[:strings.Index(firmware.DSP(), "taper:")], "\n") + 1
	s.expect(fmt.Sprintf("break sift.asm:%d if dp == 10 && frame %% 7 == 3", line), "taper")
	s.expect("continue", "Breakpoint 1", "frame 3 +")
	s.expect("continue", "frame 10 +")
	s.do("assert dp == 10", "frame 2", "assert frame == 12")
	s.expect("reverse-continue", "frame 10 +")
	s.expect("reverse-continue", "frame 3 +")
	s.expect("reverse-continue", "History starts here", "start-up +0")
	s.expect("disable 1", "(disabled)")
	s.expect("continue", "The audio ends here", "frame 199")
	s.do("enable", "reverse-continue", "assert frame == 199 && pc == taper", "delete")
	s.expect("info breakpoints", "No breakpoints")
}

func TestEvents(t *testing.T) {
	dawdling := edited(t, "gain:   LDI", "LDI @A,20000\nwaste: OP DEC ACCA\n JNZA waste\n LDI")
	for _, c := range []struct{ source, command, check string }{
		{firmware.DSP(), "break interrupt", "pc == 100h && frame == 0"},
		{firmware.DSP(), "break dma if frame == 2", "dr == mem[8200h] && !rqm"},
		{firmware.DSP(), "break result", "rqm && p1 && frame == 0"},
		{firmware.DSP(), "break voiced && period > 70", "frame == 10 && period == 73"},
		{firmware.DSP(), "break overflow if ova0", "ova0 && frame == 0"},
		{dawdling, "break overrun", "frame == 1"},
		{edited(t, "gain:   LDI", "gain: CALL gain\n LDI"), "break fault", "pc == gain && fault"},
	} {
		s := newSession(t, 60, c.source)
		s.do(c.command)
		s.expect("continue", "Breakpoint 1")
		s.do("assert " + c.check)
	}
}

func TestWatchpoints(t *testing.T) {
	for command, want := range map[string]string{
		"watch energy":          "measure+",
		"watch read k1":         "reflect+",
		"watch write ram[6Dh]":  "clear_row",
		"watch rp":              "expand",
		"watch dr write":        "by the DMA",
		"watch write port[41h]": "out (REPORT_PERIOD),a",
		"rwatch port[0]":        "in a,(CODEC)",
		"watch read mem[8040h]": "by the DMA",
		"watch write z80.i":     "The audio ends here",
		"awatch mem[answered]":  "ld a,(answered)",
	} {
		s := newSession(t, 22, firmware.DSP())
		s.do("goto frame 20", command)
		s.expect("continue", want)
	}
}

func TestTheZ80sRegistersAreWatchedExactly(t *testing.T) {
	s := sift(t)
	s.do("cpu z80", "goto frame 20", "until smooth", "watch read b if pc < 100h || pc > turn_page")
	s.expect("continue", "ld a,b")
	s.do("delete", "until turn_page", "step 7")
	s.expect("last-write z80.b", "ld b,h")
	s.do("until turn_page", "step 7")
	s.expect("last-write e", "to 00h (0)", "ld e,0")
}

func TestLastWriteFindsABlockInstructionsRound(t *testing.T) {
	s := sift(t)
	s.do("frame")
	s.expect("last-write mem[8040h]", "from 00h (0) to FFh (255)", "ldir")
	s.do("assert de == 8040h && mem[8040h] == 0")
	s.expect("last-write mem[9000h]", "Nothing has written")
}

func TestASetStartsANewFuture(t *testing.T) {
	s := sift(t)
	s.do("goto frame 60", "goto frame 40", "assert raw_period == 65", "until answer", "set b = 99", "assert raw_period == 99")
	s.do("reverse-step 500", "step 500", "assert b == 99", "goto frame 150", "goto frame 40", "assert raw_period == 99 && period == 65")
	s.do("goto frame 39", "set var ram[0] 1", "goto frame 40", "assert raw_period == 65")
	s.do("set k = q15(0.5)", "set l = -100", "assert m == -50")
}

func TestReloadKeepsFrameAndBreakpoints(t *testing.T) {
	s := sift(t)
	s.do("goto frame 40", "until taper", "break", "break answer", "break refine")
	s.source = "; two\n; more\n" + strings.Replace(edited(t, "answer: LDI", "answer: LDI @B,77\n LDI"), "refine:", "", 1)
	s.expect("reload", "frame 40 +", "Breakpoint 3 is disabled")
	s.do("assert period == 77", "continue", "assert pc == taper", "disable 1", "continue", "assert pc == answer")

	before := s.board.State()
	s.source = " LDI @NOWHERE,1"
	if err := s.Execute(context.Background(), "reload"); err == nil || !strings.Contains(err.Error(), "sift.asm:1:") || s.board.State() != before {
		t.Errorf("a faulty source gave %v", err)
	}
	s.do("goto frame 41", "assert period == 77")
}

func TestABareROMSteps(t *testing.T) {
	s := newSession(t, 5, " LDI @A,5\nloop: OP DEC ACCA\n JNZA loop\n JMP $")
	bare := s.board.Firmware()
	bare.DSP = &asm.Program{Name: "bare.bin", DSP: bare.DSP.DSP}
	s.options.Reload = func() (emu7720.Firmware, error) { return bare, nil }
	s.do("reload")
	s.expect("disasm 1 2", "001h", "DEC ACCA", "JNZA 001H")
	s.do("step 4", "assert a == 3 && pc == 2", "goto frame 3", "assert a == 0 && overrun", "reverse-continue", "assert pc == 0")
}

func TestALongContinueCanBeInterrupted(t *testing.T) {
	for _, setup := range []string{"delete", "watch si"} {
		s := newSession(t, 1<<40, firmware.DSP())
		s.do(setup)
		ctx, cancel := context.WithCancel(context.Background())
		pull, pulls := s.timeline.Pull, 0
		s.timeline.Pull = func(ctx context.Context) error {
			pulls++
			if pulls == 20 {
				cancel()
			}
			return pull(ctx)
		}
		if err := s.Execute(ctx, "continue"); !errors.Is(err, context.Canceled) || s.Frame() < 10 {
			t.Errorf("stopped in frame %d with %v", s.Frame(), err)
		}
		s.do("step")
	}
}

func TestHistoryIsTenMinutesInUnder128MB(t *testing.T) {
	const tenMinutes, end = 37500, timeline.LongHistory + 1000
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	s := newSession(t, end+1, firmware.DSP())
	s.do(fmt.Sprint("goto frame ", end), fmt.Sprint("goto frame ", end-tenMinutes), "reverse-step")
	runtime.GC()
	runtime.ReadMemStats(&after)
	// The collector may let the heap grow to twice what is live.
	if live := (after.HeapAlloc - before.HeapAlloc) >> 20; 2*live > 128 {
		t.Errorf("%d MB are live", live)
	}
	if err := s.Execute(context.Background(), "goto frame 5"); err == nil || !strings.Contains(err.Error(), "no longer in the history") {
		t.Errorf("got %v", err)
	}
	s.expect("reload", fmt.Sprint("frame ", end-tenMinutes))
	s.do("assert !overrun && !fault")
}

// The slowest place for a step back is just before a checkpoint.
func BenchmarkReverseStep(b *testing.B) {
	const frames = 37500
	s := newSession(b, frames, firmware.DSP())
	s.do("continue")
	for _, cpu := range []string{"dsp", "z80"} {
		b.Run(cpu, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				b.StopTimer()
				s.do("cpu "+cpu, fmt.Sprint("goto frame ", i*7919%(frames/timeline.Spacing)*timeline.Spacing+timeline.Spacing-1), "step 100")
				b.StartTimer()
				s.do("reverse-step")
			}
		})
	}
}
