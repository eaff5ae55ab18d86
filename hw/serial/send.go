package serial

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"lab7720/hw"
)

const (
	// maxSent is the most that can be sent at once, in bytes.
	maxSent = 1 << 16
	// bootTime is how long a board that was reset by the opening may stay in its boot loader.
	bootTime = 2500 * time.Millisecond
)

// Wire is one of the line's control signals.
type Wire string

// The wires.
const (
	DTR Wire = "DTR"
	RTS Wire = "RTS"
)

// wired is a port with control signals.
type wired interface {
	SetDTR(on bool) error
	SetRTS(on bool) error
}

// request runs some work on the engine's goroutine, without waiting for it.
func (d *Device) request(work func(*engine)) error {
	switch d.Status().State {
	case Ended, Failed:
		return errors.New("the run has ended, and the port is closed")
	case Unplugged:
		return errors.New("the device is unplugged")
	}
	select {
	case d.requests <- work:
		return nil
	default:
		return errors.New("the port is not keeping up; try again")
	}
}

// Send sends bytes to the device as they are. An [hw.EventSent] tells of it.
func (d *Device) Send(data string) error {
	if len(data) > maxSent {
		return fmt.Errorf("at most %d bytes can be sent at once", maxSent)
	}
	return d.request(func(e *engine) { e.sendTyped(data) })
}

// SetWire raises or lowers a control signal, which stays so if the device is
// plugged in again. An [hw.EventSent] tells of it.
func (d *Device) SetWire(wire Wire, on bool) error {
	return d.request(func(e *engine) {
		if err := e.line.setWire(wire, on); err != nil {
			e.notify(fmt.Sprintf("%s cannot be set: %v", wire, err))
			return
		}
		level := &e.draft.Settings.DTR
		if wire == RTS {
			level = &e.draft.Settings.RTS
		}
		*level = &on
		if on {
			e.noteSent(string(wire) + " on")
		} else {
			e.noteSent(string(wire) + " off")
		}
	})
}

// SetField takes the pitch of a Text device from another field.
func (d *Device) SetField(field string) error {
	if d.options.Protocol != Text {
		return errors.New("only a text device has fields")
	}
	return d.request(func(e *engine) { e.handler.(*textReader).choosePitch(field) })
}

func (e *engine) sendTyped(data string) {
	if !e.line.send([]byte(data)) {
		e.notify("the device takes no more bytes, so nothing was sent")
		return
	}
	e.draft.Sent.Bytes += int64(len(data))
	text := strconv.Quote(data)
	if !utf8.ValidString(data) || strings.ContainsFunc(data, func(r rune) bool { return r < ' ' && !strings.ContainsRune("\r\n\t", r) }) {
		text = "hex " + strings.ToUpper(hex.EncodeToString([]byte(data)))
	}
	e.log(Outgoing, text, []byte(data))
	e.noteSent(text)
}

func (e *engine) noteSent(text string) {
	e.log(Notice, "→ "+text, nil)
	e.emit(update{event: &hw.Event{Frame: e.frame, Kind: hw.EventSent, Text: text}})
}

// greet sends Options.Send once the device can hear it. Opening a real port resets
// many boards, whose boot loaders would swallow it.
func (e *engine) greet() {
	if e.greeted || e.options.Send == "" {
		return
	}
	if e.line.pseudo || e.draft.Received.Bytes > 0 || e.now.Sub(e.opened) >= bootTime {
		e.greeted, e.since = true, e.now
		e.sendTyped(e.options.Send)
	}
}

// adopt makes a port the present one, with the levels that the user set on the last.
func (l *line) adopt(port io.ReadWriteCloser) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.port = port
	for wire, on := range l.levels {
		_ = setWire(port, wire, on) // the reader meets the same fault
	}
}

func (l *line) setWire(wire Wire, on bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.levels[wire] = on
	return setWire(l.port, wire, on)
}

func setWire(port io.ReadWriteCloser, wire Wire, on bool) error {
	signals, ok := port.(wired)
	switch {
	case !ok:
		return errors.New("the port has no such wire")
	case wire == RTS:
		return signals.SetRTS(on)
	}
	return signals.SetDTR(on)
}
