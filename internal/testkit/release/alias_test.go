package release

import (
	"time"

	"lab7720/hw/serial"
)

// apidiff knows a type of another package only by its name, so it cannot see a
// change to the internal type behind serial.Settings. This stops compiling instead.
var (
	_ = serial.Settings{Baud: int(0), DataBits: int(0), Parity: string(""), StopBits: string(""), DTR: new(bool), RTS: new(bool)}
	_ map[serial.Settings]bool
	_ interface {
		Check() error
		String() string
		Time(bytes int) time.Duration
	} = serial.Settings{}
)
