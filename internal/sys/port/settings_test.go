package port

import (
	"strings"
	"testing"

	"go.bug.st/serial"
)

func TestOnlyWindowsHasOneAndAHalfStopBits(t *testing.T) {
	settings := Settings{StopBits: "1.5"}
	if _, err := settings.mode("linux"); err == nil || !strings.Contains(err.Error(), "--stop-bits 2") {
		t.Errorf("got %v", err)
	}
	if mode, err := settings.mode("windows"); err != nil || mode.StopBits != serial.OnePointFiveStopBits {
		t.Errorf("got %+v, %v", mode, err)
	}
}

func TestWindowsOpensWithTheSignalsAsAsked(t *testing.T) {
	settings := Settings{DTR: new(false)}
	if mode, _ := settings.mode("windows"); *mode.InitialStatusBits != (serial.ModemOutputBits{RTS: true}) {
		t.Errorf("got %+v", mode.InitialStatusBits)
	}
	if mode, _ := settings.mode("linux"); mode.InitialStatusBits != nil {
		t.Error("a pseudo-terminal would refuse to open")
	}
}
