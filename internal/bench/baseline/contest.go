package baseline

import (
	"cmp"
	"math"
	"slices"

	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/check/score"
)

const (
	// Significance is the probability under which a difference is called beyond chance.
	Significance = 0.05
	// leastFiles is how many it takes to compare file by file. Errors come in
	// runs and depend on the speaker, so frames are never taken as independent.
	leastFiles = 10
	// listedFiles is how many of the greatest gains, and of the losses, are named.
	listedFiles = 3
)

// Side is the target or the baseline.
type Side struct {
	Name   string
	Score  score.Score
	Counts check.Counts
	Memory []hw.MemoryUse
}

// File is both scores on one recording.
type File struct {
	Name             string
	Target, Baseline score.Score
}

// Gain returns the points of FFE by which the target is the better.
func (f File) Gain() float64 { return f.Baseline.FFE() - f.Target.FFE() }

// Contest is the target against the baseline, on one file or several.
type Contest struct {
	Target, Baseline Side
	Files            []File
	Differing        int64 // frames in which their pitches are not the same

	gains  []int64 // wrong frames saved, in each second that has a difference
	second int64   // the last of those
}

// Add counts one frame, in Hz, against a standard.
func (c *Contest) Add(seconds, standard, target, baseline float64) {
	if target == baseline {
		return
	}
	c.Differing++
	if len(c.gains) == 0 || int64(seconds) != c.second {
		c.gains, c.second = append(c.gains, 0), int64(seconds)
	}
	if score.Wrong(standard, baseline) {
		c.gains[len(c.gains)-1]++
	}
	if score.Wrong(standard, target) {
		c.gains[len(c.gains)-1]--
	}
}

// Pool adds the contest on another file.
func (c *Contest) Pool(other *Contest) {
	c.Target.pool(&other.Target)
	c.Baseline.pool(&other.Baseline)
	c.Files, c.gains = append(c.Files, other.Files...), append(c.gains, other.gains...)
	c.Differing += other.Differing
}

func (s *Side) pool(other *Side) {
	s.Name, s.Memory = other.Name, other.Memory
	s.Score.Pool(other.Score)
	s.Counts.WorstCycles = max(s.Counts.WorstCycles, other.Counts.WorstCycles)
	s.Counts.Overruns.Count += other.Counts.Overruns.Count
	s.Counts.Faults.Count += other.Counts.Faults.Count
}

// Gain returns the points of FFE by which the target is the better; NaN if nothing was scored.
func (c *Contest) Gain() float64 { return c.Baseline.Score.FFE() - c.Target.Score.FFE() }

// Chance returns the probability of so large a difference between two that are
// equally good, and whether it was taken file by file or else second by second.
func (c *Contest) Chance() (p float64, byFile bool) {
	if len(c.Files) < leastFiles {
		return chance(c.gains), false
	}
	var gains []int64
	for _, file := range c.Files {
		if !math.IsNaN(file.Gain()) {
			gains = append(gains, int64(math.Round(file.Gain()*float64(file.Target.Frames)/100)))
		}
	}
	return chance(gains), true
}

// Extremes returns the files that gained most and those that lost most, the greatest first.
func (c *Contest) Extremes() (gained, lost []File) {
	most := func(sign float64) []File {
		files := slices.DeleteFunc(slices.Clone(c.Files), func(f File) bool { return !(sign*f.Gain() > 0) })
		slices.SortStableFunc(files, func(a, b File) int { return cmp.Compare(sign*b.Gain(), sign*a.Gain()) })
		return files[:min(len(files), listedFiles)]
	}
	return most(1), most(-1)
}
