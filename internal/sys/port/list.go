package port

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"go.bug.st/serial"
)

// Entry is a port that the system has.
type Entry struct {
	Name        string
	Description string // of the adapter or its driver, if known
	Alias       string // a name that stays the same when it is plugged in again
}

// List finds the ports without opening any, for opening resets some boards.
func List() (entries []Entry, err error) {
	var names []string
	switch runtime.GOOS {
	case "linux":
		return listLinux("/"), nil
	case "windows":
		names, err = serial.GetPortsList() // reads the registry
	default:
		names, err = filepath.Glob("/dev/cu[.a]*")
	}
	for _, name := range names {
		entries = append(entries, Entry{Name: name})
	}
	return entries, err
}

func listLinux(root string) (entries []Entry) {
	aliases := map[string]string{}
	links, _ := filepath.Glob(filepath.Join(root, "dev/serial/by-id/*")) // the pattern is sound
	for _, link := range links {
		if target, err := os.Readlink(link); err == nil {
			aliases[filepath.Base(target)] = "/dev/serial/by-id/" + filepath.Base(link)
		}
	}
	terminals, _ := filepath.Glob(filepath.Join(root, "sys/class/tty/*"))
	for _, terminal := range terminals {
		name := filepath.Base(terminal)
		device, err := filepath.EvalSymlinks(filepath.Join(terminal, "device"))
		const noUART = "0" // the kernel keeps such places for ports that are not fitted
		if err == nil && attribute(terminal, "type") != noUART {
			entries = append(entries, Entry{"/dev/" + name, describe(device), aliases[name]})
		} else if strings.HasPrefix(name, "rfcomm") {
			entries = append(entries, Entry{Name: "/dev/" + name, Description: "Bluetooth"})
		}
	}
	return entries
}

// describe names the USB device above a port, or else its driver.
func describe(device string) string {
	for _, up := range []string{"..", "../.."} {
		usb := filepath.Join(device, up)
		if vendor := attribute(usb, "idVendor"); vendor != "" {
			words := attribute(usb, "manufacturer") + " " + attribute(usb, "product") + " (" + vendor + ":" + attribute(usb, "idProduct") + ")"
			return strings.Join(strings.Fields(words), " ")
		}
	}
	if driver, err := os.Readlink(filepath.Join(device, "driver")); err == nil && filepath.Base(driver) != "port" { // the kernel's own stand-in
		return "driver " + filepath.Base(driver)
	}
	return ""
}

func attribute(dir, name string) string {
	value, _ := os.ReadFile(filepath.Join(dir, name)) // most are optional
	return strings.TrimSpace(string(value))
}
