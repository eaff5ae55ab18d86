package viterbi

import "lab7720/internal/dsp/vec"

const (
	floorSpans      = 6
	floorSpanFrames = 30
	// floorSettling is how many frames see too little of the stream to be the floor.
	floorSettling = 7
)

// noiseFloor is the least smoothed power of each bin in the last 1.8 seconds.
// Hum and engines become part of it. So does a long note, which the scorer tells
// from them by its level.
type noiseFloor struct {
	level    row
	smoothed row
	lows     [floorSpans]row // the least of each span, newest first
	older    row             // the least of all but the newest
	frames   int
}

func (n *noiseFloor) follow(power *row) {
	n.frames++
	if n.frames <= floorSettling {
		share := 2 / float32(n.frames+1)
		vec.Mix(n.smoothed[:], n.smoothed[:], power[:], 1-share, share)
		for i := range n.lows {
			n.lows[i] = n.smoothed
		}
		n.older, n.level = n.smoothed, n.smoothed
		return
	}
	vec.Mix(n.smoothed[:], n.smoothed[:], power[:], 0.8, 0.2)
	if n.frames%floorSpanFrames == 0 {
		copy(n.lows[1:], n.lows[:])
		n.lows[0], n.older = n.smoothed, n.lows[1]
		for i := 2; i < floorSpans; i++ {
			vec.Min(n.older[:], n.older[:], n.lows[i][:])
		}
	}
	vec.Min(n.lows[0][:], n.lows[0][:], n.smoothed[:])
	vec.Min(n.level[:], n.lows[0][:], n.older[:])
}
