package export

import (
	"fmt"
	"math"
	"strings"

	"lab7720/internal/bench/baseline"
)

// ContestLines says whether the target is better than its baseline, and at what cost.
func ContestLines(c *baseline.Contest) (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	width := max(len(c.Target.Name), len(c.Baseline.Name))
	add("%-8s  %-*s %7s %13s   %s", "", width, "", "FFE %", "worst cycles", "words")
	for i, side := range []*baseline.Side{&c.Target, &c.Baseline} {
		var sizes []string
		for _, memory := range side.Memory {
			sizes = append(sizes, fmt.Sprint(memory.Name, " ", memory.Used))
		}
		add("%-8s  %-*s %7.2f %13d   %s", [...]string{"board", baseline.Name}[i], width, side.Name, side.Score.FFE(), side.Counts.WorstCycles,
			strings.Join(sizes, ", "))
	}
	if counts := c.Baseline.Counts; counts.Overruns.Count+counts.Faults.Count > 0 {
		add("the baseline overran in %d frames and faulted in %d", counts.Overruns.Count, counts.Faults.Count)
	}
	gained, lost := c.Extremes()
	for i, files := range [][]baseline.File{gained, lost} {
		for _, file := range files {
			if len(c.Files) > 1 {
				add("%-11s %+6.2f  %s (%.2f against %.2f)", [...]string{"gained most", "lost most"}[i], file.Gain(), file.Name,
					file.Target.FFE(), file.Baseline.FFE())
			}
		}
	}
	return append(lines, contestOutcome(c))
}

func contestOutcome(c *baseline.Contest) string {
	gain := c.Gain()
	switch {
	case math.IsNaN(gain):
		return "nothing was scored, so neither is the better"
	case c.Differing == 0:
		return "the two give the same pitch in every frame"
	case gain == 0:
		return fmt.Sprintf("the two differ in %d frames, and have the same FFE", c.Differing)
	}
	p, byFile := c.Chance()
	which, extent, unit := "better", "within", "second"
	if gain < 0 {
		which = "worse"
	}
	if p < baseline.Significance {
		extent = "beyond"
	}
	if byFile {
		unit = "file"
	}
	return fmt.Sprintf("%s is %s than the baseline by %.2f points of FFE, which is %s chance (p = %.2g, %s by %s)",
		c.Target.Name, which, math.Abs(gain), extent, p, unit, unit)
}

type contest struct {
	Target       contestSide   `json:"target"`
	Baseline     contestSide   `json:"baseline"`
	Differing    int64         `json:"differing_frames"`
	Gain         *float64      `json:"gain_ffe_points"`
	P            float64       `json:"p_value"`
	BeyondChance bool          `json:"beyond_chance"`
	Gained       []contestFile `json:"gained_most"`
	Lost         []contestFile `json:"lost_most"`
	Text         string        `json:"text"`
}

type contestSide struct {
	Name        string         `json:"name"`
	FFE         *float64       `json:"ffe_pct"`
	WorstCycles int            `json:"worst_cycles"`
	Overruns    int64          `json:"overruns"`
	Faults      int64          `json:"faults"`
	Words       map[string]int `json:"words"`
}

type contestFile struct {
	File string   `json:"file"`
	Gain *float64 `json:"gain_ffe_points"`
}

func newContest(c *baseline.Contest) *contest {
	if c == nil {
		return nil
	}
	side := func(s *baseline.Side) contestSide {
		words := map[string]int{}
		for _, memory := range s.Memory {
			words[strings.ToLower(memory.Name)] = memory.Used
		}
		return contestSide{s.Name, measure(s.Score.FFE()), s.Counts.WorstCycles, s.Counts.Overruns.Count, s.Counts.Faults.Count, words}
	}
	list := func(files []baseline.File) []contestFile {
		listed := []contestFile{}
		for _, file := range files {
			listed = append(listed, contestFile{file.Name, measure(file.Gain())})
		}
		return listed
	}
	p, _ := c.Chance()
	gained, lost := c.Extremes()
	return &contest{side(&c.Target), side(&c.Baseline), c.Differing, measure(c.Gain()), p, p < baseline.Significance,
		list(gained), list(lost), contestOutcome(c)}
}
