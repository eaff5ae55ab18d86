package audio

import (
	"io"
	"time"
)

// ReadUpTo reads mono audio into memory, and reports whether there was more than the longest.
func ReadUpTo(source Source, longest time.Duration) (samples []float32, cut bool, err error) {
	limit := int(longest.Seconds() * float64(source.Rate()))
	block := make([]float32, 1<<15)
	for len(samples) <= limit {
		n, err := source.Read(block)
		samples = append(samples, block[:n]...)
		if err == io.EOF && len(samples) <= limit {
			return samples, false, nil
		} else if err != nil && err != io.EOF {
			return samples, false, err
		}
	}
	return samples[:limit], true, nil
}
