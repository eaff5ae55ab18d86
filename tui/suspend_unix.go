//go:build unix

package tui

import (
	"io"
	"os"
	"os/signal"

	tea "github.com/charmbracelet/bubbletea"
	"golang.org/x/sys/unix"
)

// suspendOnSignal makes a SIGTSTP from outside give the terminal back first.
func suspendOnSignal(program *tea.Program) (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, unix.SIGTSTP)
	go func() {
		for range signals {
			program.Send(suspension{pid: os.Getpid()}.command()())
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

// suspend stops the whole job, as Ctrl-Z does on a terminal that is not raw.
func (c *console) suspend() tea.Cmd {
	// A shell with job control gives each job a process group of its own.
	// Without one, nothing would ever start us again.
	if session, err := unix.Getsid(0); err != nil || session == unix.Getpgrp() {
		c.Inform("There is no shell to suspend to. q quits.")
		return nil
	}
	const wholeGroup = 0
	return suspension{pid: wholeGroup}.command()
}

// suspension is run while Bubble Tea has let go of the terminal. It stops with
// SIGSTOP, since a Go program that has once caught SIGTSTP is never stopped by it.
type suspension struct{ pid int }

func (s suspension) command() tea.Cmd {
	return tea.Exec(s, func(error) tea.Msg { return tea.EnableMouseCellMotion() })
}

func (s suspension) Run() error {
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, unix.SIGCONT)
	defer signal.Stop(continued)
	if err := unix.Kill(s.pid, unix.SIGSTOP); err != nil {
		return err
	}
	<-continued
	return nil
}

func (suspension) SetStdin(io.Reader)  {}
func (suspension) SetStdout(io.Writer) {}
func (suspension) SetStderr(io.Writer) {}
