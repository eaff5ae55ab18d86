package loader

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/bench/hostdata"
	"lab7720/internal/bench/profile/builtin"
)

// Board names what the 7720 is wired to.
type Board string

// The boards.
const (
	PitchBoard Board = "pitch"
	BareChip   Board = "bare"
)

// ParseBoard takes a board's name in any letter case.
func ParseBoard(name string) (Board, error) {
	board := Board(strings.ToLower(name))
	if board != PitchBoard && board != BareChip {
		return "", fmt.Errorf("no board is called %q; there are %s and %s", name, PitchBoard, BareChip)
	}
	return board, nil
}

// Bare reports whether the bare chip is meant: by name, by a built-in program for
// it, or by a log of it.
func (f Files) Bare() bool {
	if program, named := f.BuiltIn(); named && f.Board == "" {
		return program.Bare
	}
	return f.Board == BareChip || f.Board == "" && f.Logged.Bare != nil
}

// CheckBoard refuses what the chosen board has no use for.
func (f Files) CheckBoard() error {
	switch bare := f.Bare(); {
	case bare && f.Host != "":
		return errors.New("--host-firmware is for the pitch board; the bare chip has no Z-80, and its host sends --host-data")
	case !bare && (f.Rate != 0 || f.HostData != ""):
		return errors.New("--rate and --host-data are for --board bare; the pitch board samples at 8000 Hz, and its Z-80 feeds DR")
	case f.Rate != 0 && (f.Rate < emu7720.MinBareRate || f.Rate > emu7720.MaxBareRate):
		return fmt.Errorf("the bare chip takes %d to %d samples a second, not %d; choose a --rate in that range", emu7720.MinBareRate, emu7720.MaxBareRate, f.Rate)
	}
	return nil
}

// Load reads and, if need be, assembles the files.
func (f Files) Load() (emu7720.Firmware, error) {
	if err := f.CheckBoard(); err != nil {
		return emu7720.Firmware{}, err
	}
	if !f.Bare() {
		return f.loadPrograms()
	}
	firmware, setup := f.Logged, emu7720.Bare{Rate: hw.SampleRate}
	if f.Logged.Bare != nil {
		setup = *f.Logged.Bare
	}
	setup.Rate = cmp.Or(f.Rate, setup.Rate)
	var programErr, dataErr error
	if f.DSP != "" || f.DataROM != "" || len(f.Source.Defines) > 0 {
		firmware, programErr = f.loadPrograms()
	} else if f.Logged.Bare == nil {
		source := builtin.DefaultBare().DSP
		firmware.DSP, programErr = asm.Assemble(asm.DSP, source.Name, source.Text)
	}
	if f.HostData != "" {
		var data hostdata.Data
		data, dataErr = hostdata.Read(f.HostData)
		setup.HostData, setup.HostNumbers = data.Bytes, data.Numbers
	}
	return emu7720.OnBare(firmware.DSP, setup), errors.Join(programErr, dataErr)
}
