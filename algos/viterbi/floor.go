package viterbi

import "slices"

const (
	floorSpans      = 8
	floorSpanFrames = 50
	floorSmoothing  = 8 // frames that are averaged
)

// noiseFloor is the least smoothed energy of the last two seconds.
type noiseFloor struct {
	smoothed float32
	lows     [floorSpans]float32 // the least of each span, newest first
	older    float32             // the least of all but the newest
	frames   int
}

func (n *noiseFloor) follow(energy float32) float32 {
	n.frames++
	if n.frames <= floorSmoothing {
		n.smoothed += (energy - n.smoothed) / float32(n.frames)
		for i := range n.lows {
			n.lows[i] = n.smoothed
		}
		n.older = n.smoothed
		return n.smoothed
	}
	n.smoothed += (energy - n.smoothed) / floorSmoothing
	if n.frames%floorSpanFrames == 0 {
		copy(n.lows[1:], n.lows[:])
		n.lows[0], n.older = n.smoothed, slices.Min(n.lows[1:])
	}
	n.lows[0] = min(n.lows[0], n.smoothed)
	return min(n.lows[0], n.older)
}
