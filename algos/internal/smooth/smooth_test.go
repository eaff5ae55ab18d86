package smooth

import (
	"slices"
	"testing"
)

func TestMends(t *testing.T) {
	for name, c := range map[string][2][]int{
		"lone voiced frame": {{0, 50, 0, 0}, {0, 0, 0, 0}},
		"lone gap":          {{50, 50, 0, 52, 52}, {50, 50, 51, 52, 52}},
		"doubling":          {{50, 50, 100, 52, 52}, {50, 50, 51, 52, 52}},
		"two halvings":      {{60, 60, 30, 30, 62, 62}, {60, 60, 60, 61, 62, 62}},
		"wrong onset":       {{0, 100, 50, 50}, {0, 50, 50, 50}},
		"wrong ending":      {{50, 50, 100, 0}, {50, 50, 50, 0}},
		"real jump":         {{50, 50, 80, 80, 80}, {50, 50, 80, 80, 80}},
		"real pause":        {{50, 50, 0, 0, 50, 50}, {50, 50, 0, 0, 50, 50}},
	} {
		var s Smoother[int]
		var got []int
		for _, period := range append(c[0], 0, 0, 0) {
			got = append(got, s.Push(period))
		}
		if !slices.Equal(got[Delay:], c[1]) {
			t.Errorf("%s: got %v, want %v", name, got[Delay:], c[1])
		}
	}
}
