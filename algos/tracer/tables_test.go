package tracer

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/testkit/corpus"
)

var tables = flag.Bool("tables", false, "print the tables of docs/algorithms.md, which takes minutes")

var clean = math.Inf(1)

func singing(rate int) pitch.Config { return pitch.Config{Rate: rate, MinHz: 64, MaxHz: 980} }

// withNoise adds white Gaussian noise, against the mean power of all the samples.
func withNoise(samples []float32, snr float64, seed uint64) []float32 {
	var energy float64
	for _, sample := range samples {
		energy += float64(sample * sample)
	}
	sigma := math.Sqrt(energy / float64(len(samples)) / math.Pow(10, snr/10))
	random := rand.New(rand.NewPCG(7720, seed))
	noisy := make([]float32, len(samples))
	for i, sample := range samples {
		noisy[i] = sample + float32(sigma*random.NormFloat64())
	}
	return noisy
}

type variant struct {
	Options
	name                 string
	wholeLags, papersHop bool
}

func (v variant) track(t *testing.T, rate int, samples []float32) (frames []pitch.Frame) {
	all := corpus.Track(t, func(config pitch.Config) (pitch.Detector, error) {
		d, err := NewWith(config, v.Options)
		if err == nil {
			d.(*detector).search.wholeLags = v.wholeLags
		}
		return d, err
	}, singing(rate), samples)
	for i, frame := range all {
		if !v.papersHop || i*hop%(window/2) == 0 {
			frames = append(frames, frame)
		}
	}
	return frames
}

// scores are of the MIR-1K clips, whose singers' sex is known.
type scores struct{ men, women, tuning, other score.Score }

func (v variant) score(t *testing.T, recordings []corpus.Recording, snr float64) (s scores) {
	for i, r := range recordings {
		singer, _, _ := strings.Cut(filepath.Base(r.Path), "_")
		if singer == "vocadito" {
			continue
		}
		one := score.Tracks(r.Truth, v.track(t, r.Rate, withNoise(r.Samples, snr, uint64(i))))
		if slices.Contains([]string{"amy", "annar", "heycat", "titon"}, singer) {
			s.women.Pool(one)
		} else {
			s.men.Pool(one)
		}
		[...]*score.Score{&s.other, &s.tuning}[i%2].Pool(one)
	}
	return s
}

func TestTables(t *testing.T) {
	if !*tables {
		t.Skip("needs -tables")
	}
	recordings := corpus.Load(t, corpus.Singing)
	fmt.Println("RPA of men, women\n| Front end | Clean | 20 dB | 10 dB | 6 dB |")
	for _, frontEnd := range frontEnds {
		fmt.Printf("| %v |", frontEnd)
		for _, snr := range []float64{clean, 20, 10, 6} {
			s := variant{Options: Options{FrontEnd: frontEnd}}.score(t, recordings, snr)
			fmt.Printf(" %.1f, %.1f |", s.men.RPA(), s.women.RPA())
		}
		fmt.Println()
	}
	fmt.Println("\n| Clean, lowpass | RPA, men | RPA, women | Cents, women | RPA, tuning half | RPA, other half |")
	for _, v := range []variant{
		{name: "default"},
		{name: "no high-note check", Options: Options{NoHighNoteCheck: true}},
		{name: "whole lags", wholeLags: true},
		{name: "whole lags, no high-note check", wholeLags: true, Options: Options{NoHighNoteCheck: true}},
		{name: "no octave bands", Options: Options{NoOctaveBands: true}},
		{name: "every fourth frame", papersHop: true},
	} {
		s := v.score(t, recordings, clean)
		fmt.Printf("| %s | %.1f | %.1f | %.1f | %.1f | %.1f |\n",
			v.name, s.men.RPA(), s.women.RPA(), s.women.Cents(), s.tuning.RPA(), s.other.RPA())
	}
}
