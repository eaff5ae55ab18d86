package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/audio"
	"lab7720/internal/bench"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/export"
)

func (f *compareFlags) compareMany(cmd *cobra.Command, options bench.Options, paths []string) error {
	if len(f.outputs()) > 0 || f.vocode != "" || options.Record != "" || len(options.Expect) > 0 || options.Port.Name != "" {
		return errors.New("--csv, --pitchtier, --plot, --vocode, --expect, --record and --port take one file at a time")
	}
	if err := checkTruthFolder(options.Truth, paths); err != nil {
		return err
	}
	if err := errors.Join(options.Firmware.Preload(), options.Baseline.Preload()); err != nil {
		return err
	}
	comparisons := make([]*bench.Comparison, len(paths))
	truths := corpusTruths{told: map[string]int{}}
	failed := eachFile(cmd, paths, func(index int, warn func(string)) (err error) {
		options := options
		options.Audio, options.AudioOptions.Warn, options.Tell = paths[index], warn, warn
		if err := truths.prepare(&options); err != nil {
			return err
		}
		comparisons[index], err = compareFile(cmd, options)
		return err
	})
	var pooled bench.Comparison
	var files []export.Report
	out := cmd.OutOrStdout()
	for index, c := range comparisons {
		if c == nil {
			continue
		}
		pooled.Pool(c)
		files = append(files, export.NewReport(paths[index], c))
		if c.Verdict.Outcome != check.Pass && !f.json {
			say(out, "%s: %s", paths[index], shortCause(&c.Verdict))
		}
	}
	if slices.Contains(comparisons, nil) {
		pooled.Verdict.Doubt(fmt.Sprintf("%d of %d files were not run", len(paths)-len(files), len(paths)))
	}
	if f.json {
		report := export.NewReport("", &pooled)
		report.Files = files
		failed = errors.Join(failed, report.WriteJSON(out))
	} else if len(files) > 0 {
		printPooled(out, &pooled)
	}
	return conclude(&pooled.Verdict, failed)
}

// checkTruthFolder refuses one track as the truth of several recordings.
func checkTruthFolder(truth string, recordings []string) error {
	if truth == "" || len(recordings) < 2 {
		return nil
	}
	if info, err := os.Stat(truth); err != nil || !info.IsDir() {
		return fmt.Errorf("%s: with several files, --truth must be a folder with a track for each", truth)
	}
	return nil
}

// expandFolders puts each folder's audio files in its place.
func expandFolders(args []string) (paths []string, err error) {
	for _, path := range args {
		files := []string{path}
		if info, statErr := os.Stat(path); statErr == nil && info.IsDir() {
			files, err = audio.InFolder(path)
		}
		if err != nil {
			return nil, err
		}
		paths = append(paths, files...)
	}
	return paths, nil
}

// shortCause is the one thing most worth knowing about a file that did not pass.
func shortCause(v *check.Verdict) string {
	if v.Difference != "" {
		return export.FirstDifference(v)
	} else if v.Outcome == check.Fail {
		return strings.Join(export.TroubleLines(v), "; ")
	}
	return export.OutcomeLine(v)
}

func compareFile(cmd *cobra.Command, options bench.Options) (_ *bench.Comparison, err error) {
	b, err := bench.Open(options)
	if err != nil {
		return nil, err
	}
	comparison, err := b.Compare(cmd.Context(), func(*bench.Row) error { return nil })
	if err := errors.Join(err, b.Close()); err != nil {
		return nil, err
	}
	comparison.About.Truth = nil // thousands of files must not keep their tracks
	return &comparison, nil
}
