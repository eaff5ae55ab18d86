//go:build unix

package e2e

import (
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"

	"lab7720/internal/testkit/testenv"
)

// terminal is the program on a pseudo-terminal that answers no query.
type terminal struct {
	t      *testing.T
	cmd    *exec.Cmd
	pty    *os.File
	closed chan struct{} // once the program's output has ended

	mu     sync.Mutex
	screen *vt.Emulator
	raw    []byte
}

func openConsole(t *testing.T, width, height int, args ...string) *terminal {
	t.Helper()
	return startTerminal(t, width, height, exec.Command(binary, args...))
}

// startTerminal adds cmd.Env to an environment with none of the variables that
// make Bubble Tea skip its queries.
func startTerminal(t *testing.T, width, height int, cmd *exec.Cmd) *terminal {
	t.Helper()
	inherited := slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "CI=") || strings.HasPrefix(v, "NO_COLOR=")
	})
	cmd.Env = slices.Concat(inherited, []string{"TERM=xterm-256color"}, cmd.Env)
	term := &terminal{t: t, cmd: cmd, screen: vt.NewEmulator(width, height), closed: make(chan struct{})}
	var err error
	if term.pty, err = pty.StartWithSize(cmd, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}); err != nil {
		t.Fatal(err)
	}
	go io.Copy(io.Discard, term.screen) // its replies
	go func() {
		defer close(term.closed)
		_, _ = io.Copy(term, term.pty)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		term.pty.Close()
	})
	return term
}

func (term *terminal) Write(output []byte) (int, error) {
	term.mu.Lock()
	defer term.mu.Unlock()
	term.raw = append(term.raw, output...)
	return term.screen.Write(output)
}

func (term *terminal) text() string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return term.screen.String()
}

// output returns every byte that the program has written.
func (term *terminal) output() string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return string(term.raw)
}

func (term *terminal) send(keys string) {
	term.t.Helper()
	if _, err := term.pty.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
}

func (term *terminal) resize(width, height int) {
	term.t.Helper()
	term.mu.Lock()
	term.screen.Resize(width, height)
	term.mu.Unlock()
	if err := pty.Setsize(term.pty, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}); err != nil {
		term.t.Fatal(err)
	}
}

// waitFor waits until one screen matches all the patterns, and returns the
// submatches of the last.
func (term *terminal) waitFor(patterns ...string) (match []string) {
	term.t.Helper()
	testenv.Eventually(term.t, func() bool {
		ended := term.ended() // asked first, so that the last screen is still looked at
		text := term.text()
		for _, pattern := range patterns {
			match = regexp.MustCompile(pattern).FindStringSubmatch(text)
			if match == nil {
				return ended
			}
		}
		return true
	})
	if match == nil {
		term.t.Fatalf("no %q on the screen:\n%s", patterns, term.text())
	}
	return match
}

func (term *terminal) ended() bool {
	select {
	case <-term.closed:
		return true
	default:
		return false
	}
}

// wait returns the exit status.
func (term *terminal) wait() int {
	term.t.Helper()
	select {
	case <-term.closed:
	case <-testenv.Context(term.t).Done():
		term.t.Fatalf("the program has not ended:\n%s", term.text())
	}
	_ = term.cmd.Wait()
	return term.cmd.ProcessState.ExitCode()
}

// quit presses q and checks that the console ends well.
func (term *terminal) quit() {
	term.t.Helper()
	term.send("q")
	if status := term.wait(); status != 0 {
		term.t.Fatalf("exit status %d:\n%s", status, term.text())
	}
	term.checkRestored()
}

func (term *terminal) checkRestored() {
	term.t.Helper()
	output := term.output()
	for mode, undo := range map[string]string{"\x1b[?1049h": "\x1b[?1049l", "\x1b[?25l": "\x1b[?25h", "\x1b[?1002h": "\x1b[?1002l"} {
		if strings.LastIndex(output, undo) < strings.LastIndex(output, mode) {
			term.t.Errorf("the terminal was left in mode %q", mode)
		}
	}
}
