package serial

import (
	"bytes"
	"context"
	"io"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"lab7720/hw/serial/device"
)

// megaLoader returns when a Mega 2560's boot loader would start the sketch.
func megaLoader(cable net.Conn, dismissible bool) {
	defer cable.SetReadDeadline(time.Time{})
	buffer := make([]byte, readSize)
	for patience := 830 * time.Millisecond; ; patience = 5 * time.Second {
		cable.SetReadDeadline(time.Now().Add(patience))
		n, err := cable.Read(buffer)
		if err != nil {
			return
		}
		if dismissible && bytes.Contains(buffer[:n], []byte(dismissal)) {
			io.WriteString(cable, dismissalAnswer[:3])
			io.WriteString(cable, dismissalAnswer[3:])
			return
		}
	}
}

func deafFor(span time.Duration) func(net.Conn) {
	return func(cable net.Conn) {
		cable.SetReadDeadline(time.Now().Add(span))
		io.Copy(io.Discard, cable)
		cable.SetReadDeadline(time.Time{})
	}
}

func TestABoardAttachesThroughItsBootLoaderAndAgainAfterAReset(t *testing.T) {
	for name, c := range map[string]struct {
		boot   func(net.Conn)
		wait   time.Duration
		within time.Duration
	}{
		"no loader": {func(net.Conn) {}, 0, 100 * time.Millisecond},
		"Uno":       {deafFor(1400 * time.Millisecond), 0, 2200 * time.Millisecond},
		"Mega":      {func(cable net.Conn) { megaLoader(cable, true) }, 0, 1500 * time.Millisecond},
		"a loader that only times out": {func(cable net.Conn) {
			megaLoader(cable, false)
			io.WriteString(cable, "booted\r\n")
		}, 0, 8 * time.Second},
		"that, and a silent sketch":       {func(cable net.Conn) { megaLoader(cable, false) }, 0, 8 * time.Second},
		"a slow start and a short --wait": {deafFor(3 * time.Second), 4 * time.Second, 4 * time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			d, _, cable := attach(t, Options{Audio: &counting{length: 1000}, Patience: c.wait})
			for _, occasion := range []string{"opening", "a reset"} {
				start := time.Now()
				ctx, reset := context.WithCancel(t.Context())
				go func() {
					c.boot(cable)
					device.Serve(ctx, cable, new(echo), device.Options{})
				}()
				if _, err := gather(d, 50); err != nil || time.Since(start) > c.within || d.Status().Damaged > 0 {
					t.Errorf("%s: %v after %s: %v, %+v", name, time.Since(start), occasion, err, d.Status())
				}
				synctest.Wait()
				reset()
				cable.SetReadDeadline(time.Now()) // ends the sketch's read
				synctest.Wait()
				cable.SetReadDeadline(time.Time{})
			}
		})
	}
}

func TestASilentPortIsNamedWithinTenSeconds(t *testing.T) {
	for name, boot := range map[string]func(net.Conn){
		"nothing there":             func(net.Conn) {},
		"a Mega with a mute sketch": func(cable net.Conn) { megaLoader(cable, true) },
	} {
		synctest.Test(t, func(t *testing.T) {
			d, _, cable := attach(t, Options{})
			go func() {
				boot(cable)
				io.Copy(io.Discard, cable)
			}()
			start := time.Now()
			if err := d.Await(t.Context()); err == nil || !strings.Contains(err.Error(), "port: silence") || time.Since(start) > 10*time.Second {
				t.Errorf("%s: %v after %v", name, err, time.Since(start))
			}
		})
	}
}
