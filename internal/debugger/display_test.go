package debugger

import (
	"context"
	"slices"
	"strings"
	"testing"

	"lab7720/hw/emu7720/asm"
)

func TestDisplaysAreShownAtEveryStop(t *testing.T) {
	s := sift(t)
	s.do("goto frame 2", "set a = 16384")
	s.expect("display/q a", "1: a = +0.50000\n")
	s.do("display frame", "display 6 / (frame - 3)")
	s.expect("cpu z80", "1: a = +0.50000\n") // still the 7720's
	s.expect("frame", "2: frame = 3  0x0003\n", "3: 6 / (frame - 3) = <division by zero>\n")
	s.expect("frame", "3: 6 / (frame - 3) = 6 ")
	s.do("undisplay 1", "undisplay 6 / (frame - 3)")
	view, err := s.View(context.Background())
	if err != nil || !slices.Equal(view.Displays, []Display{{Number: 2, Expression: "frame", Value: "4  0x0004"}}) {
		t.Errorf("got %+v, %v", view.Displays, err)
	}
	s.expect("display busy", "mem[busy] is the byte")
	s.do("undisplay")
	s.expect("info display", "Nothing is displayed")
}

func TestTablesInTheDataROM(t *testing.T) {
	s := newSession(t, 20, edited(t, "        ORG     180H\n", " ORG 170H\nmine: DATA 3097, -47, 8031, 0FFH, KEPT + 1, Q12(0.5)\n ORG 180H\n"))
	s.expect("x mine 6", "rom[170h] 60C8 FE88 FAF8 07F8 0208 4000\n source   3097  -47 8031 0FFH KEPT+1=65 Q12(0.5)=2048\n")
	s.expect("x mine+1 1", "rom[171h] FE88\n")
	s.expect("list mine", " > ", "mine: DATA 3097")
	s.expect("list hamming[20]", " > ", "3097")
	s.expect("list lag", "lag: ")
	s.expect("watch mine", "on read of mine (rom[170h] to rom[175h])")
	s.expect("frame 2", "frame 2 ") // nothing reads it
	s.do("watch hamming[20]")
	s.expect("continue", "Watchpoint 2: hamming[20] read as 60C8h (24776), written as 3097\n", "by the 7720")
	s.do("delete", "watch mu_law")
	s.expect("reverse-continue", "Watchpoint 3: mu_law[")
	s.do("assert rp >= &mu_law", "step", "assert frame == 2")
}

func TestVariablesCoverTheRAM(t *testing.T) {
	s := sift(t)
	for cpu, want := range map[asm.CPU]Variable{asm.DSP: {"signal", 0, 64}, asm.Z80: {"busy", 0x8503, 1}} {
		variables := Variables(s.program(cpu))
		for i, v := range variables[1:] {
			if before := variables[i]; before.Address+before.Size != v.Address {
				t.Errorf("%+v is followed by %+v", before, v)
			}
		}
		if !slices.Contains(variables, want) {
			t.Errorf("no %+v in %+v", want, variables)
		}
	}
}

func TestBreakOverrunStopsForASkippedFrame(t *testing.T) {
	s := newSession(t, 12, " LDI @SR,80H\nwait: JMP wait\n ORG 100H\nhang: JMP hang\n")
	s.do("break overrun")
	if reply := s.do("continue"); !strings.HasPrefix(reply, "Breakpoint 1: overrun\n") {
		t.Fatalf("the first frame gave %s", reply)
	}
	s.expect("continue", "the Z-80 skipped frame 1\n")
	s.expect("continue", "the Z-80 skipped frame 2\n", "frame 2 +")
	s.do("assert overrun")
	s.expect("reverse-continue", "the Z-80 skipped frame 1\n")
}
