//go:build linux

package port

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func TestPortsAreListedFromSysfsAlone(t *testing.T) {
	root := t.TempDir()
	for path, content := range map[string]string{
		"sys/usb/idVendor": "2341", "sys/usb/idProduct": "0043", "sys/usb/product": "Uno", "sys/usb/if0/uevent": "",
		"sys/class/tty/ttyACM0/device": "->../../../usb/if0", "dev/serial/by-id/usb-Uno": "->../../ttyACM0",
		"sys/class/tty/ttyS3/device": "->../../../usb", "sys/class/tty/ttyS3/type": "0\n", "sys/class/tty/tty1/dev": "4:1",
	} {
		path = filepath.Join(root, path)
		err := os.MkdirAll(filepath.Dir(path), 0o777)
		if target, linked := strings.CutPrefix(content, "->"); err == nil && linked {
			err = os.Symlink(target, path)
		} else if err == nil {
			err = os.WriteFile(path, []byte(content), 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if got, want := listLinux(root), []Entry{{"/dev/ttyACM0", "Uno (2341:0043)", "/dev/serial/by-id/usb-Uno"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNoPermissionNamesTheGroup(t *testing.T) {
	if err := explain("tty", Settings{}, fs.ErrPermission); !strings.Contains(err.Error(), "dialout") {
		t.Error(err)
	}
}

func TestCloseEndsAWriteThatTheDeviceNeverTakes(t *testing.T) {
	link := filepath.Join(t.TempDir(), "tty")
	device, err := OpenPseudo(link)
	if err != nil {
		t.Fatal(err)
	}
	defer device.Close()
	p, err := Open(link, Settings{})
	if err != nil {
		t.Fatal(err)
	}
	written := make(chan error)
	go func() {
		for {
			if _, err := p.Write(make([]byte, 148)); err != nil {
				written <- err
				return
			}
		}
	}()
	if _, err := device.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	p.Close()
	if err := <-written; err != os.ErrClosed {
		t.Error(err)
	}
}

func TestAPseudoTerminalReplacesNoFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes")
	if err := os.WriteFile(path, []byte("precious"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := OpenPseudo(path); err == nil {
		t.Error("the file was replaced")
	}
}

func TestALinkOlderThanItsTerminalIsStale(t *testing.T) {
	link := filepath.Join(t.TempDir(), "tty")
	device, err := OpenPseudo(link)
	if err != nil {
		t.Fatal(err)
	}
	defer device.Close()
	if IsStaleLink(link) {
		t.Error("a new link is stale")
	}
	if err := unix.Lutimes(link, []unix.Timeval{{Sec: 1}, {Sec: 1}}); err != nil || !IsStaleLink(link) {
		t.Error("an old link is not", err)
	}
}
