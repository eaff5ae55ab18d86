package model

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"lab7720/internal/audio/synth"
)

func noise(random *rand.Rand) (w wave) {
	for n := range w {
		w[n] = float32(random.NormFloat64())
	}
	return w
}

// The paper's equations 11 and 12 start from the frame's first sample.
func TestFrameMeansWhatThePaperSays(t *testing.T) {
	f := Frame{Hz: 200, C0: 1.1, G0: 3, Harmonics: []Harmonic{{}, {}, {Amplitude: 0.5, Phase: 1}}}
	speed, amplitude := 3*2*math.Pi*f.Hz/Rate*2/(1+f.C0), 0.5*2/(1+f.G0)
	phase := func(n float64) float64 { return speed*n + (f.C0-1)*speed*n*n/(2*FrameSamples) }
	for i, got := range f.wave() {
		n := float64(i)
		want := amplitude * (1 + (f.G0-1)*n/FrameSamples) * math.Cos(1+phase(n)-phase(centre))
		if math.Abs(float64(got)-want) > 1e-5 {
			t.Fatalf("sample %d is %g, want %g", i, got, want)
		}
	}
}

// Least squares leaves an error that has nothing in common with any harmonic.
func TestSweepsReachLeastSquares(t *testing.T) {
	f := fitter{target: noise(rand.New(rand.NewPCG(5, 6))), count: 45}
	s := f.pursue(contour{2 * math.Pi / 95.3, 0.05, 0.8}, leastSquaresSweeps)
	left := f.target
	for n, value := range s.wave(s.harmonics[:s.count]) {
		left[n] -= value
	}
	if energy := innerProduct(&left, &left); math.Abs(energy/s.left-1) > 1e-4 {
		t.Errorf("the error's energy is %g, but is given as %g", energy, s.left)
	}
	for m := range f.count {
		if shared := math.Hypot(innerProduct(&left, &f.atoms[m].Cos), innerProduct(&left, &f.atoms[m].Sin)); shared > 2e-3*math.Sqrt(s.left*centre) {
			t.Errorf("harmonic %d still shares %g with the error", m+1, shared)
		}
	}
}

func TestInterpolationsMeetTheirEnds(t *testing.T) {
	from, to := partial{1, 0.3, 50}, partial{2, -2, 53}
	for name, c := range map[string]struct {
		phase                   func(from, to partial) curve
		meetsPhase, meetsSpeeds bool
	}{
		"constant":  {nearestPhase, true, true},
		"linear":    {linearPhase, true, false},
		"quadratic": {quadraticPhase, false, true},
		"cubic":     {cubicPhase, true, true},
	} {
		phase := c.phase(from, to)
		speed := func(t float64) float64 { return (phase(t+1e-5) - phase(t-1e-5)) / 2e-5 }
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
		if !near(phase(0), from.phase) || math.Abs(speed(0.4)-51.5) > 5 ||
			c.meetsPhase != near(math.Remainder(phase(1)-to.phase, 2*math.Pi), 0) ||
			c.meetsSpeeds != (near(speed(0), from.speed) && near(speed(1), to.speed)) {
			t.Errorf("%s: phase %g to %g, speed %g to %g", name, phase(0), phase(1), speed(0), speed(1))
		}
	}
	if got := linearAmplitude(from, to)(0.25); got != 1.25 {
		t.Errorf("amplitude %g a quarter of the way from 1 to 2", got)
	}
}

func TestMeasuresOfAHalvedCopy(t *testing.T) {
	r := Result{Input: synth.Voice(Rate, 0.1, line(130, 130), synth.E)[400:][:FrameSamples]}
	for _, sample := range r.Input {
		r.Output = append(r.Output, sample/2)
	}
	r.Target, r.Fit = r.Input, make([]float32, FrameSamples)
	const halved = 6.0206
	if got := measure(&r, 0); math.Abs(got.ResidualSNR)+math.Abs(got.SpeechSNR-halved)+math.Abs(got.LR-1)+math.Abs(got.CD-halved) > 1e-3 {
		t.Errorf("%+v", got)
	}
}

// CD is the RMS difference of two all-pole spectra in dB, and LR their mean ratio at equal gain.
func TestMeasuresAgreeWithTheSpectra(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	input, output := noise(random), noise(random)
	for n := 1; n < FrameSamples; n++ {
		input[n] += 0.7 * input[n-1]
	}
	a, b := describe(input[:]), describe(output[:])
	shape := func(e envelope, angle float64) float64 {
		sum := complex(1, 0)
		for i, coefficient := range e.a {
			sum += cmplx.Rect(coefficient, -angle*float64(i+1))
		}
		return math.Pow(cmplx.Abs(sum), -2)
	}
	const points = 1000
	var squares, ratios float64
	for i := range points {
		angle := math.Pi * (float64(i) + 0.5) / points
		ratio := shape(a, angle) / shape(b, angle)
		squares, ratios = squares+math.Pow(10*math.Log10(ratio*a.power/b.power), 2)/points, ratios+ratio/points
	}
	if got := measure(&Result{Input: input[:], Output: output[:]}, 0); math.Abs(got.CD-math.Sqrt(squares)) > 0.01 || math.Abs(got.LR-ratios) > 0.001 {
		t.Errorf("CD %g and LR %g, want %g and %g", got.CD, got.LR, math.Sqrt(squares), ratios)
	}
}
