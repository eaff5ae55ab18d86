package compareview

import (
	"fmt"
	"math"

	"lab7720/internal/bench/check/latency"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/bench/export"
	"lab7720/internal/bench/live"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// result is the target's score and latency. Searching for a timed target's takes
// too long to be done for every screen.
type result struct {
	score   score.Score
	latency latency.Latency

	live *live.Live
	rows int64 // when it was worked out
}

func (r *result) update(c *view.Console) {
	const staleRows = 30
	status := &c.Status
	age := status.Verdict.Frames - r.rows
	running := !status.Ended && !status.Paused
	if status.Target.Timed && !status.Replay && r.live == c.Live && (age == 0 || running && age > 0 && age < min(staleRows, r.rows/8)) {
		return
	}
	r.live, r.rows = c.Live, status.Verdict.Frames
	r.score, r.latency = status.Scores.Result(true, status.Verdict.Delay)
}

func (r *result) caption(c *view.Console, area screen.Area) {
	switch late := r.latency; {
	case r.score.Frames == 0:
	case late.Unknown:
		area.Caption(screen.Span{Text: "no latency found", Style: screen.Dim})
	case c.Status.Target.Timed || late.Given:
		area.Caption(screen.Span{Text: export.LatencyWords(late), Style: screen.Changed})
	case late.Seconds != 0:
		frames := math.Round(late.Seconds / c.Status.Target.Timing.Seconds(1))
		area.Caption(screen.Span{Text: fmt.Sprintf("the board is %.0f frames late, %.0f ms", frames, 1000*late.Seconds), Style: screen.Changed})
	}
}
