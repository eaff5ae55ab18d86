package serial

import (
	"slices"
	"sync"
	"time"

	"lab7720/hw"
)

// State says how the connection stands.
type State string

// The states.
const (
	Connecting State = "connecting" // the device has not been understood yet
	Connected  State = "connected"  // a text device's bytes arrive, but no reading yet
	Up         State = "up"
	Silent     State = "silent"
	Unplugged  State = "unplugged"
	Ended      State = "ended"
	Failed     State = "failed"
)

// Status is the state of a connection and its counts so far.
type Status struct {
	Port     string
	Settings Settings
	Protocol Protocol
	State    State
	Problem  string // what is wrong now, in words for the user
	Device   string // the name that it announced
	Mode     string // who supplies the audio, and what else is on offer
	Clock    string // where a text device's times come from
	Halted   bool

	Received, Sent Flow
	RoundTrip      time.Duration // smoothed; 0 if nothing is ever asked

	Frames     int64
	Damaged    int64 // packets or lines that were thrown away
	Retries    int64
	Gaps       int64
	LostFrames int64
	Reconnects int64
}

// Flow counts the bytes that go one way.
type Flow struct {
	Bytes     int64
	PerSecond float64
}

// Traffic is a packet, a line or an event.
type Traffic struct {
	At    time.Duration // since the port was opened
	Kind  TrafficKind
	Text  string // as the device sent it, so it may hold control characters
	Bytes string // the first of them
}

// TrafficKind says what a piece of traffic is.
type TrafficKind uint8

// The kinds of traffic.
const (
	Incoming TrafficKind = iota
	Outgoing
	Damage
	Remark // text that is no result, such as a boot banner
	Notice // from the bench itself
)

const (
	keptTraffic = 1000 // entries, at least
	keptBytes   = 256  // of each
)

// monitor holds what other goroutines may look at.
type monitor struct {
	opened time.Time

	mu               sync.Mutex
	info             hw.Info
	status           Status
	steppable        bool
	traffic, remarks []Traffic // only ever appended to or replaced, so they can be shared
}

// Info implements [hw.Target].
func (m *monitor) Info() hw.Info {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.info
}

// Status returns the connection's state.
func (m *monitor) Status() Status {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.status
}

// Traffic returns the latest traffic, oldest first, and apart from it the remarks
// and notices, which a busy line would soon push out. Neither may be changed.
func (m *monitor) Traffic() (all, remarks []Traffic) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.traffic, m.remarks
}

func (m *monitor) locked(change func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	change()
}

func (m *monitor) log(kind TrafficKind, text string, bytes []byte) {
	entry := Traffic{time.Since(m.opened), kind, text, string(bytes[:min(len(bytes), keptBytes)])}
	m.mu.Lock()
	defer m.mu.Unlock()
	if kind != Notice {
		m.traffic = appendBounded(m.traffic, entry)
	}
	if kind == Remark || kind == Notice {
		m.remarks = appendBounded(m.remarks, entry)
	}
}

func appendBounded(entries []Traffic, entry Traffic) []Traffic {
	if len(entries) >= 2*keptTraffic {
		entries = slices.Grow(slices.Clone(entries[keptTraffic:]), keptTraffic)
	}
	return append(entries, entry)
}
