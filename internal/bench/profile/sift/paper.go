package sift

import (
	"math"
	"slices"

	"lab7720/algos/pitch"
	"lab7720/algos/sift"
	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/upd7720"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/bench/reproduce/study"
)

// paperWords is the paper's Table 3. Its start-up, division and other words are "shared".
var paperWords = map[string]float64{
	"prefilter": 84, "inverse": 109, "window": 25, "correlate": 53, "peak": 19, "interpolate": 36, "voicing": 61, "shared": 41 + 56 + 22, "total": 506,
}

// The paper's Table 2, from frame 41 on: the periods that its authors read off the waveform, and their board's.
const table2Start = 41

var (
	table2Read = []int{53, 55, 55, 54, 54, 52, 52, 51, 50, 50, 50, 50, 49, 49, 49, 48, 48,
		47, 47, 47, 47, 47, 47, 48, 48, 49, 48, 48, 49, 49, 49, 49, 50, 50}
	table2Found = []int{50, 54, 55, 56, 54, 52, 52, 51, 50, 50, 49, 49, 48, 49, 49, 47, 48,
		47, 47, 45, 46, 47, 47, 47, 48, 48, 48, 48, 48, 51, 51, 51, 50, 50}
)

// Paper returns the paper's experiments.
func Paper() study.Paper {
	return study.Paper{
		Name:     "sift",
		Summary:  "words and cycles by stage, Table 2, and the order of the inverse filter",
		Citation: `Jong Seok Lee and Sang Uk Lee, "Implementation of a Real-time SIFT Pitch Detector" (1985)`,
		Run:      reproduce,
	}
}

// measured is what one recording shows.
type measured struct {
	worst  map[string]int // cycles of each stage, and the total
	orders study.Grid     // one row: the second order, then the fourth
}

func reproduce(s *study.Study) error {
	firmware, err := emu7720.BuiltIn()
	if err != nil {
		return err
	}
	all, err := study.Gather(s, func(r *study.Recording) (measured, error) {
		m := measured{worst: map[string]int{}, orders: study.Grid{make([]score.Score, 2)}}
		for x, options := range [...]sift.Options{{}, {FourthOrder: true}} {
			var err error
			m.orders[0][x], err = r.Score(func(c pitch.Config) (pitch.Detector, error) { return sift.NewWith(c, options) }, 50, 500, r.Samples)
			if err != nil {
				return m, err
			}
		}
		return m, s.OnBoard(firmware, r.Rate, r.Samples, func(result *hw.Result) {
			for _, stage := range append(slices.Clone(result.Detail.Stages), hw.Stage{Name: "total", Cycles: result.Cycles}) {
				m.worst[stage.Name] = max(m.worst[stage.Name], stage.Cycles)
			}
		})
	})
	if err != nil {
		return err
	}
	reportStages(s, firmware, all)
	if err := reportTable2(s, firmware); err != nil {
		return err
	}
	reportOrders(s, all)
	return nil
}

func reportStages(s *study.Study, firmware emu7720.Firmware, all []measured) {
	worst := func(stage string) (cycles float64) {
		for _, m := range all {
			cycles = max(cycles, float64(m.worst[stage]))
		}
		return cycles
	}
	table := study.Table{Title: "Words and cycles by stage (Table 3)", Columns: []string{"paper's words", "ours", "paper's cycles", "ours, worst"},
		Note: "Shared words are start-up, and routines that several stages use."}
	words, published := study.StageWords(firmware.DSP), Profile().PaperCycles
	total := float64(firmware.DSP.ProgramWords)
	shared := total
	for _, stage := range firmware.DSP.Stages {
		name := stage.Name
		table.Add(name, paperWords[name], float64(words[name]), float64(published[name]), worst(name))
		shared -= float64(words[name])
	}
	table.Add("shared", paperWords["shared"], shared, study.None, study.None)
	table.Add("total", paperWords["total"], total, float64(published["total"]), worst("total"))
	s.Tables = append(s.Tables, table)
	s.Judge("SIFT fits one uPD7720 and runs in real time.", total <= upd7720.ProgramWords && worst("total") <= hw.CycleBudget,
		"ours takes %.0f of %.0f words, and at worst %.0f of %.0f cycles", total, upd7720.ProgramWords, worst("total"), hw.CycleBudget)
}

// table2Errors returns the mean and the largest distance of some periods from those of Table 2.
func table2Errors(found []int) (mean, largest float64) {
	for i, period := range table2Read {
		distance := math.Abs(float64(found[i] - period))
		mean, largest = mean+distance/float64(len(table2Read)), max(largest, distance)
	}
	return mean, largest
}

func reportTable2(s *study.Study, firmware emu7720.Firmware) error {
	f0 := func(seconds float64) float64 {
		at := seconds/hw.FrameTime(1) - table2Start
		if at < -1 { // the first voiced frame's window starts here
			return 0
		}
		return hw.PeriodHz(table2Read[min(max(int(math.Round(at)), 0), len(table2Read)-1)])
	}
	table := study.Table{Title: "Error of the period in samples, over the 34 voiced frames of Table 2", Columns: []string{"mean", "largest"}, Decimals: 2,
		Note: "The paper's recording is not to be had, so ours are synthetic vowels that follow its periods: an easier test."}
	paperMean, paperLargest := table2Errors(table2Found)
	table.Add("the paper's board", paperMean, paperLargest)
	var worstMean float64
	for i, vowel := range []synth.Vowel{synth.A, synth.E, synth.I, synth.O, synth.U} {
		var periods []int
		err := s.OnBoard(firmware, hw.SampleRate, synth.Voice(hw.SampleRate, 1.3, f0, vowel), func(r *hw.Result) { periods = append(periods, r.Period) })
		if err != nil {
			return err
		}
		mean, largest := table2Errors(periods[table2Start:])
		table.Add("ours, /"+"aeiou"[i:i+1]+"/", mean, largest)
		worstMean = max(worstMean, mean)
	}
	s.Tables = append(s.Tables, table)
	s.Judge("The board finds the period to within a sample on average.", worstMean <= 1, "ours is at most %.2f off, and the paper's %.2f", worstMean, paperMean)
	return nil
}

func reportOrders(s *study.Study, all []measured) {
	// aboutAsGood is in points of FFE.
	const aboutAsGood = 1
	var grids []study.Grid
	for _, m := range all {
		grids = append(grids, m.orders)
	}
	orders := study.Pool(grids)[0]
	table := study.Table{Title: "The inverse filter's order, in floating point, against " + s.Standard(), Columns: []string{"GPE %", "VDE %", "FFE %"}, Decimals: 2,
		Note: "The paper gives no figures. Both use the voicing weights that were fitted with the second order."}
	for i, label := range [...]string{"second, as on the board", "fourth, as in Markel's SIFT"} {
		table.Add(label, orders[i].GPE(), orders[i].VDE(), orders[i].FFE())
	}
	s.Tables = append(s.Tables, table)
	s.Judge("A second-order inverse filter does about as well as a fourth-order one.", orders[0].FFE() <= orders[1].FFE()+aboutAsGood,
		"its FFE is %.2f against %.2f %%; up to %.0f point more counts as about as well", orders[0].FFE(), orders[1].FFE(), aboutAsGood)
}
