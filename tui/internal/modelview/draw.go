package modelview

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"lab7720/algos/model"
	"lab7720/internal/bench/modelclip"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// sideStyles tell the left method from the right.
var sideStyles = [2]screen.Style{screen.Series3, screen.Series}

func (v *View) Draw(_ *view.Console, area screen.Area) {
	v.timeline = screen.Area{}
	switch {
	case v.err != nil:
		area.Box("Model").Message(v.err.Error(), screen.Bad)
		return
	case v.page == nil:
		area.Box("Model").Message("Reading the audio", screen.Dim)
		return
	}
	const tall, wide, tableWidth, measuresWidth = 37, 130, 88, 77
	methods, timeRows := v.methods[:], 0
	if area.Height >= tall {
		methods = model.Methods()
	}
	below := len(methods) + 2 // the rows under the sides, and their borders
	if area.Width < wide && area.Height >= 20 {
		timeRows = area.Height / 8
		below += timeRows + 1
	}
	sides, table := area.PanesDown(area.Height - below - 2)
	plotWidth := (area.Width - 3) / 2 // the same on both sides, so that equal fits look equal
	left, right := sides.PanesAcross(plotWidth)
	v.drawSide(left, 0, plotWidth)
	v.drawSide(right, 1, plotWidth)

	var timeline screen.Area
	if area.Width >= wide {
		table, timeline = table.PanesAcross(tableWidth)
	} else if timeRows > 0 {
		table, timeline = table.PanesDown(len(methods) + 1)
	}
	v.drawTable(table, methods)
	if timeline.Height > 0 {
		v.drawTimeline(timeline)
	}
	if table.Width >= measuresWidth {
		area.Sub(0, area.Height-1, table.Width, 1).Caption(
			screen.Span{Text: "LR likelihood ratio, 1 at best; CD cepstral distance in dB, 0 at best", Style: screen.Dim})
	}
}

var columns = []screen.Column{
	{Title: "method", Width: 19}, {Title: "f0 Hz", Width: 5}, {Title: "c0", Width: 5}, {Title: "g0", Width: 5},
	{Title: "res dB", Width: 6}, {Title: "speech", Width: 6}, {Title: "LR", Width: 4, Spare: 3}, {Title: "CD", Width: 4, Spare: 3},
	{Title: "params", Width: 6, Spare: 1}, {Title: "mean", Width: 5, Spare: 2},
}

func (v *View) drawTable(area screen.Area, methods []model.Method) {
	inside := area.Box(fmt.Sprintf("Frame %d of %d, at %s", v.frame+1, v.clip.Frames(), view.Clock(v.clip.Time(v.frame))))
	if r := v.result(v.methods[0]); r != nil {
		voicing := screen.Span{Text: "unvoiced", Style: screen.Changed}
		if r.Voiced {
			voicing = screen.Span{Text: "voiced", Style: screen.Good}
		}
		area.Caption(voicing, screen.Span{Text: fmt.Sprintf(", periodicity %.2f", r.Periodicity), Style: screen.Dim})
	}
	table := inside.Table(columns)
	for y, method := range methods {
		style := screen.Plain
		if side := slices.Index(v.methods[:], method); side >= 0 {
			style = sideStyles[side]
		}
		table.Row(y, v.tableRow(method, style)...)
	}
}

func (v *View) tableRow(method model.Method, style screen.Style) []screen.Span {
	row := slices.Repeat([]screen.Span{view.None}, len(columns))
	row[0] = screen.Span{Text: string(method), Style: style}
	r := v.result(method)
	if r == nil {
		return row
	}
	figure := func(value float64, decimals int) screen.Span {
		if value >= 10 && decimals > 1 { // to keep to the column
			decimals--
		}
		return screen.Span{Text: strconv.FormatFloat(value, 'f', decimals, 64), Style: style}
	}
	copy(row[1:], []screen.Span{figure(r.Hz, 1), figure(r.C0, 3), figure(r.G0, 2), figure(r.ResidualSNR, 1),
		figure(r.SpeechSNR, 1), figure(min(r.LR, 99.9), 2), figure(min(r.CD, 99.9), 2), figure(r.Parameters, 0)})
	if mean, ok := new(v.page.fits[method].Summary).Mean(); ok {
		row[len(row)-1] = figure(modelclip.SNR(mean, v.speech), 1)
	}
	switch method {
	case model.PerHarmonic:
		row[3] = screen.Span{Text: "each", Style: screen.Dim}
	case model.ESPRIT:
		row[1], row[2], row[3] = view.None, view.None, view.None
	}
	return row
}

// drawTimeline plots both methods' SNR over the voiced frames of the page.
func (v *View) drawTimeline(area screen.Area) {
	const step = 10 // dB
	labels, inside := area.Box("SNR of the " + v.signalName() + ", dB").SplitLeft(4)
	frames := v.pageFrames()
	v.timeline = inside
	area.Caption(screen.Span{Text: view.Clock(v.clip.Time(v.page.first)) + " to " + view.Clock(v.clip.Time(v.page.first+frames)), Style: screen.Dim})
	plot := screen.Plot{Area: inside, Right: float64(frames - 1), Top: step}
	var curves [2][]float64
	for side, method := range v.methods {
		results := v.page.fits[method].Results
		for i := range results {
			snr := math.NaN()
			if results[i].Voiced {
				snr = modelclip.SNR(results[i].Measures, v.speech)
				plot.Top = max(plot.Top, step*math.Ceil(snr/step))
			}
			curves[side] = append(curves[side], snr)
		}
	}
	labels.TextRight(3, 0, fmt.Sprint(plot.Top), screen.Dim)
	labels.TextRight(3, labels.Height-1, "0", screen.Dim)
	for side, curve := range curves {
		plot.Curve(0, curve, sideStyles[side])
	}
	plot.Upright(float64(v.frame-v.page.first), screen.Title)
}
