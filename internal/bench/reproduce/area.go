package reproduce

import (
	"fmt"
	"math"
	"slices"

	"lab7720/algos"
	"lab7720/algos/area"
	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/bench/loader"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/bench/reproduce/study"
)

var areaPaper = study.Paper{
	Name:     "area",
	Summary:  "impulse noise, against the other detectors; real time on the 7720",
	Citation: `Myungjin Bae and Souguil Ann, "The High Speed Pitch Extraction of Speech Signals Using the Area Comparison Method"`,
	Run:      runArea,
}

var impulsesPerSecond = []float64{0, 10, 50}

// areaRivals returns the method as published, ours, and then the other detectors.
func areaRivals() []algos.Algorithm {
	rivals := []algos.Algorithm{
		{Name: "area, as published", New: func(c pitch.Config) (pitch.Detector, error) { return area.NewWith(c, area.Options{AsPublished: true}) }},
		{Name: "area, ours", New: area.New},
	}
	for _, algorithm := range algos.All() {
		if algorithm.Name != "area" && !slices.Contains(builtin.References(), algorithm.Name) {
			rivals = append(rivals, algorithm)
		}
	}
	return rivals
}

func runArea(s *study.Study) error {
	firmware, err := loader.Program("area")
	if err != nil {
		return err
	}
	rivals, worst := areaRivals(), make([]int, s.Files)
	grids, err := study.Gather(s, func(r *study.Recording) (study.Grid, error) {
		grid := make(study.Grid, len(rivals))
		for _, rate := range impulsesPerSecond {
			noisy := withImpulses(r, rate)
			for y, rival := range rivals {
				one, err := r.Score(rival.New, 50, 500, noisy)
				if err != nil {
					return nil, err
				}
				grid[y] = append(grid[y], one)
			}
		}
		return grid, s.OnBoard(firmware, r.Rate, r.Samples, func(result *hw.Result) { worst[r.Index] = max(worst[r.Index], result.Cycles) })
	})
	if err != nil {
		return err
	}
	grid := study.Pool(grids)
	reportImpulses(s, rivals, grid)
	cycles := float64(slices.Max(worst))
	s.Judge("A small processor can run it in real time.", cycles <= hw.CycleBudget,
		"the area firmware's worst frame takes %.0f of the 7720's %.0f cycles", cycles, hw.CycleBudget)
	return nil
}

func reportImpulses(s *study.Study, rivals []algos.Algorithm, grid study.Grid) {
	// little is the rise, in points of FFE, that still counts as undisturbed.
	const little = 2
	rise := func(row []score.Score) float64 { return row[len(row)-1].FFE() - row[0].FFE() }
	table := study.Table{Title: "FFE in % under impulse noise, against " + s.Standard(), Columns: []string{"clean"}, Decimals: 2,
		Note: "Each impulse is as high as the recording's peak, and 125 µs wide. The paper gives no figures."}
	for _, rate := range impulsesPerSecond[1:] {
		table.Columns = append(table.Columns, fmt.Sprintf("%g a second", rate))
	}
	table.Columns = append(table.Columns, "rise")
	leastRise, leastFFE := math.Inf(1), math.Inf(1)
	for y, row := range grid {
		var figures []float64
		for _, one := range row {
			figures = append(figures, one.FFE())
		}
		table.Add(rivals[y].Name, append(figures, rise(row))...)
		if y > 1 {
			leastRise, leastFFE = min(leastRise, rise(row)), min(leastFFE, row[len(row)-1].FFE())
		}
	}
	s.Tables = append(s.Tables, table)
	published, ours := grid[0], grid[1]
	s.Judge("Summing makes the method proof against impulse noise.", rise(published) <= little,
		"its FFE rises by %.2f points as published, and ours by %.2f; up to %.0f counts as proof", rise(published), rise(ours), little)
	noisy := published[len(published)-1].FFE()
	s.Judge("So in impulse noise it does better than detectors that filter first.", noisy < leastFFE,
		"its FFE is then %.2f %%, and the best of theirs %.2f %%; the least that theirs rises is %.2f points", noisy, leastFFE, leastRise)
}
