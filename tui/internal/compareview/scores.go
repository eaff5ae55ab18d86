package compareview

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"lab7720/internal/bench/check/score"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// drawScores gives each method a line, with its pitch at the cursor. A spare
// line holds the true pitch, or any remark on the frame.
func (v *View) drawScores(c *view.Console, area screen.Area, tracks []pane.Track) {
	inside := area.Box(scoresTitle(c))
	v.result.update(c)
	v.result.caption(c, area)
	if v.cramped {
		inside = pane.DrawRemark(c, inside)
	}
	table := inside.Table([]screen.Column{
		{Title: "method", Width: 8}, {Title: "Hz ", Width: 7, Spare: 1}, {Title: "GPE %", Width: 6}, {Title: "VDE %", Width: 6},
		{Title: "FFE %", Width: 6}, {Title: "cents", Width: 6}, {Title: "cost a frame", Width: 14},
	})
	row, pitchCell := c.Row(c.Cursor), pitchCells(c)
	method := func(name string) (label, hz screen.Span) {
		label.Text = name
		if i := slices.IndexFunc(tracks, func(t pane.Track) bool { return t.Name == name }); i >= 0 {
			label.Style = tracks[i].Style
			if row != nil {
				hz = pitchCell(tracks[i], row)
			}
		}
		return label, hz
	}
	line := func(y int, name string, s score.Score, cost screen.Span) {
		s = c.Status.Judged(s)
		label, hz := method(name)
		table.Row(y, label, hz, figure(s.GPE()), figure(s.VDE()), figure(s.FFE()), figure(s.Cents()), cost)
	}
	cycles := view.None
	if c.Status.Verdict.WorstCycles > 0 {
		cycles = screen.Span{Text: view.Grouped(c.Status.Verdict.WorstCycles) + " cycles"}
	}
	line(0, "board", v.result.score, cycles)
	for column, name := range c.Status.Detectors {
		line(column+1, name, c.Status.Scores.Detectors[column], detectorCost(c, column))
	}
	if c.Status.Truth != nil {
		label, hz := method(pane.TruthTrack(nil).Name)
		table.Row(len(c.Status.Detectors)+1, label, hz)
	}
}

func scoresTitle(c *view.Console) string {
	standard, _ := c.Status.Standard()
	if c.Status.TruthLacksVoicing {
		standard += ", pitch alone"
	}
	if doubted := c.Status.Scores.DoubtedPercent(); !math.IsNaN(doubted) {
		standard += fmt.Sprintf(", %.0f %% in doubt", doubted)
	}
	return "Scores against " + standard
}

// detectorCost is blank for one that has not run: it had no audio, or a log holds its answers.
func detectorCost(c *view.Console, column int) screen.Span {
	cost := c.Status.Costs[column]
	if cost == 0 || c.Status.Heard == 0 {
		return view.None
	}
	return screen.Span{Text: fmt.Sprintf("%.1f µs", cost.Seconds()*1e6/float64(c.Status.Heard))}
}

func figure(value float64) screen.Span {
	if math.IsNaN(value) {
		return view.None
	}
	return screen.Span{Text: strconv.FormatFloat(value, 'f', 2, 64)}
}
