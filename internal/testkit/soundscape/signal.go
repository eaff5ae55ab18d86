package soundscape

import (
	"math"
	"math/bits"
	"slices"

	"lab7720/internal/dsp/resample"
	"lab7720/internal/dsp/vec"
)

// Decibels returns a gain.
func Decibels(db float64) float32 { return float32(math.Pow(10, db/20)) }

// RMS is never quite 0.
func RMS(samples []float32) float32 {
	return float32(math.Sqrt(float64(vec.Dot(samples, samples))/float64(len(samples)))) + 1e-12
}

func scale(samples []float32, gain float32) {
	vec.Rescale(samples, samples, gain, 0, -vec.Unbounded, vec.Unbounded)
}

// Mix adds noise to samples, snr decibels under the mean power of all of them.
func Mix(samples, noise []float32, snr float64) {
	vec.Mix(samples, samples, noise, 1, RMS(samples)/RMS(noise)/Decibels(snr))
}

// Looped returns length samples from a start, going round as often as needed.
func Looped(samples []float32, start, length int) []float32 {
	out := make([]float32, length)
	for done := copy(out, samples[start:]); done < length; {
		done += copy(out[done:], samples)
	}
	return out
}

// Resampled returns a copy of samples at another rate.
func Resampled(samples []float32, from, to int) []float32 {
	resampler := resample.New(from, to)
	return append(slices.Clone(resampler.Push(samples)), resampler.Flush()...)
}

// Convolver applies impulse responses. Its zero value is ready.
type Convolver struct{ ffts [32]*vec.FFT }

func (c *Convolver) fft(size int) *vec.FFT {
	order := bits.Len(uint(size))
	if c.ffts[order] == nil {
		c.ffts[order] = vec.NewFFT(size)
	}
	return c.ffts[order]
}

// Convolve returns as many samples as it takes, early samples sooner.
func (c *Convolver) Convolve(samples, response []float32, early int) []float32 {
	size := 1 << bits.Len(uint(len(samples)+len(response)+16))
	fft := c.fft(size)
	a, b := make([]float32, 2*size), make([]float32, 2*size)
	copy(a, samples)
	copy(b, response)
	fft.Transform(a)
	fft.Transform(b)
	for i := range size { // the conjugate of the product, whose transform is the inverse
		a[i], a[size+i] = a[i]*b[i]-a[size+i]*b[size+i], -a[i]*b[size+i]-a[size+i]*b[i]
	}
	fft.Transform(a)
	out := a[early:][:len(samples)]
	scale(out, 1/float32(size))
	return out
}

// biquad is a second-order filter, after Robert Bristow-Johnson's formulas.
type biquad struct{ b0, b1, b2, a1, a2 float64 }

func prototype(hz, q float64) (cos, alpha float64) {
	sin, cos := math.Sincos(2 * math.Pi * hz / Rate)
	return cos, sin / (2 * q)
}

func lowPass(hz float64) biquad {
	cos, alpha := prototype(hz, math.Sqrt2/2)
	a0 := 1 + alpha
	return biquad{(1 - cos) / 2 / a0, (1 - cos) / a0, (1 - cos) / 2 / a0, -2 * cos / a0, (1 - alpha) / a0}
}

func highPass(hz float64) biquad {
	cos, alpha := prototype(hz, math.Sqrt2/2)
	a0 := 1 + alpha
	return biquad{(1 + cos) / 2 / a0, -(1 + cos) / a0, (1 + cos) / 2 / a0, -2 * cos / a0, (1 - alpha) / a0}
}

func bell(hz, q, db float64) biquad {
	cos, alpha := prototype(hz, q)
	gain := math.Pow(10, db/40)
	a0 := 1 + alpha/gain
	return biquad{(1 + alpha*gain) / a0, -2 * cos / a0, (1 - alpha*gain) / a0, -2 * cos / a0, (1 - alpha/gain) / a0}
}

// shelf multiplies what lies under hz by a gain.
func shelf(hz, gain float64) biquad {
	pole := math.Exp(-2 * math.Pi * hz / Rate)
	return biquad{b0: 1 + (gain-1)*(1-pole), b1: -pole, a1: -pole}
}

// resonance passes DC unchanged.
func resonance(hz, bandwidth float64) biquad {
	radius := math.Exp(-math.Pi * bandwidth / Rate)
	a1, a2 := -2*radius*math.Cos(2*math.Pi*hz/Rate), radius*radius
	return biquad{b0: 1 + a1 + a2, a1: a1, a2: a2}
}

// filterState lets a filter go on from one block to the next.
type filterState struct{ x1, x2, y1, y2 float64 }

func (s *filterState) run(samples []float32, f biquad) {
	const denormalGuard = 1e-18
	x1, x2, y1, y2 := s.x1, s.x2, s.y1, s.y2
	for i, sample := range samples {
		x := float64(sample)
		y := f.b0*x + f.b1*x1 + f.b2*x2 + denormalGuard - f.a2*y2 - f.a1*y1
		x1, x2, y1, y2 = x, x1, y, y1
		samples[i] = float32(y)
	}
	*s = filterState{x1, x2, y1, y2}
}

func filter(samples []float32, f biquad) { new(filterState).run(samples, f) }

// replayed reads samples from a start at a step, by cubic interpolation.
func replayed(samples []float32, start, step float64, length int) []float32 {
	out := make([]float32, length)
	for i := range out {
		place := start + step*float64(i)
		at := int(place)
		if at < 1 || at+2 >= len(samples) {
			continue
		}
		t, p := float32(place-float64(at)), (*[4]float32)(samples[at-1:])
		out[i] = p[1] + t/2*(p[2]-p[0]+t*(2*p[0]-5*p[1]+4*p[2]-p[3]+t*(3*(p[1]-p[2])+p[3]-p[0])))
	}
	return out
}
