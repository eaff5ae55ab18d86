package bench

import (
	"cmp"
	"context"
	"fmt"
	"iter"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/debugger/timeline"
	"lab7720/sessions"
)

// Agreement is the outcome of holding two runs against each other.
type Agreement struct {
	Compared, Skipped int64
	Differing         Tally
	First             string // how the first differing frame differs
}

func (a *Agreement) add(frame int64, difference string) {
	a.Compared++
	if a.Differing.add(difference != "", frame); a.First == "" {
		a.First = difference
	}
}

// difference names the first field in which two results differ, with both values.
func difference(a, b hw.Result, cycles bool) string {
	switch {
	case a.RawPeriod != b.RawPeriod:
		return fmt.Sprintf("raw_period %d against %d", a.RawPeriod, b.RawPeriod)
	case a.Period != b.Period:
		return fmt.Sprintf("period %d against %d", a.Period, b.Period)
	case a.Hz != b.Hz:
		return fmt.Sprintf("f0_hz %g against %g", a.Hz, b.Hz)
	case cycles && a.Cycles != b.Cycles:
		return fmt.Sprintf("cycles %d against %d", a.Cycles, b.Cycles)
	case cycles && a.Fault != b.Fault:
		return fmt.Sprintf("fault %q against %q", a.Fault, b.Fault)
	}
	return ""
}

// Verify runs a log's audio through the emulator again. A log of the emulator
// runs its own firmware and the user's changes, and must agree to the cycle.
// With other firmware, or for a real device, only the periods must.
func Verify(ctx context.Context, log *sessions.Log, files FirmwareFiles, progress func(frame int64)) (a Agreement, err error) {
	archive := NewArchive(log)
	first, end := archive.Span()
	if first == end {
		return a, fmt.Errorf("it holds no audio to run again")
	}
	exact, offset := log.Emulated() && files == FirmwareFiles{}, int64(0)
	var board *timeline.Timeline
	if exact {
		board, err = timeline.FromArchive(archive, 0, timeline.ShortHistory)
	} else {
		var firmware emu7720.Firmware
		if firmware, err = files.Load(); err == nil {
			board, err = timeline.New(firmware, archive, timeline.ShortHistory)
		}
		offset = first
	}
	if err != nil {
		return a, err
	}
	for row, err := range log.Rows() {
		var again hw.Result
		if err == nil {
			again, err = board.Result(ctx, row.Frame-offset)
		}
		if err != nil || ctx.Err() != nil {
			return a, cmp.Or(err, ctx.Err())
		}
		progress(row.Frame)
		blind := row.Frame >= archive.blindFrom && row.Frame < archive.blindUntil
		if again.Cycles == 0 || exact && blind || !exact && !row.Checked { // it lacks audio that the device had
			a.Skipped++
			continue
		}
		if !exact && row.Cycles == 0 && row.RawPeriod == row.ExpectedRaw { // the device may have sent only its pitch
			again.RawPeriod, again.Hz = row.RawPeriod, row.Hz
		}
		a.add(row.Frame, difference(row.Result, again, exact))
	}
	return a, nil
}

// Diff holds two logs against each other, frame by frame. Frames that only one
// has count as differing. audio is the first frame that they heard differently, or -1.
func Diff(ctx context.Context, left, right *sessions.Log, cycles bool) (a Agreement, audio int64, err error) {
	nextLeft, stopLeft := iter.Pull2(left.Rows())
	defer stopLeft()
	nextRight, stopRight := iter.Pull2(right.Rows())
	defer stopRight()
	l, leftErr, hasLeft := nextLeft()
	r, rightErr, hasRight := nextRight()
	for (hasLeft || hasRight) && leftErr == nil && rightErr == nil && ctx.Err() == nil {
		takeLeft, takeRight := hasLeft && (!hasRight || l.Frame <= r.Frame), hasRight && (!hasLeft || r.Frame <= l.Frame)
		switch {
		case !takeRight:
			a.add(l.Frame, "only the first log has it")
		case !takeLeft:
			a.add(r.Frame, "only the second log has it")
		default:
			a.add(l.Frame, difference(l.Result, r.Result, cycles && l.Cycles != 0 && r.Cycles != 0))
		}
		if takeLeft {
			l, leftErr, hasLeft = nextLeft()
		}
		if takeRight {
			r, rightErr, hasRight = nextRight()
		}
	}
	audio, err = diffAudio(left, right)
	return a, audio, cmp.Or(leftErr, rightErr, err, ctx.Err())
}

// diffAudio looks at the frames that both logs have.
func diffAudio(left, right *sessions.Log) (int64, error) {
	for from := int64(0); ; {
		l, leftErr := left.ReadAudio(from)
		r, rightErr := right.ReadAudio(from)
		if len(l) == 0 || len(r) == 0 {
			return -1, cmp.Or(leftErr, rightErr)
		}
		from = max(l[0].Frame, r[0].Frame)
		for i := 0; i < min(len(l), len(r)) && l[i].Frame == r[i].Frame; i, from = i+1, from+1 {
			if l[i].Codes != r[i].Codes {
				return from, nil
			}
		}
	}
}
