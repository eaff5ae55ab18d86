package export

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// canvas is a picture with type to write on it.
type canvas struct {
	*image.RGBA
	heading, body font.Face
}

// alignment is the share of a text's width that lies left of its position.
type alignment float64

const flushLeft, centred, flushRight alignment = 0, 0.5, 1

func newCanvas(width, height int) (c canvas, err error) {
	c.RGBA = image.NewRGBA(image.Rect(0, 0, width, height))
	c.fill(c.Rect, color.White)
	c.heading, err = newFace(gobold.TTF, 30)
	if err == nil {
		c.body, err = newFace(goregular.TTF, 20)
	}
	return c, err
}

func newFace(file []byte, pixels float64) (font.Face, error) {
	parsed, err := opentype.Parse(file)
	if err != nil {
		return nil, err
	}
	return opentype.NewFace(parsed, &opentype.FaceOptions{Size: pixels, DPI: 72, Hinting: font.HintingFull})
}

func (c canvas) fill(area image.Rectangle, colour color.Color) {
	draw.Draw(c.RGBA, area, image.NewUniform(colour), image.Point{}, draw.Over)
}

func (c canvas) outline(area image.Rectangle, colour color.Color) {
	outer := area.Inset(-1)
	c.fill(image.Rect(outer.Min.X, outer.Min.Y, outer.Max.X, area.Min.Y), colour)
	c.fill(image.Rect(outer.Min.X, area.Max.Y, outer.Max.X, outer.Max.Y), colour)
	c.fill(image.Rect(outer.Min.X, outer.Min.Y, area.Min.X, outer.Max.Y), colour)
	c.fill(image.Rect(area.Max.X, outer.Min.Y, outer.Max.X, outer.Max.Y), colour)
}

// text writes a line whose middle is at height y, and returns where it ends.
func (c canvas) text(face font.Face, x, y int, align alignment, text string) int {
	pen := font.Drawer{Dst: c.RGBA, Src: image.NewUniform(ink), Face: face}
	x -= int(float64(align) * float64(pen.MeasureString(text).Round()))
	pen.Dot = fixed.P(x, y+face.Metrics().CapHeight.Round()/2)
	pen.DrawString(text)
	return pen.Dot.X.Round()
}

// shorten cuts text to a width in pixels, with an ellipsis.
func shorten(face font.Face, text string, width int) string {
	letters := []rune(text)
	for kept := min(len(letters), width/4); kept > 0 && font.MeasureString(face, text).Round() > width; kept-- {
		text = string(letters[:kept-1]) + "…"
	}
	return text
}

// stroke adds a smooth line with round ends to a mask.
func stroke(mask *image.Alpha, x0, y0, x1, y1, width float64) {
	reach := width/2 + 0.5
	box := image.Rect(int(min(x0, x1)-reach), int(min(y0, y1)-reach), int(max(x0, x1)+reach)+1, int(max(y0, y1)+reach)+1).Intersect(mask.Rect)
	dx, dy := x1-x0, y1-y0
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			px, py := float64(x)+0.5-x0, float64(y)+0.5-y0
			along := min(max((px*dx+py*dy)/(dx*dx+dy*dy+1e-9), 0), 1)
			px, py = px-along*dx, py-along*dy
			cover := min(max(reach-math.Sqrt(px*px+py*py), 0), 1)
			pixel := &mask.Pix[mask.PixOffset(x, y)]
			*pixel = max(*pixel, uint8(255*cover))
		}
	}
}
