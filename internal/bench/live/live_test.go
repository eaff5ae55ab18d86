package live

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"lab7720/internal/audio"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/logs"
	"lab7720/internal/dsp/frontend"
	"lab7720/internal/testkit/testenv"
	"lab7720/sessions"
)

func start(t testing.TB, options bench.Options, speed Speed) *Live {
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
	for timeout := testenv.Context(t).Done(); ; {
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
func record(t testing.TB, options bench.Options) string {
	t.Helper()
	options.Record = filepath.Join(t.TempDir(), "test.lab")
	b, err := bench.Open(options)
	if err == nil {
		err = b.Run(context.Background(), func(*bench.Row) error { return nil })
	}
	if err != nil || b.Close() != nil {
		t.Fatal(err)
	}
	return options.Record
}

// demoRounds is the demo, over and over, as a mu-law stream.
func demoRounds(rounds int) bench.Options {
	samples, rate, _ := synth.Demo()
	codes := bytes.Repeat(frontend.New(rate).Push(samples), rounds)
	return bench.Options{Audio: "-", AudioOptions: audio.Options{RawFormat: "ulaw", Stdin: bytes.NewReader(codes)}}
}

func TestAChangeInThePastReplacesRowsAndTotals(t *testing.T) {
	live := start(t, bench.Options{Frames: 100, Detectors: []string{"sift"}}, FlatOut)
	await(t, live, ended)
	for _, line := range []string{"goto frame 70", "goto mark residual 5", "set a = 1"} {
		live.Command(line)
	}
	await(t, live, func(s Status) bool { return s.Verdict.Mismatches.Count > 0 && s.Debug.Busy == "" })
	live.SetPaused(false)
	status := await(t, live, ended)
	d := status.Verdict.FirstMismatch.Divergence
	if status.Verdict.Frames != 100 || status.Scores.Target.Frames != 100 || status.Verdict.Mismatches.First != 70 || d.Stage != "residual" || d.Index != 5 || d.Got != 1 {
		t.Errorf("totals %+v, divergence %+v", status.Verdict, d)
	}
	if rows := live.Rows(nil, 0, 999); len(rows) != 100 || rows[80].Detected[0] == 0 || rows[80].Mismatch() {
		t.Errorf("%d rows; frame 80 is %+v", len(rows), rows[80].Row)
	}
}

func TestPlayStopsAtBreakpoints(t *testing.T) {
	live := start(t, bench.Options{}, Slowest)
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
	live := start(t, bench.Options{Audio: path}, Slowest)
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
	await(t, live, func(s Status) bool { return s.Verdict.Frames == last+1 && s.Last == last })
}

func TestRecordingLateKeepsTheRunSoFar(t *testing.T) {
	path, done := filepath.Join(t.TempDir(), "late.lab"), make(chan error, 1)
	live := start(t, bench.Options{Frames: 300}, FlatOut)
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
	if a, err := logs.Verify(context.Background(), log, loader.Files{}, func(int64) {}); err != nil || a.Outcome != check.Pass || a.Checked != 300 || len(log.Damage()) > 0 {
		t.Errorf("got %+v, %v", a, err)
	}
}

func TestClosingDoesNotWaitForAStalledPipe(t *testing.T) {
	reader, writer, _ := os.Pipe()
	defer writer.Close()
	_, _ = writer.Write(make([]byte, 4000))
	live := start(t, bench.Options{Audio: "-", AudioOptions: audio.Options{RawFormat: "ulaw", Stdin: reader}}, FlatOut)
	await(t, live, func(s Status) bool { return s.Last > 5 })
	live.Command("goto frame 1000")
	await(t, live, func(s Status) bool { return s.Debug.Busy != "" })
	if err := live.Close(); err != nil {
		t.Error(err)
	}
}

// The frame is the slowest to reach: just before a checkpoint.
func BenchmarkOpenAndSeekAnHour(b *testing.B) {
	const frame = 800*logs.CheckpointSpacing + detailBefore - 1
	path := record(b, demoRounds(400))
	info, _ := os.Stat(path)
	for b.Loop() {
		live := start(b, bench.Options{Audio: path, Detectors: []string{"viterbi", "tracer"}}, Slowest)
		live.SetPaused(true)
		live.Visit(frame)
		await(b, live, func(Status) bool { return len(live.Rows(nil, frame, frame)) == 1 })
		b.StopTimer()
		_ = live.Close()
		b.StartTimer()
	}
	b.ReportMetric(float64(info.Size())/1e6, "MB")
}
