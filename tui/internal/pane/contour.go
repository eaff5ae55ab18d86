package pane

import (
	"math"
	"strconv"

	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// Track is one pitch contour.
type Track struct {
	Name  string
	Style screen.Style
	Hz    func(*bench.Row) float64
}

// TargetTrack is the pitch that the target gave.
func TargetTrack() Track {
	return Track{"board", screen.Series, func(row *bench.Row) float64 { return row.Hz }}
}

// Points returns those of a window at which the track has values.
func (t Track) Points(window *view.Window) []view.Point {
	if t.Name == TargetTrack().Name {
		return window.Results
	}
	return window.Heard
}

// TruthTrack is the true pitch, given by time.
func TruthTrack(truth func(float64) float64) Track {
	return Track{"true", screen.Series2, func(row *bench.Row) float64 { return truth(row.Time) }}
}

// ReferenceTrack is the pitch that one detector found.
func ReferenceTrack(name string, column int, style screen.Style) Track {
	return Track{name, style, func(row *bench.Row) float64 { return row.Detected[column] }}
}

// PitchAxis labels a logarithmic axis that holds at least the range of speech,
// and returns a plot whose y is the logarithm of Hz.
func PitchAxis(area screen.Area, lowest, highest float64) screen.Plot {
	labels, inside := area.SplitLeft(4)
	plot := screen.Plot{Area: inside, Bottom: math.Log(min(lowest, 62)), Top: math.Log(max(highest, 420))}
	ticks := []int{50, 100, 200, 400, 800}
	if area.Height >= 12 {
		ticks = []int{50, 70, 100, 140, 200, 280, 400, 560, 800}
	}
	for _, hz := range ticks {
		if y := math.Log(float64(hz)); y >= plot.Bottom && y <= plot.Top {
			_, row := plot.Cell(0, y)
			labels.TextRight(3, row, strconv.Itoa(hz), screen.Dim)
			plot.Rule(y)
		}
	}
	return plot
}

// DrawPitch joins a contour's points, but not across a pause or an octave jump.
func DrawPitch(plot screen.Plot, x, previousHz, hz float64, style screen.Style) {
	joinPitch(plot, x-1, x, previousHz, hz, style)
}

func joinPitch(plot screen.Plot, previousX, x, previousHz, hz float64, style screen.Style) {
	const largestStep = 1.3
	switch {
	case hz <= 0:
	case previousHz > hz/largestStep && previousHz < hz*largestStep:
		plot.Line(previousX, math.Log(previousHz), x, math.Log(hz), style)
	default:
		plot.Dot(x, math.Log(hz), style)
	}
}

// DrawContours plots the tracks around the cursor, the first on top. The strip
// beneath shows the target's voicing, queries the frames that the standard
// doubts, and crosses those that are marked.
func DrawContours(c *view.Console, area screen.Area, tracks []Track, marked func(*bench.Row) bool) {
	inside := area.Box("Pitch, Hz")
	var legend []screen.Span
	gap := ""
	for _, t := range tracks {
		legend, gap = append(legend, screen.Span{Text: gap + "⠒ " + t.Name, Style: t.Style}), " "
	}
	area.Caption(legend...)

	window := c.Window(2 * max(inside.Width-4, 1))
	lowest, highest := math.Inf(1), 0.0
	for _, t := range tracks {
		for _, point := range t.Points(&window) {
			if hz := t.Hz(point.Row); hz > 0 {
				lowest, highest = min(lowest, hz), max(highest, hz)
			}
		}
	}
	above, below := inside.SplitTop(inside.Height - 1)
	plot := PitchAxis(above, lowest, highest)
	plot.Left, plot.Right = window.Left, window.Right
	if !c.Following {
		plot.Upright(window.Cursor, screen.Title)
	}
	for t := len(tracks) - 1; t >= 0; t-- {
		previousX, previous := 0.0, 0.0
		for _, point := range tracks[t].Points(&window) {
			hz := tracks[t].Hz(point.Row)
			if !c.Status.Target.Timed { // no line crosses frames that are missing
				previousX = point.X - 1
			}
			joinPitch(plot, previousX, point.X, previous, hz, tracks[t].Style)
			previousX, previous = point.X, hz
		}
	}
	drawVoicing(below, plot, window.Results, marked, c.Status.Doubts)
}

func drawVoicing(area screen.Area, plot screen.Plot, points []view.Point, marked, doubted func(*bench.Row) bool) {
	label, strip := area.SplitLeft(4)
	label.Text(0, 0, "V/U", screen.Dim)
	layer := func(wanted func(*bench.Row) bool, char rune, style screen.Style) {
		for _, point := range points {
			if wanted(point.Row) {
				column, _ := plot.Cell(point.X, 0)
				strip.Set(column, 0, char, style)
			}
		}
	}
	layer(func(*bench.Row) bool { return true }, '_', screen.Dim)
	layer(func(row *bench.Row) bool { return row.Voiced() }, '▄', screen.Series)
	layer(doubted, '?', screen.Changed)
	layer(marked, '×', screen.Bad)
}

// MainTracks puts the best standard there is beside the board, and then any baseline.
func MainTracks(c *view.Console) []Track {
	tracks := []Track{TargetTrack()}
	if c.Status.Truth != nil {
		tracks = append(tracks, TruthTrack(c.Status.Truth))
	} else if name, hz := c.Status.Standard(); hz != nil {
		tracks = append(tracks, Track{name, screen.Series2, hz})
	}
	if column, found := c.Status.BaselineColumn(); found {
		tracks = append(tracks, ReferenceTrack(c.Status.Detectors[column], column, screen.Changed))
	}
	return tracks
}
