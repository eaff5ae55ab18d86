package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"lab7720/internal/sys/safefile"
)

// interruptGrace is how long a command has to wind up before it is ended, for
// it may be stuck in a read that nothing can interrupt.
const interruptGrace = 2 * time.Second

// watchInterrupts returns a context that Ctrl-C ends. Either way the program
// then stops, no half-written file is left.
func watchInterrupts() (context.Context, func()) {
	ctx, cancel := context.WithCancel(context.Background())
	// Catching SIGPIPE turns a closed pipe into an error, so files get closed too.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		<-signals
		cancel()
		select {
		case <-signals:
		case <-time.After(interruptGrace):
		}
		safefile.AbortAll()
		os.Exit(exitInterrupted)
	}()
	return ctx, func() {
		cancel()
		safefile.AbortAll()
	}
}
