package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/algos"
	"lab7720/algos/area"
	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/bench"
	"lab7720/internal/bench/detect"
	"lab7720/internal/bench/export/pitchcsv"
	"lab7720/internal/sys/safefile"
)

// pitchJob is one detector with its settings.
type pitchJob struct {
	algorithm  algos.Algorithm
	config     pitch.Config
	audio      audio.Options
	marks      bool // print pitch marks instead of a track
	confidence bool // print it as a third column
}

func newPitchCommand() *cobra.Command {
	var (
		job          pitchJob
		sound        audioFlags
		variant      variantFlags
		name, outDir string
	)
	cmd := &cobra.Command{
		Use:   "pitch [--algo NAME] [AUDIO...]",
		Short: "Run one pitch detector and print its track",
		Long: "Run one pitch detector and print time_s,f0_hz as CSV; 0 Hz is unvoiced.\n\nAlgorithms:\n" +
			describeAlgorithms(),
		Example: `  lab7720 pitch --algo area speech.wav
  lab7720 pitch --algo tracer --front-end envelope song.wav
  lab7720 pitch --algo viterbi --min-hz 64 --max-hz 980 --out-dir tracks corpus/*.wav`,
		RunE: func(cmd *cobra.Command, paths []string) (err error) {
			job.algorithm, err = algos.Find(name)
			if err != nil {
				return err
			}
			if err := variant.apply(cmd, &job); err != nil {
				return err
			}
			job.audio, job.config.Rate = sound.options(cmd), hw.SampleRate
			if err := job.check(); err != nil {
				return err
			}
			if len(paths) == 0 {
				paths = []string{""}
			}
			switch {
			case outDir != "":
				return job.toFolder(cmd, paths, outDir)
			case len(paths) > 1:
				return errors.New("several files need --out-dir, which gets a table for each")
			}
			bar := newTableProgress(cmd, "second")
			defer bar.done()
			return job.write(cmd.Context(), paths[0], cmd.OutOrStdout(), bar.set)
		},
	}
	sound.register(cmd)
	variant.register(cmd)
	registerRange(cmd, &job.config.MinHz, &job.config.MaxHz)
	cmd.Flags().StringVar(&name, "algo", bench.Yardstick, "the detector's `NAME`")
	cmd.Flags().BoolVar(&job.confidence, "confidence", false, "add a column with the chance, from 0 to 1, that each frame is right")
	cmd.Flags().StringVar(&outDir, "out-dir", "", "write each file's track to `DIR`/NAME.csv")
	_ = cmd.RegisterFlagCompletionFunc("algo", completeAlgorithms)
	return cmd
}

func registerRange(cmd *cobra.Command, minHz, maxHz *float64) {
	cmd.Flags().Float64Var(minHz, "min-hz", 0, "the lowest pitch to look for, in `HZ` (default: the algorithm's own)")
	cmd.Flags().Float64Var(maxHz, "max-hz", 0, "the highest pitch to look for, in `HZ`")
}

func describeAlgorithms() string {
	var lines []string
	for _, algorithm := range algos.All() {
		lines = append(lines, fmt.Sprintf("  %-11s %s", algorithm.Name, algorithm.Summary))
	}
	return strings.Join(lines, "\n")
}

func completeAlgorithms(*cobra.Command, []string, string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
	for _, algorithm := range algos.All() {
		names = append(names, cobra.CompletionWithDesc(algorithm.Name, algorithm.Summary))
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// check finds what is wrong with the settings once, rather than for every file.
func (job pitchJob) check() error {
	detector, err := job.algorithm.New(job.config)
	if _, assesses := detector.(pitch.Assessor); err == nil && job.confidence && !assesses {
		return fmt.Errorf("%s gives no confidence; --confidence needs --algo %s", job.algorithm.Name, bench.Yardstick)
	}
	return err
}

// write prints one file's track, and reports its progress in seconds.
func (job pitchJob) write(ctx context.Context, path string, to io.Writer, progress func(done, total int64)) error {
	source, err := audio.OpenMono(path, job.audio)
	if err != nil {
		return err
	}
	defer source.Close()
	job.config.Rate = source.Rate()
	detector, err := job.algorithm.New(job.config)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	out := bufio.NewWriterSize(to, 32<<10)
	header, lines := pitchcsv.FrameHeader, pitchcsv.AppendFrames
	if marker, ok := detector.(*area.Marker); ok && job.marks {
		header = pitchcsv.MarkHeader
		lines = func(to []byte, _ []pitch.Frame) []byte { return pitchcsv.AppendMarks(to, marker.Marks()) }
	}
	if assessor, ok := detector.(pitch.Assessor); ok && job.confidence {
		header = pitchcsv.ConfidenceHeader
		lines = func(to []byte, frames []pitch.Frame) []byte {
			return pitchcsv.AppendAssessed(to, frames, assessor.Assessments())
		}
	}
	detector = detect.WarnOfRange(detector, job.algorithm.Name, job.algorithm.Searched(job.config), func(warning string) {
		job.audio.Warn(cmp.Or(path, "demo") + ": " + warning)
	})
	_, _ = out.WriteString(header) // an error stays with the writer
	var text []byte
	err = detect.Stream(ctx, source, detector, func(frames []pitch.Frame) (err error) {
		text = lines(text[:0], frames)
		_, err = out.Write(text)
		if len(frames) > 0 {
			progress(int64(frames[0].Time), source.Length()/int64(source.Rate()))
		}
		if source.Length() < 0 { // a live stream
			return out.Flush()
		}
		return err
	})
	if flushErr := out.Flush(); err == nil {
		err = flushErr
	}
	return err
}

func (job pitchJob) toFolder(cmd *cobra.Command, paths []string, dir string) error {
	owners := make(map[string]string, len(paths))
	for _, path := range paths {
		if other, taken := owners[stem(path)]; taken {
			return fmt.Errorf("%s and %s would both be written to %s.csv", other, path, stem(path))
		}
		owners[stem(path)] = path
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return eachFile(cmd, paths, func(index int, warn func(string)) error {
		path, job := paths[index], job
		job.audio.Warn = warn
		name := filepath.Join(dir, stem(path)+".csv")
		file, err := safefile.Create(name, path)
		if err != nil {
			return err
		}
		defer file.Abort()
		if err := job.write(cmd.Context(), path, file, func(int64, int64) {}); err != nil {
			return err
		}
		return file.Commit()
	})
}
