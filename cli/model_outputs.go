package cli

import (
	"github.com/spf13/cobra"

	"lab7720/algos/model"
	"lab7720/internal/bench/modelfile"
	"lab7720/internal/bench/modelrun"
	"lab7720/internal/sys/safefile"
)

// modelFiles are the files of a job. Either may be absent.
type modelFiles struct {
	wav        *wavOutput
	file       *safefile.File
	parameters *modelfile.Writer // to file or standard output
}

// open creates the files, and returns the outputs that fill them.
func (f *modelFiles) open(cmd *cobra.Command, job modelJob, rate int) (outputs modelrun.Outputs, err error) {
	if job.wav != "" {
		f.wav, err = createWAV(cmd, job.wav, rate, 1, job.from)
		if err != nil {
			return outputs, err
		}
		outputs.Samples = f.wav.Write
	}
	if job.parameters == "" {
		return outputs, nil
	}
	to := cmd.OutOrStdout()
	if job.parameters != "-" {
		f.file, err = safefile.Create(job.parameters, job.from)
		if err != nil {
			return outputs, err
		}
		to = f.file
	}
	f.parameters, err = modelfile.NewWriter(to, model.Method(job.method), job.options)
	outputs.Frame = f.parameters.Write
	return outputs, err
}

func (f *modelFiles) commit() (err error) {
	if f.parameters != nil {
		err = f.parameters.Flush()
	}
	if f.wav != nil && err == nil {
		err = f.wav.Commit()
	}
	if f.file != nil && err == nil {
		err = f.file.Commit()
	}
	return err
}

func (f *modelFiles) abort() {
	if f.wav != nil {
		f.wav.Abort()
	}
	if f.file != nil {
		f.file.Abort()
	}
}
