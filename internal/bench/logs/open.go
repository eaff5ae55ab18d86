package logs

import (
	"sync"

	"lab7720/hw"
	"lab7720/sessions"
)

// EventStop marks a log whose run ended before its audio did.
const EventStop hw.EventKind = "stop"

// open holds the logs that are being written.
var open sync.Map

// CloseAll closes every log that is being written, for a program that has to end
// while its bench is stuck. Any goroutine may call it.
func CloseAll() {
	for writer := range open.Range {
		_ = writer.(*sessions.Writer).Close() // there is nobody left to tell
	}
}
