package bench

import (
	"cmp"
	"context"
	"math"
	"strconv"
	"time"

	"lab7720/algos/pitch"
	"lab7720/internal/bench/baseline"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/check/latency"
	"lab7720/internal/bench/check/score"
)

// MaxDelay is the longest latency that can be given, either way.
const MaxDelay = 5 * time.Second

// Comparison is a whole run of the target beside its reference and the detectors.
type Comparison struct {
	About    About
	Verdict  check.Verdict
	Standard string // what the scores are against; "" if there is nothing
	Methods  []Method
	// Latency is how late the target's pitch is, which its score allows for.
	Latency latency.Latency
	Doubt   check.Doubt       // of the standard; it has no frames if that is the truth
	Contest *baseline.Contest // nil without a baseline
}

// Method is how the target, which comes first, or a detector did.
type Method struct {
	Name  string
	Score score.Score
	Cost  time.Duration // of this machine's time; 0 for the target
}

// Compare runs the bench to its end, and shows each row to each. With a truth
// file, each method's own frames are scored, as they would be printed. After an
// error the comparison covers what was run.
func (b *Bench) Compare(ctx context.Context, each func(*Row) error) (Comparison, error) {
	about, truth, limit := b.About(), b.standard.Frames(), b.scoredFrames()
	scoring, board := about.Scoring(), about.NewScoreboard()
	scorers := make([]*score.Scorer, 1+len(about.Detectors))
	for i := range scorers {
		scorers[i] = score.NewScorer(truth)
	}
	b.detectors.Estimated = func(column int, estimate pitch.Frame) {
		// Detectors run ahead of the last row that --frames allows.
		if limit == 0 || about.Target.Timed || estimate.Time <= about.Target.Timing.Seconds(limit-1) {
			scorers[1+column].Push(printed(estimate))
		}
	}
	var contest baseline.Contest
	contesting := about.contestRows(&contest)
	track := latency.Track{Timed: about.Target.Timed}
	err := b.Run(ctx, func(row *Row) error {
		contesting(row)
		scoring(&board, row)
		scorers[0].Push(printed(pitch.Frame{Time: row.Time, Hz: row.Hz}))
		if withinTruth(truth, row.Time) {
			track.Readings = append(track.Readings, printed(pitch.Frame{Time: row.Time, Hz: row.Hz}))
		}
		return each(row)
	})
	c := Comparison{About: b.About(), Verdict: b.Verdict()}
	name, standard := about.Standard()
	track.Open = b.full() || err != nil || b.truthOutlastsAudio()
	if track.Timed && !track.Open && standard != nil {
		about.scoreMoments(&board, standard, b.timed.momentsUntil(b.due-1))
	}
	c.Standard, c.Methods = name, []Method{{Name: "board"}}
	c.Methods[0].Score, c.Latency = board.Result(track.Open, c.Verdict.Delay)
	c.Doubt = board.Doubt(track.Open, c.Latency)
	for column, name := range about.Detectors {
		c.Methods = append(c.Methods, Method{name, board.Detectors[column], c.About.Costs[column]})
	}
	for i, scorer := range scorers {
		switch {
		case truth == nil || i > 0 && c.About.Heard == 0:
		case track.Open: // the rest of the truth was never run
			c.Methods[i].Score = scorer.Score
		default:
			c.Methods[i].Score = scorer.Finish()
		}
	}
	if truth != nil && (track.Timed || c.Latency.Seconds != 0) {
		c.Latency = board.Finder(c.Verdict.Delay)(track, truth)
		c.Methods[0].Score = track.Score(truth, c.Latency.Seconds)
	}
	for i, method := range c.Methods {
		c.Methods[i].Score = c.About.Judged(method.Score)
	}
	b.baseline.finish(&c, &contest)
	return c, err
}

// withinTruth reports whether a reading, however late, may be scored against the truth file.
func withinTruth(truth []pitch.Frame, seconds float64) bool {
	return len(truth) > 0 && seconds <= truth[len(truth)-1].Time+2*MaxDelay.Seconds()
}

// scoredFrames returns the --frames of the run, or of the one that is replayed; 0 for all.
func (b *Bench) scoredFrames() int64 {
	if log, replayed := b.Log(); replayed {
		frames, _ := strconv.ParseInt(log.Header.Settings["frames"], 10, 64) // 0 if it was not given
		return frames
	}
	return b.options.Frames
}

// DelayFrames returns the latency in whole frames.
func (c *Comparison) DelayFrames() int {
	return int(math.Round(c.Latency.Seconds / c.Verdict.Timing.OrBoard().Seconds(1)))
}

// printed rounds an estimate as the pitch tables do.
func printed(estimate pitch.Frame) pitch.Frame {
	return pitch.Frame{Time: math.Round(estimate.Time*1e4) / 1e4, Hz: math.Round(estimate.Hz*100) / 100}
}

// Pool adds another file's frames and scores. What concerns one file only is left out.
func (c *Comparison) Pool(other *Comparison) {
	if c.Methods == nil {
		c.Standard, c.Methods = other.Standard, make([]Method, len(other.Methods))
	}
	for i, method := range other.Methods {
		c.Methods[i].Name = method.Name
		c.Methods[i].Cost += method.Cost
		c.Methods[i].Score.Pool(method.Score)
	}
	c.Verdict.Pool(&other.Verdict)
	c.Doubt.Pool(other.Doubt)
	c.About.Degraded = other.About.Degraded
	if other.Contest != nil {
		c.Contest = cmp.Or(c.Contest, new(baseline.Contest))
		c.Contest.Pool(other.Contest)
	}
}

// Microseconds returns a method's cost for each of some frames, or NaN for the target's.
func (m Method) Microseconds(frames int64) float64 {
	if m.Cost == 0 || frames == 0 {
		return math.NaN()
	}
	return m.Cost.Seconds() * 1e6 / float64(frames)
}
