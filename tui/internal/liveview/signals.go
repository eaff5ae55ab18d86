package liveview

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/signal"
	"lab7720/internal/dsp/mulaw"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// recentFrames is how far back a signal with one value a frame is plotted.
const recentFrames = 160

// trace is one signal, or the input, in the recent frames.
type trace struct {
	name   string      // view.Input for the input
	frames [][]float64 // the last is the cursor's
	// single means that no frame has more than one value, so it is plotted over time.
	single bool
	// rate is in values a second, or 0 where the values of one frame do not follow on from those before.
	rate float64
}

func newTrace(c *view.Console, rows []bench.Row, name string) trace {
	t, meter := trace{name: name, single: name != view.Input}, signal.NewMeter(c.Status.Target)
	for i := range rows {
		t.single = t.single && len(rows[i].Detail.Values(name)) <= 1
	}
	const framesToMeasure = 18
	if !t.single {
		rows = rows[max(len(rows)-framesToMeasure, 0):]
	}
	for i := range rows {
		t.frames = append(t.frames, valuesOf(&rows[i], name))
		meter.Add(&rows[i].Result, len(t.frames[i]))
	}
	switch {
	case name == view.Input:
		t.rate = float64(c.Status.Target.Timing.SampleRate)
	case meter.Steady() && !meter.Guessed() && (t.single || c.Status.Target.NoPitch):
		t.rate = meter.Rate()
	}
	return t
}

func valuesOf(row *bench.Row, name string) (values []float64) {
	switch {
	case name != view.Input:
		return signal.Append(nil, row.Detail, name)
	case row.PCM != nil:
		values, _ = view.Floats(row.PCM.Samples[:row.PCM.Count])
	case row.HasAudio:
		for _, code := range row.Audio {
			values = append(values, float64(mulaw.Decode(code)))
		}
	}
	return values
}

// latest joins the values of the last few frames.
func (t trace) latest(frames int) []float64 {
	return slices.Concat(t.frames[max(len(t.frames)-frames, 0):]...)
}

// curve returns what the waveform shows, with NaN for a frame that has no value.
func (t trace) curve(c *view.Console, dots int) []float64 {
	switch {
	case t.single:
		curve := slices.Repeat([]float64{math.NaN()}, max(min(dots, recentFrames), 1))
		for back := 1; back <= min(len(curve), len(t.frames)); back++ {
			if values := t.frames[len(t.frames)-back]; len(values) > 0 {
				curve[len(curve)-back] = values[0]
			}
		}
		return curve
	case t.name == view.Input || c.Status.Target.NoPitch:
		return t.latest(2)
	}
	return t.latest(1)
}

func extremes(values []float64) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, value := range values {
		if !math.IsNaN(value) {
			least, most = min(least, value), max(most, value)
		}
	}
	return least, most
}

func number(value float64) string { return strconv.FormatFloat(value, 'g', 6, 64) }

// draw plots the waveform, and if there is room, the values at its edges.
func (t trace) draw(c *view.Console, area screen.Area, style screen.Style, labelled bool) {
	const labelWidth, quietestInput = 7, 1000
	var labels screen.Area
	if labelled {
		labels, area = area.SplitLeft(labelWidth)
	}
	curve := t.curve(c, 2*area.Width)
	bottom, top := extremes(curve)
	switch {
	case bottom > top && t.name == view.Input:
		area.Message("This device sends no audio", screen.Dim)
		return
	case bottom > top:
		area.Message("No values of "+t.name+" here", screen.Dim)
		return
	case t.name == view.Input && !c.Status.Target.NoPitch:
		top = max(top, -bottom, quietestInput)
		bottom = -top
	case !t.single:
		top = max(top, -bottom, 1)
		bottom = -top
	case bottom == top:
		bottom, top = bottom-1, top+1
	}
	if labelled {
		labels.TextRight(labelWidth-1, labels.Height-1, fitted(bottom, labelWidth-1), screen.Dim)
		labels.TextRight(labelWidth-1, 0, fitted(top, labelWidth-1), screen.Dim)
	}
	screen.Plot{Area: area, Right: float64(len(curve) - 1), Bottom: bottom, Top: top}.Curve(0, curve, style)
}

// fitted drops digits from a number until it fits a width.
func fitted(value float64, width int) (text string) {
	for digits := width; digits > 0; digits-- {
		text = strconv.FormatFloat(value, 'g', digits, 64)
		if len(text) <= width {
			break
		}
	}
	return text
}

// caption gives the value in the cursor's frame, or how many there are.
func (t trace) caption() string {
	switch values := t.latest(1); {
	case len(values) == 0:
		return ""
	case t.single:
		return number(values[0])
	default:
		return fmt.Sprintf("%d values", len(values))
	}
}

// mainSignal is what a program with no pitch is taken to make: the first of so,
// dr and its marks that has values.
func mainSignal(c *view.Console, rows []bench.Row) string {
	for _, name := range slices.Concat([]string{hw.SignalSO, hw.SignalDR}, c.Status.Target.Signals) {
		if hasValues(rows, name) {
			return name
		}
	}
	return view.Input
}

func hasValues(rows []bench.Row, name string) bool {
	return slices.ContainsFunc(rows, func(row bench.Row) bool { return len(signal.Append(nil, row.Detail, name)) > 0 })
}
