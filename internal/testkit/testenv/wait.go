package testenv

import (
	"context"
	"testing"
	"time"
)

// timeToReport is kept back from go test's -timeout, so that a wait which runs
// out can say what it waited for and end the programs that it started.
const timeToReport = 5 * time.Second

// Context ends with the test, or just before go test's -timeout. It is the only
// bound that a wait may have: any fixed one fails on a machine that is busy enough.
func Context(t testing.TB) context.Context {
	test, ok := t.(*testing.T)
	if !ok {
		return t.Context()
	}
	deadline, ok := test.Deadline()
	if !ok {
		return t.Context()
	}
	ctx, cancel := context.WithDeadline(t.Context(), deadline.Add(-timeToReport))
	t.Cleanup(cancel)
	return ctx
}

// Eventually polls until the condition holds. It returns false if Context ends first.
func Eventually(t testing.TB, condition func() bool) bool {
	ctx := Context(t)
	for !condition() {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(10 * time.Millisecond):
		}
	}
	return true
}
