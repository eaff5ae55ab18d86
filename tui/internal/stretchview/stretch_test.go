package stretchview

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"time"

	"lab7720/algos/stretch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/stretchclip"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

func viewOf(t testing.TB, samples []float32, rate int, settings stretchclip.Settings) *View {
	t.Helper()
	input, err := stretchclip.NewSound(samples, rate)
	if err != nil {
		t.Fatal(err)
	}
	v := &View{wanted: settings}
	v.Take, err = stretchclip.NewTake(input, settings)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestDrawsAnyClipAtAnySize(t *testing.T) {
	demo, rate, _ := synth.Demo()
	var s screen.Screen
	theme := screen.NewTheme(false)
	for _, clip := range [][]float32{demo[:2*rate], {0.5}, make([]float32, 999)} {
		for _, alpha := range []float64{0.5, 1, 2} {
			v := viewOf(t, clip, rate, stretchclip.Settings{Alpha: alpha, Method: stretch.Dual})
			for i := range 60 {
				v.zoom = i % len(zoomSpans)
				v.Seek(float64(i%5) / 4 * v.Take.Input.Seconds())
				v.Draw(nil, s.Reset(view.MinimumWidth+2*i, view.MinimumHeight-3+i*2/3))
				if text := s.Render(theme); !strings.Contains(text, "Output") || !strings.Contains(text, "Splices") {
					t.Fatalf("a pane is missing:\n%s", text)
				}
			}
		}
	}
}

func TestPausesAtEachSplice(t *testing.T) {
	demo, rate, _ := synth.Demo()
	v := viewOf(t, demo[:2*rate], rate, stretchclip.Settings{Alpha: 1.25, Method: stretch.Adaptive})
	v.SetPlaying(true)
	v.Seek(0.8)
	want := v.latestSplice()
	for _, way := range []int{1, 1, 1, -1, -1} {
		v.findSplice(way)
		want += way
		if v.latestSplice() != want || v.Playing {
			t.Fatalf("at splice %d, want a pause at %d", v.latestSplice(), want)
		}
	}
	v.SetPlaying(true)
	v.Advance(time.Now().Add(time.Minute))
	if v.Playing || v.Head != 2 || v.tick() != nil {
		t.Errorf("at the end, the head is at %g s and playing is %t", v.Head, v.Playing)
	}
}

func TestPairedKeysGoTheirOwnWays(t *testing.T) {
	demo, rate, _ := synth.Demo()
	methods := stretch.Methods()
	opened := viewOf(t, demo[:2*rate], rate, stretchclip.Settings{Alpha: 1.25, Method: methods[1]})
	opened.zoom = 1
	opened.Seek(1)
	head := func(v *View) float64 { return v.Head }
	for pairs, measure := range map[string]func(*View) float64{ // the first of each pair lowers it
		"+ - = _":      func(v *View) float64 { return v.wanted.Alpha },
		"up down k j":  func(v *View) float64 { return float64(slices.Index(methods, v.wanted.Method)) },
		"z Z":          func(v *View) float64 { return zoomSpans[v.zoom] },
		"left right":   head,
		"[ ]":          head,
		"home end g G": head,
	} {
		for i, key := range strings.Fields(pairs) {
			v := *opened
			view.Lookup(v.Bindings(nil), key)()
			if cmp.Compare(measure(&v), measure(opened)) != i%2*2-1 {
				t.Errorf("%s went from %g to %g", key, measure(opened), measure(&v))
			}
		}
	}
}
