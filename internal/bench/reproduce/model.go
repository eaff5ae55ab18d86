package reproduce

import (
	"fmt"
	"slices"

	"lab7720/algos/model"
	"lab7720/internal/bench/modelrun"
	"lab7720/internal/bench/reproduce/study"
)

var modelPaper = study.Paper{
	Name:     "model",
	Summary:  "Table 1: damping against interpolation; and what reaches its 28 dB",
	Citation: `Gyu-Hyeok Jeong and others, "Matching Pursuit Sinusoidal Modeling with Damping Factor" (2007)`,
	Run:      runModel,
}

// modelTrial is a method with its options.
type modelTrial struct {
	method  model.Method
	options model.Options
}

var (
	asPublished    = model.Options{AsPublished: true}
	sinusoidCounts = []int{5, 10, 15, 20, model.DefaultSinusoids, 30}
)

// modelReports holds each trial's report on every recording.
type modelReports map[modelTrial][]modelrun.Report

// mean averages a figure over the recordings that have it.
func (m modelReports) mean(trial modelTrial, figure func(modelrun.Report) *float64) float64 {
	var sum, count float64
	for _, report := range m[trial] {
		if value := figure(report); value != nil {
			sum, count = sum+*value, count+1
		}
	}
	return sum / count // None, without any
}

func residualSNR(r modelrun.Report) *float64      { return r.ResidualSNR }
func speechSNR(r modelrun.Report) *float64        { return r.SpeechSNR }
func fileSNR(r modelrun.Report) *float64          { return r.FileSNR }
func likelihoodRatio(r modelrun.Report) *float64  { return r.LR }
func cepstralDistance(r modelrun.Report) *float64 { return r.CD }
func parameterCount(r modelrun.Report) *float64   { return r.Parameters }

// espritWith gives the default count the options of Methods, so that it runs once.
func espritWith(sinusoids int) modelTrial {
	if sinusoids == model.DefaultSinusoids {
		sinusoids = 0
	}
	return modelTrial{model.ESPRIT, model.Options{Sinusoids: sinusoids}}
}

func runModel(s *study.Study) error {
	var trials []modelTrial
	for _, options := range []model.Options{asPublished, {}} {
		for _, method := range options.Methods() {
			trials = append(trials, modelTrial{method, options})
		}
	}
	for _, count := range sinusoidCounts {
		if !slices.Contains(trials, espritWith(count)) {
			trials = append(trials, espritWith(count))
		}
	}
	files, err := study.Gather(s, func(r *study.Recording) (reports []modelrun.Report, _ error) {
		for _, trial := range trials {
			report, err := modelrun.Measure(r.Samples, r.Rate, trial.method, trial.options, r.Err)
			if err != nil {
				return nil, err
			}
			reports = append(reports, report)
		}
		return reports, nil
	})
	if err != nil {
		return err
	}
	reports := modelReports{}
	for _, file := range files {
		for i, trial := range trials {
			reports[trial] = append(reports[trial], file[i])
		}
	}
	reports.tabulate(s)
	reports.judge(s)
	return nil
}

// printed returns the paper's SNR, LR and CD for a method.
func printed(method model.Method) (snr, lr, cd float64) {
	orNone := func(value *float64) float64 {
		if value == nil {
			return study.None
		}
		return *value
	}
	paper := modelrun.Report{Method: method}.WithPaper().Paper
	return orNone(paper.SNR), orNone(paper.LR), orNone(paper.CD)
}

func (m modelReports) tabulate(s *study.Study) {
	snr := study.Table{Title: "Table 1: segmental SNR of voiced frames in dB, of the LPC residual and of the speech", Decimals: 1,
		Columns: []string{"paper", "as published", "(speech)", "ours", "(speech)", "parameters"},
		Note:    "The paper does not say which of the two it measured. Its MOS is by PESQ, which is not rerun."}
	distances := study.Table{Title: "Table 1: likelihood ratio, and cepstral distance in dB", Decimals: 2,
		Columns: []string{"LR: paper", "as published", "ours", "CD: paper", "as published", "ours"}}
	for _, method := range model.Methods() {
		published, ours := modelTrial{method, asPublished}, modelTrial{method: method}
		paperSNR, paperLR, paperCD := printed(method)
		snr.Add(string(method), paperSNR, m.mean(published, residualSNR), m.mean(published, speechSNR),
			m.mean(ours, residualSNR), m.mean(ours, speechSNR), m.mean(ours, parameterCount))
		distances.Add(string(method), paperLR, m.mean(published, likelihoodRatio), m.mean(ours, likelihoodRatio),
			paperCD, m.mean(published, cepstralDistance), m.mean(ours, cepstralDistance))
	}
	trade := study.Table{Title: "What esprit's parameters buy, in dB", Columns: []string{"parameters", "voiced speech", "file"}, Decimals: 1,
		Note: "The file's SNR is against the input as given, over frames within 20 dB of the loudest."}
	for _, count := range sinusoidCounts {
		trial := espritWith(count)
		trade.Add(fmt.Sprintf("%2d sinusoids", count), m.mean(trial, parameterCount), m.mean(trial, speechSNR), m.mean(trial, fileSNR))
	}
	s.Tables = append(s.Tables, snr, distances, trade)
}

func (m modelReports) judge(s *study.Study) {
	const near = 3 // dB short of the paper's figure that still counts as reaching it
	of := func(method model.Method, figure func(modelrun.Report) *float64) float64 {
		return m.mean(modelTrial{method, asPublished}, figure)
	}
	claimed, _, _ := printed(model.Damped)
	claimedCubic, _, _ := printed(model.LinearCubic)
	damped, cubic := of(model.Damped, speechSNR), of(model.LinearCubic, speechSNR)
	s.Judge("Damping reaches 28.1 dB.", max(damped, of(model.Damped, residualSNR)) >= claimed-near,
		"it gives %.1f dB in the residual and %.1f dB in the speech; esprit gives %.1f dB, with %.0f parameters",
		of(model.Damped, residualSNR), damped, m.mean(espritWith(0), speechSNR), m.mean(espritWith(0), parameterCount))
	s.Judge("Damping is 12 dB better than the best interpolation.", damped-cubic >= claimed-claimedCubic-near,
		"its speech is %+.1f dB from that of linear-cubic", damped-cubic)
	rival := of(model.Constant, speechSNR)
	for _, method := range []model.Method{model.ConstantLinear, model.ConstantQuadratic, model.ConstantCubic, model.LinearLinear, model.LinearQuadratic} {
		rival = max(rival, of(method, speechSNR))
	}
	s.Judge("Linear amplitude with cubic phase is the best of the baselines.", cubic > rival,
		"its speech has %.1f dB, the best other's %.1f dB and constant's %.1f dB", cubic, rival, of(model.Constant, speechSNR))
	s.Judge("Damping has a lower LR and CD than that interpolation.",
		of(model.Damped, likelihoodRatio) < of(model.LinearCubic, likelihoodRatio) && of(model.Damped, cepstralDistance) < of(model.LinearCubic, cepstralDistance),
		"LR is %.2f against %.2f, and CD %.2f against %.2f dB", of(model.Damped, likelihoodRatio), of(model.LinearCubic, likelihoodRatio),
		of(model.Damped, cepstralDistance), of(model.LinearCubic, cepstralDistance))
}
