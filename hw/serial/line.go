package serial

import (
	"context"
	"io"
	"slices"
	"sync"
	"time"
)

const (
	redialInterval = 100 * time.Millisecond
	readSize       = 4096
	// maxUnsent is how many packets may wait for a device that takes nothing.
	maxUnsent = 4 * maxWindow
	// joinWindow is how soon after opening bytes must come to be the rest of
	// something that began before.
	joinWindow = 30 * time.Millisecond
)

type dialer func() (io.ReadWriteCloser, error)

type earlyKeeper interface{ KeepsEarlyBytes() bool }

// line keeps a port open, and opens it again whenever it is lost.
type line struct {
	arrivals chan arrival
	unsent   chan []byte
	done     chan struct{}
	pseudo   bool // the first port is a pseudo-terminal

	mu     sync.Mutex
	port   io.ReadWriteCloser
	levels map[Wire]bool // that the user has set
}

// arrival is some bytes, or a change of the port's presence.
type arrival struct {
	data        []byte
	at          time.Time
	startMissed bool // the bytes before these were missed
	lost, back  bool
}

func openLine(ctx context.Context, first io.ReadWriteCloser, dial dialer) *line {
	l := &line{arrivals: make(chan arrival, 64), unsent: make(chan []byte, maxUnsent), done: make(chan struct{}), port: first, levels: map[Wire]bool{}}
	keeper, asked := first.(earlyKeeper)
	l.pseudo = asked && keeper.KeepsEarlyBytes()
	go func() {
		defer close(l.done)
		for port := first; port != nil; port = l.redial(ctx, dial) {
			l.adopt(port)
			l.carry(ctx, port)
		}
	}()
	return l
}

// send never waits: a packet that finds no room is lost, and will be sent again.
func (l *line) send(packet []byte) (queued bool) {
	select {
	case l.unsent <- packet:
		return true
	default:
		return false
	}
}

func (l *line) deliver(ctx context.Context, a arrival) {
	select {
	case l.arrivals <- a:
	case <-ctx.Done():
	}
}

// carry moves bytes both ways until the port or ctx ends, and closes the port.
func (l *line) carry(ctx context.Context, port io.ReadWriteCloser) {
	alive, end := context.WithCancel(ctx)
	go func() {
		defer end()
		l.read(alive, port)
	}()
	go func() {
		for {
			select {
			case packet := <-l.unsent:
				_, _ = port.Write(packet) // the reader meets the same fault, once it has had all the bytes
			case <-alive.Done():
				return
			}
		}
	}()
	<-alive.Done()
	_ = port.Close() // nothing that is unsent matters
}

func (l *line) read(ctx context.Context, port io.Reader) {
	keeper, asked := port.(earlyKeeper)
	first, opened := asked && !keeper.KeepsEarlyBytes(), time.Now()
	buffer := make([]byte, readSize)
	for ctx.Err() == nil {
		n, err := port.Read(buffer)
		if n > 0 {
			l.deliver(ctx, arrival{data: slices.Clone(buffer[:n]), at: time.Now(), startMissed: first && time.Since(opened) < joinWindow})
			first = false
		}
		if err != nil {
			l.deliver(ctx, arrival{lost: true})
			return
		}
	}
}

// redial returns nil when ctx ends first.
func (l *line) redial(ctx context.Context, dial dialer) io.ReadWriteCloser {
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(redialInterval):
		}
		for len(l.unsent) > 0 {
			select {
			case <-l.unsent:
			default:
			}
		}
		if port, err := dial(); err == nil {
			l.deliver(ctx, arrival{back: true})
			return port
		}
	}
}
