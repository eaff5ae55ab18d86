package serial

import "time"

// An Arduino starts in its boot loader when its port is opened or it is reset.
// The Mega 2560's stays there until it has heard nothing for five seconds, so a
// host that keeps asking never meets the sketch.
const (
	// askSpell is how long a silent device is spoken to; other loaders leave within it.
	askSpell = 2100 * time.Millisecond
	// quietSpell is how long it is then left alone.
	quietSpell = 5400 * time.Millisecond
	// loaderPatience leaves time to ask again after both.
	loaderPatience = 9 * time.Second
	// dismissalInterval is the silence after which a loader is asked to leave.
	dismissalInterval = 450 * time.Millisecond
)

// The command CMD_LEAVE_PROGMODE_ISP of Atmel's STK500 version 2 protocol, on
// which that loader starts the sketch at once, and its answer. To a device on
// the link the command is noise between packets.
const (
	dismissal       = "\x1B\x01\x00\x01\x0E\x11\x04"
	dismissalAnswer = "\x1B\x01\x00\x02\x0E\x11\x00\x07"
)

// greeter decides how a device that does not answer is spoken to.
type greeter struct {
	neverQuiet bool      // the user will not wait for as long as that takes
	unanswered time.Time // when the first packet since the device's last byte went; zero if none has
	dismissed  time.Time // when a loader was last asked to leave
	awaited    string    // what is still to come of its answer
	waitedOut  bool      // a silence has lasted until a quiet spell
}

// firstPatience is how long a device gets to be understood at the start. The
// console, which waits on, says sooner what may be wrong.
func (e *engine) firstPatience() time.Duration {
	if s, ok := e.handler.(*session); ok && s.greeter.waitedOut && !e.options.Persist {
		return loaderPatience
	}
	return startPatience
}

// quiet reports whether nothing may be sent.
func (g *greeter) quiet(now time.Time) bool {
	return !g.neverQuiet && !g.unanswered.IsZero() && now.Sub(g.unanswered)%(askSpell+quietSpell) >= askSpell
}

// beforePacket notes that a packet is going out, and returns what to send ahead of it.
func (g *greeter) beforePacket(now time.Time) []byte {
	if g.unanswered.IsZero() {
		g.unanswered = now
	}
	if min(now.Sub(g.unanswered), now.Sub(g.dismissed)) < dismissalInterval {
		return nil
	}
	g.dismissed, g.awaited = now, dismissalAnswer
	return []byte(dismissal)
}

// hear notes some bytes, and returns them without any part of a loader's answer.
func (g *greeter) hear(data []byte) (rest []byte, loaderLeft bool) {
	g.unanswered = time.Time{}
	n := min(len(data), len(g.awaited))
	if n == 0 || string(data[:n]) != g.awaited[:n] {
		g.awaited = ""
		return data, false
	}
	g.awaited = g.awaited[n:]
	return data[n:], g.awaited == ""
}
