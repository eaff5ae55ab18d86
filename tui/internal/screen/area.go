package screen

import (
	"github.com/NimbleMarkets/ntcharts/canvas/runes"
	"golang.org/x/text/unicode/norm"
)

// Area is a rectangle of a screen. Positions count from its top left corner,
// and whatever falls outside it is dropped.
type Area struct {
	screen        *Screen
	left, top     int
	Width, Height int
}

// Sub returns the part of a rectangle that lies within the area.
func (a Area) Sub(x, y, width, height int) Area {
	left, top := min(max(x, 0), a.Width), min(max(y, 0), a.Height)
	right, bottom := min(max(x+width, left), a.Width), min(max(y+height, top), a.Height)
	return Area{a.screen, a.left + left, a.top + top, right - left, bottom - top}
}

// Row returns one line of the area.
func (a Area) Row(y int) Area { return a.Sub(0, y, a.Width, 1) }

// SplitTop cuts the area into its first rows and the rest.
func (a Area) SplitTop(rows int) (top, rest Area) {
	return a.Sub(0, 0, a.Width, rows), a.Sub(0, rows, a.Width, a.Height-rows)
}

// SplitLeft cuts the area into its first columns and the rest.
func (a Area) SplitLeft(columns int) (left, rest Area) {
	return a.Sub(0, 0, columns, a.Height), a.Sub(columns, 0, a.Width-columns, a.Height)
}

// PanesDown cuts the area into two panes that share a border. The upper one
// has the given number of rows inside its box.
func (a Area) PanesDown(rows int) (upper, lower Area) {
	return a.Sub(0, 0, a.Width, rows+2), a.Sub(0, rows+1, a.Width, a.Height-rows-1)
}

// PanesAcross cuts the area into two panes that share a border. The left one
// has the given number of columns inside its box.
func (a Area) PanesAcross(columns int) (left, right Area) {
	return a.Sub(0, 0, columns+2, a.Height), a.Sub(columns+1, 0, a.Width-columns-1, a.Height)
}

// Locate turns a position on the screen, such as the mouse's, into one in the area.
func (a Area) Locate(screenX, screenY int) (x, y int, inside bool) {
	x, y = screenX-a.left, screenY-a.top
	return x, y, a.contains(x, y)
}

func (a Area) contains(x, y int) bool { return x >= 0 && x < a.Width && y >= 0 && y < a.Height }

func (a Area) at(x, y int) *cell { return &a.screen.cells[(a.top+y)*a.screen.width+a.left+x] }

// Set draws one character, which must be one column wide.
func (a Area) Set(x, y int, char rune, style Style) {
	if a.contains(x, y) {
		a.screen.put(a.left+x, a.top+y, cell{char, style})
	}
}

// Text draws text and returns the column after it.
func (a Area) Text(x, y int, text string, style Style) int {
	for _, r := range norm.NFC.String(text) {
		char, columns := glyph(r)
		if columns > 0 && a.contains(x, y) && a.contains(x+columns-1, y) {
			a.Set(x, y, char, style)
			if columns > 1 {
				a.Set(x+1, y, covered, style)
			}
		}
		x += columns
	}
	return x
}

// TextRight draws text so that it ends just before column end, and returns where it starts.
func (a Area) TextRight(end, y int, text string, style Style) int {
	start := end - Width(text)
	a.Text(start, y, text, style)
	return start
}

// Message fills an otherwise empty area with wrapped, centred text.
func (a Area) Message(text string, style Style) {
	lines := Wrap(text, a.Width-2)
	for i, line := range lines {
		a.Text((a.Width-Width(line))/2, max(a.Height-len(lines), 0)/2+i, line, style)
	}
}

// Fill covers the area with one character.
func (a Area) Fill(char rune, style Style) {
	for y := range a.Height {
		for x := range a.Width {
			a.Set(x, y, char, style)
		}
	}
}

// Restyle gives everything in the area one style.
func (a Area) Restyle(style Style) {
	for y := range a.Height {
		for x := range a.Width {
			a.at(x, y).style = style
		}
	}
}

// Bar fills a share of the first row from the left, to an eighth of a column.
func (a Area) Bar(share float64, style Style) {
	if !(share > 0) {
		return
	}
	length := max(min(share, 1)*float64(a.Width), 1.0/8)
	a.Sub(0, 0, int(length), 1).Fill(runes.FullBlock, style)
	if tip := runes.LeftBlockElementFromFloat64(length - float64(int(length))); tip != runes.Null {
		a.Set(int(length), 0, tip, style)
	}
}
