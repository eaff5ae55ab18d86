package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Method is a way of describing a frame and of joining the frames.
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
	// JointSpeech has them too, fitted to the speech through the LPC filter.
	JointSpeech Method = "joint-speech"
	// PerHarmonic lets each harmonic swell by a factor of its own.
	PerHarmonic Method = "per-harmonic"
	// ESPRIT fits damped sinusoids of any frequency to the speech, with no pitch and no filter.
	ESPRIT Method = "esprit"
)

// The number of sinusoids that ESPRIT may use in a frame. One more than the most
// would take as many parameters as the frame has samples.
const (
	DefaultSinusoids = 25
	MaxSinusoids     = FrameSamples/sinusoidParameters - 1
)

// Options vary the methods. The zero value is what New and NewSynthesizer use.
type Options struct {
	// Sinusoids is for ESPRIT; 0 means DefaultSinusoids.
	Sinusoids int
	// AsPublished runs the methods of the paper's Table 1 without our improvements,
	// and refuses the others.
	AsPublished bool
}

// recipe is what a method does.
type recipe struct {
	method Method
	fit    func(*fitter, observation) Frame
	join   *interpolation // nil if each frame stands alone
}

// framed turns a search for harmonics into a recipe's fit.
func framed(search func(*fitter, observation) solution) func(*fitter, observation) Frame {
	return func(f *fitter, seen observation) Frame { return search(f, seen).frame(seen.lpc) }
}

func (o Options) recipes() []recipe {
	steady, damped := framed((*fitter).steady), framed((*fitter).damped)
	constantAmplitude, constantPhase := nearestAmplitude, nearestPhase
	if o.AsPublished {
		steady, damped = framed((*fitter).publishedSteady), framed((*fitter).publishedDamped)
		constantAmplitude, constantPhase = heldAmplitude, heldPhase
	}
	papers := []recipe{
		{Constant, steady, &interpolation{constantAmplitude, constantPhase}},
		{ConstantLinear, steady, &interpolation{constantAmplitude, linearPhase}},
		{ConstantQuadratic, steady, &interpolation{constantAmplitude, quadraticPhase}},
		{ConstantCubic, steady, &interpolation{constantAmplitude, cubicPhase}},
		{LinearLinear, steady, &interpolation{linearAmplitude, linearPhase}},
		{LinearQuadratic, steady, &interpolation{linearAmplitude, quadraticPhase}},
		{LinearCubic, steady, &interpolation{linearAmplitude, cubicPhase}},
		{Damped, damped, nil},
	}
	if o.AsPublished {
		return papers
	}
	sinusoids := func(f *fitter, seen observation) Frame {
		return Frame{Sinusoids: f.esprit.describe(seen.speech, cmp.Or(o.Sinusoids, DefaultSinusoids))}
	}
	return append(papers,
		recipe{Joint, framed((*fitter).joint), nil},
		recipe{JointSpeech, framed((*fitter).jointSpeech), nil},
		recipe{PerHarmonic, (*fitter).perHarmonic, nil},
		recipe{ESPRIT, sinusoids, nil},
	)
}

// Methods returns the methods in the order of the paper's Table 1, and then ours.
func Methods() []Method { return Options{}.Methods() }

// Methods returns those that the options allow.
func (o Options) Methods() (methods []Method) {
	for _, r := range o.recipes() {
		methods = append(methods, r.method)
	}
	return methods
}

func (o Options) findRecipe(method Method) (recipe, error) {
	if o.Sinusoids < 0 || o.Sinusoids > MaxSinusoids {
		return recipe{}, fmt.Errorf("%d sinusoids are outside 1 to %d", o.Sinusoids, MaxSinusoids)
	}
	var names []string
	for _, r := range o.recipes() {
		if r.method == method {
			return r, nil
		}
		names = append(names, string(r.method))
	}
	if slices.Contains(Methods(), method) {
		return recipe{}, fmt.Errorf("%s is not in the paper's Table 1, so it has no published form; choose from %s", method, strings.Join(names, ", "))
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
	steady := len(f.LPC) + 1 + 2*len(f.Harmonics)
	switch {
	case r.method == ESPRIT:
		return sinusoidParameters * len(f.Sinusoids)
	case r.method == PerHarmonic:
		return steady + 1 + len(f.G) // C0
	case r.join == nil:
		return steady + 2 // C0 and G0
	}
	return steady
}
