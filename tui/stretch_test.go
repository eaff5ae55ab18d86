package tui

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"lab7720/algos/stretch"
	"lab7720/internal/audio/synth"
	"lab7720/tui/internal/screen"
)

func stretchViewOf(t testing.TB, samples []float32, rate int, settings stretchSettings) *stretchView {
	t.Helper()
	input, err := newStretchSound(samples, rate)
	if err != nil {
		t.Fatal(err)
	}
	v := &stretchView{wanted: settings}
	if v.take, err = newStretchTake(input, settings); err != nil {
		t.Fatal(err)
	}
	return v
}

func TestStretchDrawsAnyClipAtAnySize(t *testing.T) {
	demo, rate, _ := synth.Demo()
	var s screen.Screen
	theme := screen.NewTheme(false)
	for _, clip := range [][]float32{demo[:2*rate], {0.5}, make([]float32, 999)} {
		for _, alpha := range []float64{0.5, 1, 2} {
			v := stretchViewOf(t, clip, rate, stretchSettings{alpha, stretch.Dual})
			for i := range 60 {
				v.zoom = i % len(stretchSpans)
				v.seek(float64(i%5) / 4 * v.take.input.seconds())
				v.draw(nil, s.Reset(minimumWidth+2*i, minimumHeight-3+i*2/3))
				if text := s.Render(theme); !strings.Contains(text, "Output") || !strings.Contains(text, "Splices") {
					t.Fatalf("a pane is missing:\n%s", text)
				}
			}
		}
	}
}

func TestStretchHeadFollowsTheClockAndTheSplices(t *testing.T) {
	demo, rate, _ := synth.Demo()
	v := stretchViewOf(t, demo[:2*rate], rate, stretchSettings{1.25, stretch.Adaptive})
	v.setPlaying(true)
	if v.advance(v.moved.Add(time.Second)); v.head != 0.8 {
		t.Errorf("after a second the head is at %g s", v.head)
	}
	want := v.latestSplice()
	for _, way := range []int{1, 1, 1, -1, -1} {
		v.findSplice(way)
		if want += way; v.latestSplice() != want || v.playing {
			t.Fatalf("at splice %d, want a pause at %d", v.latestSplice(), want)
		}
	}
	v.setPlaying(true)
	if v.advance(v.moved.Add(time.Minute)); v.playing || v.head != 2 || v.tick() != nil {
		t.Errorf("at the end, the head is at %g s and playing is %t", v.head, v.playing)
	}
}

func TestStretchFeedChangesWithoutAClick(t *testing.T) {
	const rate = 8000
	high, low := slices.Repeat([]float32{1}, rate), slices.Repeat([]float32{-1}, rate)
	var feed stretchFeed
	heard := []float32{0}
	for i, to := range [][]float32{high, low, high, low, nil} {
		feed.cut(to, rate)
		heard = append(heard, feed.next(50+i%2*400)...) // some cuts come in the middle of a fade
	}
	heard = append(append(heard, feed.next(rate)...), 0)
	for i := 1; i < len(heard); i++ {
		if step := math.Abs(float64(heard[i] - heard[i-1])); step > 0.04 {
			t.Fatalf("a step of %g at sample %d", step, i)
		}
	}
	if slices.Min(heard) != -1 {
		t.Error("the fades never end")
	}
}

func BenchmarkStretchDraw(b *testing.B) {
	demo, rate, _ := synth.Demo()
	v := stretchViewOf(b, slices.Repeat(demo, 6), rate, stretchSettings{0.5, stretch.Dual})
	v.seek(1)
	var s screen.Screen
	for theme := screen.NewTheme(true); b.Loop(); s.Render(theme) {
		v.draw(nil, s.Reset(160, 45))
	}
}
