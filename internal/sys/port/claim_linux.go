package port

import (
	"errors"
	"io"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// claim is a descriptor with an advisory lock, as other terminal programs take.
// Unlike the library's exclusive mode, it binds root too.
type claim struct {
	fd   int
	file *os.File // of fd
}

func claimPort(name string) (claim, error) {
	var status unix.Stat_t
	if err := unix.Stat(name, &status); err != nil {
		return claim{}, err
	} else if status.Mode&unix.S_IFMT != unix.S_IFCHR {
		return claim{}, unix.ENOTTY
	}
	fd, err := unix.Open(name, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return claim{}, err
	}
	_, err = unix.IoctlGetTermios(fd, unix.TCGETS)
	if err == nil {
		exclusive, _ := unix.IoctlGetUint32(fd, unix.TIOCGEXCL) // 0 where the kernel cannot tell
		if exclusive != 0 || errors.Is(unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
			err = unix.EBUSY
		}
	}
	if err != nil {
		unix.Close(fd)
		return claim{}, err
	}
	return claim{fd, os.NewFile(uintptr(fd), name)}, nil
}

// settle ends exclusive mode on a pseudo-terminal, where it would outlast a
// killed process. The lock remains.
func (c claim) settle() {
	if c.pseudo() {
		_ = unix.IoctlSetInt(c.fd, unix.TIOCNXCL, 0)
	}
}

func (c claim) pseudo() bool {
	var system unix.Statfs_t
	return unix.Fstatfs(c.fd, &system) == nil && system.Type == unix.DEVPTS_SUPER_MAGIC
}

// writer replaces the library's, whose blocked write nothing can end.
func (c claim) writer(io.Writer) io.Writer { return c.file }

func (c claim) endWrites() { _ = c.file.SetWriteDeadline(time.Now()) }

func (c claim) release() {
	_ = unix.Flock(c.fd, unix.LOCK_UN) // a child that is being started may share the descriptor
	c.file.Close()
}
