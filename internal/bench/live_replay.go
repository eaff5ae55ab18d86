package bench

import "context"

// How many rows a replay keeps loaded around the frame being looked at.
const (
	loadBefore   = 320
	loadAfter    = 100
	detailBefore = 48
)

func (l *Live) startReplay() {
	log := l.bench.replay.log
	first, _ := log.Span()
	l.status.Now, l.detailFrom = first-1, first
	l.fail(l.bench.seek(first, first))
	go func() {
		if totals, err := LogTotals(log); err == nil { // else the rows seen so far stand in
			l.update(func() { l.logTotals = &totals })
		}
	}()
}

// Visit says which frame is being looked at, so that a replay loads the rows around it.
func (l *Live) Visit(frame int64) {
	if l.bench.replay != nil {
		l.steer(func() { l.wanted = max(frame, 0) })
	}
}

// load makes sure that a frame's row is there and, in a replay, those around it.
func (l *Live) load(ctx context.Context, frame int64) error {
	b := l.bench
	if b.replay == nil {
		return b.runPast(ctx, frame)
	}
	first, _ := b.replay.log.Span()
	needsDetail := max(frame-detailBefore/2, first)
	if needsDetail < max(l.detailFrom, b.released-detailFrames) || frame > b.released+loadBefore {
		l.detailFrom = max(frame-detailBefore, first)
		l.update(func() {
			l.history.forgotten = sums{}
			l.history.cut(0)
		})
		if err := b.seek(max(frame-loadBefore, first), l.detailFrom); err != nil {
			return err
		}
	}
	return b.runPast(ctx, frame+loadAfter)
}
