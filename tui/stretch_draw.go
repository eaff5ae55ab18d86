package tui

import (
	"fmt"
	"math"

	"lab7720/algos/stretch"
	"lab7720/tui/internal/screen"
)

const (
	stretchInputStyle, stretchOutputStyle = screen.Series, screen.Series2
	stretchSpliceStyle                    = screen.Series3

	stretchContourSeconds = 4 // at least, of input in the Pitch pane
)

func (v *stretchView) draw(_ *console, area screen.Area) {
	switch {
	case v.trouble != nil:
		area.Box("Stretch").Message(v.trouble.Error()+"\n5 tries again, o opens a file.", screen.Bad)
		return
	case v.take == nil:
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

func (v *stretchView) drawControls(area screen.Area) {
	line, overview := area.Box("Stretch").SplitTop(1)
	state := screen.Span{Text: "‖ paused", Style: screen.Changed}
	if v.playing {
		state = screen.Span{Text: "▸ playing", Style: screen.Good}
	}
	heard := screen.Span{Text: "  silent", Style: screen.Dim}
	if v.speaker != nil {
		heard = screen.Span{Text: "  ♪ sound on", Style: screen.Good}
	}
	length := fmt.Sprintf("  %.2f s → %.2f s", v.take.input.seconds(), v.take.output.seconds())
	if v.cut {
		length += " (a part)"
	}
	area.Caption(state, heard, screen.Span{Text: length})

	x := 0
	for _, method := range stretch.Methods() {
		style := screen.Dim
		if method == v.wanted.method {
			style = screen.Selected
		}
		x = line.Text(x, 0, " "+string(method)+" ", style)
	}
	x = line.Spans(x+2, 0, screen.Span{Text: "alpha ", Style: screen.Dim}, screen.Span{Text: fmt.Sprintf("%.2f", v.wanted.alpha), Style: screen.Title})
	v.drawSlider(line.Sub(x+2, 0, line.Width-x-3, 1))

	whole := screen.Plot{Area: overview, Right: v.take.input.seconds()}
	drawStretchWave(whole, v.take.input, v.take.input.peak, screen.Dim)
	column, _ := whole.Cell(v.head, 0)
	overview.Sub(0, 0, column, overview.Height).Restyle(stretchInputStyle)
	overview.Sub(column, 0, 1, overview.Height).Fill('┃', screen.Key)
}

// drawSlider shows the speed, which rises to the right as the + key does.
func (v *stretchView) drawSlider(area screen.Area) {
	if area.Width < 16 {
		return
	}
	from := area.Text(0, 0, "slow ", screen.Dim)
	track := area.Sub(from, 0, area.TextRight(area.Width, 0, " fast", screen.Dim)-from, 1)
	scale := screen.Plot{Area: track, Left: math.Log(stretch.MaxAlpha), Right: math.Log(stretch.MinAlpha)}
	track.Fill('─', screen.Dim)
	unchanged, _ := scale.Cell(0, 0)
	chosen, _ := scale.Cell(math.Log(v.wanted.alpha), 0)
	track.Set(unchanged, 0, '┼', screen.Dim)
	track.Set(chosen, 0, '●', screen.Key)
}

// drawStretchWave fills each column of dots from its lowest sample to its highest.
func drawStretchWave(plot screen.Plot, sound *stretchSound, peak float64, style screen.Style) {
	const quietest = 0.003
	plot.Top = max(peak, quietest)
	plot.Bottom = -plot.Top
	step := (plot.Right - plot.Left) / float64(2*plot.Width-1)
	first := math.Floor(plot.Left / step) // columns keep their samples as they scroll
	for i := range 2 * plot.Width {
		start, x := (first+float64(i))*step, plot.Left+float64(i)*step
		if r, found := sound.extent(start, start+step); found {
			plot.Line(x, float64(r.low), x, float64(r.high), style)
		}
	}
}

// drawAround draws a pane with the sound around a time, and returns the strip beneath.
func (v *stretchView) drawAround(area screen.Area, title string, sound *stretchSound, time float64, style screen.Style) screen.Plot {
	inside := area.Box(title + "  " + clock(time))
	wave, strip := inside.SplitTop(inside.Height - 1)
	half := stretchSpans[v.zoom] / 2
	plot := screen.Plot{Area: wave, Left: time - half, Right: time + half}
	// Both panes share a scale, which follows the input's level nearby.
	near, _ := v.take.input.extent(v.head-2*half, v.head+2*half)
	drawStretchWave(plot, sound, max(float64(max(near.high, -near.low)), v.take.input.peak/4), style)
	wave.Sub(wave.Width/2, 0, 1, wave.Height).Fill('│', screen.Key)
	plot.Area = strip
	return plot
}

// markStretchSplice puts a mark on a strip, if its time is in view.
func markStretchSplice(strip screen.Plot, time float64, style screen.Style) {
	if strip.Left <= time && time <= strip.Right {
		column, _ := strip.Cell(time, 0)
		strip.Set(column, 0, '▲', style)
	}
}

// latestSplice returns the index of the last splice that the head has reached, or -1.
func (v *stretchView) latestSplice() int { return v.take.spliceAt(v.outputHead()) - 1 }

func (v *stretchView) drawInput(area screen.Area) {
	const drift = 0.1 // seconds; more than any splice is from its ideal place
	take, input := v.take, v.take.input
	strip := v.drawAround(area, "Input", input, v.head, stretchInputStyle)
	area.Caption(screen.Span{Text: fmt.Sprintf("%g s across", stretchSpans[v.zoom]), Style: screen.Dim})
	for _, splice := range take.splices[take.spliceAt((strip.Left-drift)*take.alpha):take.spliceAt((strip.Right+drift)*take.alpha)] {
		markStretchSplice(strip, input.time(splice.To), stretchSpliceStyle)
	}
	if i := v.latestSplice(); i >= 0 {
		from, to := input.time(take.splices[i].From), input.time(take.splices[i].To)
		if max(from, to) >= strip.Left {
			left, _ := strip.Cell(min(from, to), 0)
			right, _ := strip.Cell(max(from, to), 0)
			strip.Sub(left, 0, right-left+1, 1).Fill('━', screen.Title)
			markStretchSplice(strip, to, screen.Title)
		}
	}
}

func (v *stretchView) drawOutput(area screen.Area) {
	take := v.take
	strip := v.drawAround(area, "Output", take.output, v.outputHead(), stretchOutputStyle)
	area.Caption(screen.Span{Text: fmt.Sprintf("%s at %.2f  ", take.method, take.alpha), Style: screen.Dim},
		screen.Span{Text: "▲ splice", Style: stretchSpliceStyle})
	for _, splice := range take.splices[take.spliceAt(strip.Left):take.spliceAt(strip.Right)] {
		markStretchSplice(strip, take.output.time(splice.Output), stretchSpliceStyle)
	}
	if i := v.latestSplice(); i >= 0 {
		markStretchSplice(strip, take.output.time(take.splices[i].Output), screen.Title)
	}
}

func (v *stretchView) drawContours(area screen.Area) {
	input, output := v.take.input, v.take.output
	inside := area.Box("Pitch, Hz")
	area.Caption(screen.Span{Text: "⠒ in " + hertz(input.hz(v.head), 0).Text, Style: stretchInputStyle},
		screen.Span{Text: "  ⠒ out " + hertz(output.hz(v.outputHead()), 0).Text, Style: stretchOutputStyle})
	span := min(max(stretchContourSeconds, float64(inside.Width)/20), input.seconds())
	left := min(max(v.head-span/2, 0), input.seconds()-span)
	lowest, highest := math.Inf(1), 0.0
	for _, frame := range input.contour[input.frameAt(left):input.frameAt(left+span)] {
		if frame.Hz > 0 {
			lowest, highest = min(lowest, frame.Hz), max(highest, frame.Hz)
		}
	}
	plot := pitchAxis(inside, lowest, highest)
	dots := 2*plot.Width - 1
	step := span / float64(dots)
	plot.Left = math.Floor(left / step)
	plot.Right = plot.Left + float64(dots)
	plot.Upright(v.head/step, screen.Key)
	trace := func(sound *stretchSound, alpha float64, style screen.Style, upTo float64) {
		previous := 0.0
		for x := plot.Left; x <= upTo; x++ {
			hz := sound.hz(x * step * alpha)
			drawPitch(plot, x, previous, hz, style)
			previous = hz
		}
	}
	// A cell has one colour, so the input's is on top where the head has yet to come.
	trace(output, v.take.alpha, stretchOutputStyle, plot.Right)
	trace(input, 1, stretchInputStyle, plot.Right)
	trace(output, v.take.alpha, stretchOutputStyle, min(v.head/step, plot.Right))
}

func (v *stretchView) drawSplices(area screen.Area) {
	take := v.take
	inside := area.Box("Splices")
	area.Caption(screen.Span{Text: grouped(len(take.splices)), Style: screen.Dim})
	if len(take.splices) == 0 {
		inside.Message("None: the output is a copy", screen.Dim)
		return
	}
	table := inside.Table([]screen.Column{{Title: "out, s", Width: 7}, {Title: "in, s", Width: 7}, {Title: "jump, ms", Width: 8}, {Title: "drift, ms", Width: 9, Spare: 1}})
	latest, rows := v.latestSplice(), table.Body().Height
	top := max(min(latest-rows/2, len(take.splices)-rows), 0)
	for y, splice := range take.splices[top:min(top+rows, len(take.splices))] {
		at, from, to := take.output.time(splice.Output), take.input.time(splice.From), take.input.time(splice.To)
		table.Row(y, screen.Span{Text: fmt.Sprintf("%.3f", at)}, screen.Span{Text: fmt.Sprintf("%.3f", from)},
			screen.Span{Text: fmt.Sprintf("%+.1f", 1000*(to-from)), Style: stretchSpliceStyle},
			screen.Span{Text: fmt.Sprintf("%+.1f", 1000*(to-at/take.alpha)), Style: screen.Dim})
		if top+y == latest {
			table.Body().Row(y).Restyle(screen.Selected)
		}
	}
}
