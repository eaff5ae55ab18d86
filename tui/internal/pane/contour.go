package pane

import (
	"math"
	"slices"
	"strconv"

	"lab7720/internal/bench"
	"lab7720/internal/bench/axis"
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

// labelWidth is the margin that holds the labels of a plot of contours.
const labelWidth = 4

// PitchAxis labels a logarithmic axis that fits a voice, and returns a plot whose
// y is the logarithm of Hz.
func PitchAxis(area screen.Area, voice *axis.Voice) screen.Plot {
	labels, inside := area.SplitLeft(labelWidth)
	lowest, highest := voice.Range()
	plot := screen.Plot{Area: inside, Bottom: math.Log(lowest), Top: math.Log(highest)}
	for _, hz := range axis.PitchTicks(lowest, highest, min(area.Height-1, area.Height/3+2)) {
		_, row := plot.Cell(0, math.Log(hz))
		label := strconv.Itoa(int(hz))
		labels.Text(max(labelWidth-1-len(label), 0), row, label, screen.Dim)
		plot.Rule(math.Log(hz))
	}
	return plot
}

// DrawPitch joins a contour's points, but not across a pause or an octave jump.
func DrawPitch(plot screen.Plot, x, previousHz, hz float64, style screen.Style) {
	joinPitch(plot, x-1, x, previousHz, hz, style)
}

func joinPitch(plot screen.Plot, previousX, x, previousHz, hz float64, style screen.Style) {
	if hz <= 0 {
		return
	}
	switch y := math.Log(hz); {
	case y > plot.Top:
		column, _ := plot.Cell(x, y)
		plot.Set(column, 0, '▴', style)
	case y < plot.Bottom:
		column, _ := plot.Cell(x, y)
		plot.Set(column, plot.Height-1, '▾', style)
	case axis.Joins(previousHz, hz):
		plot.Line(previousX, math.Log(previousHz), x, y, style)
	default:
		plot.Dot(x, y, style)
	}
}

// DrawContours plots the tracks around the cursor, the first on top, on an axis
// that fits the first two. Beneath come the marks, of which the last wins, the
// target's voicing, a spectrogram if there is room, and the time.
func (t *Timeline) DrawContours(c *view.Console, area screen.Area, tracks []Track, marks ...Mark) {
	const rowsForMarks, rowsForSpectrogram = 8, 17
	inside := area.Box("Pitch, Hz")
	if c.Status.Heard == 0 && !c.Status.Replay { // the detectors have nothing to show
		tracks = slices.DeleteFunc(slices.Clone(tracks), func(track Track) bool { return slices.Contains(c.Status.Detectors, track.Name) })
	}
	window := c.Window(t.Frames(inside.Width - labelWidth))
	above, times := inside.SplitTop(inside.Height - 1)
	_, clickable := inside.SplitLeft(labelWidth)
	t.SetPlot(clickable)

	var sound screen.Area
	if inside.Height >= rowsForSpectrogram && slices.ContainsFunc(window.Heard, func(p view.Point) bool { return p.HasAudio }) {
		above, sound = above.SplitTop(above.Height - min(inside.Height/3, 12))
	}
	above, voicing := above.SplitTop(above.Height - 1)
	signs := above.Row(0) // short of room, they share the plot's top row
	if inside.Height >= rowsForMarks {
		above, signs = above.SplitTop(above.Height - 1)
	}

	plot := drawTracks(c, above, &window, tracks)
	t.PlacePoints(c, plot, window.Results)
	t.drawVoicing(voicing, plot, window.Results)
	shown := t.drawMarks(signs, plot, window.Results, marks)
	if sound.Height > 0 {
		t.spectrogram.draw(sound, plot, window.Heard)
	}
	DrawTimeAxis(times, plot, c.Status.Target.Timing.Seconds(1))

	var legend []screen.Span
	gap := ""
	for _, track := range tracks {
		legend, gap = append(legend, screen.Span{Text: gap + "⠒ " + track.Name, Style: track.Style}), " "
	}
	for _, mark := range slices.Backward(shown) {
		legend = append(legend, screen.Span{Text: "  " + string(mark.Sign) + " " + mark.Name, Style: mark.Style})
	}
	area.Caption(legend...)
}

func drawTracks(c *view.Console, area screen.Area, window *view.Window, tracks []Track) screen.Plot {
	var voice axis.Voice
	for _, track := range tracks[:min(len(tracks), 2)] {
		for _, point := range track.Points(window) {
			voice.Add(track.Hz(point.Row))
		}
	}
	plot := PitchAxis(area, &voice)
	plot.Left, plot.Right = window.Left, window.Right
	if c.MarksCursor() {
		plot.Upright(window.Cursor, screen.Title)
	}
	for _, track := range slices.Backward(tracks) {
		previousX, previous := 0.0, 0.0
		for _, point := range track.Points(window) {
			hz := track.Hz(point.Row)
			if !c.Status.Target.Timed && point.X != previousX+1 { // no line crosses frames that are missing
				previous = 0
			}
			joinPitch(plot, previousX, point.X, previous, hz, track.Style)
			previousX, previous = point.X, hz
		}
	}
	return plot
}

func (t *Timeline) drawVoicing(area screen.Area, plot screen.Plot, points []view.Point) {
	label, strip := area.SplitLeft(labelWidth)
	label.Text(0, 0, "V/U", screen.Dim)
	reach := 0.0
	if t.zoom < -1 { // a frame is wider than a column
		reach = 0.45
	}
	fill := func(point view.Point, char rune, style screen.Style) {
		from, _ := plot.Cell(point.X-reach, 0)
		to, _ := plot.Cell(point.X+reach, 0)
		strip.Sub(from, 0, to-from+1, 1).Fill(char, style)
	}
	for _, point := range points {
		fill(point, '_', screen.Dim)
	}
	for _, point := range points {
		if point.Voiced() {
			fill(point, '▄', screen.Series)
		}
	}
}

// drawMarks returns those that it drew. A click on one goes to the very frame.
func (t *Timeline) drawMarks(area screen.Area, plot screen.Plot, points []view.Point, marks []Mark) (shown []Mark) {
	_, strip := area.SplitLeft(labelWidth)
	for _, mark := range marks {
		found := false
		for _, point := range slices.Backward(points) {
			if mark.Holds(point.Row) {
				column, _ := plot.Cell(point.X, 0)
				strip.Set(column, 0, mark.Sign, mark.Style)
				t.Place(column, point.Frame)
				found = true
			}
		}
		if found {
			shown = append(shown, mark)
		}
	}
	return shown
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
