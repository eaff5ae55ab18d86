package release

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestCommandsAndFlagsRemain(t *testing.T) {
	for _, released := range strings.Split(fixture(t, "flags.txt"), "\n\n") {
		command := lines(released)[0]
		t.Run(command, func(t *testing.T) {
			help := lab(t, append(strings.Fields(command)[1:], "--help")...)
			// A command that does not exist gets its parent's help.
			if !strings.Contains(help, "Usage:\n  "+command) {
				t.Fatalf("the command is gone:\n%s", help)
			}
			report(t, command, lostFlags(released, help))
		})
	}
}

func TestDebuggerCommandsRemain(t *testing.T) {
	args := []string{"debug", "clip.wav"}
	for _, name := range strings.Fields(debuggerCommands) {
		args = append(args, "-e", "help "+name)
	}
	lab(t, args...)
	labEnding(t, []int{2}, "debug", "clip.wav", "-e", "help nonesuch")
}

const debuggerCommands = `
	step s stepi si next n nexti ni finish fin continue c until u advance frame f goto reverse-step rs
	reverse-stepi rsi reverse-next rn reverse-nexti rni reverse-continue rc last-write lw cpu break b watch w
	rwatch awatch delete d disable enable info i regs print p x disasm disassemble list l backtrace bt where
	assert trace profile set reload note help h ? quit q exit`

func TestColumnsAndKeysRemain(t *testing.T) {
	for _, line := range lines(fixture(t, "outputs.txt")) {
		name, command, _ := strings.Cut(line, " ")
		t.Run(name, func(t *testing.T) {
			lost, status := lostKeys, 0
			if filepath.Ext(name) == ".csv" {
				lost = lostColumns
			}
			if strings.Contains(command, "wrong.asm") {
				status = 1
			}
			report(t, command, lost(fixture(t, name), labEnding(t, []int{status}, withWrongFirmware(t, strings.Fields(command))...)))
		})
	}
}
