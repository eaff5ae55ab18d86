package resample

import (
	"math"

	"lab7720/internal/dsp/vec"
)

// Band describes a linear-phase low-pass filter.
type Band struct {
	Pass        float64 // Hz; the response is flat up to here
	Stop        float64 // Hz; and down by Attenuation from here on
	Attenuation float64 // dB
}

const (
	// maxExactWeights bounds a bank with a filter for every phase. Odd ratios
	// that would need more blend neighbouring filters instead.
	maxExactWeights = 1 << 17
	// phasesPerCycle of the stop frequency keeps that blend's error under -100 dB.
	phasesPerCycle = 1024
)

// bank holds one filter for each fractional delay, row/phases of a sample.
type bank struct {
	weights []float32
	taps    int
	phases  int
	exact   bool // otherwise there is one more row, for a delay of a whole sample
}

func (b bank) filter(row int) []float32 { return b.weights[row*b.taps:][:b.taps] }

func design(band Band, from, up, down int) bank {
	rate := float64(from)
	length, beta := kaiser(band.Attenuation, (band.Stop-band.Pass)/rate)
	length = max(length, down/up+2) // no input may fall between two outputs' filters
	b := bank{taps: (length + vec.Lanes - 1) / vec.Lanes * vec.Lanes, phases: up, exact: true}
	rows := up
	if enough := int(math.Ceil(phasesPerCycle * band.Stop / rate)); up > enough && up > maxExactWeights/b.taps {
		b.phases, b.exact, rows = enough, false, enough+1
	}
	b.weights = make([]float32, rows*b.taps)
	for row := range rows {
		windowedSinc(b.filter(row), float64(row)/float64(b.phases), (band.Pass+band.Stop)/2/rate, beta)
	}
	return b
}

// kaiser gives the window's length and shape by J. F. Kaiser's formulas (1974).
// The transition's width is in cycles a sample.
func kaiser(attenuation, transition float64) (length int, beta float64) {
	attenuation = max(attenuation, 21)
	beta = 0.1102 * (attenuation - 8.7)
	if attenuation <= 50 {
		beta = 0.5842*math.Pow(attenuation-21, 0.4) + 0.07886*(attenuation-21)
	}
	return int(math.Ceil((attenuation-7.95)/(14.36*transition))) + 1, beta
}

// windowedSinc fills filter with a low-pass of gain 1 at DC, centred delay
// samples after tap len/2-1.
func windowedSinc(filter []float32, delay, cutoff, beta float64) {
	half := float64(len(filter) / 2)
	var sum float64
	for i := range filter {
		t := float64(i) - (half - 1) - delay
		weight := besselI0(beta * math.Sqrt(max(0, 1-t*t/(half*half))))
		if angle := 2 * math.Pi * cutoff * t; angle != 0 {
			weight *= math.Sin(angle) / angle
		}
		filter[i] = float32(weight)
		sum += weight
	}
	for i := range filter {
		filter[i] = float32(float64(filter[i]) / sum)
	}
}

func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-10*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}
