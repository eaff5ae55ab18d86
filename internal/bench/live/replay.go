package live

import (
	"context"

	"lab7720/internal/bench/logs"
	"lab7720/sessions"
)

// How many rows a replay keeps loaded around the frame being looked at.
const (
	loadBefore   = 320
	loadAfter    = 100
	detailBefore = 48
)

func (l *Live) startReplay(log *sessions.Log) {
	first, _ := log.Span()
	l.status.Now, l.detailFrom = first-1, first
	l.fail(l.bench.SkipTo(first, first))
	if l.status.Reference != logs.Reference(log) && l.options.Reference != "" {
		return // the log's own checks are not wanted
	}
	go func() {
		if totals, err := logs.Totals(log); err == nil { // else the rows seen so far stand in
			l.update(func() { l.logTotals = totals })
		}
	}()
}

// Visit says which frame is being looked at, so that a replay loads the rows around it.
func (l *Live) Visit(frame int64) {
	if _, replayed := l.bench.Log(); replayed {
		l.steer(func() { l.wanted, l.visiting = max(frame, 0), true })
	}
}

// outOfReach reports whether a replay must drop its rows to load a frame's.
func (l *Live) outOfReach(frame, first int64) bool {
	released, needsDetail := l.bench.Released(), max(frame-detailBefore/2, first)
	return needsDetail < max(l.detailFrom, released-detailFrames) || frame > released+loadBefore
}

// wouldUnloadVisit reports whether loading a frame of a replay would drop the rows
// being looked at. The playhead then passes it unloaded.
func (l *Live) wouldUnloadVisit(frame int64) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	first, _ := l.span()
	return l.visiting && l.outOfReach(frame, first)
}

// load makes sure that a frame's row is there and, in a replay, those around it.
func (l *Live) load(ctx context.Context, frame int64) error {
	b := l.bench
	log, replayed := b.Log()
	if !replayed {
		return b.RunPast(ctx, frame)
	}
	first, _ := log.Span()
	if l.outOfReach(frame, first) {
		l.detailFrom = max(frame-detailBefore, first)
		l.update(func() { l.history.clear(b.About()) })
		if err := b.SkipTo(max(frame-loadBefore, first), l.detailFrom); err != nil {
			return err
		}
	}
	return b.RunPast(ctx, frame+loadAfter)
}
