package safefile

import (
	"io"
	"os"
)

// A session log begins with logMagic and a version, and then a record, which begins with logMarker.
const (
	logMagic    = "LAB7720LOG"
	logMarker   = "\xB7L7R"
	firstRecord = 16
)

// holdsLog reports whether an ordinary file is a session log, even one whose start
// is damaged. A log cannot be made again, so no output replaces one.
func holdsLog(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, firstRecord+len(logMarker))
	_, _ = io.ReadFull(file, start) // what a short file leaves is zeros
	return string(start[:len(logMagic)]) == logMagic || string(start[firstRecord:]) == logMarker
}
