package viterbi

import "lab7720/internal/dsp/vec"

type listener struct{ peak float32 }

// describe returns the evidence for voicing: periodic, and not far under the peak.
func (l *listener) describe(b *bands, now candidate) float32 {
	samples := b.span(voice, -2*hop, 4*hop)
	energy := vec.Dot(samples, samples) + silence
	l.peak = max(l.peak*0.997, energy)
	return now.height - 0.65 + min(0, 0.1*(log2(energy/l.peak)+8))
}

type voicing struct{ evidence [delay + 2]float32 }

func (v *voicing) push(evidence float32) {
	copy(v.evidence[1:], v.evidence[:])
	v.evidence[0] = evidence
}

func (v *voicing) decide() bool { return v.evidence[delay-1]+v.evidence[delay]+v.evidence[delay+1] > 0 }
