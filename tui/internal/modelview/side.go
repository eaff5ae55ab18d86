package modelview

import (
	"fmt"
	"math"
	"slices"

	"lab7720/algos/model"
	"lab7720/internal/bench/modelclip"
	"lab7720/internal/dsp/spectrum"
	"lab7720/tui/internal/screen"
)

// labelWidth is the margin that holds a plot's labels.
const labelWidth = 7

// drawSide shows one method's fit in time and in frequency.
func (v *View) drawSide(area screen.Area, side, plotWidth int) {
	method, style := v.methods[side], sideStyles[side]
	waves, levels := area.PanesDown(max((area.Height-3)*3/5/3, 1) * 3)
	wavesInside, spectrumInside := waves.Box(string(method)), levels.Box("Spectrum")
	r := v.result(method)
	if r == nil {
		wavesInside.Message("Analysing", screen.Dim)
		return
	}
	factors, components := fmt.Sprintf("  c0 %.3f  g0 %.2f", r.C0, r.G0), fmt.Sprintf("• %d harmonics", len(r.Harmonics))
	switch method {
	case model.PerHarmonic:
		factors = fmt.Sprintf("  c0 %.3f", r.C0)
	case model.ESPRIT:
		factors, components = "", fmt.Sprintf("• %d sinusoids", len(r.Sinusoids))
	}
	waves.Caption(screen.Span{Text: v.signalName(), Style: screen.Dim},
		screen.Span{Text: fmt.Sprintf(" %.1f dB", modelclip.SNR(r.Measures, v.speech)), Style: style}, screen.Span{Text: factors})
	levels.Caption(screen.Span{Text: components, Style: style},
		screen.Span{Text: " ⠒ target"}, screen.Span{Text: " ⠒ error", Style: screen.Series2})
	signals := modelclip.SignalsOf(r, v.speech)
	drawSignals(signals, wavesInside.Sub(0, 0, plotWidth, wavesInside.Height), style)
	v.drawSpectrum(spectrumInside.Sub(0, 0, plotWidth, spectrumInside.Height), r, signals, style)
}

func (v *View) signalName() string {
	if v.speech {
		return "speech"
	}
	return "residual"
}

// drawSignals stacks the signals on the target's scale, which both sides share.
func drawSignals(s modelclip.Signals, area screen.Area, fitStyle screen.Style) {
	const faintest = 1.0 / (1 << 15)
	bottom, top := min(slices.Min(s[0]), -faintest), max(slices.Max(s[0]), faintest)
	styles := [...]screen.Style{screen.Plain, fitStyle, screen.Series2}
	for i, name := range [...]string{"target", "fit", "error"} {
		rows := area.Height / len(s)
		label, strip := area.Sub(0, i*rows, area.Width, rows).SplitLeft(labelWidth)
		label.TextRight(labelWidth-1, (rows-1)/2, name, screen.Dim)
		screen.Plot{Area: strip, Right: model.FrameSamples - 1, Bottom: bottom, Top: top}.Curve(0, s[i], styles[i])
	}
}

const bins = 200 // steps from 0 to half the sample rate

func (v *View) drawSpectrum(area screen.Area, r *model.Result, signals modelclip.Signals, style screen.Style) {
	const step = 10 // dB
	depth := 40.0
	if v.speech {
		depth = 60
	}
	if area.Height >= 4 {
		var axis screen.Area
		area, axis = area.SplitTop(area.Height - 1)
		_, axis = axis.SplitLeft(labelWidth)
		for kHz := range 4 {
			axis.Text(kHz*axis.Width/4, 0, fmt.Sprint(kHz), screen.Dim)
		}
		axis.TextRight(axis.Width, 0, "4 kHz", screen.Dim)
	}
	labels, inside := area.SplitLeft(labelWidth)
	target := spectrum.Levels(signals[0], bins)
	top := float64(step * int(math.Ceil(slices.Max(target)/step))) // as an int, 0 has no sign
	labels.Text(0, labels.Height-1, fmt.Sprintf("%3.0f", top-depth), screen.Dim)
	labels.Text(0, 0, fmt.Sprintf("%3.0f dB", top), screen.Dim)

	plot := screen.Plot{Area: inside, Right: bins, Bottom: top - depth, Top: top}
	plot.Curve(0, spectrum.Levels(signals[2], bins), screen.Series2)
	plot.Curve(0, target, screen.Plain)
	for _, component := range modelclip.Components(r, v.speech) {
		x, y := plot.Cell(component.Share*bins, component.Decibels)
		inside.Set(x, y, '•', style)
	}
}
