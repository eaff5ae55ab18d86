package logs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

// difference names the first field in which two results differ, with both values.
func difference(a, b hw.Result, cycles bool) string {
	switch {
	case a.RawPeriod != b.RawPeriod:
		return fmt.Sprintf("raw_period %d against %d", a.RawPeriod, b.RawPeriod)
	case a.Period != b.Period:
		return fmt.Sprintf("period %d against %d", a.Period, b.Period)
	case a.Hz != b.Hz:
		return fmt.Sprintf("f0_hz %g against %g", a.Hz, b.Hz)
	case a.Sent != b.Sent:
		return sentDifferently(sentDifference(a.Sent, b.Sent), a.Detail, b.Detail)
	case cycles && a.Cycles != b.Cycles:
		return fmt.Sprintf("cycles %d against %d", a.Cycles, b.Cycles)
	case cycles && withoutAdvice(a.Fault) != withoutAdvice(b.Fault):
		return fmt.Sprintf("fault %q against %q", a.Fault, b.Fault)
	case cycles && a.Overrun != b.Overrun:
		return fmt.Sprintf("overrun %t against %t", a.Overrun, b.Overrun)
	}
	return ""
}

// withoutAdvice leaves out of a fault the explanation of an overrun, which older logs lack.
func withoutAdvice(fault string) string {
	parts := slices.DeleteFunc(strings.Split(fault, "; "), func(part string) bool { return strings.HasSuffix(part, emu7720.UnwiredPort) })
	return strings.Join(parts, "; ")
}

// Verify runs a log's audio through the emulator again. A log of the emulator
// runs its own firmware and the user's changes, and must agree to the cycle.
// With other firmware, or for a real device, only the periods must, or the words
// that the bare chip sends, and the new run must be in time and free of faults.
func Verify(ctx context.Context, log *sessions.Log, files loader.Files, progress func(frame int64)) (check.Verdict, error) {
	if first, end := log.AudioSpan(); first == end {
		return check.Verdict{}, errors.New("it holds no audio to run again")
	}
	start := repeatExactly
	switch {
	case log.Header.Bare && (!log.Emulated() || files.Given()):
		start = func(log *sessions.Log) (rerun, error) { return repeatOutput(log, files) }
	case files.Bare():
		return check.Verdict{}, errors.New("it is of a pitch detector, and that firmware is for the bare chip")
	case !log.Emulated() || files.Given():
		start = func(log *sessions.Log) (rerun, error) { return repeatPeriods(log, files) }
	}
	again, err := start(log)
	if err != nil {
		return check.Verdict{}, err
	}
	a := check.NewAgreement(check.Scope{Reference: "a new run", Timing: Timing(log), Damaged: lacksRecords(log)})
	for row, err := range log.Rows() {
		if err == nil {
			err = again(ctx, &row, a)
		}
		if err != nil || ctx.Err() != nil {
			return a.Verdict(), cmp.Or(err, ctx.Err())
		}
		progress(row.Frame)
	}
	return a.Verdict(), nil
}

// rerun runs as far as a row, and adds it to an agreement.
type rerun func(ctx context.Context, row *sessions.Row, a *check.Agreement) error

func repeatExactly(log *sessions.Log) (rerun, error) {
	archive := NewArchive(log)
	board, err := timeline.FromArchive(archive, 0, timeline.ShortHistory)
	return func(ctx context.Context, row *sessions.Row, a *check.Agreement) error {
		again, err := board.Result(ctx, row.Frame)
		if !board.Has(row.Frame) || archive.lacksAudioFor(row.Frame) {
			a.Skip(check.NoAudio)
		} else {
			a.Add(row.Frame, difference(row.Result, again, true))
		}
		return err
	}, err
}

// periodRun is a board that is powered on wherever the recorded device was.
type periodRun struct {
	log      *sessions.Log
	firmware emu7720.Firmware
	starts   []int64 // those still to come
	start    int64
	archive  *Archive
	board    *timeline.Timeline
	// checked means that the log says which rows had all their audio.
	checked bool
	lines   check.LineCount
}

func repeatPeriods(log *sessions.Log, files loader.Files) (rerun, error) {
	if program, _ := builtin.ByReference(Reference(log)); program != nil && files.DSP == "" && files.DataROM == "" {
		files.DSP = program.Name // the one that the device was checked as
	}
	firmware, err := files.Load()
	if err != nil {
		return nil, err
	}
	first, _ := log.AudioSpan()
	r := &periodRun{log: log, firmware: firmware, checked: Reference(log) != builtin.NoReference && Reference(log) != check.Expected}
	for event, err := range log.Events() {
		if err != nil {
			return nil, err
		}
		if event.Kind == hw.EventRestart && event.Frame > first {
			r.starts = append(r.starts, event.Frame)
		}
	}
	slices.Sort(r.starts)
	return r.add, r.powerOn(first)
}

func (r *periodRun) powerOn(frame int64) (err error) {
	r.start, r.archive = frame, &Archive{log: r.log, next: frame}
	r.board, err = timeline.New(r.firmware, r.archive, timeline.ShortHistory)
	return err
}

func (r *periodRun) add(ctx context.Context, row *sessions.Row, a *check.Agreement) error {
	for ; len(r.starts) > 0 && r.starts[0] <= row.Frame; r.starts = r.starts[1:] {
		if err := r.powerOn(r.starts[0]); err != nil {
			return err
		}
	}
	heard := r.lines.Take(Timing(r.log), &row.Result)
	if _, end := r.log.AudioSpan(); row.Timed && (heard < r.start || heard >= end) { // a late device is heard out
		a.Skip(check.NoAudio)
		return nil
	}
	again, err := r.board.Result(ctx, heard-r.start)
	lacksAudio := r.archive.lacksAudioFor(heard)
	if r.checked {
		lacksAudio = !row.Checked
	}
	if again == (hw.Result{Frame: again.Frame}) || lacksAudio {
		a.Skip(check.NoAudio)
		return err
	}
	if row.Cycles == 0 && (!r.checked || row.RawPeriod == row.ExpectedRaw) { // the device may have sent only its pitch
		again.RawPeriod, again.Hz = row.RawPeriod, row.Hz
	}
	a.Add(row.Frame, difference(row.Result, again, false))
	a.AddTrouble(row.Frame, &again)
	return err
}
