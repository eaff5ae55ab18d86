//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"lab7720/hw/emu7720/firmware"
)

// splitSIFT is sift.asm as three files: main.asm, code.inc, and a macro that only -I finds.
type splitSIFT struct {
	t     *testing.T
	dir   string
	flags []string
}

const goodScale, badScale = "scale MACRO\n LDI @L,24660\n ENDM\n", "scale MACRO\n LDI @L,20000\n ENDM\n"

func newSplitSIFT(t *testing.T, macro string) splitSIFT {
	s := splitSIFT{t: t, dir: t.TempDir()}
	s.flags = []string{"--firmware", filepath.Join(s.dir, "main.asm"), "-I", filepath.Join(s.dir, "lib")}
	source := regexp.MustCompile(`LDI +@L,24660`).ReplaceAllString(firmware.DSP(), "scale")
	code, data := strings.Index(source, "SEGMENT CODE"), strings.Index(source, "SEGMENT ROMDATA")
	if err := os.Mkdir(filepath.Join(s.dir, "lib"), 0o777); err != nil || source == firmware.DSP() {
		t.Fatalf("the source has no scale to replace, or %v", err)
	}
	s.save("main.asm", source[:code]+"INCLUDE scale.inc\n INCLUDE code.inc\n "+source[data:])
	s.save("code.inc", " "+source[code:data])
	s.save("lib/scale.inc", macro)
	return s
}

func (s splitSIFT) save(name, text string) {
	path := filepath.Join(s.dir, name)
	if err := os.WriteFile(path+".new", []byte(text), 0o666); err != nil {
		s.t.Fatal(err)
	}
	if err := os.Rename(path+".new", path); err != nil {
		s.t.Fatal(err)
	}
}

func (s splitSIFT) with(args ...string) []string { return slices.Concat(args, s.flags) }

func TestASourceOfSeveralFilesIsNamedByFileAndLine(t *testing.T) {
	t.Parallel()
	s := newSplitSIFT(t, badScale)
	lab(t, s.with("compare", "--frames", "8")...).expect(t, 1, "energy[0] is", "(code.inc:")
	lab(t, s.with("compare", "--frames", "8", "--json")...).expect(t, 1, `code.inc",`, `"line": `)
	lab(t, s.with("debug", "--frames", "8", "-e", "break scale.inc:2", "-e", "reload", "-e", "display l", "-e", "continue", "-e", "step",
		"-e", "profile 1 2", "-e", "list hamming")...).
		expect(t, 0, "(scale.inc:2, from code.inc:", "1: l = 20000 ", "never run in code.inc: ", "hamming:")
}

func TestAChangedIncludeIsNoticedAndReloaded(t *testing.T) {
	t.Parallel()
	s := newSplitSIFT(t, goodScale+" WARNING \"one\"\n WARNING \"two\"\n")
	term := openConsole(t, 100, 30, s.with("--frames", "12")...)
	term.waitFor(`warning: one`, `warning: two`, `all 12 match`)
	s.save("lib/scale.inc", badScale)
	term.waitFor(`scale.inc has changed; L reloads it`)
	term.send("L")
	term.waitFor(`Verdict on 12 frames: fail, was pass`, `mismatches: \d+ from frame 0, was none`, `first: energy\[0\]`)
	s.save("lib/scale.inc", " nonsense here\n")
	term.waitFor(`scale.inc changed: L reloads`)
	term.send("L")
	term.waitFor(`the running firmware stays`)
	s.save("lib/scale.inc", goodScale)
	term.send("L")
	term.waitFor(`pass, was fail`)
	term.quit()
}

func TestTheWatchPaneTheGutterAndTheOutput(t *testing.T) {
	t.Parallel()
	term := openConsole(t, 80, 24, newSplitSIFT(t, goodScale).with("--frames", "8")...)
	term.waitFor(`frame \d`)
	term.send(":goto frame 2\r:until scale.inc:2\rwl\r")
	term.waitFor(`╭ scale.inc`, `\+2 +1▸ LDI @L,24660`, `Watch`, `1  l  +-?\d+  0x`)
	term.send("s")
	term.waitFor(`1  l \*24660  0x6054`, `╭ code.inc`)
	for y, line := range strings.Split(term.text(), "\n") {
		if before, _, found := strings.Cut(line, "▸"); found {
			term.send(fmt.Sprintf("\x1b[<0;%d;%dM", utf8.RuneCountInString(before)-5, y+1))
		}
	}
	term.waitFor(`● +\d+ +1▸`, `Breakpoint 1 at`)
	term.send(":until measure\r:last-write energy\r")
	term.waitFor(`Last write: energy`, `by the 7720`, `75 energy`)
	term.send(":x 0 128\r")
	term.waitFor(`more above`, `ram\[78h\]`)
	term.send(strings.Repeat("K", 8))
	term.waitFor(`8 more below`, `ram\[00h\]`)
	term.send("W")
	term.waitFor(`Pins`)
	term.quit()
}
