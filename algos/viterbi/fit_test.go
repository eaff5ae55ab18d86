package viterbi

import (
	"encoding/binary"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"
	"testing"

	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/soundscape"
)

var (
	fit        = flag.Bool("fit", false, "fit the model and rewrite weights.bin")
	fitRounds  = flag.Int("rounds", 170, "rounds of the final fit")
	foldRounds = flag.Int("fold-rounds", 55, "rounds of each fit that leaves voices out")
)

// folds name the voices that each trial fit leaves out. Together they are all.
var folds = [][]string{
	{"rl", "fslt", "mjmk", "abjones", "amy", "fdps", "heycat", "Kenshin"},
	{"sb", "mbdl", "mksp", "annar", "bug", "jmzen", "leon", "titon", "vocadito"},
}

// TestFit first fits without each fold's voices, and scores on them. Those
// answers calibrate the confidence of the final model, which hears every voice.
func TestFit(t *testing.T) {
	if !*fit {
		t.Skip("needs -fit")
	}
	var fits sync.WaitGroup
	var m *model
	maker := newMaker(t, func(corpus.Recording) bool { return false })
	fits.Go(func() { m = train(maker, *fitRounds) })

	all := trials(t)
	leftOut := newResults(all)
	for _, fold := range folds {
		inFold := func(r corpus.Recording) bool { return slices.Contains(fold, r.Voice()) }
		leftOut.add(train(newMaker(t, inFold), *foldRounds), inFold)
	}
	line := calibrate(leftOut.answers)
	fmt.Printf("Voices left out\n%s%s", leftOut, reliability(leftOut.answers, line))

	fits.Wait()
	m.calibration = line
	heard := newResults(all)
	heard.add(m, func(corpus.Recording) bool { return true })
	fmt.Printf("Final model\n%s", heard)

	file, err := binary.Append(nil, binary.LittleEndian, slices.Concat([]float32{line.slope, line.offset}, m.scorer.Weights, m.judge.Weights))
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("weights.bin", file, 0o666); err != nil {
		t.Fatal(err)
	}
}

func newMaker(t *testing.T, leftOut func(corpus.Recording) bool) *soundscape.Maker {
	var sounds [][]float32
	for n := range 100 {
		sounds = append(sounds, surroundings(t, "sounds", fmt.Sprintf("n%03d.wav", n+1)))
	}
	speech := slices.Concat(corpus.Load(t, corpus.Speech), corpus.Load(t, corpus.Arctic))
	return soundscape.NewMaker(1, slices.DeleteFunc(speech, leftOut), slices.DeleteFunc(corpus.Load(t, corpus.Singing), leftOut), sounds)
}

// calibrate is a logistic regression, by Newton's method.
func calibrate(answers []answer) calibration {
	slope, offset := 1.0, 0.0
	for range 12 {
		var gx, g1, hxx, hx1, h11 float64
		for _, a := range answers {
			x := float64(logOdds(a.confidence))
			p := 1 / (1 + math.Exp(-slope*x-offset))
			miss, weight := p, p*(1-p)
			if a.right {
				miss--
			}
			gx, g1, hxx, hx1, h11 = gx+miss*x, g1+miss, hxx+weight*x*x, hx1+weight*x, h11+weight
		}
		det := hxx*h11 - hx1*hx1
		slope, offset = slope-(h11*gx-hx1*g1)/det/2, offset-(hxx*g1-hx1*gx)/det/2
	}
	return calibration{float32(slope), float32(offset)}
}

// reliability tabulates how often answers of each confidence were right.
func reliability(answers []answer, line calibration) string {
	text := fmt.Sprintf("calibration %+v\nconfidence  frames %%  mean  right\n", line)
	for _, b := range binned(answers, line) {
		text += fmt.Sprintf("from %.2f  %8.1f  %.3f  %.3f\n", b.from, 100*b.count/float64(len(answers)), b.confidence/b.count, b.right/b.count)
	}
	return text
}

func (r *results) String() (text string) {
	for i, trial := range r.trials {
		for j, condition := range trial.conditions {
			s := r.scores[i][j]
			text += fmt.Sprintf("%-8s %-15s FFE %5.2f (limit %5.2f)  GPE %5.2f  VDE %5.2f  cents %5.2f\n",
				trial.name, condition.name, s.FFE(), condition.limit, s.GPE(), s.VDE(), s.Cents())
		}
	}
	return text
}
