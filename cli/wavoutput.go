package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"lab7720/internal/audio"
)

var errNoInputName = errors.New("the input's name is empty")

// wavOutput is OUT.wav: a file, or standard output for "-".
type wavOutput struct {
	*audio.Writer
	path   string
	stderr io.Writer
}

const bitsFlag = "bits"

// addBitsFlag lets the user choose the depth of what the command writes through createWAV.
func addBitsFlag(cmd *cobra.Command) {
	cmd.Flags().Var(new(audio.Depth), bitsFlag, "write audio at this `DEPTH`: 16, 24 or float")
	_ = cmd.RegisterFlagCompletionFunc(bitsFlag, cobra.FixedCompletions([]string{"16", "24", "float"}, cobra.ShellCompDirectiveNoFileComp))
}

func chosenDepth(cmd *cobra.Command) audio.Depth {
	if flag := cmd.Flags().Lookup(bitsFlag); flag != nil {
		return *flag.Value.(*audio.Depth)
	}
	return audio.Bits16
}

// tellOfLostDepth speaks up if the input is deeper than an output whose depth the user did not choose.
func tellOfLostDepth(cmd *cobra.Command, input audio.Source) {
	if depth, encoding := audio.DepthOf(input); depth > audio.Bits16 && !cmd.Flags().Changed(bitsFlag) {
		tell(cmd.ErrOrStderr(), fmt.Sprintf("note: the input is %s and the output 16-bit; --bits %s keeps the depth", encoding, depth))
	}
}

func createWAV(cmd *cobra.Command, path string, rate, channels int, input string) (_ *wavOutput, err error) {
	out := &wavOutput{path: path, stderr: cmd.ErrOrStderr()}
	if path == "-" {
		out.Writer, err = chosenDepth(cmd).StreamWAV(cmd.OutOrStdout(), rate, channels)
	} else {
		out.Writer, err = chosenDepth(cmd).CreateWAV(path, rate, channels, input)
	}
	if err != nil {
		return nil, err
	}
	return out, nil
}

// Commit also warns of clipping.
func (o *wavOutput) Commit() error {
	if clipped := o.Clipped(); clipped > 0 {
		tell(o.stderr, fmt.Sprintf("warning: %s: clipped %d of its samples at full scale", o.path, clipped))
	}
	return o.Writer.Commit()
}

// effect changes a stream of interleaved samples.
type effect interface {
	Push(samples []float32) []float32
	Flush() []float32
}

// rewriteAudio takes the audio read from one path through an effect, to WAV at another.
func rewriteAudio(cmd *cobra.Command, in *audio.Reader, change effect, from, to string) error {
	out, err := createWAV(cmd, to, in.Rate(), in.Channels(), from)
	if err != nil {
		return err
	}
	defer out.Abort()
	bar := newProgress(cmd, "second")
	defer bar.done()
	block, rate := make([]float32, 1<<14), int64(in.Rate())
	for frames := int64(0); ; bar.set(frames/rate, in.Length()/rate) {
		n, err := in.Read(block)
		if err == io.EOF {
			break
		} else if err = errors.Join(err, cmd.Context().Err()); err != nil {
			return err
		}
		if err := out.Write(change.Push(block[:n])); err != nil {
			return err
		}
		frames += int64(n / in.Channels())
	}
	if err := out.Write(change.Flush()); err != nil {
		return err
	}
	bar.done()
	tellOfLostDepth(cmd, in)
	return out.Commit()
}
