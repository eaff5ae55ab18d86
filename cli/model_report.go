package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"time"

	"lab7720/algos/model"
)

// modelReport is one method's measures. Without a voiced frame they are null.
type modelReport struct {
	Method      model.Method `json:"method"`
	Frames      int          `json:"frames"`
	Voiced      int          `json:"voiced_frames"`
	ResidualSNR *float64     `json:"residual_snr_db"`
	SpeechSNR   *float64     `json:"speech_snr_db"`
	LR          *float64     `json:"lr"`
	CD          *float64     `json:"cd"`
	Parameters  *float64     `json:"params_per_frame"`
	Delay       float64      `json:"delay_ms"`
	Paper       modelPaper   `json:"paper,omitzero"`
}

// modelPaper is a row of the paper's Table 1, which leaves some cells empty.
type modelPaper struct {
	SNR *float64 `json:"snr_db"`
	MOS *float64 `json:"mos"`
	LR  *float64 `json:"lr"`
	CD  *float64 `json:"cd"`
}

// modelPaperTable is from Jeong, Kim, Lim, Joo and Lee (2007).
var modelPaperTable = map[model.Method]modelPaper{
	model.Constant:          {SNR: new(9.891), MOS: new(2.967)},
	model.ConstantLinear:    {SNR: new(9.953), MOS: new(3.231)},
	model.ConstantQuadratic: {SNR: new(14.452), MOS: new(3.331)},
	model.ConstantCubic:     {SNR: new(15.114), MOS: new(3.326)},
	model.LinearLinear:      {SNR: new(10.321), MOS: new(3.320)},
	model.LinearQuadratic:   {SNR: new(15.125), MOS: new(3.370)},
	model.LinearCubic:       {SNR: new(16.125), MOS: new(3.557), LR: new(1.63), CD: new(3.50)},
	model.Damped:            {SNR: new(28.089), MOS: new(3.702), LR: new(1.31), CD: new(3.01)},
}

func (run *modelRun) report() modelReport {
	mean, measured := run.summary.Mean()
	figure := func(value float64) *float64 {
		if !measured {
			return nil
		}
		return new(math.Round(value*1000) / 1000)
	}
	return modelReport{
		Method: run.method, Frames: run.summary.Frames, Voiced: run.summary.Voiced,
		ResidualSNR: figure(mean.ResidualSNR), SpeechSNR: figure(mean.SpeechSNR),
		LR: figure(mean.LR), CD: figure(mean.CD), Parameters: figure(mean.Parameters),
		Delay: float64(run.model.Delay()) / float64(time.Millisecond),
	}
}

func (job modelJob) report(out io.Writer, runs []*modelRun) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	if job.method != allModelMethods {
		if job.asJSON {
			return encoder.Encode(runs[0].report())
		}
		return runs[0].report().print(out)
	}
	reports := make([]modelReport, len(runs))
	for i, run := range runs {
		reports[i] = run.report()
		reports[i].Paper = modelPaperTable[run.method]
	}
	if job.asJSON {
		return encoder.Encode(reports)
	}
	return printModelTable(out, reports)
}

func modelCell(format string, value *float64) string {
	if value == nil {
		return "-"
	}
	return fmt.Sprintf(format, *value)
}

func (r modelReport) print(out io.Writer) error {
	_, err := fmt.Fprintf(out, `method                %s
voiced frames         %d of %d
residual SNR          %s
speech SNR            %s
likelihood ratio      %s
cepstral distance     %s
parameters per frame  %s
added delay           %g ms
`, r.Method, r.Voiced, r.Frames, modelCell("%.2f dB", r.ResidualSNR), modelCell("%.2f dB", r.SpeechSNR),
		modelCell("%.2f", r.LR), modelCell("%.2f dB", r.CD), modelCell("%.1f, for 160 samples", r.Parameters), r.Delay)
	return err
}

func printModelTable(to io.Writer, reports []modelReport) error {
	const row = "%-18s %8s %6s %5s %5s %6s %5s |%5s %4s %4s %4s\n"
	out := bufio.NewWriter(to)
	fmt.Fprintf(out, "%-18s %15s %24s | %s\n", "", "segmental SNR", "delay", "the paper's Table 1")
	fmt.Fprintf(out, row, "method", "residual", "speech", "LR", "CD", "params", "ms", "SNR", "MOS", "LR", "CD")
	for _, r := range reports {
		fmt.Fprintf(out, row, r.Method, modelCell("%.2f", r.ResidualSNR), modelCell("%.2f", r.SpeechSNR),
			modelCell("%.2f", r.LR), modelCell("%.2f", r.CD), modelCell("%.1f", r.Parameters), fmt.Sprint(r.Delay),
			modelCell("%.1f", r.Paper.SNR), modelCell("%.2f", r.Paper.MOS), modelCell("%.2f", r.Paper.LR), modelCell("%.2f", r.Paper.CD))
	}
	fmt.Fprintf(out, "\nMeans over the %d voiced frames of %d; SNR and CD in dB. The paper used other\n"+
		"speech, and its 28 dB does not reproduce. Its MOS is by PESQ, which we lack.\n", reports[0].Voiced, reports[0].Frames)
	return out.Flush()
}
