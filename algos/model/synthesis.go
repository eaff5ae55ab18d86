package model

import "slices"

// Synthesizer makes speech at Rate from frames' parameters alone. Sample i of its
// output stands for sample i of the analysed input. A slice that it returns is
// valid until the next call.
type Synthesizer struct {
	recipe
	previous *Frame    // whose second half is still to come
	memory   predictor // the filter's last outputs, newest first

	excitation, output []float32 // of the latest call
}

// NewSynthesizer returns a synthesizer for the frames of a method.
func NewSynthesizer(method Method) (*Synthesizer, error) { return Options{}.NewSynthesizer(method) }

// NewSynthesizer returns a synthesizer for frames that were made with these options.
func (o Options) NewSynthesizer(method Method) (*Synthesizer, error) {
	r, err := o.findRecipe(method)
	if err != nil {
		return nil, err
	}
	return &Synthesizer{recipe: r}, nil
}

// Push takes a frame and returns the samples up to its end or, for the
// baselines, up to its centre.
func (s *Synthesizer) Push(frame Frame) []float32 {
	s.excitation, s.output = s.excitation[:0], s.output[:0]
	switch {
	case s.method == ESPRIT:
		for _, value := range sumOf(frame.Sinusoids) {
			s.output = append(s.output, float32(value))
		}
		return s.output
	case s.method == PerHarmonic:
		s.filter(new(frame.perHarmonicWave())[:], &frame.LPC)
		return s.output
	case s.join == nil:
		s.filter(frame.wave()[:], &frame.LPC)
		return s.output
	case s.previous == nil:
		s.filter(frame.wave()[:centre], &frame.LPC)
	default:
		joined := s.join.between(s.previous, &frame)
		s.filter(joined[:centre], &s.previous.LPC)
		s.filter(joined[centre:], &frame.LPC)
	}
	frame.Harmonics = slices.Clone(frame.Harmonics)
	s.previous = &frame
	return s.output
}

// Flush returns the rest of the last frame. A flushed synthesizer is spent.
func (s *Synthesizer) Flush() []float32 {
	s.excitation, s.output = s.excitation[:0], s.output[:0]
	if s.previous != nil {
		s.filter(s.previous.wave()[centre:], &s.previous.LPC)
		s.previous = nil
	}
	return s.output
}

// wave is the frame's harmonics, with no regard to its neighbours.
func (f *Frame) wave() *wave {
	harmonics := make([]weights, len(f.Harmonics))
	for m, h := range f.Harmonics {
		harmonics[m] = h.weights()
	}
	return new(f.contour().wave(harmonics))
}

func (s *Synthesizer) filter(excitation []float32, a *predictor) {
	for _, x := range excitation {
		y := flushToZero(float64(x) - dot(a[:], s.memory[:]))
		copy(s.memory[1:], s.memory[:])
		s.memory[0] = y
		s.excitation, s.output = append(s.excitation, x), append(s.output, float32(y))
	}
}
