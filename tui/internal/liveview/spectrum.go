package liveview

import (
	"math"
	"strconv"

	"lab7720/internal/dsp/spectrum"
	"lab7720/tui/internal/screen"
)

const (
	// spectrumValues is the most that a spectrum is taken of, and fewestValues the least.
	spectrumValues, fewestValues = 512, 8
	spectrumBins                 = spectrumValues / 2
	floorDecibels                = -100
	fullScale                    = 1 << 15
)

// levels returns the spectrum of the latest values, in dB of a full-scale sine, or nil if they are too few.
func (t trace) levels() []float64 {
	values := t.latest(1)
	if t.rate > 0 {
		values = t.latest(len(t.frames))
	}
	values = values[max(len(values)-spectrumValues, 0):]
	if len(values) < fewestValues {
		return nil
	}
	// Levels' own sine window leaks too much to show a stop band. A second makes it
	// Hann's, whose mean is 1/2 where the sine's is 2/π.
	for n := range values {
		values[n] *= math.Sin(math.Pi*(float64(n)+0.5)/float64(len(values))) * 4 / math.Pi / fullScale
	}
	return spectrum.Levels(values, spectrumBins)
}

// drawSpectrum plots a signal's spectrum, over that of the input if it has the same rate.
func drawSpectrum(box screen.Area, title string, t, input trace, style screen.Style) {
	area, levels := box.Box(title), t.levels()
	if levels == nil {
		area.Message("Too few values here", screen.Dim)
		return
	}
	area, scale := area.SplitTop(area.Height - 1)
	labels, inside := area.SplitLeft(4)
	plot := screen.Plot{Area: inside, Right: spectrumBins, Bottom: floorDecibels, Top: 0}
	step := 20
	if inside.Height < 8 {
		step = 40
	}
	for level := 0; level > floorDecibels; level -= step {
		_, row := plot.Cell(0, float64(level))
		labels.TextRight(3, row, strconv.Itoa(level), screen.Dim)
		plot.Rule(float64(level))
	}
	labels, scale = scale.SplitLeft(4)
	labels.TextRight(3, 0, "dB", screen.Dim)
	drawFrequencies(scale, plot, t.rate)
	if behind := input.levels(); behind != nil && input.name != t.name && input.rate == t.rate {
		box.Caption(screen.Span{Text: t.name, Style: style}, screen.Span{Text: "  input", Style: screen.Dim})
		plot.Curve(0, behind, screen.Dim)
	}
	plot.Curve(0, levels, style)
}

// drawFrequencies labels a spectrum in Hz or, with no rate, in shares of it.
func drawFrequencies(scale screen.Area, plot screen.Plot, rate float64) {
	const tickWidth = 8
	unit, highest := " Hz", rate/2
	if rate == 0 {
		unit, highest = " × rate", 0.5
	}
	last := strconv.FormatFloat(highest, 'g', 6, 64) + unit
	scale.TextRight(scale.Width, 0, last, screen.Dim)
	least := highest * tickWidth / float64(max(scale.Width, 1))
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range [...]float64{2, 2.5, 2} { // 1, 2, 5, 10
		if step < least {
			step *= factor
		}
	}
	for tick := 0.0; tick < highest; tick += step {
		text := strconv.FormatFloat(tick, 'g', 6, 64)
		x, _ := plot.Cell(tick/highest*spectrumBins, 0)
		x = max(x-len(text)/2, 0)
		if x+len(text) < scale.Width-screen.Width(last) {
			scale.Text(x, 0, text, screen.Dim)
		}
	}
}
