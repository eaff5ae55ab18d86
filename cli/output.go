package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"sync"
	"syscall"

	"github.com/spf13/cobra"

	"lab7720/internal/sys/safefile"
	"lab7720/internal/sys/textfile"
)

// watchedOutput is standard output. It remembers the first error, so that a
// report lost to a full disk is never taken for one that was printed.
type watchedOutput struct {
	to  io.Writer
	mu  sync.Mutex
	err error
}

func (w *watchedOutput) Write(data []byte) (int, error) {
	n, err := w.to.Write(data)
	if err != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.err = cmp.Or(w.err, err)
	}
	return n, err
}

func (w *watchedOutput) failure() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.err
}

// withoutClosedPipe leaves out of an error that the reader of our output has
// gone, as head does, which is no fault. What else went wrong still stands.
func withoutClosedPipe(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var rest []error
		for _, part := range joined.Unwrap() {
			rest = append(rest, withoutClosedPipe(part))
		}
		return errors.Join(rest...)
	}
	if errors.Is(err, syscall.EPIPE) {
		return nil
	}
	return err
}

// say prints one line that may hold text from outside.
func say(out io.Writer, format string, args ...any) {
	fmt.Fprintln(out, textfile.Printable(fmt.Sprintf(format, args...)))
}

// writeOutput buffers what write makes, to standard output for "-" and otherwise
// to a file that is whole or not there.
func writeOutput(cmd *cobra.Command, path string, inputs []string, write func(io.Writer) error) error {
	to, commit := cmd.OutOrStdout(), func() error { return nil }
	if path != "-" {
		file, err := safefile.Create(path, inputs...)
		if err != nil {
			return err
		}
		defer file.Abort()
		to, commit = file, file.Commit
	}
	out := bufio.NewWriterSize(to, 32<<10)
	if err := cmp.Or(write(out), out.Flush()); err != nil {
		return err
	}
	return commit()
}
