package emu7720_test

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/firmware"
)

// samples is a source, and a tape that starts where it does.
type samples []int16

func (s *samples) PCM(frame int64) *hw.PCM {
	if frame*hw.FrameSamples >= int64(len(*s)) {
		return nil
	}
	pcm := new(hw.PCM)
	pcm.Count = copy(pcm.Samples[:], (*s)[frame*hw.FrameSamples:])
	return pcm
}

func (s *samples) ReadPCM(context.Context) (*hw.PCM, error) {
	pcm := s.PCM(0)
	if pcm == nil {
		return nil, io.EOF
	}
	*s = (*s)[pcm.Count:]
	return pcm, nil
}

func (s *samples) Sample(int64) byte                           { panic("the bare chip has no codec") }
func (s *samples) ReadFrame(context.Context) (hw.Frame, error) { panic("the bare chip has no codec") }

func noise(n int) samples {
	random, s := rand.New(rand.NewPCG(7, 720)), make(samples, n)
	for i := range s {
		s[i] = int16(random.Uint32())
	}
	return s
}

type bareRun struct {
	signals         map[string][]int16
	overruns, worst int
	faults          string
}

func runBare(t *testing.T, source string, setup emu7720.Bare, input samples) bareRun {
	t.Helper()
	frames, r := (len(input)+hw.FrameSamples-1)/hw.FrameSamples, bareRun{signals: map[string][]int16{}}
	target, err := emu7720.NewTarget(emu7720.OnBare(assemble(t, asm.DSP, source), setup), &input, emu7720.Options{Detail: true})
	for err == nil {
		var batch hw.Batch
		batch, err = target.Next(t.Context())
		for _, result := range batch.Results {
			for _, mark := range result.Detail.Marks {
				r.signals[mark.Name] = append(r.signals[mark.Name], mark.Values...)
			}
			if result.Overrun {
				r.overruns++
			}
			frames, r.worst, r.faults = frames-1, max(r.worst, result.Cycles), r.faults+result.Fault
		}
	}
	if err != io.EOF || frames != 0 {
		t.Fatalf("%d results short, then %v", frames, err)
	}
	return r
}

const (
	polling = "wait: JNSIAK wait\n MARK y\n OP MOV @SOM,SIM\n JMP wait"
	// A wait of two words is no work either.
	interrupted = " LDI @SR,80H\nidle: OP\n JMP idle\n ORG 100H\n MARK y\n OP MOV @SOL,SIL\n LDI @SR,80H\n OP RET"
	ramp        = "wait: JSOAK wait\n MARK y\n OP MOV @SOM,A INC ACCA\n JMP wait"
	echo        = "ask: OP MOV @NON,DR\n JRQM $\n OP MOV @A,DRNF\n OP MOV @DR,A\n JRQM $\n JMP ask"
	spin        = " LDI @B,300\nspin: OP DEC ACCB\n JNZB spin\n" // 601 cycles
)

var at8k = emu7720.Bare{Rate: 8000}

func TestEverySampleComesOutOnce(t *testing.T) {
	for source, cycles := range map[string]int{polling: 3, interrupted: 5} {
		for _, rate := range []int{1000, 11025, 125000} {
			for _, n := range []int{1, 127, 128, 129, 700} {
				r := runBare(t, source, emu7720.Bare{Rate: rate}, noise(n))
				if !slices.Equal(r.signals["so"], noise(n)) || len(r.signals["y"]) != n || r.overruns > 0 || r.faults != "" || r.worst != cycles {
					t.Errorf("%d samples at %d Hz: %d of so, %d overruns, %d cycles %s\n%s", n, rate, len(r.signals["so"]), r.overruns, r.worst, r.faults, source)
				}
			}
		}
	}
}

func TestEightBitSerialPortsCarryTheHighByte(t *testing.T) {
	if got := runBare(t, " LDI @SR,300H\n"+polling, at8k, samples{0x1234, -2}).signals["so"]; !slices.Equal(got, []int16{0x1200, -0x100}) {
		t.Errorf("got %x", got)
	}
}

func TestAGeneratorGivesAWordForEachSample(t *testing.T) {
	r := runBare(t, ramp, at8k, make(samples, 256))
	if so := r.signals["so"]; len(so) != 256 || so[255] != 255 || !slices.Equal(so, r.signals["y"]) || r.overruns > 0 {
		t.Errorf("%d overruns, so %v", r.overruns, so)
	}
}

func TestASlowProgramOverrunsAndShowsWhatItNeeds(t *testing.T) {
	for source, cycles := range map[string]int{
		strings.Replace(polling, " JMP", spin+" JMP", 1):                                  605, // the first count takes in the wait twice
		strings.Replace(ramp, " JMP", spin+" JMP", 1):                                     605,
		" LDI @SR,80H\n JMP $\n ORG 100H\n LDI @SOM,1\n" + spin + " LDI @SR,80H\n OP RET": 606,
	} {
		if r := runBare(t, source, at8k, noise(256)); r.overruns != 2 || r.worst != cycles {
			t.Errorf("%d overruns, %d cycles\n%s", r.overruns, r.worst, source)
		}
		if r := runBare(t, source, emu7720.Bare{Rate: 6500}, noise(256)); r.overruns != 0 {
			t.Errorf("%d overruns with time enough\n%s", r.overruns, source)
		}
	}
}

func TestTheHostFeedsAndCollectsDR(t *testing.T) {
	data, narrow := []byte{0x34, 0x12, 0x7F, 0}, " LDI @SR,400H\n"
	for _, c := range []struct {
		prefix, fault string
		setup         emu7720.Bare
		want          []int16
	}{
		{"", "", emu7720.Bare{HostData: data}, []int16{0x1234, 0x7F}},
		{narrow, "", emu7720.Bare{HostData: data}, []int16{0x34, 0x12, 0x7F, 0}},
		{narrow, "does not fit", emu7720.Bare{HostData: data, HostNumbers: true}, []int16{0x34, 0x7F}},
		{"", "middle of a 16-bit word", emu7720.Bare{HostData: data[:3]}, []int16{0x1234}},
		{"", "waits at 001h for the host", emu7720.Bare{}, nil},
	} {
		c.setup.Rate = 8000
		r := runBare(t, c.prefix+echo, c.setup, make(samples, 128))
		if !slices.Equal(r.signals["dr"], c.want) || !strings.Contains(r.faults, c.fault) || (r.faults == "") != (c.fault == "") || r.overruns > 0 {
			t.Errorf("%+v: dr %x, %d overruns, faults %q", c, r.signals["dr"], r.overruns, r.faults)
		}
	}
}

func TestAStuckOrHastyProgramIsExplained(t *testing.T) {
	for source, fault := range map[string]string{
		strings.Replace(interrupted, "80H", "0", 1): "interrupts disabled",
		"again: LDI @SOM,1\n JMP again":             "overwritten before it was sent",
	} {
		if r := runBare(t, source, at8k, noise(128)); r.overruns != 1 || !strings.Contains(r.faults, fault) {
			t.Errorf("%d overruns, faults %q\n%s", r.overruns, r.faults, source)
		}
	}
	if fault := run(t, withDSP(t, polling), vowel(0.02), emu7720.Options{})[0].Fault; !strings.Contains(fault, "serial input") {
		t.Errorf("on the pitch board: %q", fault)
	}
}

func TestTheBareChipRunsAsItSteps(t *testing.T) {
	switching := "wait: JNSIAK wait\n OP MOV @SOM,SIM\n" + strings.Replace(spin, "300", "9", 1) + " OP MOV @SR,SIM\n JMP wait\n ORG 100H\n OP RET"
	random, tape := rand.New(rand.NewPCG(1, 2)), noise(400)
	for _, source := range []string{polling, interrupted, ramp, echo, switching, firmware.FIR()} {
		f := emu7720.OnBare(assemble(t, asm.DSP, source), emu7720.Bare{Rate: 44100, HostData: []byte("twelve bytes")})
		stepped, _ := emu7720.NewBoard(f, &tape, emu7720.Options{Detail: true})
		ran, _ := emu7720.NewBoard(f, &tape, emu7720.Options{Detail: true})
		for end := emu7720.Moment(0); end < ran.Pace().FrameStart(4); end += emu7720.Moment(random.IntN(1500)) {
			for stepped.Now() < end {
				stepped.Step()
			}
			ran.RunUntil(end)
			if stepped.State() != ran.State() {
				t.Fatalf("at %d:\n%+v\n%+v\n%s", end, stepped.Chips, ran.Chips, source)
			}
		}
		state, back := ran.State(), new(emu7720.State)
		saved, _ := state.MarshalBinary()
		if err := back.UnmarshalBinary(saved); err != nil || back.Chips != state.Chips {
			t.Errorf("the saved state does not come back: %v", err)
		}
	}
}

func TestFIREqualsItsFormula(t *testing.T) {
	h, x := []int{-11, -27, -47, 0, 198, 540, 882, 1026, 882, 540, 198, 0, -47, -27, -11}, noise(1000)
	for i := range 200 { // a square wave at full scale, which must clip
		x[i] = int16(0x7FFF + i/20%2)
	}
	r := runBare(t, firmware.FIR(), emu7720.Bare{Rate: 48000}, x)
	for n := range x {
		sum := 2048
		for k := 0; k < len(h) && k <= n; k++ {
			sum += h[k] * int(x[n-k])
		}
		if got, want := r.signals["so"][n], min(max(sum>>12, -32768), 32767); int(got) != want {
			t.Fatalf("so[%d] is %d, want %d", n, got, want)
		}
	}
	if r.overruns > 0 {
		t.Errorf("%d overruns", r.overruns)
	}
}
