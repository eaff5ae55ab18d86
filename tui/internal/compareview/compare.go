// Package compareview is the console's Compare view: the target beside every
// detector, with their scores.
package compareview

import (
	"fmt"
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

// View compares the target with every reference.
type View struct {
	pane.Timeline
	focus  int // 0 for all methods; otherwise one more than the only reference drawn
	result result
	// A small window has room for the scores or the table of frames, not both.
	cramped, showsFrames bool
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
		"mean error of the rest. The board's score allows for its latency, and the marks do not. " +
		"≠ marks a pitch that is not the baseline's. " + pane.PlotHelp
}

func (v *View) Bindings(c *view.Console) []view.Binding {
	status := &c.Status
	hasFrames, bare := status.Last >= status.First, status.Firmware.Bare != nil
	canDisagree := !bare && hasDetected(c) || status.Verdict.Outcome == check.Fail
	bindings := []view.Binding{
		view.Bind("d/D", "disagreement", "next, previous disagreement", view.Either(func(direction int) {
			disagreement := pane.DisagreementMark(c)
			c.Find(-direction, "disagreement", func(row *bench.Row) bool { return row.Troubled() || disagreement.Holds(row) })
		}), "d", "D").OfferedIf(canDisagree),
		view.Bind("enter", "debug", "debug where it first went wrong", view.Do(func() { debugDivergence(c) }), "enter").
			OfferedIf(status.Verdict.FirstMismatch.Mismatch() && status.Debug.Steppable),
		v.ZoomBinding(),
	}
	if bare { // the others are for pitch contours
		return bindings
	}
	if v.cramped {
		other := "frames"
		if v.showsFrames {
			other = "scores"
		}
		bindings = append(bindings, view.Bind("t", other, "show the frames or the scores", view.Do(func() { v.showsFrames = !v.showsFrames }), "t"))
	}
	return append(bindings,
		view.Bind("v", "methods", "draw all methods, or one", view.Do(func() { v.focus = (v.focus + 1) % (len(c.Status.Detectors) + 1) }), "v").
			OfferedIf(hasDetected(c)),
		view.Bind("e", "export", "export as .csv, .png or .PitchTier", view.Do(func() { askForExport(c) }), "e").OfferedIf(hasFrames))
}

// hasDetected reports whether the detectors have had any audio, here or in the run that a log holds.
func hasDetected(c *view.Console) bool {
	return slices.ContainsFunc(c.Status.Scores.Detectors, func(s score.Score) bool { return s.Frames > 0 })
}

// debugDivergence stops the debugger before the word that wrote the first wrong
// value: of the cursor's frame if it differs, or else of the first that does.
func debugDivergence(c *view.Console) {
	row := c.Status.Verdict.FirstMismatch
	if here := c.Row(c.Cursor); here != nil && here.Mismatch() && c.LookingBack() {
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
	v.ClearPlaces()
	if c.Status.Firmware.Bare != nil {
		v.drawBare(c, area)
		return
	}
	const scoresWidth, leastPlotRows, goodPlotRows, leastTableRows = 62, 5, 12, 5
	tracks := compareTracks(c)
	drawn := tracks
	if v.focus > 0 && v.focus <= len(c.Status.Detectors) {
		name := c.Status.Detectors[v.focus-1]
		drawn = []pane.Track{pane.TargetTrack(), pane.ReferenceTrack(name, v.focus-1, screen.Series2)}
	}
	scoreRows := len(c.Status.Detectors) + 2
	spare := area.Height - scoreRows - 4
	roomy := area.Width >= pane.RoomyWidth && area.Height >= pane.RoomyHeight
	v.cramped = !roomy && spare < goodPlotRows+leastTableRows
	var plot, rest screen.Area
	switch {
	case roomy:
		plot, rest = area.PanesDown(min(area.Height*3/5, spare-leastTableRows))
		table, side := rest.PanesAcross(area.Width - scoresWidth - 3)
		scores, verdict := side.PanesDown(scoreRows)
		drawVerdict(c, verdict)
		v.drawScores(c, scores, tracks)
		v.drawMethods(c, table, tracks, false)
	case !v.cramped:
		plot, rest = area.PanesDown(max(spare*2/3, goodPlotRows))
		scores, table := rest.PanesDown(scoreRows)
		v.drawScores(c, scores, tracks)
		v.drawMethods(c, table, tracks, true)
	case v.showsFrames:
		plot, rest = area.PanesDown(max(spare, leastPlotRows))
		v.drawMethods(c, rest, tracks, true)
	default:
		plot, rest = area.PanesDown(max(spare, leastPlotRows))
		v.drawScores(c, rest, tracks)
		captionVerdict(c, rest.Row(rest.Height-1))
	}
	v.DrawContours(c, plot, drawn, pane.DoubtMark(c), pane.DisagreementMark(c), pane.TroubleMark())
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

func captionVerdict(c *view.Console, box screen.Area) {
	first := &c.Status.Verdict.FirstMismatch
	if !first.Mismatch() {
		box.Caption(pane.Verdict(c)...)
		return
	}
	text := fmt.Sprint("× first differs in frame ", first.Frame)
	if c.Status.Debug.Steppable {
		text += "; enter debugs it"
	}
	box.Caption(screen.Span{Text: text, Style: screen.Bad})
}

// pitchCells returns the function that gives a method's pitch in a row, with its mark.
func pitchCells(c *view.Console) func(pane.Track, *bench.Row) screen.Span {
	standard, _ := c.Status.Standard()
	disagrees := c.Status.Disagreement()
	return func(t pane.Track, row *bench.Row) screen.Span {
		cell := view.Hertz(t.Hz(row), screen.Plain)
		switch wrong := disagrees(row, t.Hz(row)); {
		case c.Status.Doubts(row) && (wrong || t.Name == standard):
			return screen.Span{Text: cell.Text + "?", Style: screen.Dim}
		case wrong:
			return screen.Span{Text: cell.Text + "!", Style: screen.Changed}
		}
		cell.Text += " "
		return cell
	}
}

// drawMethods gives each method a column.
func (v *View) drawMethods(c *view.Console, area screen.Area, tracks []pane.Track, withVerdict bool) {
	inside := area.Box("Frames, Hz")
	if withVerdict {
		captionVerdict(c, area)
	}
	columns := []screen.Column{{Title: "frame", Width: 6}, {Title: "time", Width: 7, Spare: 1}}
	for _, t := range tracks {
		columns = append(columns, screen.Column{Title: t.Name + " ", Width: max(7, len(t.Name)+1)})
	}
	table, pitchCell := pane.DrawRemark(c, inside).Table(append(columns, pane.MatchColumn(c, 2))), pitchCells(c)
	v.DrawRows(c, table, func(row *bench.Row) []screen.Span {
		cells := []screen.Span{{Text: strconv.FormatInt(row.Frame, 10)}, {Text: fmt.Sprintf("%.3f", row.Time)}}
		for _, t := range tracks {
			cells = append(cells, pitchCell(t, row))
		}
		return append(cells, pane.MatchCell(row))
	})
}
