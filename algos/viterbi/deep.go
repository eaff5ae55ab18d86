package viterbi

import "lab7720/internal/dsp/vec"

// deepLag is the period, of about 53 Hz, from which the spectrum's window is too
// short to measure by.
const deepLag = 152

// deepSearch looks for such periods in the waveform. It does so coarsely and now
// and then, as so low a note changes slowly.
type deepSearch struct {
	frames int
	lag    float32
}

// find returns the shortest clear period from deepLag on, or 0.
func (d *deepSearch) find(b *bands) float32 {
	const (
		every, stride = 3, 4 // frames, samples
		length        = 416 / stride
		lags          = (longestLag-deepLag)/stride + 1
		clearEnough   = 0.7
	)
	d.frames++
	if d.frames%every != 1 {
		return d.lag
	}
	var thinned [longestLag/stride + length]float32
	samples := b.span(voice, ahead-stride*len(thinned), stride*len(thinned))
	for i := range thinned {
		four := (*[stride]float32)(samples[stride*i:])
		thinned[i] = four[0] + four[1] + four[2] + four[3]
	}
	var similar, energies [lags]float32 // from the longest lag down
	late := thinned[len(thinned)-length:]
	vec.Correlate(similar[:], late, thinned[:])
	lateEnergy, energy := vec.Dot(late, late)+silence, vec.Dot(thinned[:length], thinned[:])
	for i := range energies {
		energies[i] = energy
		energy += thinned[i+length]*thinned[i+length] - thinned[i]*thinned[i]
	}
	vec.Rescale(energies[:], energies[:], lateEnergy, 0, lateEnergy*lateEnergy/100, vec.Unbounded)
	vec.Sqrt(energies[:], energies[:])
	vec.Div(similar[:], similar[:], energies[:])

	const margin = 0.15 // by which a longer period must be clearer
	best := float32(clearEnough)
	d.lag = 0
	for i := lags - 2; i > 0; i-- {
		if top := similar[i]; top > clearEnough && top > similar[i-1] && top >= similar[i+1] {
			shift, height := vertex(similar[i-1], top, similar[i+1])
			if height > best {
				d.lag, best = longestLag-stride*(float32(i)+shift), height+margin
			}
		}
	}
	return d.lag
}
