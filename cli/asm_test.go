package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

const asmSample = "SEGMENT ROMDATA\nORG 2\ntable: DW 1234H\nSEGMENT CODE\nloop: LDI @RP,table\nJMP loop\n"

func executeAsmTool(cmd *cobra.Command, arguments string) (string, error) {
	var out, messages strings.Builder
	cmd.SetArgs(strings.Fields(arguments))
	cmd.SetOut(&out)
	cmd.SetErr(&messages)
	err := cmd.Execute()
	return out.String(), err
}

func enterAsmFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, source := range map[string]string{"a.asm": asmSample, "z.asm": "idle: HALT\nJR idle\n", "bad.asm": "JMP x\nJMP y\n"} {
		if err := os.WriteFile(name, []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAsmThenDisasm(t *testing.T) {
	enterAsmFolder(t)
	for _, step := range []struct{ asm, disasm, jump, data string }{
		{"a.asm -o a.rom --listing a.lst --symbols a.sym", "a.rom", "JMP loop", "DW 1234H"},
		{"a.rom -o a.HEX", "a.HEX", "JMP L0000", ",1234H"},
		{"a.HEX --format 77P20 -o p.bin --data-out d.bin", "p.bin --data-rom d.bin", "JMP L0000", ",1234H"},
		{"p.bin --data-rom d.bin -o both.bin", "both.bin", "JMP L0000", ",1234H"},
		{"--cpu z80 z.asm -o z.rom", "--cpu Z80 z.rom", "JR L0000", "HALT"},
	} {
		if out, err := executeAsmTool(newAsmCommand(), step.asm); err != nil || out != "" {
			t.Fatalf("asm %s: %v, printed %q", step.asm, err, out)
		}
		out, err := executeAsmTool(newDisasmCommand(), step.disasm)
		if err != nil || !strings.Contains(out, step.jump) || !strings.Contains(out, step.data) {
			t.Errorf("disasm %s: %v\n%s", step.disasm, err, out)
		}
	}
	for name, want := range map[string]string{"a.lst": "001 500000", "a.sym": "EQU 0002H    ; data", "a.HEX": ":00000001FF", "z.rom": "\x76\x18\xfd"} {
		if got, err := os.ReadFile(name); err != nil || !strings.Contains(string(got), want) {
			t.Errorf("%s: %v, no %q in %q", name, err, want, got)
		}
	}
}

func TestAsmFaultsWriteNothing(t *testing.T) {
	enterAsmFolder(t)
	for arguments, want := range map[string]string{
		"bad.asm -o out":                        "bad.asm:1:5: x is not defined\nbad.asm:2:5: y is not defined",
		"none.asm -o out":                       "none.asm: ",
		"a.asm":                                 `"output" not set`,
		"a.asm -o a.asm":                        "same file as the input",
		"a.asm -o out --listing ./a.asm":        "same file as the input",
		"a.asm -o out --listing ./out":          "named for two outputs",
		"a.asm -o out --symbols missing/s":      "does not exist",
		"a.asm -o out --data-out d":             "use hex, raw or 77p20",
		"a.asm -o out --format elf":             "unknown ROM format",
		"a.asm -o out --cpu 6502":               "unknown CPU",
		"z.asm -o out":                          "HALT is a z80 instruction",
		"z.asm -o out --cpu z80 --format 77p20": "hex or raw",
	} {
		if _, err := executeAsmTool(newAsmCommand(), arguments); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("asm %s: got %v, want %q", arguments, err, want)
		}
		files, _ := os.ReadDir(".")
		if source, _ := os.ReadFile("a.asm"); len(files) != 3 || string(source) != asmSample {
			t.Fatalf("asm %s left %v", arguments, files)
		}
	}
}
