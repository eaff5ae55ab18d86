// Package spectrum measures the level of a short signal by frequency.
package spectrum

import "math"

// Levels gives the level that a steady harmonic would have at each of bins+1
// frequencies from 0 to half the sample rate, in dB of full scale.
// Its window is light, so that the harmonics of a low voice stay apart.
func Levels(x []float64, bins int) []float64 {
	windowed, weight := make([]float64, len(x)), 0.0
	for n, value := range x {
		w := math.Sin(math.Pi * (float64(n) + 0.5) / float64(len(x)))
		windowed[n], weight = w*value, weight+w
	}
	levels := make([]float64, bins+1)
	for bin := range levels {
		levels[bin] = Decibels(2 * Magnitude(windowed, math.Pi*float64(bin)/float64(bins)) / weight)
	}
	return levels
}

// Magnitude is that of x's Fourier transform at an angle (Goertzel).
func Magnitude(x []float64, angle float64) float64 {
	sin, cos := math.Sincos(angle)
	var last, before float64
	for _, value := range x {
		last, before = value-before+2*cos*last, last
	}
	return math.Hypot(last-cos*before, sin*before)
}

// Decibels gives the level of an amplitude, down to a floor of -120 dB.
func Decibels(amplitude float64) float64 { return 20 * math.Log10(amplitude+1e-6) }
