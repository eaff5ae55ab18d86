//go:build unix

package port

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// pseudo is the device's end of a pseudo-terminal.
type pseudo struct {
	*os.File
	hostEnd *os.File // kept open, so that hosts can come and go
	link    string
}

// OpenPseudo makes a raw pseudo-terminal, links to it at a path for a host to
// open, and returns the device's end. Closing that removes the link.
func OpenPseudo(link string) (io.ReadWriteCloser, error) {
	if err := clearStaleLink(link); err != nil { // first, for the new terminal may get the old one's name
		return nil, err
	}
	deviceEnd, hostEnd, err := pty.Open()
	if err != nil {
		return nil, fmt.Errorf("making a pseudo-terminal: %w", err)
	}
	defer deviceEnd.Close()
	// A non-blocking copy, so that Close releases a Read or a Write.
	fd, err := unix.FcntlInt(deviceEnd.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, errors.Join(err, hostEnd.Close())
	}
	_, err = term.MakeRaw(int(hostEnd.Fd()))
	err = errors.Join(err, unix.SetNonblock(fd, true))
	p := &pseudo{File: os.NewFile(uintptr(fd), link), hostEnd: hostEnd}
	if err == nil {
		err = os.Symlink(hostEnd.Name(), link)
	}
	if err != nil {
		p.Close()
		if failure, ok := errors.AsType[*os.LinkError](err); ok {
			err = failure.Err
		}
		return nil, fmt.Errorf("%s: cannot link a pseudo-terminal there: %w", link, err)
	}
	p.link = link
	return p, nil
}

// clearStaleLink removes the link that a killed server has left, and nothing else.
func clearStaleLink(link string) error {
	if _, err := os.Lstat(link); err != nil {
		return nil
	} else if IsStaleLink(link) {
		return os.Remove(link)
	}
	return fmt.Errorf("%s is already there, perhaps from another `serve`; remove it or choose another name", link)
}

// IsStaleLink reports whether a path links to a pseudo-terminal that has ended.
// Its name may since have passed to somebody's terminal window.
func IsStaleLink(link string) bool {
	made, err := os.Lstat(link)
	target, _ := os.Readlink(link)
	if err != nil || !strings.HasPrefix(target, "/dev/pts/") && !strings.HasPrefix(target, "/dev/ttys") {
		return false
	}
	var status unix.Stat_t
	err = unix.Stat(target, &status)
	// A terminal younger than the link has only inherited the name.
	return errors.Is(err, fs.ErrNotExist) || err == nil && status.Ctim.Nano() > made.ModTime().UnixNano()
}

func (p *pseudo) Close() error {
	if target, err := os.Readlink(p.link); err == nil && target == p.hostEnd.Name() {
		os.Remove(p.link)
	}
	return errors.Join(p.File.Close(), p.hostEnd.Close())
}
