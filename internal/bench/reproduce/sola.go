package reproduce

import (
	"errors"
	"fmt"
	"slices"

	"lab7720/algos/stretch"
	"lab7720/internal/bench/check/stretchscore"
	"lab7720/internal/bench/reproduce/study"
)

var solaPaper = study.Paper{
	Name:     "sola",
	Summary:  "the grid of window and hop, and the methods, by objective measures",
	Citation: `Kyusik Park and others, "Optimized Time Scale Modification (TSM) System Integrating G.729 Speech Decoder and Dual SOLA Algorithm" (2002)`,
	Run:      runSOLA,
}

var (
	gridAlphas   = [4]float64{2, 1.5, 0.875, 0.5} // the paper's
	methodAlphas = [4]float64{0.5, 0.75, 1.5, 2}
)

// solaCell is a setting of the paper's Table 1, with its listeners' grade at each of gridAlphas.
type solaCell struct {
	window, hop int
	grades      string
}

var solaGrid = []solaCell{
	{300, 150, "CBBC"}, {300, 125, "BBBC"}, {300, 100, "BBBB"}, {300, 75, "BABB"}, {300, 50, "C-AB"},
	{250, 125, "CBBC"}, {250, 100, "BBBB"}, {250, 75, "BABB"}, {250, 50, "--AB"},
	{200, 100, "CBBC"}, {200, 75, "CBCC"}, {200, 50, "--BC"},
}

// solaScores holds a setting's score at four alphas.
type solaScores [4]stretchscore.Score

// solaTrial is one setting at four alphas, and its mean scores once they are known.
type solaTrial struct {
	config stretch.Config
	alphas [4]float64
	solaScores
}

func runSOLA(s *study.Study) error {
	var trials []solaTrial
	for _, cell := range solaGrid {
		trials = append(trials, solaTrial{config: stretch.Config{Method: stretch.SOLAB, Window: cell.window, Ss: cell.hop}, alphas: gridAlphas})
	}
	for _, method := range stretch.Methods() {
		trials = append(trials, solaTrial{config: stretch.Config{Method: method}, alphas: methodAlphas})
	}
	files, err := study.Gather(s, func(r *study.Recording) ([]solaScores, error) { return scoreTrials(r, trials) })
	if err != nil {
		return err
	}
	files = slices.DeleteFunc(files, func(scores []solaScores) bool { return scores == nil })
	for i := range trials {
		for x := range trials[i].alphas {
			trials[i].solaScores[x] = stretchscore.Score{Penalty: study.None, DriftMs: study.None}
			var scores []stretchscore.Score
			for _, file := range files {
				scores = append(scores, file[i][x])
			}
			if len(scores) > 0 {
				trials[i].solaScores[x] = stretchscore.Mean(scores)
			}
		}
	}
	reportSOLAGrid(s, trials[:len(solaGrid)], len(files))
	reportSOLAMethods(s, trials[len(solaGrid):])
	return nil
}

// scoreTrials gives nil for a recording that any trial cannot score, so that
// every mean is over the same recordings.
func scoreTrials(r *study.Recording, trials []solaTrial) ([]solaScores, error) {
	original, scores := stretchscore.NewOriginal(stretchscore.NewSignal(r.Samples, r.Rate)), make([]solaScores, len(trials))
	for i, trial := range trials {
		for x, alpha := range trial.alphas {
			trial.config.Rate, trial.config.Alpha = r.Rate, alpha
			score, err := original.Stretch(r.Samples, trial.config)
			if errors.Is(err, stretchscore.ErrNoVoice) || errors.Is(err, stretchscore.ErrTooShort) {
				return nil, nil
			} else if err = errors.Join(err, r.Err()); err != nil {
				return nil, err
			}
			scores[i][x] = score
		}
	}
	return scores, nil
}

func (s solaScores) penalties() []float64 {
	return []float64{s[0].Penalty, s[1].Penalty, s[2].Penalty, s[3].Penalty}
}

func alphaColumns(prefix string, alphas [4]float64) (columns []string) {
	for _, alpha := range alphas {
		columns = append(columns, fmt.Sprint(prefix, alpha))
	}
	return columns
}

func reportSOLAGrid(s *study.Study, grid []solaTrial, scored int) {
	table := study.Table{Title: "Table 1: the penalty of SOLA-B with a Kmax of 100; lower is better", Columns: alphaColumns("alpha ", gridAlphas), Decimals: 2,
		Note: "The letters are the paper's five listeners' grades at those alphas, from A (no clicks or echo) to C."}
	if scored < s.Files {
		table.Note += fmt.Sprintf("\n  Left out, as too short or unvoiced: %d of the recordings.", s.Files-scored)
	}
	var agreeing, pairs int // of settings that the listeners told apart
	for i, cell := range solaGrid {
		table.Add(fmt.Sprintf("window %d, Ss %3d  %s", cell.window, cell.hop, cell.grades), grid[i].penalties()...)
		for j, other := range solaGrid {
			for x := range gridAlphas {
				if cell.grades[x] != '-' && cell.grades[x] < other.grades[x] {
					pairs++
					if grid[i].solaScores[x].Penalty < grid[j].solaScores[x].Penalty {
						agreeing++
					}
				}
			}
		}
	}
	if scored > 0 {
		table.Note += fmt.Sprintf("\n  The penalty is no listener: it agrees on %d of the %d pairs of settings that they told apart.", agreeing, pairs)
	}
	s.Tables = append(s.Tables, table)

	judgeChoice := func(claim string, hop, firstAlpha int) {
		penalty := func(i int) float64 { return (grid[i].penalties()[firstAlpha] + grid[i].penalties()[firstAlpha+1]) / 2 }
		chosen, best := slices.IndexFunc(solaGrid, func(c solaCell) bool { return c.window == 300 && c.hop == hop }), 0
		for i := range grid {
			if penalty(i) < penalty(best) {
				best = i
			}
		}
		s.Judge(claim, penalty(chosen) <= 1.05*penalty(best), "by the penalty it has %.2f; the least is %.2f, at a window of %.0f and Ss %.0f; within 5 %% counts",
			penalty(chosen), penalty(best), float64(solaGrid[best].window), float64(solaGrid[best].hop))
	}
	judgeChoice("A window of 300 with Ss 75 is best for slowing down.", 75, 0)
	judgeChoice("A window of 300 with Ss 50 is best for speeding up.", 50, 2)
}

func reportSOLAMethods(s *study.Study, trials []solaTrial) {
	penalty := study.Table{Title: "The penalty of the paper's methods, and of ours, adaptive", Columns: alphaColumns("alpha ", methodAlphas), Decimals: 2}
	drift := study.Table{Title: "Their drift from even time, in ms", Columns: penalty.Columns, Decimals: 1}
	extremes := map[stretch.Method]float64{}
	for _, trial := range trials {
		at := trial.solaScores
		penalty.Add(string(trial.config.Method), at.penalties()...)
		drift.Add(string(trial.config.Method), at[0].DriftMs, at[1].DriftMs, at[2].DriftMs, at[3].DriftMs)
		extremes[trial.config.Method] = (at[0].Penalty + at[3].Penalty) / 2
	}
	s.Tables = append(s.Tables, penalty, drift)
	s.Judge("Interpolating to 16 kHz helps at alpha 0.5 and 2 (the authors' remark; no listener graded it).",
		extremes[stretch.Dual16] < extremes[stretch.Dual], "the penalty there is %.2f with it and %.2f without", extremes[stretch.Dual16], extremes[stretch.Dual])
}
