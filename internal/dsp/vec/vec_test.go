package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/testkit/testenv"
)

func noise(seed uint64, n int) []float32 {
	random := rand.New(rand.NewPCG(seed, uint64(n)))
	values := make([]float32, n)
	for i := range values {
		values[i] = 2*random.Float32() - 1
	}
	return values
}

func drawNoise(t *rapid.T, n int) []float32 { return noise(rapid.Uint64().Draw(t, "seed"), n) }

func checkSum(t *rapid.T, got float32, a, b []float32) {
	var want float64
	for i := range a {
		want += float64(a[i]) * float64(b[i])
	}
	if !(math.Abs(float64(got)-want) < 1e-4) {
		t.Fatalf("got %g, want %g", got, want)
	}
}

func checkTwin(t *rapid.T, got, twin []float32) {
	if !slices.EqualFunc(got, twin, func(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }) {
		t.Fatalf("got %v, but the Go twin gives %v", got, twin)
	}
}

func TestDot(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 300).Draw(t, "n")
		a, b := drawNoise(t, n), drawNoise(t, n+1)[1:]
		checkSum(t, Dot(a, b), a, b)
		a = a[:n/Lanes*Lanes]
		checkTwin(t, []float32{Dot(a, b)}, []float32{dotGo(a, b)})
	})
}

func TestCorrelate(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n, lags := rapid.IntRange(0, 200).Draw(t, "n"), rapid.IntRange(1, 100).Draw(t, "lags")
		a, b := drawNoise(t, n), drawNoise(t, n+lags-1)
		got, twin := noise(1, lags+Lanes), noise(1, lags+Lanes) // the ends must stay untouched
		Correlate(got[:lags], a, b)
		correlateGo(twin[:lags], a, b)
		checkTwin(t, got, twin)
		for lag := range lags {
			checkSum(t, got[lag], a, b[lag:])
		}
	})
}

func TestPolyphase(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		taps, filters := Lanes*rapid.IntRange(1, 9).Draw(t, "vectors"), rapid.IntRange(1, 12).Draw(t, "filters")
		phase, step := rapid.IntRange(0, filters-1).Draw(t, "phase"), rapid.IntRange(1, 40).Draw(t, "step")
		n := rapid.IntRange(1, 30).Draw(t, "n")
		src, bank := drawNoise(t, (phase+(n-1)*step)/filters+taps), drawNoise(t, filters*taps)
		got, twin := noise(1, n+Lanes), noise(1, n+Lanes)
		Polyphase(got[:n], src, bank, taps, phase, step)
		polyphaseGo(twin[:n], src, bank, taps, phase*taps, step%filters*taps, step/filters)
		checkTwin(t, got, twin)
		for i := range n {
			p := phase + i*step
			checkSum(t, got[i], bank[p%filters*taps:][:taps], src[p/filters:])
		}
	})
}

func TestFromInt16ConvertsEveryValue(t *testing.T) {
	var src []byte
	got := make([]float32, 1<<16+3)
	for i := range got {
		src = append(src, byte(i), byte(i>>8))
	}
	FromInt16(got, src)
	for i, value := range got {
		if want := float32(int16(i)) / 32768; value != want {
			t.Fatalf("%d became %g, want %g", int16(i), value, want)
		}
	}
}

func TestCorrelateGroup(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 200).Draw(t, "n")
		a, b := drawNoise(t, n), drawNoise(t, n+Group-1)
		var got, twin [Group]float32
		CorrelateGroup(&got, a, b)
		correlateGroupGo(&twin, a, b)
		checkTwin(t, got[:], twin[:])
		for lag := range Group {
			checkSum(t, got[lag], a, b[lag:])
		}
	})
}

func TestAdd(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 100).Draw(t, "n")
		a, b := drawNoise(t, n), drawNoise(t, n+1)
		got, twin := noise(1, n+Lanes), noise(1, n+Lanes)
		Add(got[:n], a, b)
		addGo(twin[:n], a, b, 0)
		checkTwin(t, got, twin)
		for i := range n {
			checkSum(t, got[i], []float32{a[i], b[i]}, []float32{1, 1})
		}
	})
}

func TestFade(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n, curve := rapid.IntRange(0, 300).Draw(t, "n"), rapid.SampledFrom([]Curve{Gentle, Steep}).Draw(t, "curve")
		from, to := drawNoise(t, n+Lanes), drawNoise(t, n)
		got, twin := slices.Clone(from), slices.Clone(from)
		Fade(got[:n], to, curve)
		fadeGo(twin[:n], to, curve, 1/float32(n+1), 0)
		checkTwin(t, got, twin)
		for i := range n {
			x := float32(i+1) / float32(n+1)
			for range curve {
				x = 3*x*x - 2*x*x*x
			}
			checkSum(t, got[i], []float32{from[i], to[i]}, []float32{1 - x, x})
		}
	})
}

func TestHalve(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 100).Draw(t, "n")
		src := drawNoise(t, 2*n+1)
		got, twin := slices.Clone(src), slices.Clone(src)
		Halve(got[:n], got)
		halveGo(twin[:n], src, 0)
		checkTwin(t, got, twin)
		for i := range n {
			checkSum(t, got[i], []float32{1, 2, 1}, src[2*i:])
		}
	})
}

func TestMarkPeaks(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 5).Draw(t, "bytes")
		values := rapid.SliceOfN(rapid.SampledFrom([]float32{-1, 0, 0.5, 1}), n*Lanes+2, n*Lanes+2).Draw(t, "values")
		got, twin := slices.Repeat([]byte{0xA5}, n+1), slices.Repeat([]byte{0xA5}, n+1)
		MarkPeaks(got[:n], values)
		markPeaksGo(twin[:n], values)
		if !slices.Equal(got, twin) {
			t.Fatalf("got %08b, but the Go twin gives %08b", got, twin)
		}
	})
	var marks [1]byte
	MarkPeaks(marks[:], []float32{0, 1, 1, -1, 0, -1, 2, 3, 1, 4})
	if marks[0] != 0b0100_0001 { // a plateau counts once, and a peak of 0 not at all
		t.Errorf("got %08b", marks)
	}
}

func TestPeak(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, MaxPeak).Draw(t, "n")
		product := rapid.SliceOfN(rapid.Float32Range(-1, 1), n, n).Draw(t, "product")
		energy := rapid.SliceOfN(rapid.Float32Range(0, 1), n, n).Draw(t, "energy")
		got, twin := Peak(product, energy, 1), int(peakGo(product, energy, 1, 0, 0)%MaxPeak)
		if got != twin {
			t.Fatalf("got %d, but the Go twin gives %d", got, twin)
		}
		for i := range n {
			if product[i]/(energy[i]+1) > product[got]/(energy[got]+1)+1e-4 {
				t.Fatalf("got %d, but %d is higher", got, i)
			}
		}
	})
}

func drawPhasor(t *rapid.T) Phasor {
	return Phasor{Frame(drawNoise(t, FrameSamples)), Frame(drawNoise(t, FrameSamples))}
}

func TestMultiply(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		a, b := drawPhasor(t), drawPhasor(t)
		got, twin := a, a
		Multiply(&got, &got, &b)
		multiplyGo(&twin, &twin, &b)
		checkTwin(t, got.Cos[:], twin.Cos[:])
		checkTwin(t, got.Sin[:], twin.Sin[:])
		for n := range FrameSamples {
			checkSum(t, got.Cos[n], []float32{a.Cos[n], -a.Sin[n]}, []float32{b.Cos[n], b.Sin[n]})
			checkSum(t, got.Sin[n], []float32{a.Cos[n], a.Sin[n]}, []float32{b.Sin[n], b.Cos[n]})
		}
	})
}

func TestSubtract(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		x, p, weights := Frame(drawNoise(t, FrameSamples)), drawPhasor(t), drawNoise(t, 2)
		got, twin := x, x
		Subtract(&got, &p, weights[0], weights[1])
		subtractGo(&twin, &p, weights[0], weights[1])
		checkTwin(t, got[:], twin[:])
		for n := range FrameSamples {
			checkSum(t, x[n]-got[n], weights, []float32{p.Cos[n], p.Sin[n]})
		}
	})
}

func TestShortArgumentsPanic(t *testing.T) {
	x := make([]float32, 64)
	for name, call := range map[string]func(){
		"Dot":            func() { Dot(x, x[:63]) },
		"Correlate":      func() { Correlate(x[:8], x[:32], x[:38]) },
		"Polyphase":      func() { Polyphase(x[:4], x[:10], x[:8], 8, 0, 1) },
		"FromInt16":      func() { FromInt16(x, make([]byte, 127)) },
		"CorrelateGroup": func() { CorrelateGroup(new([Group]float32), x[:34], x) },
		"Add":            func() { Add(x, x, x[1:]) },
		"Fade":           func() { Fade(x, x[1:], Gentle) },
		"Halve":          func() { Halve(x[:32], x) },
		"MarkPeaks":      func() { MarkPeaks(make([]byte, 1), x[:9]) },
		"Peak":           func() { Peak(x, x[1:], 1) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("read past the end of a slice")
				}
			}()
			call()
		})
	}
}

func BenchmarkCorrelate(b *testing.B) {
	dst, x := make([]float32, 128), noise(1, 512)
	for name, kernel := range map[string]func(dst, a, b []float32){"chosen": Correlate, "go": correlateGo} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel(dst, x[:256], x)
			}
		})
	}
}
