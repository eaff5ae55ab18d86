package viterbi

import "lab7720/internal/dsp/vec"

// The voicing model is a network of three small layers. The first sums up each
// frame's features, the second reads the summaries around a frame, and the last
// gives the log odds that the frame is voiced.
const (
	summarySize = 8
	hiddenSize  = 16
	contextSize = len(context) * summarySize

	// remembered is a power of two above the span of the context.
	remembered = 32
	// hysteresis, in log odds, keeps a doubtful stretch from flickering.
	hysteresis = 0.25
)

// context lists the frames that the model reads, relative to the one it judges.
var context = [...]int{-16, -10, -6, -4, -2, -1, 0, 1, 2, 4, 6, delay}

type summary [summarySize]float32

// model holds the weights, with a row for each unit.
type model struct {
	summary    [summarySize * featureCount]float32
	hidden     [hiddenSize * contextSize]float32
	hiddenBias [hiddenSize]float32
	odds       [hiddenSize]float32
	oddsBias   [1]float32
}

func (m *model) summarise(s *summary, f *features) {
	multiply(s[:], m.summary[:], f[:])
	for i, value := range s {
		s[i] = max(value, 0)
	}
}

// judge returns the log odds of voicing, and leaves the hidden layer in units.
func (m *model) judge(units *[hiddenSize]float32, around *[contextSize]float32) float32 {
	multiply(units[:], m.hidden[:], around[:])
	odds := m.oddsBias[0]
	for i, value := range units {
		units[i] = max(value+m.hiddenBias[i], 0)
		odds += units[i] * m.odds[i]
	}
	return odds
}

// multiply sets dst to a matrix times a vector: a filter bank that stands still.
func multiply(dst, matrix, vector []float32) { vec.Polyphase(dst, vector, matrix, len(vector), 0, 1) }

// voicing runs the model over a stream of frames. Before the first, the
// summaries are 0.
type voicing struct {
	summaries [remembered]summary
	newest    uint
	voiced    bool
}

func (v *voicing) push(f *features) {
	v.newest++
	fitted.summarise(&v.summaries[v.newest%remembered], f)
}

// decide reports whether the frame of delay frames ago is voiced.
func (v *voicing) decide() bool {
	var around [contextSize]float32
	for i, offset := range context {
		*(*summary)(around[i*summarySize:]) = v.summaries[(v.newest-uint(delay-offset))%remembered]
	}
	var units [hiddenSize]float32
	odds := fitted.judge(&units, &around)
	if abs(odds) > hysteresis {
		v.voiced = odds > 0
	}
	return v.voiced
}
