package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"lab7720/internal/sys/textfile"
)

const (
	progressDelay    = 500 * time.Millisecond // shorter work shows nothing
	progressInterval = 100 * time.Millisecond
	progressWidth    = 30
)

func isTerminal(stream io.Writer) bool {
	if watched, ok := stream.(*watchedOutput); ok {
		stream = watched.to
	}
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// progress is a bar on standard error for long work, drawn only on a terminal.
// It is safe for concurrent use.
type progress struct {
	mu     sync.Mutex
	out    io.Writer
	hidden bool
	label  string
	due    time.Time
	drawn  int // columns
}

func newProgress(cmd *cobra.Command, label string) *progress {
	out := cmd.ErrOrStderr()
	return &progress{out: out, hidden: !isTerminal(out), label: textfile.Printable(label), due: time.Now().Add(progressDelay)}
}

// newTableProgress is for a command that prints as it goes: on a terminal, the
// table itself shows the progress.
func newTableProgress(cmd *cobra.Command, label string) *progress {
	p := newProgress(cmd, label)
	p.hidden = p.hidden || isTerminal(cmd.OutOrStdout())
	return p
}

// set shows that done of total are done; a total below 1 is unknown.
func (p *progress) set(done, total int64) {
	if p.hidden {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	if now.Before(p.due) {
		return
	}
	p.due = now.Add(progressInterval)
	line := fmt.Sprintf("%s %d", p.label, done)
	if total > 0 {
		filled := int(min(done, total) * progressWidth / total)
		line = fmt.Sprintf("[%-*s] %s of %d", progressWidth, strings.Repeat("#", filled), line, total)
	}
	p.drawn = len(line)
	fmt.Fprint(p.out, "\r"+line)
}

// tell prints a message in place of the bar.
func (p *progress) tell(message string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	tell(p.out, message)
}

// done removes the bar.
func (p *progress) done() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
}

func (p *progress) erase() {
	if p.drawn > 0 {
		fmt.Fprint(p.out, "\r"+strings.Repeat(" ", p.drawn)+"\r")
		p.drawn = 0
	}
}
