package logs

import (
	"context"
	"errors"
	"fmt"

	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/loader"
	"lab7720/internal/debugger/timeline"
	"lab7720/internal/sys/ring"
	"lab7720/sessions"
)

// sentDifference names the port whose words differ between two of the bare chip's results.
func sentDifference(a, b hw.Checksums) string {
	switch {
	case a.SO != b.SO:
		return hw.SignalSO
	case a.DR != b.DR:
		return hw.SignalDR
	}
	return ""
}

// sentDifferently finds the first word that differs, where both details are to be had.
func sentDifferently(signal string, left, right *hw.Detail) string {
	a, b := left.Values(signal), right.Values(signal)
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return fmt.Sprintf("%s[%d] %d against %d", signal, i, a[i], b[i])
		}
	}
	if len(a) != len(b) && left != nil && right != nil {
		return fmt.Sprintf("%s has %d values against %d", signal, len(a), len(b))
	}
	return "the values of " + signal + " differ"
}

// detailOf runs a log's board through a frame again. It returns nil if it cannot.
func detailOf(ctx context.Context, log *sessions.Log, frame int64) *hw.Detail {
	return (&Replay{log: log, details: make(ring.Ring[*hw.Detail], recentFrames)}).detail(ctx, frame)
}

// repeatOutput runs other firmware on a bare chip's log. It must send the same words.
func repeatOutput(log *sessions.Log, files loader.Files) (rerun, error) {
	files.Logged = Firmware(log)
	if files.Logged.Bare == nil {
		return nil, errors.New("its rate and host data are lost with its firmware")
	} else if !files.Bare() {
		return nil, errors.New("it is of the bare chip, and that firmware is for the pitch board")
	}
	firmware, err := files.Load()
	if err != nil {
		return nil, err
	}
	first, _ := log.AudioSpan()
	archive := NewArchive(log)
	board, err := timeline.New(firmware, archive, timeline.ShortHistory)
	if err != nil {
		return nil, err
	}
	var latest *hw.Detail
	board.Pull = func(ctx context.Context) error {
		batch, err := board.Next(ctx)
		for _, result := range batch.Results {
			latest = result.Detail
		}
		return err
	}
	explained := false
	return func(ctx context.Context, row *sessions.Row, a *check.Agreement) error {
		again, err := board.Result(ctx, row.Frame-first)
		if archive.lacksAudioFor(row.Frame) || !board.Has(row.Frame-first) {
			a.Skip(check.NoAudio)
			return err
		}
		text := sentDifference(row.Sent, again.Sent)
		if text != "" && !explained {
			text, explained = sentDifferently(text, detailOf(ctx, log, row.Frame), latest), true
		}
		a.Add(row.Frame, text)
		a.AddTrouble(row.Frame, &again)
		return err
	}, nil
}
