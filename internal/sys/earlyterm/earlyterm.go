// Package earlyterm stops Bubble Tea from asking the terminal for its
// background colour at start-up, which stalls every command for five seconds
// on a terminal that does not answer.
//
// Bubble Tea asks from its init function, unless TERM is "dumb". Go initialises
// packages that are ready in the order of their paths, and this one, importing
// only os, is ready before those that Bubble Tea waits for. It must stay so.
package earlyterm

import "os"

var term, wasSet = os.LookupEnv("TERM")

func init() { _ = os.Setenv("TERM", "dumb") }

// Restore puts TERM back. Call it first thing in main.
func Restore() {
	if wasSet {
		_ = os.Setenv("TERM", term)
	} else {
		_ = os.Unsetenv("TERM")
	}
}
