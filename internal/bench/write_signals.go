package bench

import (
	"context"
	"slices"
	"strings"

	"lab7720/internal/bench/signal"
)

// RunWriting is Run that also writes Options.Signals. If the run ends early, none is written.
func (b *Bench) RunWriting(ctx context.Context, each func(*Row) error) error {
	if len(b.options.Signals) == 0 {
		return b.Run(ctx, each)
	}
	files, err := b.referee.findSignals(b.options.Signals)
	if err != nil {
		return err
	}
	outputs, err := signal.Create(files, &b.about.Target, b.options.Output, b.options.Tell)
	if err != nil {
		return err
	}
	defer outputs.Abort()
	b.referee.replayMarks()
	err = b.Run(ctx, func(row *Row) error {
		if err := outputs.Add(&row.Result); err != nil {
			return err
		}
		return each(row)
	})
	if b.endedEarly {
		if paths := slices.DeleteFunc(signal.Paths(files), func(path string) bool { return path == "-" }); len(paths) > 0 {
			b.options.Tell("not written, since the run ended early: " + strings.Join(paths, ", "))
		}
		return err
	}
	if failure := outputs.Commit(); failure != nil {
		return failure
	}
	return err
}
