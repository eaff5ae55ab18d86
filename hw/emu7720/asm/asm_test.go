package asm

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func readTestdata(t testing.TB, name string) (CPU, string) {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	if strings.Contains(name, "z80") {
		return Z80, string(content)
	}
	return DSP, string(content)
}

func TestErrorsNamePlaceAndCause(t *testing.T) {
	for _, name := range []string{"errors_7720.asm", "errors_7720_memory.asm", "errors_7720_values.asm", "errors_z80.asm"} {
		cpu, source := readTestdata(t, name)
		_, err := Assemble(cpu, name, source)
		var faults Errors
		if !errors.As(err, &faults) {
			t.Fatalf("%s: got %v", name, err)
		}
		got := map[int]string{}
		for _, fault := range faults {
			got[fault.Line] = fault.Error()
		}
		for i, line := range strings.Split(source, "\n") {
			_, want, faulty := strings.Cut(line, "; ERROR ")
			want = fmt.Sprintf("%s:%d:%s", name, i+1, want)
			if faulty && !strings.HasPrefix(got[i+1], want) || !faulty && got[i+1] != "" {
				t.Errorf("got  %s\nwant %s", got[i+1], want)
			}
		}
	}
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]int{
		"0FFH": 255, "0xff": 255, "0B0H": 0xB0, "0b101": 5, "1010_0000B": 160, "010": 10, "'A'": 65,
		"1+2*3": 7, "(1+2)*3": 9, "-1+2": 1, "10-3-2": 5, "-7/2": -3, "7%4": 3, "7 % %11": 1, "-8>>1": -4,
		"1<<2+1": 8, "1|6^3&2": 5, "~0": -1, "!5": 0, "2>1 && 1!=1 || 3<=3": -1,
		"HIGH 1234H": 0x12, "LOW(-2)": 0xFE, "high(1234H)+1": 0x13, "$+later": 9,
		"Q15(-0.5212)": -17079, "q15(-1)": -32768, "Q15(0.999999)": 32767, "Q15(2.5e-1)": 8192, "Q12(.5)": 2048, "Q14(1.5)": 24576,
	} {
		p := mustAssemble(t, DSP, "ORG 4\nx EQU "+text+"\nOP\nlater:")
		if got, _ := p.Symbol("X"); got.Value != want {
			t.Errorf("%s = %d, want %d", text, got.Value, want)
		}
	}
}

func TestSymbolMayBeCalledLow(t *testing.T) {
	if got := mustAssemble(t, Z80, "DB low+1, HIGH 300\nlow:").Z80; !bytes.Equal(got, []byte{3, 1}) {
		t.Errorf("got % X", got)
	}
}

func TestDSPProgram(t *testing.T) {
	cpu, source := readTestdata(t, "sample_7720.asm")
	p := mustAssemble(t, cpu, source)
	for what, pair := range map[string][2]any{
		"words": {p.DSP.Program[:5], []uint32{0x600085, 0x1291FB, 0x4B1000, 0x500010, 0}},
		"data":  {p.DSP.Data[:6], []uint16{0, 0, 0x1800, 0x1FFF, 65, 0}},
		"use":   {[]int{p.ProgramWords, p.DataWords, p.RAMWords}, []int{5, 3, 4}},
		"symbols": {p.Symbols, []Symbol{{"delay", 0, RAMLabel}, {"sum", 0x40, RAMLabel}, {"coeffs", 2, DataLabel},
			{"start", 0, CodeLabel}, {"loop", 1, CodeLabel}, {"done", 0x100, CodeLabel}, {"taps", 3, Constant}}},
		"stages": {p.Stages, []Marker{{"setup", 0, 13}, {"filter", 1, 17}, {"setup", 0x100, 25}}},
		"marks":  {p.Marks, []Marker{{"product", 1, 17}}},
		"lines":  {[]int{p.Line(0), p.Line(1), p.Line(2), p.Line(4), p.Line(0xFFFF)}, []int{13, 17, 21, 0, 0}},
	} {
		if !reflect.DeepEqual(pair[0], pair[1]) {
			t.Errorf("%s: got %v, want %v", what, pair[0], pair[1])
		}
	}
	addresses := map[int]uint16{}
	for line := -1; line < 40; line++ {
		if address, ok := p.Address(line); ok {
			addresses[line] = address
		}
	}
	if want := (map[int]uint16{13: 0, 17: 1, 18: 1, 20: 1, 21: 2, 22: 3, 25: 0x100}); !reflect.DeepEqual(addresses, want) {
		t.Errorf("addresses by line: got %v, want %v", addresses, want)
	}
	for _, want := range []string{"6  R:040  ", "9  D:002 1800 1FFF  ", "17    001 1291FB  ", "program 5 of 512 words, data ROM 3 of 512, RAM 4 of 128"} {
		if !strings.Contains(p.Listing(), want) {
			t.Errorf("no %q in:\n%s", want, p.Listing())
		}
	}
}

func TestZ80SyntaxEqualsPasmo(t *testing.T) {
	cpu, source := readTestdata(t, "sample_z80.asm")
	p := mustAssemble(t, cpu, source)
	if want := pasmo(t, source); !bytes.Equal(p.Z80, want) {
		t.Errorf("got  % X\nwant % X", p.Z80, want)
	}
	if again := pasmo(t, p.Disassemble()); !bytes.Equal(p.Z80, again) {
		t.Errorf("pasmo makes the disassembly % X", again)
	}
}

func TestZ80VariablesStayOutOfTheImage(t *testing.T) {
	p := mustAssemble(t, Z80, "ORG 2\nLD HL,buffer\ntext:\nDB 7\nORG 8000H\nbuffer:\nDS 256")
	if !bytes.Equal(p.Z80, []byte{0, 0, 0x21, 0, 0x80, 7}) || p.Usage() != "image 6 bytes; code 3, data 1, reserved 256" {
		t.Errorf("got % X, %s", p.Z80, p.Usage())
	}
	if want := []Symbol{{"text", 5, DataLabel}, {"buffer", 0x8000, RAMLabel}}; !reflect.DeepEqual(p.Symbols, want) {
		t.Errorf("got %v", p.Symbols)
	}
	if p.Line(2) != 2 || p.Line(4) != 2 || p.Line(5) != 0 {
		t.Errorf("lines %d, %d, %d", p.Line(2), p.Line(4), p.Line(5))
	}
}

func TestSourceAsPeopleSaveIt(t *testing.T) {
	cpu, source := readTestdata(t, "sample_7720.asm")
	want := mustAssemble(t, cpu, source).DSP
	for _, variant := range []string{
		"\ufeff" + strings.ReplaceAll(source, "\n", "\r\n") + "\x1a",
		strings.ReplaceAll(source, "\n", " ; \xc7\xd1\xb1\xdb \x83\x5c\r"),
		strings.ReplaceAll(source, " ", "\t"),
		strings.ReplaceAll(source, " ", "\u00a0"),
		strings.ToUpper(source),
	} {
		if mustAssemble(t, cpu, variant).DSP != want {
			t.Errorf("other words from %q", variant)
		}
	}
}

func TestNoEscapeReachesTheTerminal(t *testing.T) {
	_, err := Assemble(Z80, "\x1b[2J", "LD A,1 '\x1b[2J'")
	listing := mustAssemble(t, Z80, "NOP ; \x1b[2J").Listing()
	if err == nil || strings.Contains(err.Error()+listing, "\x1b") {
		t.Errorf("got %q and %q", err, listing)
	}
}

func equateChain(length int) string {
	var source strings.Builder
	source.WriteString("DW s0\n")
	for i := range length {
		fmt.Fprintf(&source, "s%d EQU s%d|s%[2]d\n", i, i+1)
	}
	return source.String() + fmt.Sprintf("s%d EQU 7", length)
}

func TestLimits(t *testing.T) {
	if got := mustAssemble(t, DSP, equateChain(2000)).DSP.Program[0]; got != 7 {
		t.Errorf("a long chain of EQUs gives %d", got)
	}
	for want, source := range map[string]string{
		"limit of 8388608 bytes":  strings.Repeat(" ", MaxSourceBytes+1),
		"limit of 200000 lines":   strings.Repeat("\n", maxLines+1),
		"limit of 4096 bytes":     strings.Repeat("(", 5000),
		"limit of 1000000 names":  strings.Repeat("DW "+strings.Repeat("-", 4000)+"1\n", 251),
		"limit of 10000":          equateChain(maxNesting + 1),
		"stopped after 20 errors": strings.Repeat(" what\n", 100),
		"not a text file":         "\x01\x02",
		"legacy code page":        "caf\xe9: OP",
	} {
		if _, err := Assemble(DSP, "big", source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.200v, want %q", err, want)
		}
	}
}

func TestReferenceIsADirectiveAndStillAName(t *testing.T) {
	for source, want := range map[string]string{
		"REFERENCE Area-Fixed\nOP":                   "area-fixed",
		" .reference none\nreference: JMP reference": "none",
		"reference\n JMP reference":                  "",
		"reference JMP reference":                    "",
		"reference EQU 3\n LDI @A,reference":         "",
	} {
		p := mustAssemble(t, DSP, source)
		if again := mustAssemble(t, DSP, p.Disassemble()); p.Reference != want || again.Reference != want {
			t.Errorf("%q names %q, and its disassembly %q", source, p.Reference, again.Reference)
		}
	}
	for _, source := range []string{" REFERENCE", " REFERENCE a-", " REFERENCE a b", " REFERENCE a\n REFERENCE b"} {
		if _, err := Assemble(DSP, "bad", source); err == nil {
			t.Errorf("%q assembles", source)
		}
	}
}
