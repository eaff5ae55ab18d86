package neural

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestANetworkLearnsAProduct(t *testing.T) {
	const rows, width = 50, 16
	random := rand.New(rand.NewPCG(1, 2))
	trainer := Random(Shape{2, 32, 16, width}, random).NewTrainer(rows)
	var squares float64
	for range 1500 {
		inputs := trainer.Layers[0]
		for i := range inputs {
			inputs[i] = 2*random.Float32() - 1
		}
		outputs := trainer.Run()
		squares = 0
		for row := range rows {
			miss := outputs[row*width] - inputs[2*row]*inputs[2*row+1]
			trainer.Slopes()[row*width] = miss
			squares += float64(miss * miss)
		}
		trainer.Step(0.003, 0.01)
	}
	if miss := math.Sqrt(squares / rows); !(miss < 0.03) { // a straight line misses by 0.33
		t.Errorf("the network misses by %.3f", miss)
	}
}
