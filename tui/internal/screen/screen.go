// Package screen is the console's drawing surface: a grid of cells that panes
// draw on through clipped areas. Nothing drawn can leave its area, upset the
// alignment or reach the terminal as an escape sequence.
package screen

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
	"golang.org/x/text/unicode/norm"
)

type cell struct {
	char  rune // covered, after a wide character
	style Style
}

const covered = 0

// Screen is a grid of styled characters.
type Screen struct {
	width, height int
	cells         []cell
}

// Reset blanks the screen at the given size and returns all of it.
func (s *Screen) Reset(width, height int) Area {
	s.width, s.height = max(width, 0), max(height, 0)
	if size := s.width * s.height; size != len(s.cells) {
		s.cells = make([]cell, size)
	}
	for i := range s.cells {
		s.cells[i] = cell{char: ' '}
	}
	return Area{screen: s, Width: s.width, Height: s.height}
}

// Render returns the screen as lines of text with the theme's escape sequences.
func (s *Screen) Render(theme *Theme) string {
	var out strings.Builder
	out.Grow(3 * len(s.cells))
	for y := range s.height {
		if y > 0 {
			out.WriteByte('\n')
		}
		current := Plain
		for _, c := range s.cells[y*s.width : (y+1)*s.width] {
			if c.char == covered {
				continue
			}
			if c.style != current {
				out.WriteString(theme.styles[current].off)
				out.WriteString(theme.styles[c.style].on)
				current = c.style
			}
			out.WriteRune(c.char)
		}
		out.WriteString(theme.styles[current].off)
	}
	return out.String()
}

// put writes one cell, and blanks what is left of a wide character under it.
func (s *Screen) put(x, y int, c cell) {
	row := s.cells[y*s.width : (y+1)*s.width]
	if row[x].char == covered && c.char != covered {
		row[x-1].char = ' '
	}
	if x+1 < len(row) && row[x+1].char == covered {
		row[x+1].char = ' '
	}
	row[x] = c
}

// narrowAmbiguous measures as the terminal renderer does, whatever the locale.
var narrowAmbiguous = runewidth.Condition{StrictEmojiNeutral: true}

// glyph returns the character to draw for r and the columns it takes.
func glyph(r rune) (rune, int) {
	switch {
	case r >= ' ' && r < 0x7F, r >= '─' && r <= '▟':
		return r, 1
	case r == '\t':
		return ' ', 1
	case unicode.IsControl(r):
		return utf8.RuneError, 1
	case unicode.In(r, unicode.Cf, unicode.Mn, unicode.Me, unicode.Zl, unicode.Zp),
		r >= '\u1160' && r <= '\u11FF': // a Hangul vowel or final that joined no syllable
		return r, 0
	}
	return r, narrowAmbiguous.RuneWidth(r)
}

// Width returns the columns that text takes.
func Width(text string) (width int) {
	for _, r := range norm.NFC.String(text) {
		_, columns := glyph(r)
		width += columns
	}
	return width
}

// Shorten fits text into width columns, ending it with an ellipsis if it is cut.
func Shorten(text string, width int) string {
	if Width(text) <= width {
		return text
	}
	text = norm.NFC.String(text)
	used := 0
	for i, r := range text {
		_, columns := glyph(r)
		used += columns
		if used >= width && width > 0 {
			return text[:i] + "…"
		}
	}
	return ""
}

// Wrap breaks text into lines of at most width columns, at spaces where it can.
func Wrap(text string, width int) (lines []string) {
	for paragraph := range strings.SplitSeq(text, "\n") {
		for width > 1 && Width(paragraph) > width {
			paragraph = norm.NFC.String(paragraph)
			cut := len(strings.TrimSuffix(Shorten(paragraph, width+1), "…"))
			if Width(paragraph[:cut]) > width {
				_, last := utf8.DecodeLastRuneInString(paragraph[:cut])
				cut -= last
			}
			if space := strings.LastIndexByte(paragraph[:min(cut+1, len(paragraph))], ' '); space > 0 {
				cut = space
			}
			lines = append(lines, paragraph[:cut])
			paragraph = strings.TrimLeft(paragraph[cut:], " ")
		}
		lines = append(lines, paragraph)
	}
	return lines
}
