package audio

import (
	"io"

	"lab7720/internal/dsp/vec"
)

// blockSamples is the size of the buffers that samples pass through.
const blockSamples = 1 << 13

// Source is one channel of audio. Its methods behave as Reader's do.
type Source interface {
	Rate() int
	Length() int64
	Read(dst []float32) (int, error)
	Close() error
}

// OpenMono is like Open, but gives the mean of the channels unless the options
// pick one.
func OpenMono(path string, options Options) (Source, error) {
	r, err := Open(path, options)
	if err != nil {
		return nil, err
	}
	if r.Channels() == 1 {
		return r, nil
	}
	return &mixer{Reader: r, block: make([]float32, blockSamples)}, nil
}

// mixer averages the channels and watches for their cancelling.
type mixer struct {
	*Reader
	block                  []float32
	mixEnergy, totalEnergy float64
	warned                 bool
}

func (m *mixer) Read(dst []float32) (int, error) {
	n, err := m.Reader.Read(m.block[:min(len(m.block), len(dst)*m.channels)])
	block, mix := m.block[:n], dst[:n/m.channels]
	average(mix, block, m.channels)
	if !m.warned {
		m.mixEnergy += float64(vec.Dot(mix, mix))
		m.totalEnergy += float64(vec.Dot(block, block))
		if err == io.EOF || m.done >= 5*int64(m.rate) {
			m.checkCancelling()
		}
	}
	return len(mix), err
}

// checkCancelling warns when the sum of the channels is 10 dB weaker than
// unrelated channels would give.
func (m *mixer) checkCancelling() {
	if sumEnergy := m.mixEnergy * float64(m.channels*m.channels); sumEnergy < m.totalEnergy/10 {
		m.warned = true
		m.in.warn("its channels cancel each other when mixed; pick one with --channel 1")
	}
}

// average gives back equal channels exactly.
func average(mix, frames []float32, channels int) {
	if channels == 2 {
		for i := range mix {
			mix[i] = (frames[2*i] + frames[2*i+1]) / 2
		}
		return
	}
	for i := range mix {
		var sum float64
		for _, sample := range frames[i*channels:][:channels] {
			sum += float64(sample)
		}
		mix[i] = float32(sum / float64(channels))
	}
}
