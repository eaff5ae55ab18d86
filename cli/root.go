// Package cli is the lab7720 command line: one file for each subcommand, with
// flags and printing only.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"lab7720/internal/bench/check"
	"lab7720/internal/sys/textfile"
)

// Exit statuses.
const (
	exitDone        = 0
	exitCheckFailed = 1
	exitUnusable    = 2 // bad usage, unreadable input or an unreachable device
	exitInterrupted = 130
)

// version is set by the release script.
var version = "0.1.0"

// checkFailure is an error that means the work was done and a check did not hold.
type checkFailure struct{ error }

// Main runs the command line and returns the exit status.
func Main(args []string) int {
	ctx, stop := watchInterrupts()
	defer stop()
	return execute(ctx, args, os.Stdin, os.Stdout, os.Stderr)
}

func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(append([]string{}, args...))
	root.SetIn(stdin)
	out := &watchedOutput{to: stdout}
	root.SetOut(out)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if lost := out.failure(); lost != nil && !errors.Is(err, lost) {
		err = errors.Join(err, lost)
	}
	err = withoutClosedPipe(err)
	switch {
	case err == nil:
		return exitDone
	case errors.As(err, new(checkFailure)):
		tell(stderr, err.Error())
		return exitCheckFailed
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	}
	tell(stderr, err.Error())
	return exitUnusable
}

// conclude turns a verdict, and the error that ended its run if any, into a
// command's outcome. That error is the better explanation of an incomplete one.
func conclude(v *check.Verdict, err error) error {
	err = withoutClosedPipe(err)
	switch {
	case v.Outcome == check.Fail && errors.Is(err, context.Canceled):
		return checkFailure{errors.New("the check failed")}
	case v.Outcome == check.Fail:
		return errors.Join(err, checkFailure{errors.New("the check failed")})
	case v.Outcome == check.Incomplete && err == nil:
		return checkFailure{errors.New("the check is incomplete: " + strings.Join(v.Doubts, "; "))}
	}
	return err
}

// tell prints a message for the user, as text and nothing but text.
func tell(stderr io.Writer, message string) {
	prefix := "lab7720: "
	for line := range strings.SplitSeq(strings.TrimRight(message, "\n"), "\n") {
		fmt.Fprintln(stderr, prefix+textfile.Printable(line))
		prefix = ""
	}
}

func newRootCommand() *cobra.Command {
	root := newConsoleCommand()
	root.Use = "lab7720 [AUDIO]"
	root.Short = "A bench for real-time speech DSP"
	root.Long = `lab7720 is a bench for real-time speech DSP. It runs firmware on an emulated
1985 board (uPD7720, Z-80, DMA, mu-law codec), or attaches to a real device, and
tells you whether it is right and in time.

With no command it opens the console. AUDIO is a file, - for standard input, or
left out for the built-in demo. Exit status: 0 done, 1 a check failed or is
incomplete, 2 bad usage, unreadable input or an unreachable device.`
	root.Version = version
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SuggestionsMinimumDistance = 2
	root.Args = audioOrMistypedCommand
	root.SetFlagErrorFunc(explainFlagError)
	groupFlagsInHelp(root)
	root.AddCommand(
		newConsoleCommand(),
		newRunCommand(),
		newPitchCommand(),
		newCompareCommand(),
		newDebugCommand(),
		newFirmwareCommand(),
		newReplayCommand(),
		newSessionCommand(),
		newAsmCommand(),
		newDisasmCommand(),
		newServeCommand(),
		newLibraryCommand(),
		newPortsCommand(),
		newDevicesCommand(),
		newConvertCommand(),
		newDemoCommand(),
		newStretchCommand(),
		newModelCommand(),
		newReproduceCommand(),
	)
	return root
}
