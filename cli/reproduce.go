package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/algos/pitch"
	"lab7720/internal/audio"
	"lab7720/internal/bench"
	"lab7720/internal/bench/export"
	"lab7720/internal/bench/reproduce"
	"lab7720/internal/bench/reproduce/study"
	"lab7720/internal/bench/truth"
)

type reproduceFlags struct {
	audio        audioFlags
	truth        string
	truthOptions truth.Options
	tracks       truth.Finder
	json         bool
}

func newReproduceCommand() *cobra.Command {
	var f reproduceFlags
	var papers strings.Builder
	var names []string
	for _, paper := range reproduce.Papers() {
		fmt.Fprintf(&papers, "\n  %-7s %s", paper.Name, paper.Summary)
		names = append(names, paper.Name)
	}
	cmd := &cobra.Command{
		Use:   "reproduce PAPER [AUDIO|FOLDER]...",
		Short: "Rerun a paper's experiments, and say which of its claims hold",
		Long: `Rerun a paper's experiments on your recordings, or on the demo, and print the
paper's figures, the method as published and ours side by side. A claim that
does not hold is a finding, not an error: the exit status is still 0.

Papers:` + papers.String(),
		Example: `  lab7720 reproduce area
  lab7720 reproduce tracer --truth songs songs`,
		Args: takes(1, math.MaxInt, "a PAPER ("+strings.Join(names, ", ")+") and any AUDIO"),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return names, cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveDefault
		},
		RunE: f.run,
	}
	f.audio.register(cmd)
	cmd.Flags().StringVar(&f.truth, "truth", "", trackHelp+" (default: viterbi on the clean audio)")
	registerTrackFormat(cmd, &f.truthOptions)
	cmd.Flags().BoolVar(&f.json, "json", false, "print the report as JSON")
	return cmd
}

func (f *reproduceFlags) run(cmd *cobra.Command, args []string) error {
	paper, err := reproduce.Find(args[0])
	if err != nil {
		return err
	}
	paths, err := expandFolders(args[1:])
	if err != nil {
		return err
	} else if len(paths) == 0 {
		paths = []string{""}
	}
	bar := newProgress(cmd, "file")
	options := study.Options{Paths: paths, Format: f.audio.options(cmd), Progress: bar.set}
	if f.truth != "" {
		if err := checkTruthFolder(f.truth, paths); err != nil {
			return err
		}
		options.Truth = func(recording string) ([]pitch.Frame, error) { return f.readTruth(recording, options.Format, bar.tell) }
	}
	report, err := study.Run(cmd.Context(), paper, options)
	bar.done()
	if err != nil {
		return err
	} else if f.json {
		return export.WriteJSON(cmd.OutOrStdout(), report)
	}
	for _, line := range report.Lines() {
		say(cmd.OutOrStdout(), "%s", line)
	}
	return nil
}

// readTruth refuses a track with no voicing, since the papers' measures need it.
func (f *reproduceFlags) readTruth(recording string, format audio.Options, tell func(string)) ([]pitch.Frame, error) {
	path, err := f.tracks.Find(f.truth, recording, stem(recording))
	if err != nil {
		return nil, err
	}
	track, err := bench.ReadTruth(bench.Options{Audio: recording, AudioOptions: format, Truth: path, TruthOptions: f.truthOptions, Tell: tell})
	if err != nil {
		return nil, err
	} else if track.PitchOnly {
		return nil, fmt.Errorf("%s holds no voicing, which these experiments score", path)
	}
	return track.Frames, nil
}
