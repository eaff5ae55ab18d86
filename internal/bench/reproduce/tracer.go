package reproduce

import (
	"math"

	"lab7720/algos/pitch"
	"lab7720/algos/tracer"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/bench/reproduce/study"
)

var tracerPaper = study.Paper{
	Name:     "tracer",
	Summary:  "front end against noise, and the high-note check",
	Citation: `Young-Chul Jung, Doo-Il Choi and Woo-Yeon Cho, "Development of Real Time Pitch Tracer for Training of Musical Tune"`,
	Run:      runTracer,
}

// highVoiceHz is the median pitch from which a recording stands for the paper's woman.
const highVoiceHz = 210

var (
	tracerFrontEnds = [...]tracer.FrontEnd{tracer.None, tracer.LowPass, tracer.Rectifier, tracer.Envelope}
	tracerSNRs      = [...]float64{math.Inf(1), 20, 10, 6}
	tracerNoises    = [...]string{"clean", "20 dB", "10 dB", "6 dB"}

	// The paper's Tables 3 and 4, by front end and noise: the man's, then the woman's.
	tracerRightNotes = [2][4][4]float64{
		{{94.42, 91.82, 83.66, 78.03}, {94.80, 89.03, 89.45, 89.24}, {93.26, 92.74, 88.97, 82.82}, {93.46, 91.88, 92.86, 91.09}},
		{{95.19, 95.15, 91.90, 86.11}, {96.27, 95.06, 88.07, 88.32}, {95.50, 95.32, 93.18, 87.93}, {94.72, 94.32, 94.84, 94.38}},
	}
	tracerWithoutCheck = [2]float64{94.12, 89.14}
)

// The rows of the tracer's grid: each front end in each noise, and then these.
const (
	withoutCheckRow = len(tracerFrontEnds)*len(tracerSNRs) + iota
	tracerRows
)

func tracerRow(frontEnd, noise int) int { return frontEnd*len(tracerSNRs) + noise }

// The columns: low voices and then high ones, each as published and then ours.
const tracerColumns = 4

func scoreTracer(r *study.Recording) (study.Grid, error) {
	grid := make(study.Grid, tracerRows)
	fill := func(row int, options tracer.Options, samples []float32) error {
		grid[row] = make([]score.Score, tracerColumns)
		for x, published := range [...]bool{true, false} {
			options.AsPublished = published
			one, err := r.Score(func(c pitch.Config) (pitch.Detector, error) { return tracer.NewWith(c, options) }, 64, 980, samples)
			if err != nil {
				return err
			}
			if r.MedianHz() >= highVoiceHz {
				x += 2
			}
			grid[row][x] = one
		}
		return nil
	}
	for noise, snr := range tracerSNRs {
		noisy := withWhiteNoise(r, snr)
		for i, frontEnd := range tracerFrontEnds {
			if err := fill(tracerRow(i, noise), tracer.Options{FrontEnd: frontEnd}, noisy); err != nil {
				return nil, err
			}
		}
	}
	return grid, fill(withoutCheckRow, tracer.Options{NoHighNoteCheck: true}, r.Samples)
}

func runTracer(s *study.Study) error {
	grids, err := study.Gather(s, scoreTracer)
	if err != nil {
		return err
	}
	grid := study.Pool(grids)
	add := func(table *study.Table, label string, row int, man, woman float64) {
		table.Add(label, man, grid[row][0].RPA(), grid[row][1].RPA(), woman, grid[row][2].RPA(), grid[row][3].RPA())
	}
	columns := []string{"paper, man", "published", "ours", "paper, woman", "published", "ours"}
	noise := study.Table{Title: "Right notes in % (RPA) by front end and white noise, against " + s.Standard(), Columns: columns, Decimals: 1,
		Note: "Recordings with a median pitch under 210 Hz stand beside the man, and the rest beside the woman."}
	for i, frontEnd := range tracerFrontEnds {
		for n, name := range tracerNoises {
			add(&noise, frontEnd.String()+", "+name, tracerRow(i, n), tracerRightNotes[0][i][n], tracerRightNotes[1][i][n])
		}
	}
	const none, lowPass, rectifier, envelope = 0, 1, 2, 3
	const clean, noisiest = 0, 3
	check := study.Table{Title: "The high-note check, clean and with the low-pass", Columns: columns, Decimals: 1}
	add(&check, "with it", tracerRow(lowPass, clean), tracerRightNotes[0][lowPass][clean], tracerRightNotes[1][lowPass][clean])
	add(&check, "without", withoutCheckRow, tracerWithoutCheck[0], tracerWithoutCheck[1])
	s.Tables = append(s.Tables, noise, check)

	published := func(frontEnd, noise int) float64 {
		both := grid[tracerRow(frontEnd, noise)][0]
		both.Pool(grid[tracerRow(frontEnd, noise)][2])
		return both.RPA()
	}
	s.Judge("Over 94 % of the notes are right in clean singing.", published(lowPass, clean) > 94,
		"as published, with the low-pass, %.1f %% are", published(lowPass, clean))
	s.Judge("In noise the envelope is better than no front end.", published(envelope, noisiest) > published(none, noisiest),
		"at 6 dB, %.1f against %.1f %%", published(envelope, noisiest), published(none, noisiest))
	s.Judge("In noise the envelope is the best front end.", published(envelope, noisiest) > max(published(lowPass, noisiest), published(rectifier, noisiest), published(none, noisiest)),
		"at 6 dB it has %.1f %%, the low-pass %.1f and the rectifier %.1f", published(envelope, noisiest), published(lowPass, noisiest), published(rectifier, noisiest))
	const paperGain = 7
	gain := grid[tracerRow(lowPass, clean)][2].RPA() - grid[withoutCheckRow][2].RPA()
	s.Judge("The high-note check gains a high voice about seven points.", gain >= paperGain/2.0, "as published it changes the RPA by %+.2f; half of seven would do", gain)
	return nil
}
