//go:build linux

package arduino

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"lab7720/algos/siftfixed"
	"lab7720/hw"
	"lab7720/hw/serial"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/export"
	"lab7720/internal/bench/target"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/testkit/testenv"
)

// forEver leaves the only bound on a wait to the test's context.
const forEver = 24 * time.Hour

// waveform is audio without end.
type waveform struct {
	next int
	at   func(n int) float64 // of full scale 1
}

func (w *waveform) ReadFrame(context.Context) (frame hw.Frame, err error) {
	for i := range frame {
		frame[i] = mulaw.Encode(int16(32767 * max(min(w.at(w.next), 1), -1)))
		w.next++
	}
	return frame, nil
}

// extremes changes every so many frames between pulses, noise, tones, squares,
// steps, silence and a swell so smooth that K2 overflows. Every other round is at full scale.
func extremes(frames int) *waveform {
	random := rand.New(rand.NewPCG(7720, 1))
	level, period := 1.0, 57.3
	return &waveform{at: func(n int) float64 {
		const kinds = 7
		piece := n / (frames * hw.FrameSamples)
		if n%(frames*hw.FrameSamples) == 0 && piece >= kinds {
			level, period = math.Exp2(-12*random.Float64()*float64(piece/kinds%2)), 2*math.Exp2(7*random.Float64())
		}
		phase := math.Mod(float64(n), period) / period
		return level * [kinds]float64{
			math.Exp(-6*phase) * math.Cos(phase*period/2), 2*random.Float64() - 1, math.Sin(2 * math.Pi * phase),
			math.Copysign(1, phase-0.5), math.Copysign(1, period-20), 0, 0.64 * math.Pow(math.Abs(math.Sin(math.Pi*float64(n%256-8)/256)), 3),
		}[piece%kinds]
	}}
}

// follower holds a device's results to siftfixed, through the device's resets.
type follower struct {
	*serial.Device
	heard                          map[int64]*hw.Frame
	start                          int64 // the frame at which the device last started
	model                          *siftfixed.Tracker
	marked, voiced, resets, staged int
	worst, overflowed              int
}

func follow(t *testing.T, port string, audio hw.Source) *follower {
	t.Helper()
	device, err := serial.Open(port, serial.Options{Audio: audio, Detail: serial.FullDetail, Patience: forEver})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { device.Close() })
	return &follower{Device: device, heard: map[int64]*hw.Frame{}, model: siftfixed.NewTracker()}
}

func (f *follower) until(t *testing.T, done func() bool) {
	t.Helper()
	for ctx := testenv.Context(t); !done(); {
		batch, err := f.Next(ctx)
		if err != nil || f.Status().State == serial.Unplugged {
			t.Fatalf("%v, with %+v", err, f.Status())
		}
		for _, audio := range batch.Audio {
			f.heard[audio.Frame] = &audio.Codes
		}
		for _, event := range batch.Events {
			if event.Kind == hw.EventRestart {
				f.start, f.resets = event.Frame, f.resets+1
			}
		}
		for _, result := range batch.Results {
			f.check(t, result)
		}
	}
}

func (f *follower) check(t *testing.T, result hw.Result) {
	t.Helper()
	if result.Frame == f.start {
		f.model = siftfixed.NewTracker()
	}
	raw, _ := f.model.Push((*[hw.FrameSamples]byte)(f.heard[result.Frame]))
	ahead, smoothed := *f.model, 0
	for frame := range int64(siftfixed.Delay) {
		_, smoothed = ahead.Push((*[hw.FrameSamples]byte)(f.heard[result.Frame+1+frame]))
	}
	if result.RawPeriod != raw || result.Period != smoothed {
		t.Fatalf("want the periods %d and %d, got %+v", raw, smoothed, result)
	}
	f.worst = max(f.worst, result.Cycles)
	if result.Voiced() {
		f.voiced++
	}
	if raw == siftfixed.Overflowed {
		f.overflowed++
	}
	if result.Detail == nil {
		return
	}
	f.staged++
	sum := 0
	for _, stage := range result.Detail.Stages {
		sum += stage.Cycles
	}
	if sum != result.Cycles || sum == 0 {
		t.Fatalf("frame %d took %d cycles, in the stages %v", result.Frame, result.Cycles, result.Detail.Stages)
	}
	if len(result.Detail.Marks) == 0 { // on a busy machine an answer can be taken for lost
		return
	}
	f.marked++
	var marks []hw.Mark
	for _, stage := range f.model.Stages() {
		marks = append(marks, hw.Mark{Name: stage.Name, Values: stage.Values})
	}
	if !reflect.DeepEqual(result.Detail.Marks, marks) {
		t.Fatalf("frame %d:\nwant %v\ngot  %v", result.Frame, marks, result.Detail.Marks)
	}
}

func TestSiftEqualsItsModelWithNoUndefinedBehaviour(t *testing.T) {
	t.Parallel()
	port, _ := plug(t, buildNativeSift(t, writeLibrary(t)))
	f := follow(t, port, extremes(5))
	f.until(t, func() bool { return f.marked >= 1500 })
	if f.voiced < 150 || f.voiced > 1350 || f.overflowed == 0 {
		t.Errorf("%d frames are voiced and %d overflow, so the audio tries too little", f.voiced, f.overflowed)
	}
}

func TestSiftCallsNoLibrary(t *testing.T) {
	t.Parallel()
	compile(t, "gcc", sources(writeLibrary(t)), []string{"-std=c99", "-Os", "-ffreestanding", "-fno-stack-protector", "-nostdlib",
		"-shared", "-fPIC", "-Wl,--no-undefined"})
}

// The cycles are the simulated processor's, whatever this machine's speed.
func TestSiftIsRightAndInTimeOnAMegaAndAfterItsReset(t *testing.T) {
	t.Parallel()
	port, simulator := mega.simulate(t, "Sift")
	f := follow(t, port, extremes(2))
	f.until(t, func() bool { return f.marked >= 14 && f.overflowed > 0 })
	if err := simulator.Signal(syscall.SIGUSR1); err != nil {
		t.Fatal(err)
	}
	f.until(t, func() bool { return f.resets > 0 })
	before := f.marked
	f.until(t, func() bool { return f.marked > before })
	if timing := f.Info().Timing; timing.ClockHz != 16e6 || timing.Budget != 256000 || f.worst > timing.Budget || f.voiced == 0 {
		t.Errorf("the worst frame took %d cycles of %+v, and %d are voiced", f.worst, timing, f.voiced)
	}
	if _, remarks := f.Traffic(); !slices.ContainsFunc(remarks, func(r serial.Traffic) bool { return strings.Contains(r.Text, "boot loader") }) {
		t.Errorf("no boot loader was met: %+v", remarks)
	}
}

func TestSiftIsRightInPlainCWithSixteenBitInt(t *testing.T) {
	t.Parallel()
	port, _ := board{mega.mcu, mega.variant, ""}.simulate(t, "Sift", "-DLAB7720_PLAIN_C")
	f := follow(t, port, extremes(2))
	f.until(t, func() bool { return f.marked >= 14 && f.overflowed > 0 })
}

func TestTheSmallExampleFindsThePitchOnAnUno(t *testing.T) {
	t.Parallel()
	port, _ := uno.simulate(t, "OwnDetector")
	f := follow(t, port, &waveform{at: func(n int) float64 { return math.Sin(2*math.Pi*float64(n)/40) / 4 }})
	var periods []int
	for ctx := testenv.Context(t); len(periods) < 8; {
		batch, err := f.Next(ctx)
		if err != nil {
			t.Fatal(err)
		}
		for _, result := range batch.Results {
			periods = append(periods, result.Period)
		}
	}
	if !slices.Equal(slices.Compact(slices.Clone(periods[1:])), []int{40}) {
		t.Errorf("200 Hz gives the periods %v", periods)
	}
}

func TestAStreamHoldsOnlyTheDetailThatItsLineHasRoomFor(t *testing.T) {
	t.Parallel()
	program := buildNative(t, writeLibrary(t), "testdata/stream.c")
	for baud, want := range map[string]struct{ stages, signals bool }{"0": {}, "115200": {}, "230400": {true, false}, "1000000": {true, true}} {
		port, _ := plug(t, program, baud)
		f := follow(t, port, nil)
		f.until(t, func() bool { return f.voiced >= 10 })
		if f.staged > 0 != want.stages || f.marked > 0 != want.signals {
			t.Errorf("at %s baud, %d frames have stages and %d signals", baud, f.staged, f.marked)
		}
	}
}

// verdictOn runs the start of the demo as compare does.
func verdictOn(t *testing.T, program string) (check.Outcome, string) {
	t.Helper()
	port, _ := plug(t, program)
	b, err := bench.Open(bench.Options{Port: target.PortOptions{Name: port, Options: serial.Options{Patience: forEver}}, Check: true, Detail: true, Frames: 40})
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	if err := b.Run(testenv.Context(t), func(*bench.Row) error { return nil }); err != nil {
		t.Fatal(err)
	}
	verdict := b.Verdict()
	return verdict.Outcome, strings.Join(export.VerdictLines(&verdict), "\n")
}

func TestTheVerdictNamesWhatIsWrongWithAPort(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		file, old, planted, flag string
		outcome                  check.Outcome
		want                     string
	}{
		"nothing":          {outcome: check.Pass, want: "took 11200 of 256000 cycles"},
		"a window's value": {file: "lab7720_sift.c", old: "24776", planted: "27476", outcome: check.Fail, want: "windowed[20] is"},
		"a lost signal":    {file: "lab7720_sift_device.c", old: "SIGNAL(k2, 2)", planted: "SIGNAL(k2, 3)", flag: "-DMICROS_PER_READ=2300", outcome: check.Fail, want: "k2 has 0 values"},
		"a name":           {file: "lab7720_sift_device.c", old: ",residual,", planted: ",residue,", outcome: check.Incomplete, want: "misspelt"},
		"its speed":        {flag: "-DMICROS_PER_READ=2300", outcome: check.Fail, want: "late: the worst frame, 0, took 257600 of 256000 cycles"},
	} {
		library := writeLibrary(t)
		if c.file != "" {
			path := filepath.Join(library, c.file)
			text, _ := os.ReadFile(path)
			if strings.Count(string(text), c.old) != 1 || os.WriteFile(path, []byte(strings.Replace(string(text), c.old, c.planted, 1)), 0o666) != nil {
				t.Fatalf("%s: cannot replace %q", name, c.old)
			}
		}
		outcome, report := verdictOn(t, buildNativeSift(t, library, strings.Fields(c.flag)...))
		if outcome != c.outcome || !strings.Contains(report, c.want) {
			t.Errorf("%s: want %s and %q, got\n%s", name, c.outcome, c.want, report)
		}
	}
}
