package port

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"go.bug.st/serial"
)

const (
	readPoll = 200 * time.Millisecond
	// closeTimeout bounds the wait for a driver that will not let go.
	closeTimeout = 500 * time.Millisecond
)

var errBusy = errors.New("the port is busy: another program has it open; close any serial monitor or other lab7720 that uses it")

// Port is an open serial port. One goroutine may read while another writes and
// any closes.
type Port struct {
	device              serial.Port
	claim               claim
	pseudo              bool
	closed              atomic.Bool
	writing, signalling sync.Mutex
}

// Open opens a port. Its errors name the port and what to do.
func Open(name string, settings Settings) (*Port, error) {
	mode, err := settings.mode(runtime.GOOS)
	if err != nil {
		return nil, err
	}
	p := new(Port)
	p.claim, err = claimPort(name)
	if err != nil {
		return nil, explain(name, settings, err)
	}
	p.device, err = serial.Open(name, mode)
	if err != nil {
		p.claim.release()
		return nil, explain(name, settings, err)
	}
	p.claim.settle()
	p.pseudo = p.claim.pseudo()
	err = errors.Join(p.device.SetReadTimeout(readPoll), setSignal(p.device.SetDTR, settings.DTR), setSignal(p.device.SetRTS, settings.RTS))
	if err != nil {
		p.Close()
		return nil, fmt.Errorf("%s: setting DTR and RTS: %w", name, err)
	}
	return p, nil
}

// SetDTR raises or lowers DTR. On a pseudo-terminal it does nothing.
func (p *Port) SetDTR(on bool) error { return p.whileOpen(p.device.SetDTR, on) }

// SetRTS does the same for RTS.
func (p *Port) SetRTS(on bool) error { return p.whileOpen(p.device.SetRTS, on) }

// whileOpen keeps a signal from reaching the descriptor's next owner.
func (p *Port) whileOpen(set func(bool) error, on bool) error {
	p.signalling.Lock()
	defer p.signalling.Unlock()
	if p.closed.Load() {
		return os.ErrClosed
	}
	return setSignal(set, &on)
}

func setSignal(set func(bool) error, level *bool) error {
	if level == nil {
		return nil
	}
	if err := set(*level); !errors.Is(err, syscall.ENOTTY) { // a pseudo-terminal has no such wire
		return err
	}
	return nil
}

func explain(name string, settings Settings, err error) error {
	refusal, fromLibrary := errors.AsType[*serial.PortError](err)
	is := func(code serial.PortErrorCode) bool { return fromLibrary && refusal.Code() == code }
	switch {
	case errors.Is(err, fs.ErrNotExist), is(serial.PortNotFound):
		err = errors.New("no such port; is the device plugged in? `lab7720 ports` lists those there are")
	case errors.Is(err, fs.ErrPermission), is(serial.PermissionDenied):
		err = errors.New("permission denied; on Linux, join the dialout group (`sudo usermod -aG dialout $USER`; uucp on Arch) and log in again")
	case errors.Is(err, syscall.EBUSY), is(serial.PortBusy):
		err = errBusy
	case errors.Is(err, syscall.ENOTTY), errors.Is(err, syscall.EISDIR):
		err = errors.New("not a serial port; `lab7720 ports` lists those there are")
	case fromLibrary:
		err = fmt.Errorf("not a serial port that takes %v: %w", settings, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// KeepsEarlyBytes reports whether what was sent before the port was opened can
// still be read, as on a pseudo-terminal.
func (p *Port) KeepsEarlyBytes() bool { return p.pseudo }

// Read waits for at least one byte. It gives io.EOF once the device has gone.
func (p *Port) Read(buffer []byte) (int, error) {
	for len(buffer) > 0 {
		if p.closed.Load() {
			return 0, os.ErrClosed
		}
		n, err := p.device.Read(buffer)
		if n > 0 {
			return n, nil
		} else if err != nil && !p.closed.Load() {
			return 0, io.EOF
		}
	}
	return 0, nil
}

// Write blocks for as long as the device takes nothing.
func (p *Port) Write(data []byte) (written int, err error) {
	p.writing.Lock()
	defer p.writing.Unlock()
	for written < len(data) {
		if p.closed.Load() {
			return written, os.ErrClosed
		}
		n, err := p.claim.writer(p.device).Write(data[written:])
		written += n
		if err != nil && !errors.Is(err, syscall.EINTR) && !p.closed.Load() {
			return written, err
		}
	}
	return written, nil
}

// Close drops what is unsent and returns soon, even if the device is stuck. The
// descriptor is given up only when no write can reach its next owner.
func (p *Port) Close() error {
	if p.closed.Swap(true) {
		return nil
	}
	p.claim.endWrites()
	done := make(chan struct{})
	go func() {
		defer close(done)
		for !p.writing.TryLock() {
			_ = p.device.ResetOutputBuffer() // may make room for a blocked write
			time.Sleep(readPoll / 10)
		}
		defer p.writing.Unlock()
		p.signalling.Lock()
		defer p.signalling.Unlock()
		_ = p.device.ResetOutputBuffer() // or closing would wait for it to drain
		_ = p.device.Close()             // fails if unplugged, and nothing is lost
		p.claim.release()
	}()
	select {
	case <-done:
	case <-time.After(closeTimeout):
	}
	return nil
}
