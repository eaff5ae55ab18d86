// Package sound records and plays through PulseAudio, or PipeWire's stand-in for
// it. PULSE_SERVER names the server; otherwise it is the user's own.
package sound

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/jfreymuth/pulse/proto"
)

const (
	// serverTimeout is how long a server may take to accept a connection or answer.
	serverTimeout = 1500 * time.Millisecond
	defaultPort   = "4713"
	cookieBytes   = 256
	sampleBytes   = 4
	fullVolume    = 0x10000
)

var errLost = errors.New("lost the sound server")

// connection carries one stream. It uses the library's protocol layer, because
// the layer above it cannot report a lost server without a data race.
type connection struct {
	client proto.Client
	socket net.Conn

	once  sync.Once
	ended chan struct{}
	cause error // set before ended is closed
}

func newConnection() *connection { return &connection{ended: make(chan struct{})} }

// open signs in. handle gets the server's messages and must not block.
func (c *connection) open(handle func(message any)) (err error) {
	c.socket, err = dial()
	if err != nil {
		return err
	}
	c.client.Callback = func(message any) {
		switch message.(type) {
		case *proto.RecordStreamKilled, *proto.PlaybackStreamKilled:
			c.end(errors.New("the sound server ended the stream; was the device unplugged?"))
		default:
			handle(message)
		}
	}
	c.client.SetTimeout(serverTimeout)
	c.client.Open(watched{c})
	var authReply proto.AuthReply
	if err := c.request(&proto.Auth{Version: c.client.Version(), Cookie: cookie()}, &authReply); err != nil {
		return err
	}
	c.client.SetVersion(authReply.Version)
	name := proto.PropList{"application.name": proto.PropListString("lab7720")}
	return c.request(&proto.SetClientName{Props: name}, &proto.SetClientNameReply{})
}

// request ends the connection if it fails.
func (c *connection) request(request proto.RequestArgs, reply proto.Reply) error {
	err := c.client.Request(request, reply)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, context.DeadlineExceeded):
		c.end(errors.New("the sound server does not answer"))
	case errors.Is(err, proto.ErrNoSuchEntity):
		c.end(errors.New("the sound server has no such device"))
	default:
		c.end(fmt.Errorf("the sound server refused: %w", err))
	}
	return c.cause
}

// end hangs up. The first cause is the one that is kept.
func (c *connection) end(cause error) {
	c.once.Do(func() {
		c.cause = cause
		close(c.ended)
		_ = c.socket.Close()
	})
}

// err returns why the connection ended, or nil while it lasts.
func (c *connection) err() error {
	select {
	case <-c.ended:
		return c.cause
	default:
		return nil
	}
}

// watched notices every failure of the socket; the library reports only a clean end.
type watched struct{ *connection }

func (w watched) Read(p []byte) (int, error)  { return w.check(w.socket.Read(p)) }
func (w watched) Write(p []byte) (int, error) { return w.check(w.socket.Write(p)) }

func (w watched) check(n int, err error) (int, error) {
	if err != nil {
		w.end(errLost)
	}
	return n, err
}

type address struct{ network, place string }

func dial() (net.Conn, error) {
	servers := parseServers(os.Getenv("PULSE_SERVER"))
	if len(servers) == 0 && runtime.GOOS != "linux" {
		return nil, errors.New("there is no sound server (PulseAudio or PipeWire) on this system")
	}
	if len(servers) == 0 {
		servers = localServers()
	}
	dialer := net.Dialer{Deadline: time.Now().Add(serverTimeout)}
	for _, server := range servers {
		socket, err := dialer.Dial(server.network, server.place)
		if err == nil {
			return socket, nil
		}
	}
	return nil, fmt.Errorf("no sound server (PulseAudio or PipeWire) is running at %q", servers[0].place)
}

// localServers are the user's server and the system-wide one.
func localServers() []address {
	dir := os.Getenv("XDG_RUNTIME_DIR")
	if dir == "" {
		dir = fmt.Sprintf("/run/user/%d", os.Getuid())
	}
	return []address{{"unix", filepath.Join(dir, "pulse", "native")}, {"unix", "/run/pulse/native"}}
}

// parseServers reads a list in PulseAudio's notation: /path, unix:/path or
// [tcp:]host[:port], each perhaps after a {machine}.
func parseServers(list string) (servers []address) {
	for entry := range strings.FieldsSeq(list) {
		if _, rest, closed := strings.Cut(entry, "}"); closed && entry[0] == '{' {
			entry = rest
		}
		server := address{"tcp", entry}
		switch network, place, _ := strings.Cut(entry, ":"); {
		case strings.HasPrefix(entry, "/"):
			server.network = "unix"
		case network == "unix", network == "tcp", network == "tcp4", network == "tcp6":
			server = address{network, place}
		}
		if server.place == "" {
			continue
		}
		if _, _, err := net.SplitHostPort(server.place); err != nil && server.network != "unix" {
			server.place = net.JoinHostPort(strings.Trim(server.place, "[]"), defaultPort)
		}
		servers = append(servers, server)
	}
	return servers
}

// cookie returns PulseAudio's pass, or a blank one, which PipeWire and open servers accept.
func cookie() []byte {
	path := os.Getenv("PULSE_COOKIE")
	if dir, err := os.UserHomeDir(); path == "" && err == nil {
		path = filepath.Join(dir, ".config", "pulse", "cookie")
	}
	if stored, err := os.ReadFile(path); err == nil && len(stored) == cookieBytes {
		return stored
	}
	return make([]byte, cookieBytes)
}

func mono(rate int) proto.SampleSpec {
	return proto.SampleSpec{Format: proto.FormatFloat32LE, Channels: 1, Rate: uint32(rate)}
}

func samplesIn(d time.Duration, rate int) int { return int(d * time.Duration(rate) / time.Second) }

func bytesIn(d time.Duration, rate int) uint32 { return uint32(sampleBytes * samplesIn(d, rate)) }
