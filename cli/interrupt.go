package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"lab7720/internal/bench/logs"
	"lab7720/internal/sys/safefile"
)

// interruptGrace is how long a command has to wind up before it is ended, for
// it may be stuck in a read that nothing can interrupt.
const interruptGrace = 2 * time.Second

// watchInterrupts returns a context that Ctrl-C, a closed terminal or a kill
// ends. However the program then stops, no half-written file is left.
func watchInterrupts() (context.Context, func()) {
	ctx, cancel := context.WithCancel(context.Background())
	// Catching SIGPIPE turns a closed pipe into an error, so files get closed too.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 8)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		first := <-signals
		cancel()
		if !insists(first, signals, time.After(interruptGrace)) {
			logs.CloseAll()
		}
		safefile.AbortAll()
		os.Exit(exitInterrupted)
	}()
	return ctx, func() {
		cancel()
		safefile.AbortAll()
	}
}

// insists waits for a second Ctrl-C, or else for the end of the grace. No other
// signal counts, since a terminal that closes often sends two.
func insists(first os.Signal, signals <-chan os.Signal, grace <-chan time.Time) bool {
	for interrupted := first == os.Interrupt; ; {
		select {
		case next := <-signals:
			if interrupted && next == os.Interrupt {
				return true
			}
			interrupted = interrupted || next == os.Interrupt
		case <-grace:
			return false
		}
	}
}
