package bench

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/frontend"
	"lab7720/sessions"
)

func start(t testing.TB, options Options, speed Speed) *Live {
	t.Helper()
	live, err := Start(options, speed)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = live.Close() })
	return live
}

func await(t testing.TB, live *Live, wanted func(Status) bool) Status {
	t.Helper()
	for timeout := time.After(5 * time.Minute); ; {
		if status := live.Status(); wanted(status) {
			return status
		} else if status.Err != nil {
			t.Fatal(status.Err)
		}
		select {
		case <-live.Changed():
		case <-timeout:
			t.Fatalf("stuck at %+v", live.Status().Debug.Transcript)
		}
	}
}

func ended(s Status) bool { return s.Ended }

// record runs a bench headless into a log.
func record(t testing.TB, options Options) string {
	t.Helper()
	options.Record = filepath.Join(t.TempDir(), "test.lab")
	bench, err := Open(options)
	if err == nil {
		err = bench.Run(context.Background(), func(*Row) error { return nil })
	}
	if err != nil || bench.Close() != nil {
		t.Fatal(err)
	}
	return options.Record
}

// demoRounds is the demo, over and over, as a mu-law stream.
func demoRounds(rounds int) Options {
	samples, rate, _ := synth.Demo()
	codes := bytes.Repeat(frontend.New(rate).Push(samples), rounds)
	return Options{Audio: "-", AudioOptions: audio.Options{RawFormat: "ulaw", Stdin: bytes.NewReader(codes)}}
}

func TestAChangeInThePastReplacesRowsAndTotals(t *testing.T) {
	live := start(t, Options{Frames: 100, References: []string{"sift"}}, FlatOut)
	await(t, live, ended)
	for _, line := range []string{"goto frame 70", "goto mark residual 5", "set a = 1"} {
		live.Command(line)
	}
	await(t, live, func(s Status) bool { return s.Mismatches.Count > 0 && s.Debug.Busy == "" })
	live.SetPaused(false)
	status := await(t, live, ended)
	d := status.FirstMismatch.Divergence
	if status.Frames != 100 || status.Scores.Target.Frames != 100 || status.Mismatches.First != 70 || d.Stage != "residual" || d.Index != 5 || d.Got != 1 {
		t.Errorf("totals %+v, divergence %+v", status.Totals, d)
	}
	if rows := live.Rows(nil, 0, 999); len(rows) != 100 || rows[80].References[0] == 0 || rows[80].Mismatch() {
		t.Errorf("%d rows; frame 80 is %+v", len(rows), rows[80].Row)
	}
}

func TestPlayStopsAtBreakpoints(t *testing.T) {
	live := start(t, Options{}, Slowest)
	live.Command("break result if frame == 30")
	await(t, live, func(s Status) bool { return s.Debug.View != nil })
	live.SetSpeed(FlatOut)
	live.SetPaused(false)
	status := await(t, live, func(s Status) bool { return s.Debug.Stops == 1 && s.Debug.View.State.Frame() == 30 })
	if !status.Paused || status.Now != 30 || status.Last < 30 {
		t.Errorf("stopped at %d of %d", status.Now, status.Last)
	}
}

func TestAReplayLoadsAnyFrameWithItsDetail(t *testing.T) {
	path := record(t, demoRounds(3))
	direct := start(t, demoRounds(3), FlatOut)
	last := await(t, direct, ended).Last
	live := start(t, Options{Audio: path}, Slowest)
	live.SetPaused(true)
	for _, frame := range []int64{1500, 3, last, 700, 690} {
		live.Visit(frame)
		await(t, live, func(Status) bool {
			rows := live.Rows(nil, frame, frame)
			return len(rows) == 1 && len(rows[0].Detail.Values("acf")) > 0
		})
		got, want := live.Rows(nil, frame, frame)[0], direct.Rows(nil, frame, frame)[0]
		if got.Audio != want.Audio || got.Cycles != want.Cycles || !got.Checked || !slices.Equal(got.Detail.Values("acf"), want.Detail.Values("acf")) {
			t.Errorf("frame %d is %+v, want %+v", frame, got.Row, want.Row)
		}
	}
	await(t, live, func(s Status) bool { return s.Frames == last+1 && s.Last == last })
}

func TestRecordingLateKeepsTheRunSoFar(t *testing.T) {
	path, done := filepath.Join(t.TempDir(), "late.lab"), make(chan error, 1)
	live := start(t, Options{Frames: 300}, FlatOut)
	await(t, live, ended)
	live.Record(path, func(err error) { done <- err })
	if err := <-done; err != nil || live.Close() != nil {
		t.Fatal(err)
	}
	log, err := sessions.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	if a, err := Verify(context.Background(), log, FirmwareFiles{}, func(int64) {}); err != nil || a != (Agreement{Compared: 300}) || len(log.Damage()) > 0 {
		t.Errorf("got %+v, %v", a, err)
	}
}

func TestClosingDoesNotWaitForAStalledPipe(t *testing.T) {
	reader, writer, _ := os.Pipe()
	defer writer.Close()
	_, _ = writer.Write(make([]byte, 4000))
	live := start(t, Options{Audio: "-", AudioOptions: audio.Options{RawFormat: "ulaw", Stdin: reader}}, FlatOut)
	await(t, live, func(s Status) bool { return s.Last > 5 })
	live.Command("goto frame 1000")
	await(t, live, func(s Status) bool { return s.Debug.Busy != "" })
	if err := live.Close(); err != nil {
		t.Error(err)
	}
}

// gappy passes on a target's batches, but for those of some frames.
type gappy struct {
	hw.Target
	from, to int64
}

func (g gappy) Next(ctx context.Context) (hw.Batch, error) {
	batch, err := g.Target.Next(ctx)
	batch.Audio = slices.DeleteFunc(batch.Audio, func(a hw.Audio) bool { return a.Frame >= g.from && a.Frame < g.to })
	batch.Results = slices.DeleteFunc(batch.Results, func(r hw.Result) bool { return r.Frame >= g.from && r.Frame < g.to })
	return batch, err
}

func TestAGapInADevicesAudioCausesNoFalseMismatch(t *testing.T) {
	options := demoRounds(2)
	options.Check, options.References, options.Output = true, []string{"viterbi"}, io.Discard
	bench, err := Open(options)
	if err != nil {
		t.Fatal(err)
	}
	defer bench.Close()
	bench.target = gappy{bench.target, 100, 250}
	c, err := bench.Compare(context.Background(), func(*Row) error { return nil })
	if err != nil || c.Differs() || c.Frames != 1125-150 || c.Checked != c.Frames-3-settleFrames || c.Methods[0].Score.FFE() > 3 {
		t.Errorf("got %+v, FFE %v, %v", c.Totals, c.Methods[0].Score.FFE(), err)
	}
}

// The frame is the slowest to reach: just before a checkpoint.
func BenchmarkOpenAndSeekAnHour(b *testing.B) {
	const frame = 800*logSpacing + detailBefore - 1
	path := record(b, demoRounds(400))
	info, _ := os.Stat(path)
	for b.Loop() {
		live := start(b, Options{Audio: path, References: []string{"viterbi", "tracer"}}, Slowest)
		live.SetPaused(true)
		live.Visit(frame)
		await(b, live, func(Status) bool { return len(live.Rows(nil, frame, frame)) == 1 })
		b.StopTimer()
		_ = live.Close()
		b.StartTimer()
	}
	b.ReportMetric(float64(info.Size())/1e6, "MB")
}
