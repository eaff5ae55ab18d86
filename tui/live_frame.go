package tui

import (
	"fmt"
	"math"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/dsp/mulaw"
	"lab7720/tui/internal/screen"
)

// signal is a choice of what the Frame pane plots.
type signal int

const (
	allSignals signal = iota
	waveformSignal
	residualSignal
	acfSignal
	signalChoices
)

// firstPlottedLag is the lag of the first value that the firmware marks as acf.
const firstPlottedLag = 4

func (v *liveView) drawFrame(c *console, area screen.Area, row *bench.Row) {
	inside := area.Box([...]string{"Frame", "Frame: waveform", "Frame: residual", "Frame: ACF"}[v.signal])
	if row == nil {
		inside.Message("Waiting for the first frame", screen.Dim)
		return
	}
	plots := []func(screen.Area){
		func(a screen.Area) { drawWaveform(a, c.row(row.Frame-1), row) },
		func(a screen.Area) { drawResidual(a, row) },
		func(a screen.Area) { drawACF(a, row) },
	}
	if peak := row.Detail.Values("peak"); len(peak) > 0 && peak[0] > 0 {
		area.Caption(screen.Span{Text: fmt.Sprintf("peak at lag %d", peak[0]), Style: screen.Series2})
	}
	switch {
	case v.signal != allSignals:
		plots[v.signal-1](inside)
	case row.Detail == nil || len(row.Detail.Marks) == 0 || inside.Height < len(plots):
		plots[0](inside)
	default:
		for i, name := range []string{"wave", "res", "ACF"} {
			top, bottom := inside.Height*i/len(plots), inside.Height*(i+1)/len(plots)
			label, strip := inside.Sub(0, top, inside.Width, bottom-top).SplitLeft(5)
			label.Text(0, (label.Height-1)/2, name, screen.Dim)
			plots[i](strip)
		}
	}
}

// drawSignal plots values about zero, scaled to fit but never beyond quietest,
// so that the noise of a pause does not look like speech.
func drawSignal[N int16 | float32 | float64](area screen.Area, values []N, quietest float64, style screen.Style) {
	curve, largest := floats(values)
	largest = max(largest, quietest)
	screen.Plot{Area: area, Right: float64(len(curve) - 1), Bottom: -largest, Top: largest}.Curve(0, curve, style)
}

// drawWaveform plots the 256 samples that the 7720 was given.
func drawWaveform(area screen.Area, previous, row *bench.Row) {
	if !row.HasAudio {
		area.Message("This device sends no audio", screen.Dim)
		return
	}
	samples := make([]int16, 2*hw.FrameSamples)
	for i, code := range row.Audio {
		samples[hw.FrameSamples+i] = mulaw.Decode(code)
		if previous != nil && previous.HasAudio {
			samples[i] = mulaw.Decode(previous.Audio[i])
		}
	}
	drawSignal(area, samples, 1000, screen.Series)
}

func drawResidual(area screen.Area, row *bench.Row) {
	if values := row.Detail.Values("residual"); len(values) > 0 {
		drawSignal(area, values, 1, screen.Series3)
	} else {
		area.Message("No values marked residual", screen.Dim)
	}
}

func drawACF(area screen.Area, row *bench.Row) {
	curve, largest := floats(row.Detail.Values("acf"))
	if len(curve) == 0 {
		area.Message("No values marked acf", screen.Dim)
		return
	}
	if power := row.Detail.Values("power"); len(power) > 0 {
		largest = max(largest, math.Abs(float64(power[0]))/4) // half of lag 0, on the lags' scale
	}
	plot := screen.Plot{Area: area, Left: firstPlottedLag, Right: float64(firstPlottedLag + len(curve) - 1),
		Bottom: -largest - 1, Top: largest + 1}
	peak := row.Detail.Values("peak")
	marked := len(peak) > 0 && peak[0] >= firstPlottedLag && int(peak[0]) < firstPlottedLag+len(curve)
	if marked {
		plot.Upright(float64(peak[0]), screen.Series2)
	}
	plot.Curve(firstPlottedLag, curve, screen.Series4)
	if marked {
		x, y := plot.Cell(float64(peak[0]), curve[peak[0]-firstPlottedLag])
		area.Set(x, y, '●', screen.Series2)
	}
}
