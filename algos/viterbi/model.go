package viterbi

import (
	_ "embed"
	"encoding/binary"
	"slices"
	"sync"

	"lab7720/internal/dsp/neural"
	"lab7720/internal/dsp/vec"
)

// summarySize is the width of the scorer's last hidden layer, which the judge reads.
const summarySize = 16

var (
	// The scorer gives a candidate's log odds against there being no pitch.
	scorerShape = neural.Shape{featureCount, 48, summarySize, vec.Tile}
	// The judge gives the log odds that a frame is voiced and, if so, that the
	// path has its pitch.
	judgeShape = neural.Shape{judgeInputs, 48, 16, vec.Tile}
)

// model is all that is fitted.
type model struct {
	scorer, judge neural.Network
	calibration   calibration
}

// calibration is a straight line in log odds, from the confidence of the
// networks to how often they were right on voices and noises left out of the fit.
type calibration struct{ slope, offset float32 }

func (c calibration) apply(confidence float32) float32 {
	return chance(c.slope*logOdds(confidence) + c.offset)
}

// weightsFile holds little-endian float32: the calibration, then the weights of
// the scorer and the judge. TestFit writes it.
//
//go:embed weights.bin
var weightsFile []byte

var fitted = sync.OnceValue(func() *model { return decodeModel(weightsFile) })

func decodeModel(file []byte) *model {
	values := make([]float32, 2+scorerShape.Weights()+judgeShape.Weights())
	if size, err := binary.Decode(file, binary.LittleEndian, values); err != nil || size != len(file) {
		panic("viterbi: the weights were fitted for networks of another shape")
	}
	weights := values[2:] // copied, to start on a cache line
	return &model{
		calibration: calibration{values[0], values[1]},
		scorer:      neural.Network{Shape: scorerShape, Weights: slices.Clone(weights[:scorerShape.Weights()])},
		judge:       neural.Network{Shape: judgeShape, Weights: slices.Clone(weights[scorerShape.Weights():])},
	}
}
