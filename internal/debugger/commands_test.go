package debugger

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/testkit/testenv"
)

var update = flag.Bool("update", false, "rewrite the command table in docs/debugger.md")

func TestTheManualIsCurrent(t *testing.T) {
	path := filepath.Join(testenv.Root(t), "docs", "debugger.md")
	page, err := os.ReadFile(path)
	const mark = "<!-- The rest is generated: go test ./internal/debugger -run Manual -update -->\n"
	prose, table, _ := strings.Cut(string(page), mark)
	if *update && err == nil {
		table, err = Manual(), os.WriteFile(path, []byte(prose+mark+Manual()), 0o666)
	}
	if err != nil || table != Manual() {
		t.Errorf("docs/debugger.md is stale (%v); run this test with -update", err)
	}
}

func TestExpressions(t *testing.T) {
	s := sift(t)
	s.do("set a = -16384", "set ram[5] = 7", "set lag = 5", "set z80.hl = 8001h", "set mem[hl] = 200")
	for text, want := range map[string]string{
		"a":                       "-16384  0xC000  Q15 -0.50000",
		"0C000H":                  "49152  0xC000  signed -16384  Q15 -0.50000",
		"$A == 0xC000 && a < 0":   "1 ",
		"1 + 2 * 3 << 1 | 0b1":    "15 ",
		"-7 / 2 + !0 + ~0":        "-3 ",
		"lag":                     "5 ",
		"&lag":                    "107 ",
		"ram[lag]":                "5 ",
		"signal[lag]":             "7 ",
		"mem[hl] + z80.l":         "201 ",
		"rom[mu_law] >> 3 & 8191": "8031 ",
		"unsigned(a) + abs(a)":    "65536  0x10000\n",
		"KEPT":                    "64 ",
		"0 && 1/0":                "0 ",
	} {
		s.expect("PRINT\t"+text+" # comment", text+" = "+want)
	}
	s.expect("p/x a", "a = 0xC000\n")
	s.expect("x/2d signal+5", "ram[05h]      7      0\n")
	s.expect("x mem[8001h] 2", "mem[8001h] C8 00\n")
}

func TestAWrongCommandNamesTheCauseAndChangesNothing(t *testing.T) {
	s := sift(t)
	s.do("goto frame 3", "break taper")
	before, breakpoints := s.board.State(), s.do("info")
	for line, want := range map[string]string{
		"contnue":                           "did you mean continue",
		"re":                                "could be reverse-step or",
		"step 0":                            "a count must be",
		"step 1 2":                          `unexpected "2"`,
		"goto 5":                            "usage: goto frame N",
		"goto frame 900":                    "the last is 199",
		"goto mark residual 62":             "has 62 values",
		"print enrgy":                       "did you mean energy",
		"print (1":                          `")" is missing`,
		"print 1.5":                         "q15(0.5)",
		"print 1/(a-a)":                     "division by zero",
		"print ram[128]":                    "outside 0 to 127",
		"print " + strings.Repeat("(", 100): "nests more than",
		"print 1 ? 2":                       `":" is missing`,
		"watch write hamming":               "nothing writes",
		"display enrgy":                     "did you mean energy",
		"undisplay 1":                       "no display 1",
		"set a = 65536":                     "does not fit",
		"set dp = -1":                       "does not fit",
		"set m = 1":                         "set one of those",
		"set mem[0] = 1":                    "is not RAM",
		"set period = 1":                    "not stored in a place",
		"set a":                             "usage: set",
		"break 200h":                        "no address 200h",
		"break energy if":                   "usage: break",
		"break lag":                         "use watch",
		"break other.asm:3":                 "no source is called",
		"break :9999":                       "no instruction at or after",
		"watch taper":                       "use break",
		"delete 1 2":                        "no breakpoint 2",
		"cpu 6502":                          "6502",
		"trace /no/such/dir/t.vcd":          "/no/such/dir",
		"trace off":                         "no trace is on",
		"profile 5 2":                       "not a range",
	} {
		err := s.Execute(context.Background(), line)
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, ErrAssertion) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
		if s.board.State() != before || s.do("info") != breakpoints {
			t.Fatalf("%s changed something", line)
		}
	}
	if err := s.Execute(context.Background(), "assert frame == 4"); !errors.Is(err, ErrAssertion) || !strings.Contains(err.Error(), "frame is 3") {
		t.Errorf("got %v", err)
	}
}

func TestLookingChangesNothing(t *testing.T) {
	s := sift(t)
	s.do("break result if frame == 9", "continue", "assert rqm")
	before := s.board.State()
	s.do("regs", "print dr", "print port[10h] + port[0] + port[30h]", "x port[0] 256", "x 0 128", "disasm", "disasm taper 3", "list",
		"info frame", "info symbols", "info history", "profile 2 4", "trace "+filepath.Join(t.TempDir(), "t")+" 1", "cpu z80", "bt", "regs", "disasm/4", "help", "help x")
	if _, err := s.View(context.Background()); err != nil || s.board.State() != before {
		t.Errorf("the state changed, or %v", err)
	}
}

func TestProfileAgreesWithTheResults(t *testing.T) {
	s := sift(t)
	worst, worstFrame := 0, int64(0)
	for frame := range int64(30) {
		if result, _ := s.timeline.Result(context.Background(), frame); result.Cycles > worst {
			worst, worstFrame = result.Cycles, frame
		}
	}
	report := s.do("profile 0 29")
	giveUpLine := strings.Count(firmware.DSP()[:strings.Index(firmware.DSP(), "@B,OVERFLOWED")], "\n") + 1
	for _, pattern := range []string{
		fmt.Sprintf(`\nall +\d+ +[\d.]+ +%d +%d\n`, worst, worstFrame), `\nwindow +402 +402.0 +402 `, `\nlattice +832 `,
		`product \(sift.asm:\d+\) +770 `, `never run in sift.asm: .*` + fmt.Sprint(giveUpLine),
	} {
		if !regexp.MustCompile(pattern).MatchString(report) {
			t.Errorf("no %q in\n%s", pattern, report)
		}
	}
	s.do("cpu z80")
	s.expect("profile 10 19", "on_sample", "never run in host.asm")
}

func TestTraces(t *testing.T) {
	s, dir := sift(t), t.TempDir()
	text, pins := filepath.Join(dir, "a trace.txt"), filepath.Join(dir, "pins.vcd")
	s.do("goto frame 5", `trace "`+text+`"`, "step 100", "trace off", "reverse-step 200", "trace "+pins, "step 64000")
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	lines, _ := os.ReadFile(text)
	if !regexp.MustCompile(`\n5 +\d+ 7720 100h +LDI @SR,0C01H(.|\n)*DMA +8100h -> 0010h`).Match(lines) {
		t.Errorf("the text trace is\n%s", lines)
	}
	dump, _ := os.ReadFile(pins)
	// One interrupt; 256 samples in and one result out.
	for change, want := range map[string]int{"\n1a": 1, "\n1b": 257, "\n1c": 257, "\n1d": 1, "\n1f": 256, "$var wire 1": 6} {
		if got := strings.Count(string(dump), change); got != want {
			t.Errorf("%q comes %d times, want %d", change, got, want)
		}
	}
}

func TestCompletion(t *testing.T) {
	f, _ := builtIn()
	for typed, want := range map[string][]string{
		"reverse-c":       {"reverse-continue "},
		"cpu ":            {"cpu dsp", "cpu z80"},
		"b overr":         {"b overrun"},
		"print 1+last_cr": {"print 1+last_crossings"},
	} {
		if got := Complete(f, typed); !slices.Equal(got, want) {
			t.Errorf("%q completes to %q", typed, got)
		}
	}
}

func FuzzExecute(f *testing.F) {
	for _, line := range []string{"p/x ram[lag]+q15(.5)", "b :400 if a<0", "watch read z80.hl", "set mem[8000h] 1", "x/3q rom[2]", "rs 3", "disasm 1ffh,4"} {
		f.Add(line)
	}
	s := newSession(f, 2, firmware.DSP())
	f.Fuzz(func(t *testing.T, line string) {
		name, _ := firstWord(line)
		name, _, _ = strings.Cut(name, "/")
		if c, _ := findCommand(name); c.runsOnEmulator() && c.names[0] == "trace" {
			return // it writes files
		}
		s.out.Reset()
		_ = s.Execute(context.Background(), line)
		s.breakpoints = nil
		if strings.Contains(s.out.String(), "\x1b") {
			t.Errorf("an escape got through: %q", &s.out)
		}
	})
}
