package export

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"strconv"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
)

var (
	wholePicture = image.Rect(0, 0, 1400, 600)
	plotArea     = image.Rect(60, 50, 1380, 545)

	ink    = color.RGBA{0x22, 0x22, 0x22, 0xFF}
	grid   = color.RGBA{0xE2, 0xE2, 0xE2, 0xFF}
	alarm  = color.RGBA{0xD0, 0x00, 0x00, 0xFF}
	shadow = color.RGBA{0xBB, 0xBB, 0xBB, 0xFF}
	// Okabe and Ito's palette, which colour-blind readers can tell apart.
	palette = []color.RGBA{{0x00, 0x72, 0xB2, 0xFF}, {0xE6, 0x9F, 0x00, 0xFF}, {0x00, 0x9E, 0x73, 0xFF},
		{0xCC, 0x79, 0xA7, 0xFF}, {0xD5, 0x5E, 0x00, 0xFF}, {0x56, 0xB4, 0xE9, 0xFF}, {0x00, 0x00, 0x00, 0xFF}}
)

// plot maps seconds and, logarithmically, Hz to a picture.
type plot struct {
	*image.RGBA
	start, end, lowest, highest float64
}

func (p plot) x(seconds float64) int {
	return plotArea.Min.X + int(float64(plotArea.Dx())*(seconds-p.start)/(p.end-p.start))
}

func (p plot) y(hz float64) int {
	return plotArea.Max.Y - int(float64(plotArea.Dy())*math.Log(hz/p.lowest)/math.Log(p.highest/p.lowest))
}

func (p plot) fill(x0, y0, x1, y1 int, colour color.RGBA) {
	draw.Draw(p.RGBA, image.Rect(x0, y0, x1, y1), image.NewUniform(colour), image.Point{}, draw.Src)
}

// text returns where the text ends.
func (p plot) text(x, y int, text string) int {
	pen := font.Drawer{Dst: p, Src: image.NewUniform(ink), Face: basicfont.Face7x13, Dot: fixed.P(x, y)}
	pen.DrawString(text)
	return pen.Dot.X.Round()
}

func (p plot) line(from, to image.Point, width int, colour color.RGBA) {
	span := to.Sub(from)
	steps := max(span.X, span.Y, -span.Y, 1)
	for i := range steps + 1 {
		at := from.Add(span.Mul(i).Div(steps)).Sub(image.Pt(width/2, width/2))
		p.fill(at.X, at.Y, at.X+width, at.Y+width, colour)
	}
}

func (p plot) axes() {
	for _, hz := range []int{30, 50, 70, 100, 150, 200, 300, 400, 600, 800, 1000, 1500, 2000, 4000} {
		if y := p.y(float64(hz)); y >= plotArea.Min.Y && y <= plotArea.Max.Y {
			p.fill(plotArea.Min.X, y, plotArea.Max.X, y+1, grid)
			label := strconv.Itoa(hz)
			p.text(plotArea.Min.X-8-7*len(label), y+4, label)
		}
	}
	step := math.Pow(10, math.Floor(math.Log10((p.end-p.start)/2.5)))
	if (p.end-p.start)/step > 12 {
		step *= 2
	}
	for tick := math.Ceil(p.start / step); tick*step <= p.end; tick++ {
		x, label := p.x(tick*step), strconv.FormatFloat(tick*step, 'g', 6, 64)
		p.fill(x, plotArea.Min.Y, x+1, plotArea.Max.Y, grid)
		p.text(x-7*len(label)/2, plotArea.Max.Y+26, label)
	}
	p.text(plotArea.Min.X-30, plotArea.Min.Y-12, "Hz")
	p.text((plotArea.Min.X+plotArea.Max.X)/2-24, plotArea.Max.Y+45, "seconds")
}

// WritePNG draws the contours over one another, the target's on top, with
// troubled frames marked in red beneath.
func (c *Contours) WritePNG(out io.Writer) error {
	p := plot{RGBA: image.NewRGBA(wholePicture), end: 1, lowest: 60, highest: 420}
	frameLength := c.about.Target.Timing.Seconds(1)
	if len(c.frames) > 0 {
		p.start, p.end = c.times[0], c.times[len(c.times)-1]+frameLength
	}
	if c.about.Target.Timed {
		p.start = 0
	}
	for _, track := range c.hz {
		for _, hz := range track {
			if hz >= 1 {
				p.lowest, p.highest = min(p.lowest, float64(hz)), max(p.highest, float64(hz))
			}
		}
	}
	p.fill(0, 0, wholePicture.Max.X, wholePicture.Max.Y, color.RGBA{0xFF, 0xFF, 0xFF, 0xFF})
	p.axes()
	x := plotArea.Min.X
	for i, name := range c.names {
		colour, _ := c.pen(i)
		p.fill(x, 22, x+24, 26, colour)
		x = p.text(x+30, 28, name) + 24
		method := len(c.names) - 1 - i
		c.drawn(method).drawContour(p, method)
	}
	for i, troubled := range c.troubled {
		if from := p.x(c.times[i]); troubled {
			p.fill(from, plotArea.Max.Y+3, max(p.x(c.times[i]+frameLength), from+1), plotArea.Max.Y+10, alarm)
		}
	}
	return png.Encode(out, p.RGBA)
}

func (c *Contours) pen(method int) (colour color.RGBA, width int) {
	if method > len(c.about.Detectors) {
		return shadow, 8
	}
	return palette[method%len(palette)], 2
}

func (c *Contours) drawContour(p plot, method int) {
	const largestStep = 1.3
	colour, width := c.pen(method)
	var from image.Point
	var previous float32
	for i, hz := range c.hz[method] {
		if hz >= 1 {
			to := image.Pt(p.x(c.times[i]), p.y(float64(hz)))
			if previous < hz/largestStep || previous > hz*largestStep || c.frames[i-1] != c.frames[i]-1 {
				from = to
			}
			p.line(from, to, width, colour)
			from = to
		}
		previous = hz
	}
}
