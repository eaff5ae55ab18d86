package stretch

import "lab7720/internal/dsp/resample"

// doubler takes Dual16's input to twice its rate by linear interpolation, as
// the paper does, and its output back again.
type doubler struct {
	previous []float32 // frame
	doubled  []float32
	halvers  []*resample.Resampler
	halved   planes
}

func newDoubler(c Config) *doubler {
	d := &doubler{halved: make(planes, c.Channels)}
	for range c.Channels {
		d.halvers = append(d.halvers, resample.New(2*paperRate, paperRate)) // only the ratio matters
	}
	return d
}

func (d *doubler) double(frames []float32) []float32 {
	channels := len(d.halvers)
	if d.previous == nil {
		d.previous = append(d.previous, frames[:channels]...)
	}
	doubled := resize(&d.doubled, 2*len(frames))
	for c, previous := range d.previous {
		for i := c; i < len(frames); i += channels {
			doubled[2*i-c], doubled[2*i-c+channels] = (previous+frames[i])/2, frames[i]
			previous = frames[i]
		}
		d.previous[c] = previous
	}
	return doubled
}

func (d *doubler) halve(output planes, last bool) planes {
	for c, halver := range d.halvers {
		d.halved[c] = append(d.halved[c][:0], halver.Push(output[c])...)
		if last {
			d.halved[c] = append(d.halved[c], halver.Flush()...)
		}
	}
	return d.halved
}
