package screen

import "slices"

// arms says which way a border character's lines run.
type arms uint8

const (
	up arms = 1 << iota
	down
	left
	right
)

var borders = [16]rune{
	up | down: '│', left | right: '─',
	down | right: '╭', down | left: '╮', up | right: '╰', up | left: '╯',
	up | down | right: '├', up | down | left: '┤', left | right | down: '┬', left | right | up: '┴',
	up | down | left | right: '┼',
}

// join draws a piece of border, merged with any that is there. It leaves the
// title of a neighbouring box alone.
func (a Area) join(x, y int, added arms) {
	c := a.at(x, y)
	if c.style == Border {
		added |= arms(max(slices.Index(borders[:], c.char), 0))
	} else if c.style != Plain {
		return
	}
	a.Set(x, y, borders[added], Border)
}

// Box draws a border with a title around the area and returns the inside.
// Boxes that overlap by one row or column join up.
func (a Area) Box(title string) Area {
	if a.Width < 2 || a.Height < 2 {
		return Area{screen: a.screen}
	}
	lastX, lastY := a.Width-1, a.Height-1
	for x := 1; x < lastX; x++ {
		a.join(x, 0, left|right)
		a.join(x, lastY, left|right)
	}
	for y := 1; y < lastY; y++ {
		a.join(0, y, up|down)
		a.join(lastX, y, up|down)
	}
	a.join(0, 0, down|right)
	a.join(lastX, 0, down|left)
	a.join(0, lastY, up|right)
	a.join(lastX, lastY, up|left)
	if title != "" {
		a.Text(1, 0, " "+Shorten(title, a.Width-4)+" ", Title)
	}
	return a.Sub(1, 1, a.Width-2, a.Height-2)
}

// Span is a piece of text with a style.
type Span struct {
	Text  string
	Style Style
}

// Spans draws pieces of text one after another and returns the column after them.
func (a Area) Spans(x, y int, spans ...Span) int {
	for _, span := range spans {
		x = a.Text(x, y, span.Text, span.Style)
	}
	return x
}

// Caption writes at the right end of a box's top border, as many of the spans
// as fit beside the title. Call it after Box, on the same area.
func (a Area) Caption(spans ...Span) {
	if a.Height == 0 {
		return
	}
	free := a.Width - 2
	for free > 0 && a.at(free, 0).style == Border {
		free--
	}
	room, width, fitting := a.Width-free-5, 0, 0
	for _, span := range spans {
		if width+Width(span.Text) > room {
			break
		}
		width, fitting = width+Width(span.Text), fitting+1
	}
	if width > 0 {
		x := a.Text(a.Width-width-3, 0, " ", Dim)
		a.Text(a.Spans(x, 0, spans[:fitting]...), 0, " ", Dim)
	}
}
