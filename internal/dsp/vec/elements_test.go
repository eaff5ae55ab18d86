package vec

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func gaussians(seed uint64, count int) []float32 {
	random, values := rand.New(rand.NewPCG(seed, 1)), make([]float32, count)
	for i := range values {
		values[i] = float32(random.NormFloat64())
	}
	return values
}

// A single value always takes the Go twin, so it must equal the same value in a long run.
func TestElementsAreRightAndTheSameInAssembly(t *testing.T) {
	a, b, positive := gaussians(1, 43), gaussians(2, 43), gaussians(3, 43)
	Mul(positive, positive, positive)
	for name, kernel := range map[string]struct {
		a    []float32
		run  func(dst, a, b []float32)
		want func(a, b float64) float64
	}{
		"Mul":     {a, Mul, func(a, b float64) float64 { return a * b }},
		"Div":     {a, Div, func(a, b float64) float64 { return a / b }},
		"Max":     {a, Max, math.Max},
		"Min":     {a, Min, math.Min},
		"Gate":    {a, Gate, func(a, b float64) float64 { return a * max(math.Copysign(1, b), 0) }},
		"Mix":     {a, func(dst, a, b []float32) { Mix(dst, a, b, 0.3, -2) }, func(a, b float64) float64 { return 0.3*a - 2*b }},
		"Rescale": {a, func(dst, a, _ []float32) { Rescale(dst, a, 3, 1, -1, 2) }, func(a, _ float64) float64 { return min(max(3*a+1, -1), 2) }},
		"Sqrt":    {positive, func(dst, a, _ []float32) { Sqrt(dst, a) }, func(a, _ float64) float64 { return math.Sqrt(a) }},
		"Log2":    {positive, func(dst, a, _ []float32) { Log2(dst, a) }, func(a, _ float64) float64 { return math.Log2(a) }},
	} {
		all, one := make([]float32, len(b)), make([]float32, 1)
		kernel.run(all, kernel.a, b)
		for i, got := range all {
			kernel.run(one, kernel.a[i:], b[i:])
			want := kernel.want(float64(kernel.a[i]), float64(b[i]))
			if got != one[0] || math.Abs(float64(got)-want) > 0.01 {
				t.Errorf("%s, value %d: %g in a run and %g alone, want %g", name, i, got, one[0], want)
			}
		}
	}
	reversed := make([]float32, len(a))
	Reverse(reversed, a)
	slices.Reverse(reversed)
	if !slices.Equal(reversed, a) {
		t.Error("Reverse is wrong")
	}
}

func TestAddProductAddsEachTermInOrder(t *testing.T) {
	const width = 5 * Tile
	for _, a := range []Matrix{Rows(gaussians(1, 7*9), 9), Rows(gaussians(1, 7*9), 9).Transposed()} {
		b, got := gaussians(2, a.Columns*width), gaussians(3, a.Rows*width)
		want, twin := slices.Clone(got), slices.Clone(got)
		for i := range want {
			for term := range a.Columns {
				want[i] += float32(a.Values[i/width*a.RowStep+term*a.ColumnStep] * b[term*width+i%width])
			}
		}
		AddProduct(got, a, b, width)
		addProductGo(twin, a, b, width)
		if !slices.Equal(got, want) || !slices.Equal(twin, want) {
			t.Errorf("%d by %d is wrong", a.Rows, a.Columns)
		}
	}
}

func TestFFTIsTheFourierTransformAndTheSameInAssembly(t *testing.T) {
	for _, size := range []int{16, 32, 128} {
		input, fft := gaussians(1, 2*size), NewFFT(size)
		got, twin := slices.Clone(input), slices.Clone(input)
		fft.Transform(got)
		for pass, twiddles := range fft.twiddles {
			butterfliesGo(twin, slices.Clone(twin), twiddles, size/2, 1<<pass)
		}
		if !slices.Equal(got, twin) {
			t.Errorf("size %d: the twins differ", size)
		}
		for bin := range size {
			var want complex128
			for n := range size {
				want += complex128(complex(input[n], input[size+n])) * cmplx.Rect(1, -2*math.Pi*float64(bin*n)/float64(size))
			}
			if cmplx.Abs(want-complex128(complex(got[bin], got[size+bin]))) > 1e-4 {
				t.Fatalf("size %d, bin %d: want %g", size, bin, want)
			}
		}
	}
}

func TestCompareIsRightAndTheSameInAssembly(t *testing.T) {
	a, b, weights, weighted := gaussians(1, 40), gaussians(2, 40), gaussians(3, 40), make([]float32, 40)
	Mul(weighted, b, weights)
	three := func(ab, aa, bb float32) [3]float32 { return [3]float32{ab, aa, bb} }
	plain, heavy := three(Compare(a, b)), three(CompareWeighted(a, b, weights))
	if plain != three(compareGo(a, b)) || heavy != three(compareWeightedGo(a, b, weights)) {
		t.Error("the twins differ")
	}
	for _, miss := range []float32{plain[0] - Dot(a, b), plain[1] - Dot(a, a), plain[2] - Dot(b, b), heavy[0] - Dot(a, weighted), heavy[2] - Dot(b, weighted)} {
		if math.Abs(float64(miss)) > 1e-4 {
			t.Errorf("a sum is %g off", miss)
		}
	}
}
