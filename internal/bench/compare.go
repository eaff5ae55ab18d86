package bench

import (
	"context"
	"math"
	"time"

	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/internal/bench/check/score"
)

// Comparison is a whole run of the target beside the references.
type Comparison struct {
	About
	Totals
	Standard    string // what the scores are against; "" if there is nothing
	Methods     []Method
	DelayFrames int
	// Delayed means that the target equals sift-fixed once its delay is taken out.
	Delayed bool
	Damaged bool
}

// Method is how the target, which comes first, or a reference did.
type Method struct {
	Name  string
	Score score.Score
	Cost  time.Duration // of this machine's time; 0 for the target
}

// Differs reports whether the target's results are not those of sift-fixed.
func (c *Comparison) Differs() bool { return c.Mismatches.Count > 0 && !c.Delayed }

// Compare runs the bench to its end, and shows each row to each. With a truth
// file, each method's own frames are scored, as they would be printed.
func (b *Bench) Compare(ctx context.Context, each func(*Row) error) (Comparison, error) {
	about := b.About()
	name, _ := about.Standard()
	scoring := about.scoring()
	scorers := make([]*score.Scorer, 1+len(about.References))
	for i := range scorers {
		scorers[i] = score.NewScorer(b.truth)
	}
	b.references.estimated = func(column int, estimate pitch.Frame) { scorers[1+column].Push(printed(estimate)) }
	var board Scoreboard
	err := b.Run(ctx, func(row *Row) error {
		board.add(row, scoring)
		scorers[0].Push(printed(pitch.Frame{Time: hw.FrameTime(row.Frame), Hz: row.Hz}))
		return each(row)
	})
	c := Comparison{About: b.About(), Totals: b.totals, Standard: name, Damaged: b.Damaged()}
	c.DelayFrames, c.Delayed = board.Delay()
	c.Methods = []Method{{Name: "board", Score: board.Target}}
	for column, reference := range about.References {
		c.Methods = append(c.Methods, Method{reference, board.References[column], c.Costs[column]})
	}
	for i, scorer := range scorers {
		if i > 0 && c.Heard == 0 {
			break
		}
		if b.truth != nil && b.full() { // the rest of the truth was never run
			c.Methods[i].Score = scorer.Score
		} else if b.truth != nil {
			c.Methods[i].Score = scorer.Finish()
		}
	}
	return c, err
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
	c.Frames += other.Frames
	c.Checked += other.Checked
	c.Overruns.Count += other.Overruns.Count
	c.Faults.Count += other.Faults.Count
	if other.Differs() {
		c.Mismatches.Count += other.Mismatches.Count
	}
	c.WorstCycles, c.Damaged = max(c.WorstCycles, other.WorstCycles), c.Damaged || other.Damaged
}

// Microseconds returns a method's cost for each of some frames, or NaN for the target's.
func (m Method) Microseconds(frames int64) float64 {
	if m.Cost == 0 || frames == 0 {
		return math.NaN()
	}
	return m.Cost.Seconds() * 1e6 / float64(frames)
}
