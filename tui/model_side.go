package tui

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"lab7720/algos/model"
	"lab7720/tui/internal/screen"
)

// modelLabelWidth is the margin that holds a plot's labels.
const modelLabelWidth = 7

// modelSignals are a frame's target, fit and error.
type modelSignals [3][]float64

func (v *modelView) signals(r *model.Result) (s modelSignals) {
	target, fit := r.Target, r.Fit
	if v.speech {
		target, fit = r.Input, r.Output
	}
	s[0], _ = floats(target)
	s[1], _ = floats(fit)
	for n := range s[0] {
		s[2] = append(s[2], s[0][n]-s[1][n])
	}
	return s
}

// drawSide shows one method's fit in time and in frequency.
func (v *modelView) drawSide(area screen.Area, side, plotWidth int) {
	method, style := v.methods[side], modelSideStyles[side]
	waves, spectrum := area.PanesDown(max((area.Height-3)*3/5/3, 1) * 3)
	wavesInside, spectrumInside := waves.Box(string(method)), spectrum.Box("Spectrum")
	r := v.result(method)
	if r == nil {
		wavesInside.Message("Analysing", screen.Dim)
		return
	}
	name, snr := "residual", r.ResidualSNR
	if v.speech {
		name, snr = "speech", r.SpeechSNR
	}
	waves.Caption(screen.Span{Text: name, Style: screen.Dim}, screen.Span{Text: fmt.Sprintf(" %.1f dB", snr), Style: style},
		screen.Span{Text: fmt.Sprintf("  c0 %.3f  g0 %.2f", r.C0, r.G0)})
	spectrum.Caption(screen.Span{Text: fmt.Sprintf("• %d harmonics", len(r.Harmonics)), Style: style},
		screen.Span{Text: " ⠒ target"}, screen.Span{Text: " ⠒ error", Style: screen.Series2})
	signals := v.signals(r)
	signals.draw(wavesInside.Sub(0, 0, plotWidth, wavesInside.Height), style)
	v.drawSpectrum(spectrumInside.Sub(0, 0, plotWidth, spectrumInside.Height), r, signals, style)
}

// draw stacks the signals on the target's scale, which both sides share.
func (s modelSignals) draw(area screen.Area, fitStyle screen.Style) {
	const faintest = 1.0 / (1 << 15)
	bottom, top := min(slices.Min(s[0]), -faintest), max(slices.Max(s[0]), faintest)
	styles := [...]screen.Style{screen.Plain, fitStyle, screen.Series2}
	for i, name := range [...]string{"target", "fit", "error"} {
		rows := area.Height / len(s)
		label, strip := area.Sub(0, i*rows, area.Width, rows).SplitLeft(modelLabelWidth)
		label.TextRight(modelLabelWidth-1, (rows-1)/2, name, screen.Dim)
		screen.Plot{Area: strip, Right: model.FrameSamples - 1, Bottom: bottom, Top: top}.Curve(0, s[i], styles[i])
	}
}

const modelBins = 200 // steps from 0 to half the sample rate

func (v *modelView) drawSpectrum(area screen.Area, r *model.Result, signals modelSignals, style screen.Style) {
	const step = 10 // dB
	depth := 40.0
	if v.speech {
		depth = 60
	}
	if area.Height >= 4 {
		var axis screen.Area
		area, axis = area.SplitTop(area.Height - 1)
		_, axis = axis.SplitLeft(modelLabelWidth)
		for kHz := range 4 {
			axis.Text(kHz*axis.Width/4, 0, fmt.Sprint(kHz), screen.Dim)
		}
		axis.TextRight(axis.Width, 0, "4 kHz", screen.Dim)
	}
	labels, inside := area.SplitLeft(modelLabelWidth)
	target := modelSpectrum(signals[0])
	top := float64(step * int(math.Ceil(slices.Max(target)/step))) // as an int, 0 has no sign
	labels.Text(0, labels.Height-1, fmt.Sprintf("%3.0f", top-depth), screen.Dim)
	labels.Text(0, 0, fmt.Sprintf("%3.0f dB", top), screen.Dim)

	plot := screen.Plot{Area: inside, Right: modelBins, Bottom: top - depth, Top: top}
	plot.Curve(0, modelSpectrum(signals[2]), screen.Series2)
	plot.Curve(0, target, screen.Plain)
	for m, harmonic := range r.Harmonics {
		share, amplitude := float64(m+1)*r.Hz/(model.Rate/2), harmonic.Amplitude
		if v.speech {
			amplitude /= cmplx.Abs(modelResponse(append([]float64{1}, r.LPC[:]...), math.Pi*share))
		}
		x, y := plot.Cell(share*modelBins, modelDecibels(amplitude))
		inside.Set(x, y, '•', style)
	}
}

// modelSpectrum gives the level that a steady harmonic would have at each
// frequency, in dB of full scale. Its window is light, so that the harmonics of
// a low voice stay apart.
func modelSpectrum(x []float64) []float64 {
	windowed, weight := make([]float64, len(x)), 0.0
	for n, value := range x {
		w := math.Sin(math.Pi * (float64(n) + 0.5) / float64(len(x)))
		windowed[n], weight = w*value, weight+w
	}
	levels := make([]float64, modelBins+1)
	for bin := range levels {
		levels[bin] = modelDecibels(2 * cmplx.Abs(modelResponse(windowed, math.Pi*float64(bin)/modelBins)) / weight)
	}
	return levels
}

// modelResponse has the magnitude of x's Fourier transform at an angle (Goertzel).
func modelResponse(x []float64, angle float64) complex128 {
	sin, cos := math.Sincos(angle)
	var last, before float64
	for _, value := range x {
		last, before = value-before+2*cos*last, last
	}
	return complex(last-cos*before, sin*before)
}

func modelDecibels(amplitude float64) float64 { return 20 * math.Log10(amplitude+1e-6) }
