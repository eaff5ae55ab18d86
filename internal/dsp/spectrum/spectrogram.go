package spectrum

import (
	"math"
	"slices"

	"lab7720/internal/dsp/vec"
)

// Analyser makes the columns of a spectrogram of speech.
type Analyser struct {
	fft            *vec.FFT
	window, values []float32
}

// NewAnalyser takes the samples in a column: a power of two, 16 or more.
func NewAnalyser(size int) *Analyser {
	a := &Analyser{fft: vec.NewFFT(size), window: make([]float32, size), values: make([]float32, 2*size)}
	for n := range a.window { // Hann's, scaled so that a full-scale sine has a power of 1
		a.window[n] = float32((1 - math.Cos(2*math.Pi*(float64(n)+0.5)/float64(size))) * 2 / float64(size))
	}
	return a
}

// Powers returns the power in size/2 bins from 0 to half the sample rate, valid
// until the next call. The highs are lifted, so that the upper formants show.
func (a *Analyser) Powers(samples []float32) []float32 {
	const preEmphasis = 0.9
	size, before := len(a.window), samples[0]
	for n, weight := range a.window {
		a.values[n], before = weight*(samples[n]-preEmphasis*before), samples[n]
	}
	clear(a.values[size:])
	a.fft.Transform(a.values)
	powers := a.values[:size/2]
	for bin, re := range powers {
		im := a.values[size+bin]
		powers[bin] = re*re + im*im
	}
	return powers
}

// Overview is the waveform and spectrogram of a recording of any length, in
// bounded memory: when its columns run out, each comes to stand for twice the time.
type Overview struct {
	Columns []Column // from Start on
	Start   float64  // in seconds
	Step    float64  // the seconds in a column

	analyser *Analyser
	recent   [2 * OverviewBins]float32
}

// An Overview has at most OverviewColumns columns, of OverviewBins each.
const OverviewColumns, OverviewBins = 4096, 128

// Column sums up the blocks in one step of time.
type Column struct {
	Blocks      int
	Least, Most float32               // of the samples
	Powers      [OverviewBins]float32 // summed over the blocks
}

// Merge adds another column's blocks.
func (c *Column) Merge(other *Column) {
	c.Blocks, c.Least, c.Most = c.Blocks+other.Blocks, min(c.Least, other.Least), max(c.Most, other.Most)
	for bin, power := range other.Powers {
		c.Powers[bin] += power
	}
}

// hop is the samples in a block.
const hop = 32

// Add takes samples that start at a time, in a multiple of 32. The newest 112 wait
// for more, since a block's spectrum is taken of the samples around it.
func (o *Overview) Add(seconds float64, rate int, samples []float32) {
	const before = (len(o.recent) - hop) / 2
	if o.analyser == nil {
		o.analyser, o.Start, o.Step = NewAnalyser(len(o.recent)), seconds, hop/float64(rate)
	}
	for taken := hop; taken <= len(samples); taken += hop {
		kept := copy(o.recent[:], o.recent[hop:])
		copy(o.recent[kept:], samples[taken-hop:])
		// A quarter of the way into the block, rounding cannot move it to another column.
		at := seconds - o.Start + float64(taken-before-3*hop/4)/float64(rate)
		if !(at >= 0) || math.IsInf(at, 0) {
			continue
		}
		block := o.recent[before:][:hop]
		o.column(at).Merge(&Column{1, slices.Min(block), slices.Max(block), [OverviewBins]float32(o.analyser.Powers(o.recent[:]))})
	}
}

// column makes room for a time since Start.
func (o *Overview) column(at float64) *Column {
	for at/o.Step >= OverviewColumns {
		o.halve()
	}
	index := int(at / o.Step)
	for len(o.Columns) <= index {
		o.Columns = append(o.Columns, Column{})
	}
	return &o.Columns[index]
}

func (o *Overview) halve() {
	for i := range o.Columns {
		if i%2 == 0 {
			o.Columns[i/2] = o.Columns[i]
		} else {
			o.Columns[i/2].Merge(&o.Columns[i])
		}
	}
	o.Columns, o.Step = o.Columns[:(len(o.Columns)+1)/2], 2*o.Step
}

// Between sums up the columns from one time to another; at least the one that holds the first.
func (o *Overview) Between(from, to float64) (sum Column) {
	if len(o.Columns) == 0 {
		return sum
	}
	first := int(math.Floor((from - o.Start) / o.Step))
	end := max(int(math.Floor((to-o.Start)/o.Step)), first+1)
	for i := max(first, 0); i < min(end, len(o.Columns)); i++ {
		sum.Merge(&o.Columns[i])
	}
	return sum
}
