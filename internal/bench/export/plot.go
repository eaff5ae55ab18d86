package export

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"slices"
	"strconv"

	"lab7720/hw"
	"lab7720/internal/bench/axis"
	"lab7720/internal/dsp/spectrum"
)

const (
	pictureWidth, pictureHeight = 1600, 1040
	plotLeft, plotRight         = 130, 1560
	labelsRight                 = plotLeft - 10
	panelsTop, panelGap         = 110, 14
	contoursBottom              = 850
	stripHeight                 = 24
)

var (
	ink    = color.RGBA{0x22, 0x22, 0x22, 0xFF}
	grid   = color.RGBA{0xE2, 0xE2, 0xE2, 0xFF}
	border = color.RGBA{0x99, 0x99, 0x99, 0xFF}
	shadow = color.RGBA{0xC4, 0xC4, 0xC4, 0xFF}
	// Okabe and Ito's palette, which colour-blind readers can tell apart.
	palette = []color.RGBA{{0x00, 0x72, 0xB2, 0xFF}, {0xE6, 0x9F, 0x00, 0xFF}, {0x00, 0x9E, 0x73, 0xFF},
		{0xCC, 0x79, 0xA7, 0xFF}, {0xD5, 0x5E, 0x00, 0xFF}, {0x56, 0xB4, 0xE9, 0xFF}, {0x00, 0x00, 0x00, 0xFF}}
	troubleColour = color.NRGBA{0xD0, 0x00, 0x00, 0xFF}
	offColour     = color.NRGBA{0x7B, 0x32, 0x94, 0xFF}
	doubtColour   = color.NRGBA{0x88, 0x88, 0x88, 0xFF}
)

// plot is a picture of panels that share an axis of time.
type plot struct {
	canvas
	*Contours
	start, end float64
}

func (p plot) x(seconds float64) float64 {
	return plotLeft + (plotRight-plotLeft)*(seconds-p.start)/(p.end-p.start)
}

func (p plot) seconds(x int) float64 {
	return p.start + (p.end-p.start)*float64(x-plotLeft)/(plotRight-plotLeft)
}

func panel(top, height int) image.Rectangle { return image.Rect(plotLeft, top, plotRight, top+height) }

// WritePNG draws the waveform and spectrogram, the contours with the target's on
// top, and beneath them a strip for each kind of error.
func (c *Contours) WritePNG(out io.Writer) error {
	surface, err := newCanvas(pictureWidth, pictureHeight)
	if err != nil {
		return err
	}
	p := plot{canvas: surface, Contours: c, end: 1}
	if len(c.times) > 0 {
		p.start, p.end = slices.Min(c.times), slices.Max(c.times)+c.about.Target.Timing.OrBoard().Seconds(1)
	}
	if c.about.Target.Timed {
		p.start = min(p.start, 0)
	}
	p.drawTitle()
	contours := panel(panelsTop, contoursBottom-panelsTop)
	if len(c.sound.Columns) > 0 {
		waveform := panel(panelsTop, 90)
		spectrogram := panel(waveform.Max.Y+panelGap, 192)
		p.drawSound(waveform, spectrogram)
		contours.Min.Y = spectrogram.Max.Y + panelGap
	}
	bottom := p.drawErrors(contours)
	for _, tick := range axis.TimeTicks(p.start, p.end, 14) {
		x := int(p.x(tick.Seconds))
		p.fill(image.Rect(x, contours.Min.Y, x+1, contours.Max.Y), grid)
		p.fill(image.Rect(x, bottom, x+1, bottom+7), ink)
		p.text(p.body, x, bottom+22, centred, tick.Label)
	}
	p.text(p.body, labelsRight-30, bottom+22, flushRight, "time, "+axis.TimeUnit(p.end))
	p.drawContours(contours)
	return png.Encode(out, p.RGBA)
}

func (p plot) drawTitle() {
	title := "Pitch of " + p.about.Source + " on " + p.about.Target.Name
	if p.about.Degraded != "" {
		title += ", with " + p.about.Degraded
	}
	p.text(p.heading, plotLeft, 38, flushLeft, shorten(p.heading, title, plotRight-plotLeft))
	x := plotLeft
	for method, name := range p.names {
		if method > 0 && method <= len(p.about.Detectors) && len(p.sound.Columns) == 0 {
			continue // it had nothing to hear
		}
		colour, width := p.pen(method)
		p.fill(image.Rect(x, 82-int(width/2), x+28, 83+int(width/2)), colour)
		x = p.text(p.body, x+36, 82, flushLeft, name) + 28
	}
}

// drawSound scales both panels to the loudest sound.
func (p plot) drawSound(waveform, spectrogram image.Rectangle) {
	const depth = 55 // dB
	columns, peak, strongest := make([]spectrum.Column, waveform.Dx()), float32(0.01), float32(1e-6)
	for i := range columns {
		column := &columns[i]
		*column = p.sound.Between(p.seconds(plotLeft+i), p.seconds(plotLeft+i+1))
		for bin := range column.Powers {
			column.Powers[bin] /= float32(max(column.Blocks, 1))
		}
		peak, strongest = max(peak, column.Most, -column.Least), max(strongest, slices.Max(column.Powers[:]))
	}
	middle, scale := (waveform.Min.Y+waveform.Max.Y)/2, float32(waveform.Dy()/2-2)/peak
	for i := range columns {
		column, x := &columns[i], plotLeft+i
		if column.Blocks == 0 {
			continue
		}
		p.fill(image.Rect(x, middle-int(scale*column.Most), x+1, middle-int(scale*column.Least)+1), color.Gray{0x55})
		for y := range spectrogram.Dy() {
			level := 10 * math.Log10(float64(column.Powers[y*spectrum.OverviewBins/spectrogram.Dy()]/strongest))
			p.Set(x, spectrogram.Max.Y-1-y, color.Gray{uint8(255 * min(-level/depth, 1))})
		}
	}
	p.text(p.body, labelsRight, middle-12, flushRight, "input")
	p.text(p.body, labelsRight, middle+12, flushRight, fmt.Sprintf("±%.2f", peak))
	const highest = hw.SampleRate / 2000
	for kHz := 1; kHz < highest; kHz++ {
		p.text(p.body, labelsRight, spectrogram.Max.Y-kHz*spectrogram.Dy()/highest, flushRight, fmt.Sprint(kHz, " kHz"))
	}
	p.outline(waveform, border)
	p.outline(spectrogram, border)
}

// errorStrip shows the frames that have one mark.
type errorStrip struct {
	label, meaning string
	colour         color.NRGBA
	marked         []bool
	tinted         bool // the contours' panel shows it too
}

func (p plot) errorStrips() []errorStrip {
	trouble := "overrun or fault (there is no reference)"
	if p.about.Reference != "" {
		trouble = "mismatch with " + p.about.Reference + ", overrun or fault"
	}
	strips := []errorStrip{{"trouble", trouble, troubleColour, p.troubled, true}}
	if name, standard := p.about.Standard(); standard != nil && len(p.sound.Columns) > 0 {
		strips = append(strips, errorStrip{"off", "wrong voicing or over 20 % from " + name + ", as drawn", offColour, p.off, true})
		if slices.Contains(p.doubted, true) {
			strips = append(strips, errorStrip{"doubt", name + " is unsure", doubtColour, p.doubted, false})
		}
	}
	return strips
}

// drawErrors draws the strips under the contours' panel, and returns where they
// end. Where a pixel stands for many frames, a bar's height shows the share marked.
func (p plot) drawErrors(contours image.Rectangle) (bottom int) {
	const lowestBar = stripHeight / 4
	bottom = contours.Max.Y
	frameLength, keyX := p.about.Target.Timing.OrBoard().Seconds(1), plotLeft
	for _, strip := range p.errorStrips() {
		area := panel(bottom+8, stripHeight)
		var all, marked [plotRight]int
		count := 0
		for i, isMarked := range strip.marked {
			from := min(int(p.x(p.times[i])), plotRight-1)
			for x := from; x < min(max(int(p.x(p.times[i]+frameLength)), from+1), plotRight); x++ {
				all[x]++
				if isMarked {
					marked[x]++
				}
			}
			if isMarked {
				count++
			}
		}
		for x := plotLeft; x < plotRight; x++ {
			if marked[x] == 0 {
				continue
			}
			p.fill(image.Rect(x, area.Max.Y-max(stripHeight*marked[x]/all[x], lowestBar), x+1, area.Max.Y), strip.colour)
			if strip.tinted {
				tint := strip.colour
				tint.A = uint8(44 * marked[x] / all[x])
				p.fill(image.Rect(x, contours.Min.Y, x+1, contours.Max.Y), tint)
			}
		}
		p.outline(area, border)
		p.text(p.body, labelsRight, area.Min.Y+stripHeight/2, flushRight, strip.label)
		const keyY = pictureHeight - 28
		p.fill(image.Rect(keyX, keyY-8, keyX+16, keyY+8), strip.colour)
		keyX = p.text(p.body, keyX+24, keyY, flushLeft, fmt.Sprintf("%s: %d", strip.meaning, count)) + 28
		bottom = area.Max.Y
	}
	p.text(p.body, labelsRight, pictureHeight-28, flushRight, "frames")
	return bottom
}

func (c *Contours) pen(method int) (colour color.RGBA, width float64) {
	switch {
	case method == 0:
		return palette[0], 3.5
	case method > len(c.about.Detectors):
		return shadow, 11
	}
	return palette[1+(method-1)%(len(palette)-1)], 1.8
}

// drawContours fits the axis to the target and the standard. A pitch beyond it is a tick at the edge.
func (p plot) drawContours(area image.Rectangle) {
	lowest, highest := p.voice.Range()
	y := func(hz float64) float64 {
		return float64(area.Max.Y) - float64(area.Dy())*math.Log(hz/lowest)/math.Log(highest/lowest)
	}
	for _, hz := range axis.PitchTicks(lowest*1.02, highest/1.02, area.Dy()/40) {
		row := int(y(hz))
		p.fill(panel(row, 1), grid)
		p.text(p.body, labelsRight, row, flushRight, strconv.Itoa(int(hz))+" Hz")
	}
	mask := image.NewAlpha(area)
	for method := len(p.names) - 1; method >= 0; method-- {
		colour, width := p.pen(method)
		track := p.drawn(method)
		crowded := len(track.times) > 3*area.Dx() // lines would only smear
		if crowded {
			width /= 2
		}
		clear(mask.Pix)
		previous := 0.0
		for i, value := range track.hz[method] {
			hz, x := float64(value), p.x(track.times[i])
			switch {
			case !(hz > 0):
			case hz > highest:
				stroke(mask, x, y(highest), x, y(highest)+9, 2)
			case hz < lowest:
				stroke(mask, x, y(lowest), x, y(lowest)-9, 2)
			case !crowded && axis.Joins(previous, hz) && track.frames[i-1] == track.frames[i]-1:
				stroke(mask, p.x(track.times[i-1]), y(previous), x, y(hz), width)
			default:
				stroke(mask, x, y(hz), x, y(hz), width+1)
			}
			previous = hz
		}
		draw.DrawMask(p.RGBA, area, image.NewUniform(colour), image.Point{}, mask, area.Min, draw.Over)
	}
	p.outline(area, border)
}
