// Package port opens and lists serial ports. It wraps go.bug.st/serial so that
// closing is always safe and quick, and says in plain words why a port will not open.
package port

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"time"

	"go.bug.st/serial"
)

const (
	// DefaultBaud is the rate of a line whose settings give none.
	DefaultBaud      = 115200
	minBaud, maxBaud = 50, 20_000_000
)

// Settings describes a line. The zero value is 115200 baud, 8N1.
type Settings struct {
	Baud     int
	DataBits int    // 5 to 8
	Parity   string // none, odd, even, mark or space
	StopBits string // 1, 1.5 or 2
	DTR, RTS *bool  // nil leaves the signal to the system, which raises it
}

var (
	parities = map[string]serial.Parity{
		"none": serial.NoParity, "odd": serial.OddParity, "even": serial.EvenParity, "mark": serial.MarkParity, "space": serial.SpaceParity,
		"n": serial.NoParity, "o": serial.OddParity, "e": serial.EvenParity, "m": serial.MarkParity, "s": serial.SpaceParity,
	}
	stopBits = map[string]serial.StopBits{"1": serial.OneStopBit, "1.5": serial.OnePointFiveStopBits, "2": serial.TwoStopBits}
)

func (s Settings) filled() Settings {
	s.Baud, s.DataBits = cmp.Or(s.Baud, DefaultBaud), cmp.Or(s.DataBits, 8)
	s.Parity, s.StopBits = strings.ToLower(cmp.Or(s.Parity, "none")), cmp.Or(s.StopBits, "1")
	return s
}

// mode returns the settings as the library takes them on some system.
func (s Settings) mode(system string) (*serial.Mode, error) {
	s = s.filled()
	parity, knownParity := parities[s.Parity]
	stop, knownStop := stopBits[s.StopBits]
	switch {
	case s.Baud < minBaud || s.Baud > maxBaud:
		return nil, fmt.Errorf("the baud rate must be from %d to %d, not %d", minBaud, maxBaud, s.Baud)
	case s.DataBits < 5 || s.DataBits > 8:
		return nil, fmt.Errorf("there must be 5 to 8 data bits, not %d", s.DataBits)
	case !knownParity:
		return nil, fmt.Errorf("the parity must be none, odd, even, mark or space, not %q", s.Parity)
	case !knownStop:
		return nil, fmt.Errorf("there must be 1, 1.5 or 2 stop bits, not %q", s.StopBits)
	case stop == serial.OnePointFiveStopBits && system != "windows":
		return nil, errors.New("only Windows can set 1.5 stop bits; give --stop-bits 2, which a device that wants 1.5 accepts, and which a UART sends as 1.5 with 5 data bits")
	}
	mode := &serial.Mode{BaudRate: s.Baud, DataBits: s.DataBits, Parity: parity, StopBits: stop}
	// Windows can open a port without raising a signal. Unix cannot, and there the
	// library's attempt would fail on a pseudo-terminal.
	if system == "windows" && (s.DTR != nil || s.RTS != nil) {
		mode.InitialStatusBits = &serial.ModemOutputBits{DTR: s.DTR == nil || *s.DTR, RTS: s.RTS == nil || *s.RTS}
	}
	return mode, nil
}

// Check reports settings that no port can have.
func (s Settings) Check() error {
	_, err := s.mode(runtime.GOOS)
	return err
}

// String gives the usual short form, such as "115200 8N1".
func (s Settings) String() string {
	s = s.filled()
	return fmt.Sprintf("%d %d%s%s", s.Baud, s.DataBits, strings.ToUpper(s.Parity[:1]), s.StopBits)
}

// Time returns how long some bytes take on the line.
func (s Settings) Time(bytes int) time.Duration {
	s = s.filled()
	bits := 2 + s.DataBits
	if parities[s.Parity] != serial.NoParity {
		bits++
	}
	if s.StopBits != "1" {
		bits++
	}
	return time.Duration(bytes*bits) * time.Second / time.Duration(s.Baud)
}
