package modelrun

import (
	"math"
	"time"

	"lab7720/algos/model"
)

// Report is one method's measures. Without a frame to measure they are null.
type Report struct {
	Method      model.Method `json:"method"`
	Frames      int          `json:"frames"`
	Voiced      int          `json:"voiced_frames"`
	ResidualSNR *float64     `json:"residual_snr_db"`
	SpeechSNR   *float64     `json:"speech_snr_db"`
	LR          *float64     `json:"lr"`
	CD          *float64     `json:"cd"`
	Parameters  *float64     `json:"params_per_frame"`
	Delay       float64      `json:"delay_ms"`
	Paper       Paper        `json:"paper,omitzero"`
	// FileSNR is the segmental SNR of the output against the input as given, over
	// the frames within 20 dB of the loudest, voiced or not.
	FileSNR     *float64 `json:"file_snr_db"`
	AsPublished bool     `json:"as_published,omitempty"`
}

// Paper is a row of the paper's Table 1, which leaves some cells empty.
type Paper struct {
	SNR *float64 `json:"snr_db"`
	MOS *float64 `json:"mos"`
	LR  *float64 `json:"lr"`
	CD  *float64 `json:"cd"`
}

// paperTable is from Jeong, Kim, Lim, Joo and Lee (2007).
var paperTable = map[model.Method]Paper{
	model.Constant:          {SNR: new(9.891), MOS: new(2.967)},
	model.ConstantLinear:    {SNR: new(9.953), MOS: new(3.231)},
	model.ConstantQuadratic: {SNR: new(14.452), MOS: new(3.331)},
	model.ConstantCubic:     {SNR: new(15.114), MOS: new(3.326)},
	model.LinearLinear:      {SNR: new(10.321), MOS: new(3.320)},
	model.LinearQuadratic:   {SNR: new(15.125), MOS: new(3.370)},
	model.LinearCubic:       {SNR: new(16.125), MOS: new(3.557), LR: new(1.63), CD: new(3.50)},
	model.Damped:            {SNR: new(28.089), MOS: new(3.702), LR: new(1.31), CD: new(3.01)},
}

// WithPaper returns the report with the paper's figures for its method, if there are any.
func (r Report) WithPaper() Report {
	r.Paper = paperTable[r.Method]
	return r
}

func (run *methodRun) report() Report {
	mean, measured := run.summary.Mean()
	figure := func(value float64) *float64 { return rounded(value, measured) }
	return Report{
		Method: run.method, Frames: run.summary.Frames, Voiced: run.summary.Voiced,
		ResidualSNR: figure(mean.ResidualSNR), SpeechSNR: figure(mean.SpeechSNR),
		LR: figure(mean.LR), CD: figure(mean.CD), Parameters: figure(mean.Parameters),
		Delay:   float64(run.model.Delay()) / float64(time.Millisecond),
		FileSNR: rounded(run.file.mean()), AsPublished: run.options.AsPublished,
	}
}

func rounded(value float64, measured bool) *float64 {
	if !measured {
		return nil
	}
	return new(math.Round(value*1000) / 1000)
}
