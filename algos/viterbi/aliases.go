package viterbi

import "lab7720/internal/dsp/vec"

// aliasGuard knows when a frame holds nothing but what the resampler let through
// of a far higher sound. The tracker follows a note however faint, so it would
// otherwise take that alias for a low note.
type aliasGuard struct {
	from   int         // the input's rate
	powers [64]float32 // of the input around each of the latest frames
	frame  int         // the one being summed
	taken  int64       // samples
	last   float32
	steps  []float32
}

// lowestGuarded is the lowest input rate whose aliases can fall in the range.
const lowestGuarded = 10000

// push takes at most maxPush samples. It measures their steps from one to the
// next, in which DC and rumble count for nothing.
func (g *aliasGuard) push(input []float32) {
	if g.from < lowestGuarded {
		return
	}
	if g.steps == nil {
		g.steps = make([]float32, maxPush)
	}
	steps := g.steps[:len(input)]
	steps[0], g.last = input[0]-g.last, input[len(input)-1]
	vec.Mix(steps[1:], input[1:], input, 1, -1)
	for len(steps) > 0 {
		end := (2*int64(g.frame) + 1) * int64(g.from) * hop / (2 * rate)
		part := steps[:min(int64(len(steps)), end-g.taken)]
		g.powers[g.frame%len(g.powers)] += vec.Dot(part, part) * rate / hop / float32(g.from)
		steps, g.taken = steps[len(part):], g.taken+int64(len(part))
		if g.taken == end {
			g.frame++
			g.powers[g.frame%len(g.powers)] = 0
		}
	}
}

// onlyAliases takes the samples that the resampler gave for a frame.
func (g *aliasGuard) onlyAliases(frame int, samples []float32) bool {
	const leak = 1e-4 // 10 dB over what the resampler lets through
	return g.from >= lowestGuarded && vec.Dot(samples, samples)/float32(len(samples)) < leak*g.powers[frame%len(g.powers)]
}
