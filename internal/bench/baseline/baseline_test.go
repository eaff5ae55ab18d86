package baseline

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"lab7720/internal/testkit/testenv"
)

func TestChanceEqualsACountOfEverySign(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		differences := rapid.SliceOfN(rapid.Int64Range(-9, 9), 0, 10).Draw(t, "differences")
		sumWith := func(signs int) (sum int64) {
			for i, d := range differences {
				sum += d * int64(1-2*(signs>>i&1))
			}
			return max(sum, -sum)
		}
		var asFar float64
		for signs := range 1 << len(differences) {
			if sumWith(signs) >= sumWith(0) {
				asFar++
			}
		}
		if got, want := chance(differences), asFar/float64(int(1)<<len(differences)); math.Abs(got-want) > 1e-12 {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestManyDifferencesFollowTheNormalLaw(t *testing.T) {
	differences := slices.Concat(slices.Repeat([]int64{1}, 5098), slices.Repeat([]int64{-1}, 4902)) // 1.96 deviations
	if p := chance(differences); math.Abs(p-0.05) > 0.001 {
		t.Errorf("got %v", p)
	}
}

func TestOneLongErrorIsNotBeyondChanceButManyShortOnesAre(t *testing.T) {
	var once, often Contest
	for frame := range 50 {
		once.Add(float64(frame)/100, 100, 100, 200)
		often.Add(float64(frame), 100, 100, 200)
	}
	onceP, _ := once.Chance()
	oftenP, _ := often.Chance()
	if onceP < Significance || oftenP > Significance {
		t.Errorf("got %v and %v", onceP, oftenP)
	}
}
