package port

import (
	"errors"

	"golang.org/x/sys/unix"
)

// claim is a descriptor with an advisory lock, as other terminal programs take.
// Unlike the library's exclusive mode, it binds root too.
type claim int

func claimPort(name string) (claim, error) {
	var status unix.Stat_t
	if err := unix.Stat(name, &status); err != nil {
		return 0, err
	} else if status.Mode&unix.S_IFMT != unix.S_IFCHR {
		return 0, unix.ENOTTY
	}
	fd, err := unix.Open(name, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return 0, err
	}
	if _, err = unix.IoctlGetTermios(fd, unix.TCGETS); err == nil {
		exclusive, _ := unix.IoctlGetUint32(fd, unix.TIOCGEXCL) // 0 where the kernel cannot tell
		if exclusive != 0 || errors.Is(unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
			err = unix.EBUSY
		}
	}
	if err != nil {
		unix.Close(fd)
	}
	return claim(fd), err
}

// settle ends exclusive mode on a pseudo-terminal, where it would outlast a
// killed process. The lock remains.
func (c claim) settle() {
	if c.pseudo() {
		_ = unix.IoctlSetInt(int(c), unix.TIOCNXCL, 0)
	}
}

func (c claim) pseudo() bool {
	var system unix.Statfs_t
	return unix.Fstatfs(int(c), &system) == nil && system.Type == unix.DEVPTS_SUPER_MAGIC
}

func (c claim) release() {
	_ = unix.Flock(int(c), unix.LOCK_UN) // a child that is being started may share the descriptor
	unix.Close(int(c))
}
