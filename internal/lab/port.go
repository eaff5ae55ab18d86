package lab

import "errors"

// PortOptions names a serial device and says how to talk to it.
type PortOptions struct {
	Name string // "" for the emulator
}

// attachPort puts a serial device on the bench.
func (b *Bench) attachPort() error { return errors.New("serial ports are not supported yet") }
