package model

import (
	"fmt"
	"strings"
)

// Method is a way of fitting the harmonics and of joining the frames.
type Method string

// The baselines of the paper's Table 1 fit steady harmonics, and are named for
// how they then interpolate amplitude and phase from frame to frame.
const (
	Constant          Method = "constant"
	ConstantLinear    Method = "constant-linear"
	ConstantQuadratic Method = "constant-quadratic"
	ConstantCubic     Method = "constant-cubic"
	LinearLinear      Method = "linear-linear"
	LinearQuadratic   Method = "linear-quadratic"
	LinearCubic       Method = "linear-cubic"

	// Damped is the paper's proposal: the harmonics glide and swell within a frame.
	Damped Method = "damped"
	// Joint has the parameters of Damped, found by least squares and a fine search.
	Joint Method = "joint"
)

// recipe is what a method does.
type recipe struct {
	method Method
	fit    func(*fitter, observation) solution
	join   *interpolation // nil if each frame stands alone
}

var recipes = []recipe{
	{Constant, (*fitter).steady, &interpolation{nearestAmplitude, nearestPhase}},
	{ConstantLinear, (*fitter).steady, &interpolation{nearestAmplitude, linearPhase}},
	{ConstantQuadratic, (*fitter).steady, &interpolation{nearestAmplitude, quadraticPhase}},
	{ConstantCubic, (*fitter).steady, &interpolation{nearestAmplitude, cubicPhase}},
	{LinearLinear, (*fitter).steady, &interpolation{linearAmplitude, linearPhase}},
	{LinearQuadratic, (*fitter).steady, &interpolation{linearAmplitude, quadraticPhase}},
	{LinearCubic, (*fitter).steady, &interpolation{linearAmplitude, cubicPhase}},
	{Damped, (*fitter).damped, nil},
	{Joint, (*fitter).joint, nil},
}

// Methods returns the methods in the order of the paper's Table 1, and then Joint.
func Methods() []Method {
	methods := make([]Method, len(recipes))
	for i, r := range recipes {
		methods[i] = r.method
	}
	return methods
}

func findRecipe(method Method) (recipe, error) {
	var names []string
	for _, r := range recipes {
		if r.method == method {
			return r, nil
		}
		names = append(names, string(r.method))
	}
	return recipe{}, fmt.Errorf("no method is called %q; choose from %s", method, strings.Join(names, ", "))
}

// delay is how many samples of a frame must wait for the next.
func (r recipe) delay() int {
	if r.join == nil {
		return 0
	}
	return centre
}

// parameters counts the numbers that synthesis needs of a frame.
func (r recipe) parameters(f *Frame) int {
	count := len(f.LPC) + 1 + 2*len(f.Harmonics)
	if r.join == nil {
		count += 2 // C0 and G0
	}
	return count
}
