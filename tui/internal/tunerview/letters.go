package tunerview

import "lab7720/tui/internal/screen"

const bigLetterRows = 5

// bigLetters are three pixels wide and five high, row by row from the top bit.
var bigLetters = map[rune]uint16{
	'A': 0b010_101_111_101_101, 'B': 0b110_101_110_101_110, 'C': 0b011_100_100_100_011, 'D': 0b110_101_101_101_110,
	'E': 0b111_100_110_100_111, 'F': 0b111_100_110_100_100, 'G': 0b011_100_101_101_011,
	'0': 0b111_101_101_101_111, '1': 0b010_110_010_010_111, '2': 0b111_001_111_100_111, '3': 0b111_001_011_001_111,
	'4': 0b101_101_111_001_001, '5': 0b111_100_111_001_111, '6': 0b111_100_111_101_111, '7': 0b111_001_001_001_001,
}

var bigSharp = [bigLetterRows]string{" ││ ", "─┼┼─", "─┼┼─", " ││ ", ""}

// drawBig writes a note's name large, in the middle of an area.
func drawBig(area screen.Area, name string, style screen.Style) {
	const letterWidth, sharpWidth = 8, 6
	x := (area.Width - 2*letterWidth - (len(name)-2)*sharpWidth + 2) / 2
	for _, letter := range name {
		if letter == '#' {
			for y, line := range bigSharp {
				area.Text(x, y, line, style)
			}
			x += sharpWidth
			continue
		}
		for pixel := range 3 * bigLetterRows {
			if bigLetters[letter]>>(3*bigLetterRows-1-pixel)&1 != 0 {
				area.Text(x+pixel%3*2, pixel/3, "██", style)
			}
		}
		x += letterWidth
	}
}
