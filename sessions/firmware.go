package sessions

import (
	"bytes"
	"encoding/json"
	"errors"
	"path/filepath"
	"strings"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/rom"
)

// storedProgram has both the ROM, which is what ran, and the source for people.
type storedProgram struct {
	Name   string `json:"name"`
	Source string `json:"source,omitempty"`
	ROM    []byte `json:"rom"`
}

type storedFirmware struct {
	DSP  storedProgram `json:"dsp"`
	Host storedProgram `json:"host"`
}

func storeProgram(program *asm.Program) (storedProgram, error) {
	format := rom.Image
	if program.CPU == asm.Z80 {
		format = rom.Hex
	}
	image, err := rom.Encode(program, format)
	return storedProgram{filepath.Base(program.Name), strings.Join(program.Lines, "\n"), image}, err
}

func encodeFirmware(firmware emu7720.Firmware) ([]byte, error) {
	dsp, dspErr := storeProgram(firmware.DSP)
	host, hostErr := storeProgram(firmware.Host)
	payload, err := json.Marshal(storedFirmware{dsp, host})
	return payload, errors.Join(dspErr, hostErr, err)
}

// load prefers the source, as long as it still assembles to the same ROM.
func (s storedProgram) load(cpu asm.CPU) (*asm.Program, error) {
	image, err := rom.Parse(cpu, s.Name, s.ROM, nil)
	if err != nil || s.Source == "" {
		return image, err
	}
	source, err := asm.Assemble(cpu, s.Name, s.Source)
	if err != nil || source.DSP.Program != image.DSP.Program || !bytes.Equal(source.Z80, image.Z80) {
		return image, nil
	}
	source.DSP.Data = image.DSP.Data // it may have come from a file of its own
	return source, nil
}

func parseFirmware(payload []byte) (emu7720.Firmware, error) {
	var stored storedFirmware
	if err := json.Unmarshal(payload, &stored); err != nil {
		return emu7720.Firmware{}, err
	}
	dsp, dspErr := stored.DSP.load(asm.DSP)
	host, hostErr := stored.Host.load(asm.Z80)
	return emu7720.Firmware{DSP: dsp, Host: host}, errors.Join(dspErr, hostErr)
}
