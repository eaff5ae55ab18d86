// Package tunerview is the console's Tuner view: a note, a needle and a piano roll.
package tunerview

import (
	"fmt"
	"math"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/algos/tracer"
	"lab7720/internal/bench/live"
	"lab7720/internal/bench/tuning"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// tolerances are the choices of what counts as in tune, in cents.
var tolerances = [...]float64{25, 10, 50}

// View shows a singer how near the note is.
type View struct {
	pane.Timeline
	target    int // a piano key, or 0 for whichever is nearest
	tolerance int // an index into tolerances
	middle    int // the key in the middle of the roll

	swapped bool // it follows the tracer for a device, or the board for the emulator

	live    *live.Live // that the counts are of
	counted int64      // the frame after the last one counted
	tally   tuning.Tally
}

func (*View) Title() string { return "Tuner" }

func (*View) Explain(*view.Console) string {
	return "The pitch is a device's own, or else the tracer's; v changes that. With no target note, each moment is compared with the nearest key. " +
		"The share in tune counts voiced time since the target last changed. Start with --mic to sing into it."
}

func (v *View) Bindings(c *view.Console) []view.Binding {
	if c.Status.Firmware.Bare != nil {
		return nil
	}
	return []view.Binding{
		view.Bind("t", "target", "name the target note", view.Do(func() { v.askForTarget(c) }), "t"),
		view.Bind("↑↓", "semitone", "move the target", view.Either(func(direction int) { v.Scroll(c, direction) }), "up", "down", "k", "j"),
		view.Bind("←→", "", "look at the frame before, after", view.Either(func(direction int) { c.Look(c.Cursor + int64(direction)) }), "left", "right"),
		view.Bind("w", "width", "in tune is 25, 10 or 50 cents", view.Do(func() {
			v.tolerance = (v.tolerance + 1) % len(tolerances)
			v.retarget(c, v.target)
		}), "w"),
		view.Bind("v", "source", "follow the board or the tracer", view.Do(func() {
			v.swapped = !v.swapped
			v.retarget(c, v.target)
		}), "v").OfferedIf(slices.Contains(c.Status.Detectors, "tracer") && (c.Status.Heard > 0 || c.Status.Replay)),
		view.Bind("0", "reset", "count afresh", view.Do(func() { v.retarget(c, v.target) }), "0"),
		v.ZoomBinding(),
	}
}

func (v *View) Scroll(c *view.Console, lines int) {
	key := v.middle
	if v.target != 0 {
		key = v.target - min(max(lines, -1), 1)
	}
	v.retarget(c, min(max(key, tuning.LowestKey), tuning.HighestKey))
}

// retarget sets the target and starts counting again; after the end of a run, from its start.
func (v *View) retarget(c *view.Console, key int) {
	v.target, v.counted, v.tally = key, c.Status.Now+1, tuning.Tally{}
	if c.Status.Ended || c.Status.Paused {
		v.counted = c.Status.First
	}
}

func (v *View) askForTarget(c *view.Console) {
	c.Ask("target note, such as A3 or Eb4 (empty for the nearest): ", "", nil, func(name string) tea.Cmd {
		if key, found := tuning.ParseNote(name); found {
			v.retarget(c, key)
		} else {
			c.Fail(fmt.Errorf("%q is not a note from C2 to B5", name))
		}
		return nil
	})
}

func (v *View) aim() tuning.Aim {
	return tuning.Aim{Key: v.target, Tolerance: tolerances[v.tolerance]}
}

func (v *View) style(hz float64) screen.Style {
	if v.aim().InTune(hz) {
		return screen.Good
	}
	return screen.Series2
}

// count takes in the frames that have played since the last look.
func (v *View) count(c *view.Console, track pane.Track) {
	if v.live != c.Live || v.counted > c.Status.Now+1 {
		v.live, v.counted, v.tally = c.Live, c.Status.First, tuning.Tally{}
	}
	rows := c.Rows(v.counted, c.Status.Now)
	for i := range rows {
		v.tally.Add(v.aim(), track.Hz(&rows[i]))
	}
	v.counted = c.Status.Now + 1
}

// source returns the pitch to follow, and whose it is.
func (v *View) source(c *view.Console) (track pane.Track, whose string) {
	column, isDevice := slices.Index(c.Status.Detectors, "tracer"), c.Status.Firmware.DSP == nil
	switch {
	case column >= 0 && isDevice == v.swapped:
		return pane.ReferenceTrack("tracer", column, screen.Series), "the tracer's pitch"
	case isDevice:
		return pane.TargetTrack(), "the device's pitch"
	}
	return pane.TargetTrack(), "the board's pitch"
}

func (v *View) Draw(c *view.Console, area screen.Area) {
	v.ClearPlaces()
	if c.Status.Firmware.Bare != nil {
		area.Box("Tuner").Message("No pitch detector runs beside the bare chip. The Live view has the spectrum of each signal.", screen.Dim)
		return
	}
	track, whose := v.source(c)
	v.count(c, track)
	var hz float64
	if row := c.Row(c.Cursor); row != nil {
		hz = track.Hz(row)
	}
	top, roll := area.PanesDown(bigLetterRows)
	note, gauge := top.PanesAcross(max(area.Width/5, 23))
	v.drawNote(note, hz)
	v.drawNeedle(gauge, hz)
	v.drawRoll(c, roll, track)
	roll.Caption(screen.Span{Text: whose, Style: screen.Dim})
}

func (v *View) drawNote(area screen.Area, hz float64) {
	inside := area.Box("Note")
	if hz <= 0 {
		inside.Message("no pitch", screen.Dim)
		return
	}
	area.Caption(screen.Span{Text: fmt.Sprintf("%.1f Hz", hz)})
	key, _ := tracer.Key(hz)
	drawBig(inside, tracer.KeyName(key), v.style(hz))
}

func (v *View) drawNeedle(area screen.Area, hz float64) {
	const reach = 50 // cents either way
	title := "Cents from the nearest key"
	if v.target != 0 {
		title = fmt.Sprintf("Cents from %s, %.1f Hz", tracer.KeyName(v.target), tracer.KeyHz(v.target))
	}
	inside := area.Box(title)
	scale := inside.Sub(3, 0, (inside.Width-7)/2*2+1, inside.Height)
	at := func(cents float64) int {
		return int(math.Round((min(max(cents, -reach), reach) + reach) / (2 * reach) * float64(scale.Width-1)))
	}
	tolerance := tolerances[v.tolerance]
	scale.Row(1).Fill('─', screen.Dim)
	scale.Sub(at(-tolerance), 1, at(tolerance)-at(-tolerance)+1, 1).Fill('━', screen.Good)
	for cents := -reach; cents <= reach; cents += reach / 2 {
		scale.Set(at(float64(cents)), 1, '┼', screen.Plain)
		label := strings.Replace(fmt.Sprintf("%+d", cents), "+0", "0", 1)
		inside.Text(3+at(float64(cents))-len(label)/2, 2, label, screen.Dim)
	}
	if hz > 0 {
		cents := v.aim().Cents(hz)
		scale.Set(at(cents), 0, '▼', v.style(hz))
		area.Caption(screen.Span{Text: fmt.Sprintf("%+.0f", cents), Style: v.style(hz)})
	}
	share := v.tally.Share()
	label, bar := scale.Row(4).SplitLeft(22)
	label.Spans(0, 0, screen.Span{Text: fmt.Sprintf("in tune ±%.0f ", tolerance), Style: screen.Dim},
		screen.Span{Text: fmt.Sprintf("%5.1f %%", 100*share), Style: screen.Title})
	bar.Fill('░', screen.Dim)
	bar.Bar(share, screen.Good)
}

// drawRoll gives each key a row, and moves only when the voice leaves them.
func (v *View) drawRoll(c *view.Console, area screen.Area, track pane.Track) {
	const keyboardWidth = 7
	inside, times := area.Box("Piano roll").SplitTop(area.Height - 3)
	keyboard, sheet := inside.SplitLeft(keyboardWidth)
	window := c.Window(v.Frames(sheet.Width))
	points := track.Points(&window)
	current := v.target
	for _, point := range points {
		if hz := track.Hz(point.Row); hz > 0 && point.X <= window.Cursor {
			current, _ = tracer.Key(hz)
		}
	}
	if distance := current - v.middle; current != 0 && max(distance, -distance) >= inside.Height/2 || v.middle == 0 {
		v.middle = max(current, tuning.LowestKey+inside.Height/2)
	}
	top := v.middle + inside.Height/2
	for y := range inside.Height {
		name, style := tracer.KeyName(top-y), screen.Plain
		keys := "███"
		if strings.Contains(name, "#") {
			keys, style = "░░█", screen.Dim
		}
		keyboard.Spans(0, y, screen.Span{Text: view.Pad(name, 4), Style: style}, screen.Span{Text: keys, Style: screen.Dim})
		if top-y == v.target {
			keyboard.Sub(0, y, 3, 1).Restyle(screen.Selected)
			sheet.Row(y).Fill('─', screen.Series)
		}
	}
	// A dot is a quarter of a semitone, and each key lies in the middle of its row.
	plot := screen.Plot{Area: sheet, Left: window.Left, Right: window.Right, Top: float64(top) + 0.375, Bottom: float64(top-inside.Height+1) - 0.375}
	v.SetPlot(sheet)
	v.PlacePoints(c, plot, window.Results)
	pane.DrawTimeAxis(times, plot, c.Status.Target.Timing.Seconds(1))
	if c.MarksCursor() {
		plot.Upright(window.Cursor, screen.Title)
	}
	previousX, previous := 0.0, 0.0
	for _, point := range points {
		hz, x := track.Hz(point.Row), point.X
		key, cents := tracer.Key(hz)
		height := float64(key) + cents/100
		if hz > 0 && height <= plot.Top+0.125 && height >= plot.Bottom-0.125 {
			if math.Abs(height-previous) > 2 {
				previousX, previous = x, height
			}
			plot.Line(previousX, previous, x, height, v.style(hz))
		}
		previousX, previous = x, height
	}
}
