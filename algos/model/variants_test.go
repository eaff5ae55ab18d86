package model

import (
	"math"
	"slices"
	"testing"
)

func TestESPRITFindsTheSinusoidsOfASignal(t *testing.T) {
	want := []Sinusoid{{310.5, 120, 0.4, 1}, {352, -60, 0.2, -2}, {1777, 0, 0.1, 0.3}, {3900, 900, 0.3, 2.5}}
	samples := make([]float32, FrameSamples)
	for n := range samples {
		for _, s := range want {
			since := float64(n) / Rate
			if s.Damping < 0 {
				since -= float64(FrameSamples-1) / Rate
			}
			samples[n] += float32(s.Amplitude * math.Exp(-s.Damping*since) * math.Cos(2*math.Pi*s.Hz*since+s.Phase))
		}
	}
	r := run(t, ESPRIT, Rate, samples)[0]
	if len(r.Sinusoids) != len(want) || r.Parameters != 16 || r.SpeechSNR < 90 {
		t.Fatalf("%+v at %.0f dB", r.Sinusoids, r.SpeechSNR)
	}
	for i, got := range r.Sinusoids {
		if math.Abs(got.Hz-want[i].Hz) > 0.01 || math.Abs(got.Damping-want[i].Damping) > 0.1 || math.Abs(got.Amplitude-want[i].Amplitude) > 1e-3 {
			t.Errorf("got %+v, want %+v", got, want[i])
		}
	}
}

func TestESPRITNeverMakesAFrameWorseThanSilence(t *testing.T) {
	signals := map[string]func(n int) float32{
		"silence": func(int) float32 { return 0 },
		"offset":  func(int) float32 { return -0.5 },
		"tone":    func(n int) float32 { return float32(math.Sin(float64(n) * math.Pi / 4)) },
		"square":  func(n int) float32 { return float32(n/8%2*2 - 1) },
		"step":    func(n int) float32 { return float32(min(n/200, 1)) },
		"clicks":  func(n int) float32 { return float32(max(1-n%213, 0)) }, // at a frame's start, inside and at its end
	}
	for name, signal := range signals {
		samples := make([]float32, 4*FrameSamples)
		for n := range samples {
			samples[n] = signal(n)
		}
		for _, count := range []int{1, DefaultSinusoids, MaxSinusoids} {
			m, _ := Options{Sinusoids: count}.New(ESPRIT, Rate)
			for i, r := range m.Push(samples) {
				least := -1e-6
				if name == "tone" || name == "offset" {
					least = 90
				}
				if !(r.SpeechSNR >= least) || len(r.Sinusoids) > count {
					t.Errorf("%s, frame %d: %g dB with %d sinusoids of %d", name, i, r.SpeechSNR, len(r.Sinusoids), count)
				}
			}
		}
	}
}

func TestPerHarmonicFindsOpposedSwells(t *testing.T) {
	const hz, rising, falling = 200, 3, 7 // the last two are harmonics
	samples := harmonics(line(hz, hz), line(1, 1))[:10*FrameSamples]
	for n := range samples {
		for m, swell := range map[float64]float64{rising: 0.3, falling: -0.3} {
			samples[n] += float32(swell * position(n%FrameSamples) * 0.1 / m * math.Cos(m*2*math.Pi*hz*float64(n)/Rate+m*m))
		}
	}
	g := run(t, PerHarmonic, Rate, samples)[6].G
	if math.Abs(g[rising-1]-ratioOf(0.3)) > 0.1 || math.Abs(g[falling-1]-ratioOf(-0.3)) > 0.1 || math.Abs(g[0]-1) > 0.1 {
		t.Errorf("g is %.2f", g)
	}
}

func TestPublishedConstantHoldsAFrameUntilTheNextCentre(t *testing.T) {
	synthesizer, _ := Options{AsPublished: true}.NewSynthesizer(Constant)
	synthesizer.Push(Frame{Hz: 130, C0: 1, G0: 1, Harmonics: []Harmonic{{0.5, 1}}})
	for n, got := range synthesizer.Push(Frame{Hz: 170, C0: 1, G0: 1, Harmonics: []Harmonic{{0.1, 0}}}) {
		if want := 0.5 * math.Cos(1+2*math.Pi*130*float64(n)/Rate); math.Abs(float64(got)-want) > 1e-5 {
			t.Fatalf("sample %d is %g, want %g", n, got, want)
		}
	}
}

// Under the squared Hamming window, the ends of a frame have almost no say.
func TestPublishedPursuitIsWeighted(t *testing.T) {
	seen := observation{residual: new(signal), period: 40}
	for n := 20; n < FrameSamples-20; n++ {
		seen.residual[n] = math.Cos(2 * math.Pi * float64(n) / seen.period)
	}
	var f fitter
	weighted, plain := f.publishedSteady(seen).harmonics[0].polar(), f.pursue(f.setTarget(seen), 1).harmonics[0].polar()
	if weighted.Amplitude < 0.98 || math.Abs(plain.Amplitude-0.75) > 0.01 {
		t.Errorf("the amplitude is %.3f with the weight and %.3f without", weighted.Amplitude, plain.Amplitude)
	}
}

func TestPublishedDampedSolvesEquation16(t *testing.T) {
	seen := observation{residual: new(signal), period: 40}
	for n := range seen.residual {
		seen.residual[n] = (1 + 0.8*position(n)) * math.Cos(2*math.Pi*float64(n)/seen.period)
	}
	// The pursuit finds the middle's level, from which the best ramp rises by a quarter of the slope.
	if got := new(fitter).publishedDamped(seen).frame(predictor{}); math.Abs(got.G0-1.2) > 0.02 || got.C0 != 1 {
		t.Errorf("c0 is %g and g0 %g", got.C0, got.G0)
	}
	if published := (Options{AsPublished: true}).Methods(); !slices.Equal(published, Methods()[:8]) {
		t.Errorf("the published methods are %v", published)
	}
}
