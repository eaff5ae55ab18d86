//go:build linux

package arduino

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"lab7720/hw/serial"
	"lab7720/internal/sys/port"
	"lab7720/internal/testkit/testenv"
)

// arduinoCore is where Debian's arduino-core-avr puts it.
const arduinoCore = "/usr/share/arduino/hardware/arduino/avr"

type board struct{ mcu, variant, loader string }

var (
	// The Uno's Optiboot keeps resetting under simavr, so it is left out.
	uno  = board{"atmega328p", "standard", ""}
	mega = board{"atmega2560", "mega", "bootloaders/stk500v2/stk500boot_v2_mega2560.hex"}
)

// writeLibrary writes out the library that the program carries.
func writeLibrary(t *testing.T) (dir string) {
	dir = t.TempDir()
	if err := os.CopyFS(dir, serial.Library()); err != nil {
		t.Fatal(err)
	}
	return dir
}

func sketch(library, name string) string {
	return filepath.Join(library, "examples", name, name+".ino")
}

func sources(library string) []string {
	paths, _ := filepath.Glob(filepath.Join(library, "*.c"))
	return paths
}

func compile(t *testing.T, compiler string, args ...[]string) (program string) {
	t.Helper()
	program = filepath.Join(t.TempDir(), "program")
	cmd := exec.CommandContext(testenv.Context(t), testenv.Program(t, compiler), append(slices.Concat(args...), "-o", program)...)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, output)
	}
	return program
}

// buildNative builds a program that stops at any undefined behaviour.
func buildNative(t *testing.T, library string, args ...string) (program string) {
	t.Helper()
	return compile(t, "gcc", []string{"-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror",
		"-fsanitize=undefined,bounds-strict", "-fno-sanitize-recover=all", "-I", library}, args, sources(library))
}

func buildNativeSift(t *testing.T, library string, flags ...string) (program string) {
	t.Helper()
	return buildNative(t, library, append(flags, `-DSKETCH="`+sketch(library, "Sift")+`"`, "testdata/native.c")...)
}

// simulate builds an example as the Arduino IDE does, and plugs in a board that runs it.
func (b board) simulate(t *testing.T, example string, flags ...string) (port string, simulator *os.Process) {
	t.Helper()
	for _, needed := range []string{arduinoCore, "/usr/include/simavr", "/usr/include/libelf.h"} {
		if _, err := os.Stat(needed); err != nil {
			testenv.Missing(t, needed)
		}
	}
	library, core := writeLibrary(t), filepath.Join(arduinoCore, "cores", "arduino")
	files := sources(library)
	for _, name := range []string{"main.cpp", "HardwareSerial.cpp", "HardwareSerial0.cpp", "Print.cpp", "abi.cpp", "wiring.c", "hooks.c"} {
		files = append(files, filepath.Join(core, name))
	}
	wrapper := filepath.Join(t.TempDir(), "sketch.cpp")
	if err := os.WriteFile(wrapper, []byte("#include <Arduino.h>\n#include \""+sketch(library, example)+"\"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	args := []string{b.mcu, compile(t, "avr-gcc", flags, files, []string{wrapper, "-mmcu=" + b.mcu, "-DF_CPU=16000000L", "-Os", "-flto",
		"-std=gnu11", "-std=gnu++11", "-fno-exceptions", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections",
		"-I", library, "-I", core, "-I", filepath.Join(arduinoCore, "variants", b.variant)})}
	if b.loader != "" {
		args = append(args, filepath.Join(arduinoCore, b.loader))
	}
	return plug(t, compile(t, "gcc", []string{"-O1", "testdata/board.c", "-lsimavr", "-lelf"}), args...)
}

// plug runs a program as the device on a new port. If it stops, the port goes.
func plug(t *testing.T, program string, args ...string) (name string, device *os.Process) {
	t.Helper()
	name = filepath.Join(t.TempDir(), "tty")
	line, err := port.OpenPseudo(name)
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stdout, cmd.Stderr = line, t.Output()
	input, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	go io.Copy(input, line)
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_, _ = cmd.Process.Wait()
		line.Close()
	}()
	t.Cleanup(func() {
		<-ended
		_ = cmd.Wait() // only for the last of its messages
	})
	return name, cmd.Process
}
