package export

import (
	"fmt"
	"math"

	"lab7720/internal/bench"
	"lab7720/internal/bench/check/latency"
)

func delaySource(l latency.Latency) string {
	switch {
	case l.Given:
		return "given"
	case l.Unknown:
		return "unknown"
	}
	return "found"
}

// LatencyLines says where a comparison's times come from, and how late the target is.
func LatencyLines(c *bench.Comparison) (lines []string) {
	l, timed := c.Latency, c.About.Target.Timed
	if c.About.Clock != "" {
		lines = append(lines, c.About.Clock)
	}
	allows := "which the scores allow for"
	if c.Verdict.Delay != 0 {
		allows = "which the check and the scores allow for"
	}
	delay := fmt.Sprintf("a constant delay of %d frames (%.0f ms)", c.DelayFrames(), 1000*l.Seconds)
	wholeFrames := math.Abs(l.Seconds-c.Verdict.Timing.OrBoard().Seconds(int64(c.DelayFrames()))) < 1e-6
	switch {
	case c.Methods[0].Score.Frames == 0 && c.Verdict.Delay == 0, !timed && l.Seconds == 0:
	case l.Unknown:
		lines = append(lines, "no latency is allowed for: the target's pitch follows "+c.Standard+" at none up to a second; --delay gives one")
	case l.Given && !timed:
		lines = append(lines, fmt.Sprintf("latency %.0f ms as given, %s", 1000*l.Seconds, allows))
	case !timed:
		lines = append(lines, "the target has "+delay+", "+allows)
	default:
		line := LatencyWords(l) + ", " + allows
		if wholeFrames && l.Seconds != 0 && !l.Given {
			line += ": " + delay
		}
		lines = append(lines, line)
	}
	if timed && c.DelayFrames() < -1 && !l.Given {
		lines = append(lines, "it is negative because time begins at the first line, and the device printed none before its first pitch or began late")
	}
	return lines
}

// LatencyWords gives a timed target's latency and jitter.
func LatencyWords(l latency.Latency) string {
	given := ""
	if l.Given {
		given = " as given"
	}
	return fmt.Sprintf("latency %.0f ms%s, jitter %.1f ms", 1000*l.Seconds, given, 1000*l.Jitter)
}
