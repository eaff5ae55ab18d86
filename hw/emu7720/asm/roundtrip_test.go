package asm

import (
	"bytes"
	"encoding/binary"
	"os"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/testkit/testenv"
)

func checkReassembles(t failer, p *Program) *Program {
	source := p.Disassemble()
	again := mustAssemble(t, p.CPU, source)
	if again.DSP != p.DSP || !bytes.Equal(again.Z80, p.Z80) {
		t.Fatalf("this assembles to other contents:\n%.2000s", source)
	}
	return again
}

func TestAnyDSPROMReassembles(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := &Program{CPU: DSP}
		for range rapid.IntRange(0, 600).Draw(t, "words") {
			// Multiplying spreads rapid's small numbers over all the fields.
			word := rapid.Uint32().Draw(t, "word") * 2654435761 >> 9
			p.DSP.Program[rapid.IntRange(0, 511).Draw(t, "address")] = word
			p.DSP.Data[word>>13&511] = uint16(word & dataMask)
		}
		checkReassembles(t, p)
	})
}

func TestAnyZ80CodeReassembles(t *testing.T) {
	piece := rapid.OneOf(
		rapid.SliceOfN(rapid.Byte(), 1, 40),
		rapid.SampledFrom([][]byte{{0xDD}, {0xFD}, {0xED}, {0xDD, 0xCB}, {0xED, 0x63}, {0x18}, {0xC3}, make([]byte, 12)}))
	testenv.Check(t, func(t *rapid.T) {
		checkReassembles(t, &Program{CPU: Z80, Z80: bytes.Join(rapid.SliceOf(piece).Draw(t, "code"), nil)})
	})
}

func TestFullZ80MemoryReassembles(t *testing.T) {
	// The last jump wraps around to address 0.
	code := append(bytes.Repeat([]byte{0x3C}, z80Size-2), 0x18, 0x00)
	checkReassembles(t, &Program{CPU: Z80, Z80: code})
}

func TestDisassemblyKeepsNames(t *testing.T) {
	cpu, source := readTestdata(t, "sample_7720.asm")
	again := checkReassembles(t, mustAssemble(t, cpu, source))
	want := []Symbol{{"start", 0, CodeLabel}, {"loop", 1, CodeLabel}, {"done", 0x100, CodeLabel}, {"coeffs", 2, DataLabel}}
	if !reflect.DeepEqual(again.Symbols, want) || len(again.Stages) != 3 || len(again.Marks) != 1 {
		t.Errorf("got %v, %v, %v", again.Symbols, again.Stages, again.Marks)
	}
}

func TestDisassemblySurvivesAwkwardNames(t *testing.T) {
	p := mustAssemble(t, DSP, "JMP 1\nJMP 2\nJMP 3\nJMP 0")
	p.Symbols = []Symbol{{"l0001", 0, CodeLabel}, {"EQU", 2, CodeLabel}, {"two words", 3, CodeLabel}}
	p.Stages = []Marker{{Name: "equ"}}
	checkReassembles(t, p)
}

func TestOneInstruction(t *testing.T) {
	for word, want := range map[uint32]string{
		0:        "OP NOP",
		0x500210: "JMP 021H",
		0x624681: "LDI @A,1234H",
		0x3AD3FA: "OP MOV @K,MEM ADD ACCB,N DPINC M1 RPDEC RET",
		0x400000: "DW 400000H ; undefined jump",
		0x000011: "DW 000011H ; forbidden: OP MOV @A,A",
	} {
		if got := DisassembleDSP(word); got != want {
			t.Errorf("%06X: got %q, want %q", word, got, want)
		}
	}
	for code, want := range map[string]string{
		"": "", "\x18\xfe": "JR 1000H", "\xdd\x36\xff\xaa": "LD (IX-1),0AAH", "\xfd\xcb\x02\x7e": "BIT 7,(IY+2)",
		"\x21\x00": "DB 21H,00H", "\xdd": "DB 0DDH", "\xed\x63\x01\x02": "DB 0EDH,63H,01H,02H",
	} {
		if got, size := DisassembleZ80([]byte(code), 0x1000); got != want || size != len(code) {
			t.Errorf("% X: got %q of size %d, want %q", code, got, size, want)
		}
	}
}

func FuzzAssemble(f *testing.F) {
	entries, err := os.ReadDir("testdata")
	if err != nil {
		f.Fatal(err)
	}
	for _, entry := range entries {
		if !entry.IsDir() {
			_, source := readTestdata(f, entry.Name())
			f.Add(source)
		}
	}
	f.Fuzz(func(t *testing.T, source string) {
		for _, cpu := range []CPU{DSP, Z80} {
			p, err := Assemble(cpu, "fuzz", source)
			if err == nil {
				checkReassembles(t, p)
				mustAssemble(t, cpu, p.SymbolTable())
				_ = p.Listing()
			} else if !strings.HasPrefix(err.Error(), "fuzz:") {
				t.Fatalf("%q does not name the file", err)
			}
		}
	})
}

func FuzzDisassemble(f *testing.F) {
	f.Add([]byte{0xDD, 0xCB, 1, 6, 0x18, 0xFA, 0xED, 0x50})
	f.Fuzz(func(t *testing.T, code []byte) {
		checkReassembles(t, &Program{CPU: Z80, Z80: code[:min(len(code), z80Size)]})
		p := &Program{CPU: DSP}
		for i := range min(len(code)/4, programSize) {
			p.DSP.Program[i] = binary.LittleEndian.Uint32(code[4*i:]) & programMask
		}
		checkReassembles(t, p)
	})
}
