package stretchscore

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

const (
	bands               = 32
	lowestHz, highestHz = 100.0, 3400.0
	fftSize             = 2 * window
)

// levels is a frame's energy in each mel band, in dB.
type levels [bands]float32

func (l *levels) highest() float32 { return slices.Max(l[:]) }

func (l *levels) distance(other *levels) float64 {
	var sum float32
	for band, level := range l {
		sum += (level - other[band]) * (level - other[band])
	}
	return math.Sqrt(float64(sum) / bands)
}

func raiseTo(frames []levels, floor float32) {
	for i := range frames {
		for band, level := range &frames[i] {
			frames[i][band] = max(level, floor)
		}
	}
}

// triangle is a band's weight on each bin from the first on.
type triangle struct {
	first   int
	weights []float64
}

func melBank() (bank [bands]triangle) {
	const knee = 700 // Hz, of the mel scale
	edge := func(i int) float64 {
		return (lowestHz+knee)*math.Pow((highestHz+knee)/(lowestHz+knee), float64(i)/(bands+1)) - knee
	}
	for band := range bank {
		low, middle, high := edge(band)*fftSize/rate, edge(band+1)*fftSize/rate, edge(band+2)*fftSize/rate
		bank[band].first = int(math.Ceil(low))
		for bin := math.Ceil(low); bin < high; bin++ {
			bank[band].weights = append(bank[band].weights, min((bin-low)/(middle-low), (high-bin)/(high-middle)))
		}
	}
	return bank
}

func hann(length int) []float32 {
	weights := make([]float32, length)
	for n := range weights {
		weights[n] = float32(0.5 - 0.5*math.Cos(2*math.Pi*float64(n)/float64(length-1)))
	}
	return weights
}

// melLevels measures frames that are centred a step apart, from the start on.
func melLevels(s Signal, step, count int) []levels {
	const silence = 1e-3
	bank, taper, fft := melBank(), hann(window), fourier.NewFFT(fftSize)
	piece, padded, bins := make([]float32, window), make([]float64, fftSize), make([]complex128, fftSize/2+1)
	frames := make([]levels, count)
	for i := range frames {
		for n, sample := range s.cut(piece, i*step) {
			padded[n] = float64(sample * taper[n])
		}
		fft.Coefficients(bins, padded)
		for band, t := range bank {
			energy := silence
			for k, weight := range t.weights {
				bin := bins[t.first+k]
				energy += weight * (real(bin)*real(bin) + imag(bin)*imag(bin))
			}
			frames[i][band] = float32(10 * math.Log10(energy))
		}
	}
	return frames
}
