package tui

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/bench/export"
	"lab7720/internal/sys/safefile"
	"lab7720/tui/internal/screen"
)

// compareView holds the target against every reference.
type compareView struct {
	focus int // 0 for all methods; otherwise one more than the only reference drawn
}

var referenceStyles = [...]screen.Style{screen.Series3, screen.Series4, screen.Dim, screen.Plain}

func (*compareView) title() string { return "Compare" }

func (*compareView) explain() string {
	return "Each method is scored against the true pitch or, without one, against viterbi. A value marked ! has the " +
		"wrong voicing or is over 20 % off. GPE counts the second kind, VDE the first and FFE both; cents is the " +
		"mean error of the rest."
}

func (v *compareView) bindings(c *console) []binding {
	return []binding{
		bind("d/D", "disagreement", "next, previous disagreement", either(func(direction int) {
			c.find(-direction, "disagreement", disagrees(c))
		}), "d", "D"),
		bind("enter", "debug", "debug where it first went wrong", do(c.debugDivergence), "enter"),
		bind("v", "methods", "draw all methods, or one", do(func() { v.focus = (v.focus + 1) % (len(c.status.References) + 1) }), "v"),
		bind("e", "export", "export as .csv, .png or .PitchTier", do(c.askForExport), "e"),
	}
}

// disagrees marks the rows in which the target is in trouble or off the standard.
func disagrees(c *console) func(*bench.Row) bool {
	_, standard := c.status.Standard()
	return func(row *bench.Row) bool {
		return row.Troubled() || standard != nil && row.HasAudio && score.Wrong(standard(row), row.Hz)
	}
}

// debugDivergence stops the debugger before the word that wrote the first wrong
// value: of the cursor's frame if it differs, or else of the first that does.
func (c *console) debugDivergence() {
	row := c.status.FirstMismatch
	if here := c.row(c.cursor); here != nil && here.Mismatch() && !c.following {
		row = here.Row
	}
	switch {
	case !row.Mismatch():
		c.inform("No frame differs from sift-fixed.")
		return
	case !c.status.Debug.Steppable:
		c.look(row.Frame)
		c.inform("%s. This device cannot be rewound.", bench.Explain(&row, nil))
		return
	}
	c.current = debugTab
	c.command(fmt.Sprint("goto frame ", row.Frame))
	if d := row.Divergence; d != nil && !d.Miscount {
		c.command(fmt.Sprintf("goto mark %s %d", d.Stage, d.Index))
	}
	c.inform("%s", bench.Explain(&row, nil))
}

func (c *console) askForExport() {
	writers := map[string]func(*export.Contours, io.Writer) error{
		".csv": (*export.Contours).WriteCSV, ".png": (*export.Contours).WritePNG, ".pitchtier": (*export.Contours).WritePitchTier,
	}
	c.ask("export to (.csv, .png or .PitchTier): ", "", completePath, func(path string) tea.Cmd {
		path = typedPath(path)
		write, live, status := writers[strings.ToLower(filepath.Ext(path))], c.live, c.status
		if _, err := os.Lstat(path); err == nil {
			c.fail(fmt.Errorf("%s already exists; choose another name", path))
			return nil
		} else if write == nil {
			c.fail(fmt.Errorf("%q ends in none of .csv, .png and .PitchTier", path))
			return nil
		}
		return func() tea.Msg {
			contours, rows := export.NewContours(status.About), live.Rows(nil, status.First, status.Last)
			for i := range rows {
				contours.Add(&rows[i])
			}
			err := saveWhole(path, func(out io.Writer) error { return write(contours, out) })
			if c.postFailure(err); err == nil {
				c.post(screen.Title, fmt.Sprintf("Wrote %s frames to %s.", grouped(len(rows)), path))
			}
			return nil
		}
	})
}

func saveWhole(path string, write func(io.Writer) error) error {
	var content strings.Builder
	if err := write(&content); err != nil {
		return err
	}
	return safefile.Write(path, []byte(content.String()))
}

// compareTracks lists the target, the truth if there is one, and the references.
func compareTracks(c *console) []track {
	tracks := liveTracks(c)
	for column, name := range c.status.References {
		if len(tracks) < 2 || name != tracks[1].name {
			tracks = append(tracks, referenceTrack(name, column, referenceStyles[max(len(tracks)-2, 0)%len(referenceStyles)]))
		}
	}
	return tracks
}

func (v *compareView) draw(c *console, area screen.Area) {
	const scoresWidth = 62
	tracks := compareTracks(c)
	drawn := tracks
	if v.focus > 0 && v.focus <= len(c.status.References) {
		name := c.status.References[v.focus-1]
		drawn = []track{targetTrack(), referenceTrack(name, v.focus-1, screen.Series2)}
	}
	scoreRows := len(c.status.References) + 2
	var plot, scores, verdict, table screen.Area
	if area.Width >= roomyWidth && area.Height >= roomyHeight {
		var side screen.Area
		plot, table = area.PanesDown(area.Height / 2)
		table, side = table.PanesAcross(area.Width - scoresWidth - 3)
		scores, verdict = side.PanesDown(scoreRows)
		c.drawVerdict(verdict)
	} else {
		plot, table = area.PanesDown(max((area.Height-scoreRows-4)*6/11, 3))
		scores, table = table.PanesDown(min(scoreRows, table.Height-6))
	}
	c.drawContours(plot, drawn, disagrees(c))
	c.drawScores(scores, tracks)
	c.drawMethods(table, tracks, verdict.Height == 0)
}

func (c *console) drawScores(area screen.Area, tracks []track) {
	standard, _ := c.status.Standard()
	table := area.Box("Scores against " + standard).Table([]screen.Column{
		{Title: "method", Width: 7}, {Title: "GPE %", Width: 6}, {Title: "VDE %", Width: 6}, {Title: "FFE %", Width: 6},
		{Title: "cents", Width: 6}, {Title: "cost a frame", Width: 14},
	})
	if frames, _ := c.status.Scores.Delay(); frames != 0 {
		area.Caption(screen.Span{Text: fmt.Sprintf("the board is %d frames late", frames), Style: screen.Changed})
	}
	figure := func(value float64) screen.Span {
		if math.IsNaN(value) {
			return none
		}
		return screen.Span{Text: strconv.FormatFloat(value, 'f', 2, 64)}
	}
	line := func(y int, name string, s score.Score, cost screen.Span) {
		label := screen.Span{Text: name}
		for _, t := range tracks {
			if t.name == name {
				label.Style = t.style
			}
		}
		table.Row(y, label, figure(s.GPE()), figure(s.VDE()), figure(s.FFE()), figure(s.Cents()), cost)
	}
	cost := none
	if c.status.WorstCycles > 0 {
		cost = screen.Span{Text: grouped(c.status.WorstCycles) + " cycles"}
	}
	line(0, "board", c.status.Scores.Target, cost)
	for column, name := range c.status.References {
		micro := c.status.Costs[column].Seconds() * 1e6 / float64(max(c.status.Heard, 1))
		line(column+1, name, c.status.Scores.References[column], screen.Span{Text: fmt.Sprintf("%.1f µs", micro)})
	}
}

// drawVerdict says where the board first went wrong.
func (c *console) drawVerdict(area screen.Area) {
	inside := area.Box("Against sift-fixed")
	first := &c.status.FirstMismatch
	switch {
	case first.Mismatch():
		inside.Message(fmt.Sprintf("%s of %s frames differ.\n\nThe first is frame %d: %s.\n\nenter opens the debugger there.",
			grouped(c.status.Mismatches.Count), grouped(c.status.Checked), first.Frame, bench.Explain(first, c.status.Firmware.DSP)), screen.Bad)
	case c.status.Checked > 0:
		inside.Message(fmt.Sprintf("✓ All %s frames match, in their periods and in every marked value.", grouped(c.status.Checked)), screen.Good)
	default:
		inside.Message("Nothing is checked yet: that needs the audio that the target heard.", screen.Dim)
	}
}

// drawMethods gives each method a column.
func (c *console) drawMethods(area screen.Area, tracks []track, withVerdict bool) {
	inside := area.Box("Frames, Hz")
	if first := &c.status.FirstMismatch; withVerdict && first.Mismatch() {
		area.Caption(screen.Span{Text: fmt.Sprintf("× first differs in frame %d; enter debugs it", first.Frame), Style: screen.Bad})
	} else if withVerdict {
		area.Caption(c.verdict()...)
	}
	columns := []screen.Column{{Title: "frame", Width: 6}, {Title: "time", Width: 7, Spare: 1}}
	for _, t := range tracks {
		columns = append(columns, screen.Column{Title: t.name + " ", Width: 7})
	}
	_, standard := c.status.Standard()
	table := c.drawRemark(inside).Table(append(columns, screen.Column{Title: "match", Width: 7, Spare: 2}))
	c.drawRows(table, func(row *bench.Row) []screen.Span {
		cells := []screen.Span{{Text: strconv.FormatInt(row.Frame, 10)}, {Text: fmt.Sprintf("%.3f", hw.FrameTime(row.Frame))}}
		for _, t := range tracks {
			cell := hertz(t.hz(row), screen.Plain)
			if standard != nil && row.HasAudio && score.Wrong(standard(row), t.hz(row)) {
				cell = screen.Span{Text: cell.Text + "!", Style: screen.Bad}
			} else {
				cell.Text += " "
			}
			cells = append(cells, cell)
		}
		return append(cells, matchCell(row))
	})
}
