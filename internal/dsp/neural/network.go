// Package neural runs and fits small dense networks with rectified hidden
// layers. All arithmetic goes through vec, so a network gives the same answers
// on every processor.
package neural

import "lab7720/internal/dsp/vec"

// Shape lists the width of the input and then of each layer. A layer's width is
// a multiple of vec.Tile.
type Shape []int

// Weights returns how many weights a network of this shape has.
func (s Shape) Weights() (count int) {
	for i, width := range s[1:] {
		count += (s[i] + 1) * width
	}
	return count
}

// Network is a shape with its weights: for each layer a row of biases, then a
// row for each of its inputs.
type Network struct {
	Shape   Shape
	Weights []float32
}

// layer splits out one layer's part of weights, or of anything laid out alike.
func (s Shape) layer(weights []float32, index int) (biases, matrix []float32) {
	start, width := s[:index+1].Weights(), s[index+1]
	return weights[start : start+width], weights[start+width:][:s[index]*width]
}

// Pass runs a network on a fixed number of inputs at a time.
type Pass struct {
	network Network
	// Layers holds a row for each input: first the inputs, which the caller
	// fills, then the values of each layer.
	Layers [][]float32
}

// NewPass returns a pass over so many rows.
func (n Network) NewPass(rows int) *Pass {
	p := &Pass{network: n}
	for _, width := range n.Shape {
		p.Layers = append(p.Layers, make([]float32, rows*width))
	}
	return p
}

// Run computes every layer from the inputs, and returns the last.
func (p *Pass) Run() []float32 {
	shape, last := p.network.Shape, len(p.Layers)-1
	for i, out := range p.Layers[1:] {
		biases, matrix := shape.layer(p.network.Weights, i)
		for at := 0; at < len(out); at += len(biases) {
			copy(out[at:], biases)
		}
		vec.AddProduct(out, vec.Rows(p.Layers[i], shape[i]), matrix, len(biases))
		if i+1 < last {
			vec.Rescale(out, out, 1, 0, 0, vec.Unbounded)
		}
	}
	return p.Layers[last]
}
