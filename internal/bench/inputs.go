package bench

import (
	"os"

	"lab7720/internal/bench/input"
)

// TryInputs finds what would stop a bench on a port from opening, short of the port
// itself. A bench that holds the port can then run on.
func (o Options) TryInputs() error {
	if o.Port.Name == "" {
		return nil
	}
	if err := o.checkPort(); err != nil {
		return err
	}
	o.AudioOptions.Warn = nil // Open will
	info, err := os.Stat(o.Audio)
	if readableOnce := err == nil && !info.Mode().IsRegular() && !info.IsDir(); o.Audio == "" || readableOnce {
		return nil
	}
	audio, err := input.Open(o.Input())
	if err != nil {
		return err
	}
	return audio.Close()
}
