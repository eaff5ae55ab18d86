package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	runtimedebug "runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"lab7720/internal/bench"
	"lab7720/internal/debugger"
	"lab7720/internal/sys/textfile"
)

const (
	maxScriptBytes = 8 << 20
	// historyGCPercent keeps garbage from doubling the history's memory.
	historyGCPercent = 15
)

// scriptPart is one -x or -e.
type scriptPart struct {
	text   string
	isFile bool
}

// scriptFlag gathers -x and -e in the order they were given.
type scriptFlag struct {
	parts  *[]scriptPart
	isFile bool
}

func (scriptFlag) String() string { return "" }
func (scriptFlag) Type() string   { return "string" }

func (f scriptFlag) Set(text string) error {
	*f.parts = append(*f.parts, scriptPart{text, f.isFile})
	return nil
}

// scriptLine is a command, and where it came from.
type scriptLine struct{ origin, text string }

func newDebugCommand() *cobra.Command {
	var flags benchFlags
	var parts []scriptPart
	cmd := &cobra.Command{
		Use:   "debug [AUDIO|LOG] [-x SCRIPT] [-e COMMAND]...",
		Short: "Run debugger commands headless",
		Long: `Run debugger commands headless, from scripts and -e in the order given, or else
from standard input. The first wrong command ends a script with status 2, and
the first failed assert with status 1. "lab7720 debug -e help" lists the commands.`,
		Example: `  lab7720 debug -e 'goto frame 40' -e 'assert period == 65'
  lab7720 debug -e 'break result if voiced && period > 70' -e continue -e regs
  lab7720 debug --firmware mine.asm speech.wav -e profile`,
		Args: takes(0, 1, "one AUDIO or LOG at most"),
		RunE: func(cmd *cobra.Command, args []string) error { return debug(cmd, flags.options(cmd, args), parts) },
	}
	flags.register(cmd)
	flags.registerReplay(cmd)
	cmd.Flags().VarP(scriptFlag{&parts, true}, "script", "x", "run the commands in a `SCRIPT`; - is standard input")
	cmd.Flags().VarP(scriptFlag{&parts, false}, "eval", "e", "run one `COMMAND`")
	return cmd
}

func debug(cmd *cobra.Command, options bench.Options, parts []scriptPart) (err error) {
	stdin, _ := cmd.InOrStdin().(*os.File)
	interactive := len(parts) == 0 && stdin != nil && term.IsTerminal(int(stdin.Fd()))
	if len(parts) == 0 && !interactive {
		parts = []scriptPart{{"-", true}}
	}
	script, err := readScript(cmd, parts, &options)
	if err != nil {
		return err
	}
	options.Keep = bench.DebugKeep
	runtimedebug.SetGCPercent(historyGCPercent)
	b, err := bench.Open(options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.Close()) }()
	if interactive {
		return converse(cmd, b)
	}
	for _, line := range script {
		switch err := b.Debugging().Execute(cmd.Context(), line.text); {
		case errors.Is(err, debugger.ErrQuit):
			return nil
		case errors.Is(err, debugger.ErrAssertion):
			return checkFailure{fmt.Errorf("%s: %w", line.origin, err)}
		case err != nil:
			return fmt.Errorf("%s: %w", line.origin, err)
		}
	}
	return nil
}

// readScript reads all the commands before any runs, and notes the scripts as inputs.
func readScript(cmd *cobra.Command, parts []scriptPart, options *bench.Options) (script []scriptLine, err error) {
	for _, part := range parts {
		name, text := part.text, part.text
		switch {
		case part.isFile && name == "-" && options.Audio == "-":
			err = errors.New("standard input cannot hold both the audio and the commands; use -x SCRIPT or -e")
		case part.isFile && name == "-":
			name = "standard input"
			text, err = readText(cmd.InOrStdin())
		case part.isFile:
			text, err = textfile.Read(name, maxScriptBytes)
			options.Scripts = append(options.Scripts, name)
		}
		if err != nil {
			return nil, err
		}
		for i, line := range strings.Split(text, "\n") {
			origin := fmt.Sprintf("-e %.60q", line)
			if part.isFile {
				origin = fmt.Sprintf("%s:%d", name, i+1)
			}
			script = append(script, scriptLine{origin, line})
		}
	}
	return script, nil
}

func readText(stdin io.Reader) (string, error) {
	content, err := io.ReadAll(io.LimitReader(stdin, maxScriptBytes+1))
	if err != nil {
		return "", err
	} else if len(content) > maxScriptBytes {
		return "", fmt.Errorf("standard input: a script may have %d MB at most", maxScriptBytes>>20)
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return "", fmt.Errorf("standard input: %w", err)
	}
	return text, nil
}

// converse takes commands from a person, to whom a mistake is no reason to stop.
func converse(cmd *cobra.Command, b *bench.Bench) error {
	lines := bufio.NewScanner(cmd.InOrStdin())
	for cmd.Context().Err() == nil {
		fmt.Fprint(cmd.ErrOrStderr(), "(lab7720) ")
		if !lines.Scan() {
			fmt.Fprintln(cmd.ErrOrStderr())
			return lines.Err()
		}
		if err := b.Debugging().Execute(cmd.Context(), lines.Text()); errors.Is(err, debugger.ErrQuit) {
			return nil
		} else if err != nil {
			tell(cmd.ErrOrStderr(), err.Error())
		}
	}
	return cmd.Context().Err()
}
