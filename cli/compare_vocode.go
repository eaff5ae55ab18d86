package cli

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"lab7720/internal/bench"
	"lab7720/internal/bench/export"
	"lab7720/internal/dsp/vocoder"
)

// vocodedFile is the output of --vocode; the zero value is none. A failure to
// write it waits for commit, so that the comparison still reaches its verdict.
type vocodedFile struct {
	wav      *wavOutput
	vocoding *export.Vocoding
	err      error
}

func openVocoded(cmd *cobra.Command, path string, about bench.About) (*vocodedFile, error) {
	if path == "" {
		return new(vocodedFile), nil
	} else if about.Target.NoPitch {
		return nil, errors.New("--vocode needs a pitch, and this target gives none")
	}
	wav, err := createWAV(cmd, path, vocoder.Rate, 1, "")
	if err != nil {
		return nil, err
	}
	return &vocodedFile{wav: wav, vocoding: export.NewVocoding(0, wav.Write)}, nil
}

func (f *vocodedFile) add(row *bench.Row) {
	if f.wav != nil && f.err == nil {
		f.err = f.vocoding.Add(row)
	}
}

func (f *vocodedFile) commit() error {
	if f.wav == nil {
		return nil
	}
	if err := cmp.Or(f.err, f.vocoding.Finish()); err != nil {
		return err
	}
	return f.wav.Commit()
}

func (f *vocodedFile) abort() {
	if f.wav != nil {
		f.wav.Abort()
	}
}
