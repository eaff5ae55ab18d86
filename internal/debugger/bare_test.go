package debugger

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
	"lab7720/internal/debugger/timeline"
	"lab7720/internal/dsp/mulaw"
)

// onBare runs at a rate at which no frame is a whole number of ticks.
func onBare(t *testing.T, frames int64, source string) *session {
	s := &session{t: t, source: source}
	load := func() (emu7720.Firmware, error) {
		program, err := asm.Assemble(asm.DSP, "bare.asm", s.source)
		return emu7720.OnBare(program, emu7720.Bare{Rate: 44100, HostData: []byte{0x34, 0x12}}), err
	}
	f, err := load()
	if err != nil {
		t.Fatal(err)
	}
	line, err := timeline.New(f, &demo{frames: frames}, timeline.LongHistory)
	if err == nil {
		s.Debugger, err = New(line, Options{Output: &s.out, Reload: load})
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func demoSample(n int) int16 { return mulaw.Decode(new(demo).Sample(int64(n))) }

func TestTheBareChipMovesBySamplesBothWays(t *testing.T) {
	s := onBare(t, 120, firmware.FIR())
	s.expect("goto sample 7000", "frame 54, sample 7000 +0")
	s.do("assert siak && si == " + strconv.Itoa(int(demoSample(7000))))
	there := s.board.State()
	s.expect("sample 3", "sample 7003 +0")
	s.expect("last-write si", "by the serial port")
	s.expect("frame 50", "frame 104, sample 13312 +0")
	s.do("break send if sample == 6999")
	s.expect("reverse-continue", "sample 6999", "send")
	s.do("delete", "sample")
	if s.board.State() != there {
		t.Error("the board is not as it was")
	}
	s.expect("goto mark so 5", "sample 6917", "MOV @SOM,A")
	s.expect("reload", "frame 54, sample 6912")
	s.expect("info frame", "of 90 cycles")
	s.expect("continue", "The audio ends here")
	for line, cause := range map[string]string{
		"cpu z80": "no Z-80", "print mem[0]": "no Z-80", "break dma": "no Z-80", "print period": "no pitch", "print hl": "no register",
		"goto sample 15360": "ends before", "goto sample -1": "not in the history", "raise int": "EI is 0", "raise p0": "usage",
	} {
		if err := s.Execute(t.Context(), line); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", line, err)
		}
	}
}

func TestRaisingPinsChangesTheFuture(t *testing.T) {
	s := onBare(t, 2, " LDI @SR,80H\nwait: JNSIAK wait\n OP MOV @A,SIM\n OP MOV @NON,DR\n JMP wait\n ORG 100H\n OP INC ACCB RET")
	s.do("step 10", "set si = 77", "raise siak", "step 2", "assert a == 77 && !siak")
	s.do("watch dr")
	s.expect("continue", "to 1234h", "by the host")
	s.do("raise int", "step 3", "assert b == 1", "reverse-step 4", "assert b == 0", "step 4", "assert b == 1")
}

func TestTheBareChipIsProfiledBySample(t *testing.T) {
	reply := strings.Join(strings.Fields(onBare(t, 2, firmware.FIR()).do("profile")), " ")
	for _, row := range []string{"for each sample", "input 5 5.0 5", "filter 31 31.0 31", "all 39 39.0 39"} {
		if !strings.Contains(reply, row) {
			t.Errorf("no %q in %s", row, reply)
		}
	}
}

func TestALogicAnalyserCanReadTheSerialPins(t *testing.T) {
	s, path := onBare(t, 40, "wait: JNSIAK wait\n OP MOV @SOM,SIM\n JMP wait"), filepath.Join(t.TempDir(), "pins.vcd")
	s.do("goto frame 30", "trace "+path+" 1")
	dump, _ := os.ReadFile(path)
	names, level, bits := map[string]string{}, map[string]byte{}, map[string]string{}
	for line := range strings.Lines(string(dump)) {
		switch f := strings.Fields(line); {
		case f[0] == "$var":
			names[f[3]] = f[4]
		case line[0] == '0' || line[0] == '1':
			name := names[f[0][1:]]
			if name == "SCK" && level[name] == '0' && line[0] == '1' {
				bits["SI"], bits["SO"] = bits["SI"]+string(level["SI"]), bits["SO"]+string(level["SO"])
			}
			level[name] = line[0]
		}
	}
	// The trace starts a bit into the frame: SI with the second sample, SO with the rest of a word.
	for i := range 100 {
		in, _ := strconv.ParseUint(bits["SI"][16*i:][:16], 2, 16)
		out, _ := strconv.ParseUint(bits["SO"][15+16*i:][:16], 2, 16)
		if n := 30*hw.FrameSamples + i; int16(in) != demoSample(n+1) || int16(out) != demoSample(n) {
			t.Fatalf("word %d: SI %04X, SO %04X", i, in, out)
		}
	}
}
