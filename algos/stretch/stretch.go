// Package stretch changes the speed of speech and keeps its pitch, by splicing
// the waveform where it repeats itself. It streams in flat memory, and the size
// of the pushed blocks never changes the output.
package stretch

import (
	"cmp"
	"math"
)

// chunkFrames is how much input is taken in between rounds of splicing.
const chunkFrames = 1 << 12

// Splice is a place where the output leaves one part of the input for another.
// All three are counted in frames from the start.
type Splice struct {
	Output   int64 // where the cross-fade begins
	From, To int64 // the input that fades out from there, and the input that fades in
}

// Stretcher time-scales one stream of interleaved samples. All channels are
// spliced at the same places. It is not safe for concurrent use.
type Stretcher struct {
	splicer *splicer
	step    func() bool // lays down more output, unless it needs more input
	doubler *doubler    // for Dual16
	partial []float32   // of a frame whose other samples are still to come
	output  []float32
	flushed bool
}

// New returns a Stretcher, or an error that says which setting is out of range.
func New(config Config) (*Stretcher, error) {
	config.Method, config.Channels = cmp.Or(config.Method, Dual), cmp.Or(config.Channels, 1)
	if err := config.check(); err != nil {
		return nil, err
	}
	s := &Stretcher{splicer: newSplicer(config)}
	s.step = s.splicer.stepSOLAB
	switch config.Method {
	case SOLA:
		s.step = s.splicer.stepSOLA
	case Dual16:
		s.doubler = newDoubler(config)
	case Adaptive:
		s.step = newAdaptive(s.splicer, config).step
	}
	return s, nil
}

// SetAlpha changes the speed of all input that is pushed from now on.
func (s *Stretcher) SetAlpha(alpha float64) error {
	err := checkAlpha(alpha)
	if err == nil {
		s.splicer.warp.bend(s.splicer.in.end(), alpha)
	}
	return err
}

// Push takes samples and returns the whole frames of output that they settle,
// valid until the next call. A block may end in the middle of a frame.
func (s *Stretcher) Push(samples []float32) []float32 {
	s.output, s.splicer.splices = s.output[:0], s.splicer.splices[:0]
	if s.flushed {
		return nil
	}
	channels := len(s.splicer.in.channels)
	if len(s.partial) > 0 {
		n := min(channels-len(s.partial), len(samples))
		s.partial, samples = append(s.partial, samples[:n]...), samples[n:]
		if len(s.partial) == channels {
			s.take(s.partial)
			s.partial = s.partial[:0]
		}
	}
	for len(samples) >= channels {
		n := min(len(samples)/channels, chunkFrames) * channels
		s.take(samples[:n])
		samples = samples[n:]
	}
	s.partial = append(s.partial, samples...)
	return s.output
}

func (s *Stretcher) take(frames []float32) {
	if s.doubler != nil {
		frames = s.doubler.double(frames)
	}
	s.splicer.in.record(frames)
	for s.step() {
	}
	s.deliver()
}

// Flush returns the rest of the output, and spends the Stretcher. In all, the
// output has alpha times the input's frames, rounded to the nearest; if alpha
// changed, each frame counts with the alpha at which it was pushed.
func (s *Stretcher) Flush() []float32 {
	s.output, s.splicer.splices = s.output[:0], s.splicer.splices[:0]
	if s.flushed {
		return nil
	}
	s.flushed, s.splicer.ended = true, true
	for s.step() {
	}
	length := s.splicer.warp.output(s.splicer.in.end())
	if s.doubler != nil {
		length = 2 * math.Round(length/2)
	}
	s.splicer.finish(int64(math.Round(length)))
	s.deliver()
	return s.output
}

func (s *Stretcher) deliver() {
	settled := s.splicer.settled()
	if s.doubler != nil {
		settled = s.doubler.halve(settled, s.flushed)
	}
	s.output = interleave(s.output, settled)
	s.splicer.forget()
}

// Splices returns the splices that the last Push or Flush made, in order.
func (s *Stretcher) Splices() []Splice {
	splices := append([]Splice(nil), s.splicer.splices...)
	if s.doubler != nil {
		for i, splice := range splices {
			splices[i] = Splice{splice.Output / 2, splice.From / 2, splice.To / 2}
		}
	}
	return splices
}
