package screen

import (
	"math"

	"github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/canvas/runes"
)

// Plot draws curves in braille dots, two across and four down to a cell. A cell
// takes the style of what was drawn in it last.
type Plot struct {
	Area
	Left, Right, Bottom, Top float64 // the values at the edges
}

var dotBits = [4][2]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

// scale maps a value to one of count dots, keeping to the edge beyond them.
func scale(value, from, to float64, count int) int {
	share := (value - from) / (to - from)
	if !(share > 0) {
		return 0
	}
	return int(math.Round(min(share, 1) * float64(count-1)))
}

func (p Plot) point(x, y float64) canvas.Point {
	return canvas.Point{X: scale(x, p.Left, p.Right, 2*p.Width), Y: scale(y, p.Top, p.Bottom, 4*p.Height)}
}

// Cell returns the column and row in which a point lies.
func (p Plot) Cell(x, y float64) (column, row int) {
	at := p.point(x, y)
	return at.X / 2, at.Y / 4
}

func (p Plot) dot(at canvas.Point, style Style) {
	if at.X < 0 || at.Y < 0 || !p.contains(at.X/2, at.Y/4) {
		return
	}
	pattern := p.at(at.X/2, at.Y/4).char
	if !runes.IsBraillePattern(pattern) {
		pattern = runes.BrailleBlockOffset
	}
	p.Set(at.X/2, at.Y/4, pattern|dotBits[at.Y%4][at.X%2], style)
}

// Dot draws one point.
func (p Plot) Dot(x, y float64, style Style) { p.dot(p.point(x, y), style) }

// Line draws a straight line.
func (p Plot) Line(x0, y0, x1, y1 float64, style Style) {
	from, to := p.point(x0, y0), p.point(x1, y1)
	if max(to.X-from.X, from.X-to.X) > 1 {
		for _, at := range graph.GetLinePoints(from, to) {
			p.dot(at, style)
		}
		return
	}
	// Most lines of a waveform are upright, and need no list of points.
	if from.Y > to.Y {
		from, to = to, from
	}
	for y := from.Y; y <= to.Y; y++ {
		if 2*y <= from.Y+to.Y {
			p.dot(canvas.Point{X: from.X, Y: y}, style)
		} else {
			p.dot(canvas.Point{X: to.X, Y: y}, style)
		}
	}
	p.dot(to, style)
}

// Curve joins the values at x = first, first+1 and so on. NaN leaves a gap.
func (p Plot) Curve(first float64, values []float64, style Style) {
	for i, y := range values {
		x := first + float64(i)
		switch {
		case math.IsNaN(y):
		case i == 0 || math.IsNaN(values[i-1]):
			p.Dot(x, y, style)
		default:
			p.Line(x-1, values[i-1], x, y, style)
		}
	}
}

// Rule draws a faint line across the plot at height y. Draw it before the curves.
func (p Plot) Rule(y float64) {
	_, row := p.Cell(p.Left, y)
	for x := 0; x < p.Width; x += 2 {
		p.Set(x, row, '·', Dim)
	}
}

// Upright draws a line from top to bottom at x. Draw it before the curves.
func (p Plot) Upright(x float64, style Style) {
	column, _ := p.Cell(x, p.Top)
	p.Sub(column, 0, 1, p.Height).Fill('┊', style)
}
