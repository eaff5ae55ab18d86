package modelview

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"lab7720/algos/model"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/modelclip"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// viewOf opens the view on a frame of some audio, with its analysis done.
func viewOf(samples []float32, frame int) *View {
	clip, _ := modelclip.New(samples, model.Rate)
	v := &View{methods: [2]model.Method{model.Constant, model.Damped}, clip: clip}
	for command := v.open(frame); command != nil; {
		command = command().(view.Outcome)(nil)
	}
	return v
}

func voice(seconds float64) []float32 {
	return synth.Voice(model.Rate, seconds, func(t float64) float64 { return 250 + 20*t }, synth.A)
}

func TestDrawsAtAnySize(t *testing.T) {
	var s screen.Screen
	for _, v := range []*View{viewOf(voice(0.1), 3), viewOf(make([]float32, 1), 0), {}} {
		for width := view.MinimumWidth; width <= 170; width += 11 {
			for height := view.MinimumHeight - 3; height <= 50; height++ {
				v.speech = !v.speech
				v.Draw(nil, s.Reset(width, height))
			}
		}
		if s.Render(screen.NewTheme(false)) == "" {
			t.Error("nothing was drawn")
		}
	}
}

func TestPairedKeysGoTheirOwnWays(t *testing.T) {
	methods := model.Methods()
	gap := make([]float32, model.Rate/5)
	opened := viewOf(slices.Concat(voice(0.4), gap, voice(0.4), gap, voice(0.4)), 40)
	opened.methods = [2]model.Method{methods[1], methods[1]}
	for pairs, measure := range map[string]func(*View) int{ // the first of each pair lowers it
		"left right up down k j [ ] pgup pgdown , . home end g G": func(v *View) int { return v.frame },
		"A a": func(v *View) int { return slices.Index(methods, v.methods[0]) },
		"B b": func(v *View) int { return slices.Index(methods, v.methods[1]) },
	} {
		for i, key := range strings.Fields(pairs) {
			v := *opened
			view.Lookup(v.Bindings(nil), key)()
			if cmp.Compare(measure(&v), measure(opened)) != i%2*2-1 {
				t.Errorf("%s went from %d to %d", key, measure(opened), measure(&v))
			}
		}
	}
}
