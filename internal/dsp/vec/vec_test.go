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

func TestShortArgumentsPanic(t *testing.T) {
	x := make([]float32, 64)
	for name, call := range map[string]func(){
		"Dot":       func() { Dot(x, x[:63]) },
		"Correlate": func() { Correlate(x[:8], x[:32], x[:38]) },
		"Polyphase": func() { Polyphase(x[:4], x[:10], x[:8], 8, 0, 1) },
		"FromInt16": func() { FromInt16(x, make([]byte, 127)) },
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
