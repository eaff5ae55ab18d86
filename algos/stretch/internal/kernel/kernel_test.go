package kernel

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/dsp/vec"
	"lab7720/internal/testkit/testenv"
)

func TestKernelsMatchTheirTwins(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, MaxPeak).Draw(t, "n")
		a := rapid.SliceOfN(rapid.Float32Range(-1, 1), n, n).Draw(t, "a")
		b := rapid.SliceOfN(rapid.Float32Range(0, 1), n, n).Draw(t, "b")

		got, want := make([]float32, n), make([]float32, n)
		Add(got, a, b)
		if addGo(want, a, b, 0); !slices.Equal(got, want) {
			t.Fatalf("Add gives %v, its twin %v", got, want)
		}
		curve := rapid.SampledFrom([]Curve{Gentle, Steep}).Draw(t, "curve")
		Fade(got, a, curve)
		if fadeGo(want, a, curve, 1/float32(n+1), 0); !slices.Equal(got, want) {
			t.Fatalf("Fade gives %v, its twin %v", got, want)
		}
		got, want = got[:(n-1)/2], want[:(n-1)/2]
		Halve(got, a)
		if halveGo(want, a, 0); !slices.Equal(got, want) {
			t.Fatalf("Halve gives %v, its twin %v", got, want)
		}
		if n >= Group {
			var got, want [Group]float32
			Correlate(&got, a[Group-1:], b)
			correlateGo(&want, a[Group-1:], b)
			if last := vec.Dot(a[Group-1:], b[Group-1:]); got != want || math.Abs(float64(got[Group-1]-last)) > 1e-3 {
				t.Fatalf("Correlate gives %v, its twin %v; the last should be %g", got, want, last)
			}
		}
		peak := Peak(a, b, 1)
		if twin := int(peakGo(a, b, 1, 0, 0) % MaxPeak); peak != twin {
			t.Fatalf("Peak gives %d, its twin %d", peak, twin)
		}
		for i := range a {
			if a[i]/(b[i]+1) > a[peak]/(b[peak]+1)+1e-4 {
				t.Fatalf("Peak gives %d, but %d is higher", peak, i)
			}
		}
	})
}

func TestFadeFollowsItsCurve(t *testing.T) {
	dst := make([]float32, 19)
	Fade(dst, slices.Repeat([]float32{1}, len(dst)), Gentle)
	for i, got := range dst {
		if x := float64(i+1) / 20; math.Abs(float64(got)-x*x*(3-2*x)) > 1e-6 {
			t.Fatalf("the fade is %v", dst)
		}
	}
}
