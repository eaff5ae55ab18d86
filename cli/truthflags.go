package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"lab7720/internal/bench"
	"lab7720/internal/bench/truth"
)

const trackHelp = "the true pitch: a `FILE` from a corpus or tracker, a table of seconds and Hz, or a folder of them"

func registerTruth(cmd *cobra.Command, options *bench.Options) {
	cmd.Flags().StringVar(&options.Truth, "truth", "", trackHelp)
	registerTrackFormat(cmd, &options.TruthOptions)
}

func registerTrackFormat(cmd *cobra.Command, options *truth.Options) {
	flags := cmd.Flags()
	flags.Var(&parsedFlag{parse: func(text string) (err error) {
		options.Step, err = parseStep(text)
		return err
	}}, "truth-step", "the `TIME` between the rows of a track that has no times, such as 10ms")
	flags.Var(&parsedFlag{parse: func(name string) error {
		options.Unit = name
		return truth.CheckUnit(name)
	}}, "truth-unit", "the `UNIT` of a track's pitch: "+strings.Join(truth.Units(), ", "))
	_ = cmd.RegisterFlagCompletionFunc("truth-unit", cobra.FixedCompletions(truth.Units(), cobra.ShellCompDirectiveNoFileComp))
}

// parseStep takes a bare number below 1 as seconds, for no step is under a millisecond.
func parseStep(text string) (time.Duration, error) {
	text = strings.NewReplacer(" ", "", ",", ".").Replace(text)
	step, err := time.ParseDuration(text)
	if number, bare := strconv.ParseFloat(text, 64); bare == nil && number >= 1 {
		return 0, fmt.Errorf("give its unit, as in %sms", text)
	} else if bare == nil && number > 0 {
		step, err = time.Duration(math.Round(number*float64(time.Second))), nil
	}
	if err != nil || step < time.Microsecond || step > time.Minute {
		return 0, errors.New("give a time from 1us to 60s, such as 10ms")
	}
	return step, nil
}

// findTruth puts a recording's track in the place of a folder of them.
func findTruth(options *bench.Options, finder *truth.Finder) (err error) {
	options.Truth, err = finder.Find(options.Truth, options.Audio, stem(options.Audio))
	return err
}

// corpusTruths is what the files of one comparison share.
type corpusTruths struct {
	finder truth.Finder
	mu     sync.Mutex
	told   map[string]int
}

// prepare finds a file's track, and keeps its notes from repeating those of many others.
func (c *corpusTruths) prepare(options *bench.Options) error {
	const most = 3
	tell := options.Tell
	options.Note = func(file, note string) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.told[note]++
		if c.told[note] < most || strings.HasSuffix(note, "?") { // a doubt concerns that one file
			tell(file + ": " + note)
		} else if c.told[note] == most {
			tell(file + ": " + note + " (not repeated for further files)")
		}
	}
	return findTruth(options, &c.finder)
}
