package tui

import (
	"fmt"
	"math"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/algos/tracer"
	"lab7720/internal/bench"
	"lab7720/tui/internal/screen"
)

// The keys that the tracer covers: C2 to B5.
const lowestKey, highestKey = 16, 63

// tolerances are the choices of what counts as in tune, in cents.
var tolerances = [...]float64{25, 10, 50}

// tunerView shows a singer how near the note is.
type tunerView struct {
	target    int // a piano key, or 0 for whichever is nearest
	tolerance int // an index into tolerances
	middle    int // the key in the middle of the roll

	live           *bench.Live // that the counts are of
	counted        int64       // the frame after the last one counted
	voiced, inTune int
}

func (*tunerView) title() string { return "Tuner" }

func (*tunerView) explain() string {
	return "The pitch is the tracer's. With no target note, each moment is held against the nearest key. " +
		"The share in tune counts voiced time since the target last changed. Start with --mic to sing into it."
}

func (v *tunerView) bindings(c *console) []binding {
	return []binding{
		bind("t", "target", "name the target note", do(func() { v.askForTarget(c) }), "t"),
		bind("↑↓", "semitone", "move the target", either(func(direction int) { v.scroll(c, direction) }), "up", "down", "k", "j"),
		bind("←→", "", "look at the frame before, after", either(func(direction int) { c.look(c.cursor + int64(direction)) }), "left", "right"),
		bind("w", "width", "in tune is 25, 10 or 50 cents", do(func() {
			v.tolerance = (v.tolerance + 1) % len(tolerances)
			v.aim(c, v.target)
		}), "w"),
		bind("0", "reset", "count afresh", do(func() { v.aim(c, v.target) }), "0"),
	}
}

func (v *tunerView) scroll(c *console, lines int) {
	key := v.middle
	if v.target != 0 {
		key = v.target - min(max(lines, -1), 1)
	}
	v.aim(c, min(max(key, lowestKey), highestKey))
}

// aim sets the target and starts counting again; after the end of a run, from its start.
func (v *tunerView) aim(c *console, key int) {
	v.target, v.counted, v.voiced, v.inTune = key, c.status.Now+1, 0, 0
	if c.status.Ended || c.status.Paused {
		v.counted = c.status.First
	}
}

func (v *tunerView) askForTarget(c *console) {
	c.ask("target note, such as A3 or Eb4 (empty for the nearest): ", "", nil, func(name string) tea.Cmd {
		if key, found := parseNote(name); found {
			v.aim(c, key)
		} else {
			c.fail(fmt.Errorf("%q is not a note from C2 to B5", name))
		}
		return nil
	})
}

// parseNote reads a key's name with a sharp or a flat; no name is key 0.
func parseNote(name string) (key int, found bool) {
	name = strings.NewReplacer("♯", "#", "♭", "B", " ", "").Replace(strings.ToUpper(name))
	shift := 0
	if len(name) == 3 && (name[1] == '#' || name[1] == 'B') {
		shift, name = map[byte]int{'#': 1, 'B': -1}[name[1]], name[:1]+name[2:]
	}
	for key := lowestKey - shift; key <= highestKey-shift; key++ {
		if tracer.KeyName(key) == name {
			return key + shift, true
		}
	}
	return 0, name == ""
}

// off returns the key that a pitch is held against, and its distance in cents.
func (v *tunerView) off(hz float64) (key int, cents float64) {
	key, cents = tracer.Key(hz)
	if v.target != 0 {
		return v.target, cents + 100*float64(key-v.target)
	}
	return key, cents
}

func (v *tunerView) style(hz float64) screen.Style {
	if _, cents := v.off(hz); math.Abs(cents) <= tolerances[v.tolerance] {
		return screen.Good
	}
	return screen.Series2
}

// count takes in the frames that have played since the last look.
func (v *tunerView) count(c *console, column int) {
	if v.live != c.live || v.counted > c.status.Now+1 {
		v.live, v.counted, v.voiced, v.inTune = c.live, c.status.First, 0, 0
	}
	rows := c.rows(v.counted, c.status.Now)
	for i := range rows {
		if hz := rows[i].References[column]; hz > 0 {
			v.voiced++
			if v.style(hz) == screen.Good {
				v.inTune++
			}
		}
	}
	v.counted = c.status.Now + 1
}

func (v *tunerView) draw(c *console, area screen.Area) {
	column := slices.Index(c.status.References, "tracer")
	v.count(c, column)
	var hz float64
	if row := c.row(c.cursor); row != nil {
		hz = row.References[column]
	}
	top, roll := area.PanesDown(bigLetterRows)
	note, gauge := top.PanesAcross(max(area.Width/5, 23))
	v.drawNote(note, hz)
	v.drawNeedle(gauge, hz)
	v.drawRoll(c, roll, column)
}

func (v *tunerView) drawNote(area screen.Area, hz float64) {
	inside := area.Box("Note")
	if hz <= 0 {
		inside.Message("no pitch", screen.Dim)
		return
	}
	area.Caption(screen.Span{Text: fmt.Sprintf("%.1f Hz", hz)})
	key, _ := tracer.Key(hz)
	drawBig(inside, tracer.KeyName(key), v.style(hz))
}

func (v *tunerView) drawNeedle(area screen.Area, hz float64) {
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
		_, cents := v.off(hz)
		scale.Set(at(cents), 0, '▼', v.style(hz))
		area.Caption(screen.Span{Text: fmt.Sprintf("%+.0f", cents), Style: v.style(hz)})
	}
	share := float64(v.inTune) / float64(max(v.voiced, 1))
	label, bar := scale.Row(4).SplitLeft(22)
	label.Spans(0, 0, screen.Span{Text: fmt.Sprintf("in tune ±%.0f ", tolerance), Style: screen.Dim},
		screen.Span{Text: fmt.Sprintf("%5.1f %%", 100*share), Style: screen.Title})
	bar.Fill('░', screen.Dim)
	bar.Bar(share, screen.Good)
}

// drawRoll gives each key a row, and moves only when the voice leaves them.
func (v *tunerView) drawRoll(c *console, area screen.Area, column int) {
	const keyboardWidth = 7
	inside := area.Box("Piano roll")
	keyboard, sheet := inside.SplitLeft(keyboardWidth)
	from, to := c.span(2 * max(sheet.Width, 1))
	rows := c.rows(from, to)
	current := v.target
	for i := range rows {
		if hz := rows[i].References[column]; hz > 0 && rows[i].Frame <= c.cursor {
			current, _ = tracer.Key(hz)
		}
	}
	if distance := current - v.middle; current != 0 && max(distance, -distance) >= inside.Height/2 || v.middle == 0 {
		v.middle = max(current, lowestKey+inside.Height/2)
	}
	top := v.middle + inside.Height/2
	for y := range inside.Height {
		name, style := tracer.KeyName(top-y), screen.Plain
		keys := "███"
		if strings.Contains(name, "#") {
			keys, style = "░░█", screen.Dim
		}
		keyboard.Spans(0, y, screen.Span{Text: pad(name, 4), Style: style}, screen.Span{Text: keys, Style: screen.Dim})
		if top-y == v.target {
			keyboard.Sub(0, y, 3, 1).Restyle(screen.Selected)
			sheet.Row(y).Fill('─', screen.Series)
		}
	}
	// A dot is a quarter of a semitone, and each key lies in the middle of its row.
	plot := screen.Plot{Area: sheet, Left: float64(from), Right: float64(to), Top: float64(top) + 0.375, Bottom: float64(top-inside.Height+1) - 0.375}
	if !c.following {
		plot.Upright(float64(c.cursor), screen.Title)
	}
	previous := 0.0
	for i := range rows {
		hz, x := rows[i].References[column], float64(rows[i].Frame)
		key, cents := tracer.Key(hz)
		height := float64(key) + cents/100
		if hz > 0 && height <= plot.Top+0.125 && height >= plot.Bottom-0.125 {
			if math.Abs(height-previous) > 2 {
				previous = height
			}
			plot.Line(x-1, previous, x, height, v.style(hz))
		}
		previous = height
	}
}
