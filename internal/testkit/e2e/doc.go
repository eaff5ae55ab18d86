// Package e2e tests the built program as users meet it: through its command
// line, pipes and a real pseudo-terminal.
package e2e
