//go:build unix

package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"lab7720/hw/emu7720/firmware"
)

func TestScriptsStopAtTheFirstFault(t *testing.T) {
	t.Parallel()
	script := writeFile(t, "check.dbg", "\ufeff# 피치\r\nGOTO FRAME 40\r\n\r\n\tassert period == 65 ; so far so good\r\nassert period == 1\r\nprint 77\r\n")
	failed := lab(t, "debug", "-e", "print 55", "-x", script)
	if failed.expect(t, 1, "55 = 55", "check.dbg:5: assertion failed in frame 40", "period is 65"); strings.Contains(failed.stdout, "77 =") {
		t.Error("the script went on")
	}
	lab(t, "debug", "-x", writeFile(t, "bad.dbg", "step\nstpe\n")).expect(t, 2, "bad.dbg:2:", "did you mean step")
	lab(t, "debug", "-x", script, "-e", "x").expect(t, 1)
	self := writeFile(t, "self.dbg", "")
	lab(t, "debug", "-x", self, "-e", "trace "+self+" 1").expect(t, 2, "self.dbg")
	shell(t, "", `printf 'step 2\nprint pc\n' | lab7720 debug`).expect(t, 0, "pc = 8 ")
}

func TestTheDebugView(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24)
	term.waitFor(`frame \d`)
	term.send(":goto frame 40\r")
	term.waitFor(`sift.asm`, `▸frame: +LDI`, `PC 0100`, `BUSREQ`, `RAM`)
	term.send("ss")
	term.waitFor(`▸ +CALL +clear_row`)
	term.send("nS")
	term.waitFor(`▸return: OP +RET`, `1 deep|2 deep`)
	term.send("b")
	term.waitFor(`● +\d+ +\d+▸return`)
	term.send("1 ")
	term.waitFor(`paused`, `Breakpoint 1: `, `▸return`)
	term.send("bz")
	term.waitFor(`host.asm`, `AF [0-9A-F]{4}`)
	term.send(":unt\t" + "smoo\t\r")
	term.waitFor(`▸smooth:`)
	term.send(":" + keyUp + "\r")
	term.waitFor(`frame 41 `, `▸smooth:`)
	term.quit()
}

func TestALongContinueIsInterruptedByEscape(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24, writeFile(t, "long.ul", strings.Repeat("\xff", 20<<20)))
	term.waitFor(`frame \d`)
	term.send(":watch si\r")
	term.waitFor(`(?i)watchpoint 1`, `paused`) // or the next "busy" could still be this command's
	term.send("c")
	term.waitFor(`busy`)
	term.send("\x1b")
	term.waitFor(`Interrupted`, `paused`)
	term.quit()
}

func TestABareROMShowsItsDisassembly(t *testing.T) {
	t.Parallel()
	dir := filepath.Dir(writeFile(t, "sift.asm", firmware.DSP()))
	shell(t, dir, `lab7720 asm sift.asm --format 77p20 -o program.bin --data-out data.bin`).ok(t)
	term := openConsole(t, 100, 30, "--firmware", filepath.Join(dir, "program.bin"), "--data-rom", filepath.Join(dir, "data.bin"))
	term.waitFor(`✓ all \d+ match`)
	term.send("2")
	term.waitFor(`program.bin, disassembled`, `100 +1▸LDI @SR`)
	term.quit()
}
