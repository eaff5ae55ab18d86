package cli

import (
	"bufio"
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"lab7720/algos/model"
	"lab7720/internal/dsp/resample"
	"lab7720/internal/sys/safefile"
)

// modelOutputs are the files of a job. Either may be absent.
type modelOutputs struct {
	wav       *wavOutput
	resampler *resample.Resampler // back to the input's rate
	samples   int64               // written to wav

	file   *safefile.File
	lines  *bufio.Writer // to file or standard output
	frames int
}

// modelLine is one frame of --params.
type modelLine struct {
	Time        float64 `json:"time_s"`
	Voiced      bool    `json:"voiced"`
	Periodicity float64 `json:"periodicity"`
	model.Frame
}

func (o *modelOutputs) open(cmd *cobra.Command, job modelJob, rate int) (err error) {
	if job.wav != "" {
		o.wav, err = createWAV(cmd, job.wav, rate, 1, job.from)
		o.resampler = resample.New(model.Rate, rate)
	}
	if err != nil || job.parameters == "" {
		return err
	}
	o.lines = bufio.NewWriter(cmd.OutOrStdout())
	if job.parameters != "-" {
		o.file, err = safefile.Create(job.parameters, job.from)
		if err != nil {
			return err
		}
		o.lines.Reset(o.file)
	}
	_, err = fmt.Fprintf(o.lines, `{"format":"lab7720-model","version":1,"method":%q,"rate":%d,"frame_samples":%d}`+"\n",
		job.method, model.Rate, model.FrameSamples)
	return err
}

func (o *modelOutputs) write(results []model.Result) (err error) {
	for i := 0; i < len(results) && err == nil; i++ {
		r := &results[i]
		if o.wav != nil {
			err = o.writeSamples(o.resampler.Push(r.Output))
		}
		if o.lines != nil && err == nil {
			centre := float64(o.frames*model.FrameSamples+model.FrameSamples/2) / model.Rate
			err = json.NewEncoder(o.lines).Encode(modelLine{centre, r.Voiced, r.Periodicity, r.Frame})
		}
		o.frames++
	}
	return err
}

func (o *modelOutputs) writeSamples(samples []float32) error {
	o.samples += int64(len(samples))
	return o.wav.Write(samples)
}

// endAt completes the WAV. Each change of rate rounds the length up, so it is
// cut back to the input's.
func (o *modelOutputs) endAt(length int64) error {
	if o.wav == nil {
		return nil
	}
	rest := o.resampler.Flush()
	return o.writeSamples(rest[:min(max(length-o.samples, 0), int64(len(rest)))])
}

func (o *modelOutputs) commit() (err error) {
	if o.lines != nil {
		err = o.lines.Flush()
	}
	if o.wav != nil && err == nil {
		err = o.wav.Commit()
	}
	if o.file != nil && err == nil {
		err = o.file.Commit()
	}
	return err
}

func (o *modelOutputs) abort() {
	if o.wav != nil {
		o.wav.Abort()
	}
	if o.file != nil {
		o.file.Abort()
	}
}
