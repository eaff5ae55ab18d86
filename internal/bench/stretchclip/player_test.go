package stretchclip

import (
	"math"
	"slices"
	"testing"
	"time"

	"lab7720/algos/stretch"
	"lab7720/internal/audio/synth"
)

func TestTheFeedChangesWithoutAClick(t *testing.T) {
	const rate = 8000
	high, low := slices.Repeat([]float32{1}, rate), slices.Repeat([]float32{-1}, rate)
	var f feed
	heard := []float32{0}
	for i, to := range [][]float32{high, low, high, low, nil} {
		f.cut(to, rate)
		heard = append(heard, f.next(50+i%2*400)...) // some cuts come in the middle of a fade
	}
	heard = append(append(heard, f.next(rate)...), 0)
	for i := 1; i < len(heard); i++ {
		if step := math.Abs(float64(heard[i] - heard[i-1])); step > 0.04 {
			t.Fatalf("a step of %g at sample %d", step, i)
		}
	}
	if slices.Min(heard) != -1 {
		t.Error("the fades never end")
	}
}

func TestTheHeadFollowsTheClock(t *testing.T) {
	demo, rate, _ := synth.Demo()
	input, err := NewSound(demo[:2*rate], rate)
	if err != nil {
		t.Fatal(err)
	}
	take, err := NewTake(input, Settings{1.25, stretch.Adaptive})
	if err != nil {
		t.Fatal(err)
	}
	p := Player{Take: take}
	p.SetPlaying(true)
	p.Advance(p.moved.Add(time.Second))
	if p.Head != 0.8 {
		t.Errorf("after a second the head is at %g s", p.Head)
	}
	p.Advance(p.moved.Add(time.Minute))
	if p.Playing || p.Head != 2 {
		t.Errorf("at the end, the head is at %g s and playing is %t", p.Head, p.Playing)
	}
}
