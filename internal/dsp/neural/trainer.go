package neural

import (
	"math"
	"math/rand/v2"
	"slices"

	"lab7720/internal/dsp/vec"
)

// Random returns a network to start fitting from.
func Random(shape Shape, random *rand.Rand) Network {
	n := Network{shape, make([]float32, shape.Weights())}
	for i := range len(shape) - 1 {
		_, matrix := shape.layer(n.Weights, i)
		for j := range matrix {
			matrix[j] = float32(random.NormFloat64() / math.Sqrt(float64(shape[i])))
		}
	}
	return n
}

// Trainer fits a network in place, by Adam with decoupled weight decay. For each
// batch, fill Layers[0], call Run, fill Slopes and call Step.
type Trainer struct {
	*Pass
	slopes                   [][]float32 // of the loss, by each layer's values
	gradient, mean, variance []float32
	spare, ones              []float32
	steps                    int
}

// NewTrainer returns a trainer for batches of so many rows.
func (n Network) NewTrainer(rows int) *Trainer {
	zeros := func() []float32 { return make([]float32, len(n.Weights)) }
	return &Trainer{
		Pass: n.NewPass(rows), slopes: n.NewPass(rows).Layers,
		gradient: zeros(), mean: zeros(), variance: zeros(), spare: zeros(),
		ones: slices.Repeat([]float32{1}, rows),
	}
}

// Slopes is for the slope of the loss by each value of the last layer.
func (t *Trainer) Slopes() []float32 { return t.slopes[len(t.slopes)-1] }

// Step moves each weight by about rate, and shrinks it by rate*decay of itself.
func (t *Trainer) Step(rate, decay float32) {
	const (
		meanKept, varianceKept = 0.9, 0.995
		tiny                   = 1e-12 // keeps an idle unit's numbers from becoming denormal
	)
	t.backpropagate()
	t.steps++
	vec.Rescale(t.gradient, t.gradient, 1, tiny, -vec.Unbounded, vec.Unbounded)
	vec.Mix(t.mean, t.mean, t.gradient, meanKept, 1-meanKept)
	vec.Mul(t.spare, t.gradient, t.gradient)
	vec.Mix(t.variance, t.variance, t.spare, varianceKept, 1-varianceKept)
	unbias := float32(1 / (1 - math.Pow(varianceKept, float64(t.steps))))
	vec.Rescale(t.spare, t.variance, unbias, tiny, 0, vec.Unbounded)
	vec.Sqrt(t.spare, t.spare)
	vec.Div(t.spare, t.mean, t.spare)
	vec.Mix(t.network.Weights, t.network.Weights, t.spare, 1-rate*decay, -rate)
}

func (t *Trainer) backpropagate() {
	shape := t.network.Shape
	clear(t.gradient)
	for i := len(shape) - 2; i >= 0; i-- {
		inputs, width, slopes := shape[i], shape[i+1], t.slopes[i+1]
		biases, matrix := shape.layer(t.gradient, i)
		vec.AddProduct(biases, vec.Rows(t.ones, len(t.ones)), slopes, width)
		// A few rows at a time stay in the processor's cache.
		const chunk = 32
		for row := 0; row < len(t.ones); row += chunk {
			end := min(row+chunk, len(t.ones))
			vec.AddProduct(matrix, vec.Rows(t.Layers[i][row*inputs:end*inputs], inputs).Transposed(), slopes[row*width:], width)
		}
		if i == 0 {
			return
		}
		_, weights := shape.layer(t.network.Weights, i)
		for input := range inputs {
			for unit, weight := range weights[input*width:][:width] {
				t.spare[unit*inputs+input] = weight
			}
		}
		clear(t.slopes[i])
		vec.AddProduct(t.slopes[i], vec.Rows(slopes, width), t.spare, inputs)
		vec.Gate(t.slopes[i], t.slopes[i], t.Layers[i])
	}
}
