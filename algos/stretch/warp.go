package stretch

// warp is the ideal map between input and output time: straight, with a bend
// wherever alpha changed. It is never empty.
type warp []leg

type leg struct{ input, output, alpha float64 }

// bend sets alpha from the given input frame on, which is the latest so far.
func (w *warp) bend(input int64, alpha float64) {
	switch last := &(*w)[len(*w)-1]; {
	case last.alpha == alpha:
	case last.input == float64(input):
		last.alpha = alpha
	default:
		*w = append(*w, leg{float64(input), w.output(input), alpha})
	}
}

// output maps an input frame at or after the last bend.
func (w warp) output(input int64) float64 {
	last := w[len(w)-1]
	return last.output + float64((float64(input)-last.input)*last.alpha)
}

// input returns the input frame that belongs at an output frame, and alpha there.
func (w warp) input(output int64) (input int64, alpha float64) {
	at := float64(output)
	for len(w) > 1 && w[1].output <= at {
		w = w[1:]
	}
	return int64(w[0].input + (at-w[0].output)/w[0].alpha + 0.5), w[0].alpha
}

// forget drops what only output before the given frame needs.
func (w *warp) forget(output int64) {
	for len(*w) > 1 && (*w)[1].output <= float64(output) {
		*w = (*w)[1:]
	}
}
