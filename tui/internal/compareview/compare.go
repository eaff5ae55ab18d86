// Package compareview is the console's Compare view: the target beside every
// detector, with their scores.
package compareview

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/bench/export"
	"lab7720/sessions"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// View holds the target against every reference.
type View struct {
	focus  int // 0 for all methods; otherwise one more than the only reference drawn
	result result
}

// referenceStyles are given to the detectors in turn, as often as it takes.
var referenceStyles = [...]screen.Style{screen.Series3, screen.Series4, screen.Dim, screen.Plain}

func (*View) Title() string { return "Compare" }

func (*View) Explain(c *view.Console) string {
	if c.Status.Firmware.Bare != nil {
		return bareExplanation
	}
	return "Each method is scored against the true pitch or, without one, against " + bench.Yardstick + ". A value marked ! has the " +
		"wrong voicing or is over 20 % off. GPE counts the second kind, VDE the first and FFE both; cents is the " +
		"mean error of the rest. The board's score allows for its latency. ? marks a frame that " + bench.Yardstick + " doubts."
}

func (v *View) Bindings(c *view.Console) []view.Binding {
	bindings := []view.Binding{
		view.Bind("d/D", "disagreement", "next, previous disagreement", view.Either(func(direction int) {
			c.Find(-direction, "disagreement", disagrees(c))
		}), "d", "D"),
		view.Bind("enter", "debug", "debug where it first went wrong", view.Do(func() { debugDivergence(c) }), "enter"),
		view.Bind("v", "methods", "draw all methods, or one", view.Do(func() { v.focus = (v.focus + 1) % (len(c.Status.Detectors) + 1) }), "v"),
		view.Bind("e", "export", "export as .csv, .png or .PitchTier", view.Do(func() { askForExport(c) }), "e"),
	}
	if c.Status.Firmware.Bare != nil { // the others are for pitch contours
		return bindings[:2]
	}
	return bindings
}

// disagrees marks the rows in which the target is in trouble or off the standard
// or, if there is a baseline, in which the two differ in pitch.
func disagrees(c *view.Console) func(*bench.Row) bool {
	if column, found := c.Status.BaselineColumn(); found {
		return func(row *bench.Row) bool { return row.HasAudio && row.Hz != row.Detected[column] }
	}
	_, standard := c.Status.Standard()
	return func(row *bench.Row) bool {
		return row.Troubled() || standard != nil && row.HasAudio && !c.Status.Doubts(row) && score.Wrong(standard(row), row.Hz)
	}
}

// debugDivergence stops the debugger before the word that wrote the first wrong
// value: of the cursor's frame if it differs, or else of the first that does.
func debugDivergence(c *view.Console) {
	row := c.Status.Verdict.FirstMismatch
	if here := c.Row(c.Cursor); here != nil && here.Mismatch() && !c.Following {
		row = here.Row
	}
	switch {
	case !row.Mismatch() && c.Status.Reference == "":
		c.Inform("There is no reference to differ from.")
		return
	case !row.Mismatch():
		c.Inform("No frame differs from %s.", c.Status.Reference)
		return
	case !c.Status.Debug.Steppable:
		c.Look(row.Frame)
		c.Inform("%s. This device cannot be rewound.", explain(c, &row))
		return
	}
	c.ShowDebugger()
	c.Command(fmt.Sprint("goto frame ", row.Frame))
	if d := row.Divergence; d != nil && !d.Miscount {
		c.Command(fmt.Sprintf("goto mark %s %d", d.Stage, d.Index))
	}
	c.Inform("%s", explain(c, &row))
}

// compareTracks lists the target, the truth if there is one, and the references.
func compareTracks(c *view.Console) []pane.Track {
	tracks := pane.MainTracks(c)
	for column, name := range c.Status.Detectors {
		if !slices.ContainsFunc(tracks, func(t pane.Track) bool { return t.Name == name }) {
			tracks = append(tracks, pane.ReferenceTrack(name, column, referenceStyles[max(len(tracks)-2, 0)%len(referenceStyles)]))
		}
	}
	return tracks
}

func (v *View) Draw(c *view.Console, area screen.Area) {
	if c.Status.Firmware.Bare != nil {
		drawBare(c, area)
		return
	}
	const scoresWidth = 62
	tracks := compareTracks(c)
	drawn := tracks
	if v.focus > 0 && v.focus <= len(c.Status.Detectors) {
		name := c.Status.Detectors[v.focus-1]
		drawn = []pane.Track{pane.TargetTrack(), pane.ReferenceTrack(name, v.focus-1, screen.Series2)}
	}
	scoreRows := len(c.Status.Detectors) + 2
	var plot, scores, verdict, table screen.Area
	if area.Width >= pane.RoomyWidth && area.Height >= pane.RoomyHeight {
		var side screen.Area
		plot, table = area.PanesDown(area.Height / 2)
		table, side = table.PanesAcross(area.Width - scoresWidth - 3)
		scores, verdict = side.PanesDown(scoreRows)
		drawVerdict(c, verdict)
	} else {
		plot, table = area.PanesDown(max((area.Height-scoreRows-4)*6/11, 3))
		scores, table = table.PanesDown(min(scoreRows, table.Height-6))
	}
	pane.DrawContours(c, plot, drawn, disagrees(c))
	v.drawScores(c, scores, tracks)
	drawMethods(c, table, tracks, verdict.Height == 0)
}

func (v *View) drawScores(c *view.Console, area screen.Area, tracks []pane.Track) {
	standard, _ := c.Status.Standard()
	if c.Status.TruthLacksVoicing {
		standard += ", pitch alone"
	}
	title := "Scores against " + standard
	if doubted := c.Status.Scores.DoubtedPercent(); !math.IsNaN(doubted) {
		title += fmt.Sprintf(", %.0f %% in doubt", doubted)
	}
	table := area.Box(title).Table([]screen.Column{
		{Title: "method", Width: 8}, {Title: "GPE %", Width: 6}, {Title: "VDE %", Width: 6}, {Title: "FFE %", Width: 6},
		{Title: "cents", Width: 6}, {Title: "cost a frame", Width: 14},
	})
	v.result.update(c)
	v.result.caption(c, area)
	figure := func(value float64) screen.Span {
		if math.IsNaN(value) {
			return view.None
		}
		return screen.Span{Text: strconv.FormatFloat(value, 'f', 2, 64)}
	}
	line := func(y int, name string, s score.Score, cost screen.Span) {
		s = c.Status.Judged(s)
		label := screen.Span{Text: name}
		for _, t := range tracks {
			if t.Name == name {
				label.Style = t.Style
			}
		}
		table.Row(y, label, figure(s.GPE()), figure(s.VDE()), figure(s.FFE()), figure(s.Cents()), cost)
	}
	cost := view.None
	if c.Status.Verdict.WorstCycles > 0 {
		cost = screen.Span{Text: view.Grouped(c.Status.Verdict.WorstCycles) + " cycles"}
	}
	line(0, "board", v.result.score, cost)
	for column, name := range c.Status.Detectors {
		micro := c.Status.Costs[column].Seconds() * 1e6 / float64(max(c.Status.Heard, 1))
		line(column+1, name, c.Status.Scores.Detectors[column], screen.Span{Text: fmt.Sprintf("%.1f µs", micro)})
	}
}

// explain leaves out the source line, which the debugger shows.
func explain(c *view.Console, row *sessions.Row) string {
	scope := c.Status.Verdict.Scope
	scope.Program = nil
	return scope.Explain(row)
}

// drawVerdict gives the verdict in the words of the compare command.
func drawVerdict(c *view.Console, area screen.Area) {
	v := &c.Status.Verdict
	inside, lines := area.Box("Verdict"), export.VerdictLines(v)
	if v.Mismatches.Count > 0 {
		lines = append(lines, "", "enter opens the debugger there.")
	}
	styles := map[check.Outcome]screen.Style{check.Pass: screen.Good, check.Incomplete: screen.Changed, check.Fail: screen.Bad}
	inside.Message(strings.Join(lines, "\n"), styles[v.Outcome])
}

// drawMethods gives each method a column.
func drawMethods(c *view.Console, area screen.Area, tracks []pane.Track, withVerdict bool) {
	inside := area.Box("Frames, Hz")
	if first := &c.Status.Verdict.FirstMismatch; withVerdict && first.Mismatch() {
		area.Caption(screen.Span{Text: fmt.Sprintf("× first differs in frame %d; enter debugs it", first.Frame), Style: screen.Bad})
	} else if withVerdict {
		area.Caption(pane.Verdict(c)...)
	}
	columns := []screen.Column{{Title: "frame", Width: 6}, {Title: "time", Width: 7, Spare: 1}}
	for _, t := range tracks {
		columns = append(columns, screen.Column{Title: t.Name + " ", Width: max(7, len(t.Name)+1)})
	}
	standardName, standard := c.Status.Standard()
	table := pane.DrawRemark(c, inside).Table(append(columns, pane.MatchColumn(c, 2)))
	pane.DrawRows(c, table, func(row *bench.Row) []screen.Span {
		cells := []screen.Span{{Text: strconv.FormatInt(row.Frame, 10)}, {Text: fmt.Sprintf("%.3f", row.Time)}}
		for _, t := range tracks {
			cell := view.Hertz(t.Hz(row), screen.Plain)
			switch wrong := standard != nil && row.HasAudio && score.Wrong(standard(row), t.Hz(row)); {
			case c.Status.Doubts(row) && (wrong || t.Name == standardName):
				cell = screen.Span{Text: cell.Text + "?", Style: screen.Changed}
			case wrong:
				cell = screen.Span{Text: cell.Text + "!", Style: screen.Bad}
			default:
				cell.Text += " "
			}
			cells = append(cells, cell)
		}
		return append(cells, pane.MatchCell(row))
	})
}
