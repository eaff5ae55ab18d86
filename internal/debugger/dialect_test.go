package debugger

import (
	"fmt"
	"strings"
	"testing"

	"lab7720/hw/emu7720/asm"
)

func TestExpressionsAgreeWithTheAssembler(t *testing.T) {
	s := sift(t)
	for _, text := range []string{
		"12 AND 10 or 1 XOR 4", "1 shl 4 + 1", "100 SHR 2 mod 3", "high 1234h + LOW(1234h)", "NOT 5", "0 ? 1 : 2 ? 3 : 4",
		"$FF", "$0A", "#1f", "1 + #10", "&HFF", "&FF", "&O17", "%101", "7 % %11", "101b", "17o", "17Q", "12d", "1_000", "0B0H",
		"'A'", `"\n"`, "''''", "Q12(-1.5)", "q0(3)", "(3 GT 2) and (2 le 2) and 1", "(1 <> 2) & (2 = 2) & (1 ne 1)", "not (1 eq 1)", "defined(nothing)",
	} {
		program, err := asm.Assemble(asm.DSP, "", "v EQU "+text)
		if err != nil {
			t.Fatal(err)
		}
		s.expect("print/d "+text, fmt.Sprintf("%s = %d\n", text, program.Symbols[0].Value))
	}
}

func TestTheAssemblersSpellingsLeaveOtherMeaningsAlone(t *testing.T) {
	s := newSession(t, 20, edited(t, "KEPT            EQU", "low EQU 9\nmod EQU 2\nKEPT EQU"))
	s.do("goto frame 1", "set a = 7", "set b mod", "set tr = a = 7", "set ca = 1")
	for text, want := range map[string]string{
		"$a": "7", "&10": "10", "b": "2", "tr": "1", "low + 1": "10", "1 #10": "1", "2 > 1": "1", "7 mod mod": "1", "$ == pc": "1",
		"not (a == 7)": "0", "not ca": "0", "not overrun": "1", "not (ca and a gt 1)": "0", "1 ? 5 : 1/0": "5", "defined kept": "1",
	} {
		s.expect("print/d "+text, " = "+want+"\n")
	}
	if reply := s.do("x 0 mod"); len(strings.Fields(reply)) != 3 {
		t.Errorf("a count called mod gave %s", reply)
	}
	s.expect("break frame eq 3", "on result if frame eq 3")
	if got := StripComment("note see: #12"); got != "note see:" {
		t.Errorf("got %q", got)
	}
}

func TestEveryReleasedAbbreviationKeepsItsCommand(t *testing.T) {
	released := strings.Fields(`step next finish continue until frame goto reverse-step reverse-next reverse-continue last-write cpu
		break watch rwatch awatch delete disable enable info regs print x disasm list backtrace assert trace profile set reload note help quit`)
	for _, name := range released {
		for length := 1; length <= len(name); length++ {
			if typed := name[:length]; len(startingWith(released, typed)) == 1 {
				if c, err := findCommand(typed); err != nil || c.names[0] != name {
					t.Errorf("%s finds %v, %v", typed, c.names, err)
				}
			}
		}
	}
}
