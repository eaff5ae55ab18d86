package stretchview

import (
	"fmt"
	"math"

	"lab7720/algos/stretch"
	"lab7720/internal/bench/axis"
	"lab7720/internal/bench/stretchclip"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

const (
	inputStyle, outputStyle = screen.Series, screen.Series2
	spliceStyle             = screen.Series3

	contourSeconds = 4 // at least, of input in the Pitch pane
)

func (v *View) Draw(c *view.Console, area screen.Area) {
	v.timelines = v.timelines[:0]
	switch {
	case v.trouble != nil:
		again := "Coming back here"
		if keys := c.TabKeys(); c.Current < len(keys) {
			again = keys[c.Current]
		}
		area.Box("Stretch").Message(v.trouble.Error()+"\n"+again+" tries again, o opens a file.", screen.Bad)
		return
	case v.Take == nil:
		area.Box("Stretch").Message("Reading the audio", screen.Dim)
		return
	}
	const borders = 5
	overview := area.Height / 14
	rows := area.Height - borders - 1 - overview
	controls, rest := area.PanesDown(1 + overview)
	input, rest := rest.PanesDown(rows / 3)
	output, rest := rest.PanesDown(rows / 3)
	contours, splices := rest.PanesAcross(area.Width - max(area.Width/4, 27) - 3)
	v.drawControls(controls)
	v.drawInput(input)
	v.drawOutput(output)
	v.drawContours(contours)
	v.drawSplices(splices)
}

func (v *View) drawControls(area screen.Area) {
	line, overview := area.Box("Stretch").SplitTop(1)
	state := screen.Span{Text: "‖ paused", Style: screen.Changed}
	if v.Playing {
		state = screen.Span{Text: "▸ playing", Style: screen.Good}
	}
	heard := screen.Span{Text: "  silent", Style: screen.Dim}
	if v.Speaker != nil {
		heard = screen.Span{Text: "  ♪ sound on", Style: screen.Good}
	}
	length := fmt.Sprintf("  %.2f s → %.2f s", v.Take.Input.Seconds(), v.Take.Output.Seconds())
	if v.cut {
		length += " (a part)"
	}
	area.Caption(state, heard, screen.Span{Text: length})

	x := 0
	for _, method := range stretch.Methods() {
		style := screen.Dim
		if method == v.wanted.Method {
			style = screen.Selected
		}
		x = line.Text(x, 0, " "+string(method)+" ", style)
	}
	x = line.Spans(x+2, 0, screen.Span{Text: "alpha ", Style: screen.Dim}, screen.Span{Text: fmt.Sprintf("%.2f", v.wanted.Alpha), Style: screen.Title})
	v.drawSlider(line.Sub(x+2, 0, line.Width-x-3, 1))

	whole := screen.Plot{Area: overview, Right: v.Take.Input.Seconds()}
	v.timelines = append(v.timelines, whole)
	drawWave(whole, v.Take.Input, v.Take.Input.Peak, screen.Dim)
	column, _ := whole.Cell(v.Head, 0)
	overview.Sub(0, 0, column, overview.Height).Restyle(inputStyle)
	overview.Sub(column, 0, 1, overview.Height).Fill('┃', screen.Key)
}

// drawSlider shows the speed, which rises to the right as the + key does.
func (v *View) drawSlider(area screen.Area) {
	if area.Width < 16 {
		return
	}
	from := area.Text(0, 0, "slow ", screen.Dim)
	track := area.Sub(from, 0, area.TextRight(area.Width, 0, " fast", screen.Dim)-from, 1)
	scale := screen.Plot{Area: track, Left: math.Log(stretch.MaxAlpha), Right: math.Log(stretch.MinAlpha)}
	track.Fill('─', screen.Dim)
	unchanged, _ := scale.Cell(0, 0)
	chosen, _ := scale.Cell(math.Log(v.wanted.Alpha), 0)
	track.Set(unchanged, 0, '┼', screen.Dim)
	track.Set(chosen, 0, '●', screen.Key)
}

// drawWave fills each column of dots from its lowest sample to its highest.
func drawWave(plot screen.Plot, sound *stretchclip.Sound, peak float64, style screen.Style) {
	const quietest = 0.003
	plot.Top = max(peak, quietest)
	plot.Bottom = -plot.Top
	step := (plot.Right - plot.Left) / float64(2*plot.Width-1)
	first := math.Floor(plot.Left / step) // columns keep their samples as they scroll
	for i := range 2 * plot.Width {
		start, x := (first+float64(i))*step, plot.Left+float64(i)*step
		if r, found := sound.Extent(start, start+step); found {
			plot.Line(x, float64(r.Low), x, float64(r.High), style)
		}
	}
}

// drawAround draws a pane with the sound around a time, and returns the strip beneath.
func (v *View) drawAround(area screen.Area, title string, sound *stretchclip.Sound, time float64, style screen.Style) screen.Plot {
	inside := area.Box(title + "  " + view.Clock(time))
	wave, strip := inside.SplitTop(inside.Height - 1)
	half := zoomSpans[v.zoom] / 2
	plot := screen.Plot{Area: wave, Left: time - half, Right: time + half}
	// Both panes share a scale, which follows the input's level nearby.
	near, _ := v.Take.Input.Extent(v.Head-2*half, v.Head+2*half)
	drawWave(plot, sound, max(float64(max(near.High, -near.Low)), v.Take.Input.Peak/4), style)
	wave.Sub(wave.Width/2, 0, 1, wave.Height).Fill('│', screen.Key)
	plot.Area = strip
	return plot
}

// markSplice puts a mark on a strip, if its time is in view.
func markSplice(strip screen.Plot, time float64, style screen.Style) {
	if strip.Left <= time && time <= strip.Right {
		column, _ := strip.Cell(time, 0)
		strip.Set(column, 0, '▲', style)
	}
}

// latestSplice returns the index of the last splice that the head has reached, or -1.
func (v *View) latestSplice() int { return v.Take.SpliceAt(v.OutputHead()) - 1 }

func (v *View) drawInput(area screen.Area) {
	const drift = 0.1 // seconds; more than any splice is from its ideal place
	take, input := v.Take, v.Take.Input
	strip := v.drawAround(area, "Input", input, v.Head, inputStyle)
	area.Caption(screen.Span{Text: fmt.Sprintf("%g s across", zoomSpans[v.zoom]), Style: screen.Dim})
	for _, splice := range take.Splices[take.SpliceAt((strip.Left-drift)*take.Alpha):take.SpliceAt((strip.Right+drift)*take.Alpha)] {
		markSplice(strip, input.Time(splice.To), spliceStyle)
	}
	if i := v.latestSplice(); i >= 0 {
		from, to := input.Time(take.Splices[i].From), input.Time(take.Splices[i].To)
		if max(from, to) >= strip.Left {
			left, _ := strip.Cell(min(from, to), 0)
			right, _ := strip.Cell(max(from, to), 0)
			strip.Sub(left, 0, right-left+1, 1).Fill('━', screen.Title)
			markSplice(strip, to, screen.Title)
		}
	}
}

func (v *View) drawOutput(area screen.Area) {
	take := v.Take
	strip := v.drawAround(area, "Output", take.Output, v.OutputHead(), outputStyle)
	area.Caption(screen.Span{Text: fmt.Sprintf("%s at %.2f  ", take.Method, take.Alpha), Style: screen.Dim},
		screen.Span{Text: "▲ splice", Style: spliceStyle})
	for _, splice := range take.Splices[take.SpliceAt(strip.Left):take.SpliceAt(strip.Right)] {
		markSplice(strip, take.Output.Time(splice.Output), spliceStyle)
	}
	if i := v.latestSplice(); i >= 0 {
		markSplice(strip, take.Output.Time(take.Splices[i].Output), screen.Title)
	}
}

func (v *View) drawContours(area screen.Area) {
	input, output := v.Take.Input, v.Take.Output
	inside, times := area.Box("Pitch, Hz").SplitTop(area.Height - 3)
	area.Caption(screen.Span{Text: "⠒ in " + view.Hertz(input.Hz(v.Head), 0).Text, Style: inputStyle},
		screen.Span{Text: "  ⠒ out " + view.Hertz(output.Hz(v.OutputHead()), 0).Text, Style: outputStyle})
	span := min(max(contourSeconds, float64(inside.Width)/20), input.Seconds())
	left := min(max(v.Head-span/2, 0), input.Seconds()-span)
	var voice axis.Voice
	for _, frame := range input.Contour[input.FrameAt(left):input.FrameAt(left+span)] {
		voice.Add(frame.Hz)
	}
	plot := pane.PitchAxis(inside, &voice)
	dots := 2*plot.Width - 1
	step := span / float64(dots)
	plot.Left = math.Floor(left / step)
	plot.Right = plot.Left + float64(dots)
	pane.DrawTimeAxis(times, plot, step)
	v.timelines = append(v.timelines, screen.Plot{Area: plot.Area, Left: plot.Left * step, Right: plot.Right * step})
	plot.Upright(v.Head/step, screen.Key)
	trace := func(sound *stretchclip.Sound, alpha float64, style screen.Style, upTo float64) {
		previous := 0.0
		for x := plot.Left; x <= upTo; x++ {
			hz := sound.Hz(x * step * alpha)
			pane.DrawPitch(plot, x, previous, hz, style)
			previous = hz
		}
	}
	// A cell has one colour, so the input's is on top where the head has yet to come.
	trace(output, v.Take.Alpha, outputStyle, plot.Right)
	trace(input, 1, inputStyle, plot.Right)
	trace(output, v.Take.Alpha, outputStyle, min(v.Head/step, plot.Right))
}

func (v *View) drawSplices(area screen.Area) {
	take := v.Take
	inside := area.Box("Splices")
	area.Caption(screen.Span{Text: view.Grouped(len(take.Splices)), Style: screen.Dim})
	if len(take.Splices) == 0 {
		inside.Message("None: the output is a copy", screen.Dim)
		return
	}
	table := inside.Table([]screen.Column{{Title: "out, s", Width: 7}, {Title: "in, s", Width: 7}, {Title: "jump, ms", Width: 8}, {Title: "drift, ms", Width: 9, Spare: 1}})
	latest, rows := v.latestSplice(), table.Body().Height
	top := max(min(latest-rows/2, len(take.Splices)-rows), 0)
	for y, splice := range take.Splices[top:min(top+rows, len(take.Splices))] {
		at, from, to := take.Output.Time(splice.Output), take.Input.Time(splice.From), take.Input.Time(splice.To)
		table.Row(y, screen.Span{Text: fmt.Sprintf("%.3f", at)}, screen.Span{Text: fmt.Sprintf("%.3f", from)},
			screen.Span{Text: fmt.Sprintf("%+.1f", 1000*(to-from)), Style: spliceStyle},
			screen.Span{Text: fmt.Sprintf("%+.1f", 1000*(to-at/take.Alpha)), Style: screen.Dim})
		if top+y == latest {
			table.Body().Row(y).Restyle(screen.Selected)
		}
	}
}
