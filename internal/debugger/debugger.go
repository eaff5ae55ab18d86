// Package debugger is the command language that steps the emulated board
// forwards and backwards, both processors on one timeline. A [Remote] runs the
// few of its commands that a real device can obey.
package debugger

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/debugger/timeline"
	"lab7720/internal/sys/textfile"
)

// MaxLineBytes is the length of the longest command.
const MaxLineBytes = 4096

// Errors that a caller may want to tell from a wrong command.
var (
	ErrAssertion = errors.New("assertion failed")
	ErrQuit      = errors.New("quit")
)

// Options connects a debugger to its surroundings.
type Options struct {
	Output io.Writer
	// Reload reads the firmware's files again; nil if it came from none.
	Reload func() (emu7720.Firmware, error)
	// Note keeps the user's words about a frame.
	Note func(frame int64, text string) error
	// Inputs are the files that a trace may not replace.
	Inputs []string
}

// Debugger runs commands on the emulator. It is not safe for concurrent use.
//
// Any method that moves the board or reads a result may call the timeline's Pull,
// and so re-enter the bench that called it; see [timeline.Timeline].
type Debugger struct {
	options  Options
	timeline *timeline.Timeline
	board    *timeline.Cursor
	details  *timeline.Details
	cpu      asm.CPU

	breakpoints []*breakpoint
	lastNumber  int
	displays    []display
	lastDisplay int
	tracing     *traceRequest
	surveyed    *Survey // of the last frame viewed

	// What an expression needs while a command runs.
	ctx         context.Context
	evalErr     error
	resultFrame int64 // the frame that result variables describe, or -1 for the board's
}

// New returns a debugger at the start of a timeline, with the 7720 selected.
func New(t *timeline.Timeline, options Options) (*Debugger, error) {
	cursor, err := t.NewCursor()
	return &Debugger{options: options, timeline: t, board: cursor, details: t.NewDetails(), cpu: asm.DSP, resultFrame: -1}, err
}

// Execute runs one command. A wrong one changes nothing.
func (d *Debugger) Execute(ctx context.Context, line string) error {
	return execute(line, func(c command, arguments string) error {
		if !c.runsOnEmulator() {
			return fmt.Errorf("%s is for a real device; the emulator stands still between commands", c.names[0])
		}
		d.ctx, d.evalErr = ctx, nil
		return c.emulator(d, arguments)
	})
}

func (*Debugger) quit(string) error { return ErrQuit }

// StripComment removes what follows a # or ; that starts a word, outside quotes. A
// number such as #FF stays where a value must come.
func StripComment(line string) string {
	quoted := false
	for i, r := range line {
		quoted = quoted != (r == '"')
		if (r == '#' || r == ';') && !quoted && (i == 0 || line[i-1] == ' ' || line[i-1] == '\t') && !startsNumber(line[:i], line[i:]) {
			return strings.TrimSpace(line[:i])
		}
	}
	return strings.TrimSpace(line)
}

// Close writes the trace that is still open, if any.
func (d *Debugger) Close() error {
	d.ctx = context.Background()
	return d.endTrace()
}

// Frame returns the frame that the board is working on.
func (d *Debugger) Frame() int64 { return max(d.board.Frame(), 0) }

// printf writes one line of output.
func (d *Debugger) printf(format string, args ...any) {
	fmt.Fprintln(d.options.Output, strings.TrimRight(textfile.Printable(fmt.Sprintf(format, args...)), " "))
}

// withoutMoving runs something that moves the board, and then puts it back.
func (d *Debugger) withoutMoving(look func() error) error {
	origin := d.board.Now()
	return errors.Join(look(), d.board.Return(origin))
}

func firstWord(text string) (word, rest string) {
	text = strings.TrimSpace(text)
	if end := strings.IndexAny(text, " \t\u00a0"); end >= 0 {
		return text[:end], strings.TrimSpace(text[end:])
	}
	return text, ""
}

// cutWord splits text around the first whole word that equals word in any case.
func cutWord(text, word string) (before, after string, found bool) {
	for rest := strings.TrimSpace(text); rest != ""; {
		next, tail := firstWord(rest)
		if strings.EqualFold(next, word) {
			return strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(text), rest)), tail, true
		}
		rest = tail
	}
	return strings.TrimSpace(text), "", false
}
