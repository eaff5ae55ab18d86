package debugger

import (
	"fmt"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
)

// nested calls two routines from a loop, and one of them from within the other.
const nested = `
start:  LDI @A,1
call1:  CALL outer
call2:  CALL inner
after:  LDI @A,2
        JMP start
outer:  LDI @B,1
call3:  CALL inner
leave:  OP RET
inner:  LDI @B,2
last:   OP RET
`

func TestNextAndReverseNextGoOnInTheCaller(t *testing.T) {
	for _, c := range []struct{ from, command, to string }{
		{"leave", "next", "call2"},
		{"leave", "next 2", "after"},
		{"last", "next 3", "after"},
		{"outer", "reverse-next", "call1"},
		{"leave", "reverse-next 3", "call1"},
		{"inner", "reverse-next 2", "outer"},
		{"after", "reverse-next 2", "call1"},
	} {
		s := newSession(t, 1, nested)
		s.do("until after", "until "+c.from, c.command)
		if err := s.Execute(t.Context(), "assert pc == "+c.to); err != nil {
			t.Errorf("%s from %s: %v", c.command, c.from, err)
		}
	}
}

func TestEachKindOfWatchpointStopsOnlyForItsKindOfUse(t *testing.T) {
	const source = `
        LDI @DP,5
        LDI @MEM,0
same:   OP MOV @A,MEM
read:   LDI @MEM,7
change: JMP change
`
	for kind, stops := range map[string][]string{
		"read": {"read"}, "write": {"same", "change"}, "access": {"same", "read", "change"}, "change": {"change"},
	} {
		s := newSession(t, 1, source)
		s.do("watch " + kind + " ram[5]")
		for _, stop := range stops {
			s.expect("continue", "Watchpoint 1")
			s.do("assert pc == " + stop)
		}
		s.expect("continue", "The audio ends here")
	}
}

// The 7720 uses its 64,001st cycle in the frame after the one that overruns.
func TestASingleOverrunIsNotRunPast(t *testing.T) {
	s := newSession(t, 12, edited(t, "gain:   LDI", "gain: LDI @A,1\nwaste: OP DEC ACCA\n JNZA waste\n LDI"))
	s.do("goto frame 5", "until waste", fmt.Sprintf("set a = (%d - cycles) / 2 + 5", hw.CycleBudget))
	// The Z-80 is held up and told that the 7720 is free, so that frame 6 is in time.
	if err := s.board.Seek(t.Context(), emu7720.FrameStart(6)); err != nil {
		t.Fatal(err)
	}
	s.board.HostClock += 60
	s.do("set mem[busy] = 0")
	s.do("goto frame 5", "assert overrun", "goto frame 6", "assert !overrun", "goto frame 2", "break overrun")
	s.expect("continue", "Breakpoint 1", "frame 6 +")
}
