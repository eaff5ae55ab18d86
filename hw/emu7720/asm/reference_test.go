package asm

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/internal/testkit/testenv"
)

// failer is a *testing.T or a *rapid.T.
type failer interface{ Fatalf(string, ...any) }

func mustAssemble(t failer, cpu CPU, source string) *Program {
	program, err := Assemble(cpu, "test.asm", source)
	if err != nil {
		t.Fatalf("%v\nin:\n%.2000s", err, source)
	}
	return program
}

func TestWordsEqualThoseOfAS(t *testing.T) {
	content, err := os.ReadFile(testenv.Data(t, "upd7720", "encodings.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for line := range bytes.Lines(content) {
		var want struct {
			Lines []string
			Word  uint32
		}
		if err := json.Unmarshal(line, &want); err != nil {
			t.Fatal(err)
		}
		for _, source := range []string{
			strings.Join(want.Lines, "\n"),
			strings.ToLower(strings.Join(want.Lines, " ")),
			DisassembleDSP(want.Word),
		} {
			if p := mustAssemble(t, DSP, source); p.DSP.Program[0] != want.Word || p.ProgramWords != 1 {
				t.Errorf("%q gives %06X in %d words, want %06X", source, p.DSP.Program[0], p.ProgramWords, want.Word)
			}
		}
		if text := DisassembleDSP(want.Word); strings.HasPrefix(text, "DW") {
			t.Errorf("%q disassembles as %s", want.Lines, text)
		}
		count++
	}
	if count != 1000 {
		t.Errorf("checked %d encodings, want 1000", count)
	}
}

func pasmo(t *testing.T, source string) []byte {
	t.Helper()
	in, out := filepath.Join(t.TempDir(), "in.asm"), filepath.Join(t.TempDir(), "out.bin")
	if err := os.WriteFile(in, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	if message, err := exec.Command(testenv.Program(t, "pasmo"), in, out).CombinedOutput(); err != nil {
		t.Fatalf("pasmo: %v\n%s", err, message)
	}
	code, err := os.ReadFile(out)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

// Every opcode under every prefix is disassembled; pasmo and we must both turn
// the text back into the same bytes.
func TestEveryZ80InstructionEqualsPasmo(t *testing.T) {
	var source strings.Builder
	var want []byte
	named := 0
	for _, values := range [][]byte{{0x12, 0x34}, {0x80, 0xFF}} {
		for _, prefix := range [][]byte{{}, {0xCB}, {0xED}, {0xDD}, {0xFD}, {0xDD, 0xCB, values[0]}, {0xFD, 0xCB, values[0]}} {
			for opcode := range 256 {
				code := bytes.Join([][]byte{prefix, {byte(opcode)}, values, values}, nil)
				text, size := DisassembleZ80(code, uint16(len(want)))
				fmt.Fprintf(&source, "\t%s\n", text)
				want = append(want, code[:size]...)
			}
		}
	}
	for _, forms := range z80Instructions().byShape {
		named += len(forms)
	}
	// 252 plain, 256 CB, 56 ED, and for each index register 85 and 32 under CB.
	if wantNamed := 252 + 256 + 56 + 2*(85+32); named != wantNamed {
		t.Errorf("the table has %d instructions, want %d", named, wantNamed)
	}
	if got := mustAssemble(t, Z80, source.String()).Z80; !bytes.Equal(got, want) {
		t.Error("our assembler gives other bytes")
	}
	if !bytes.Equal(pasmo(t, source.String()), want) {
		t.Error("pasmo gives other bytes")
	}
}
