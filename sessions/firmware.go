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

	Defines  []string          `json:"defines,omitempty"`
	Includes []storedInclude   `json:"includes,omitempty"`
	Files    map[string][]byte `json:"files,omitempty"` // by path
}

// storedInclude says which file a name meant. Paths start from the main source's folder.
type storedInclude struct {
	From string `json:"from"`
	Name string `json:"name"`
	Path string `json:"path"`
}

type storedFirmware struct {
	DSP  storedProgram `json:"dsp"`
	Host storedProgram `json:"host,omitzero"`
	Bare *emu7720.Bare `json:"bare,omitempty"` // in place of Host
}

func storeProgram(program *asm.Program) (storedProgram, error) {
	format := rom.Image
	if program.CPU == asm.Z80 {
		format = rom.Hex
	}
	image, err := rom.Encode(program, format)
	stored := storedProgram{
		Name: filepath.Base(program.Name), Source: strings.Join(program.Lines, "\n"), ROM: image,
		Defines: program.Defines, Files: map[string][]byte{},
	}
	for _, include := range program.Includes {
		path := pathFrom(program.Name, include.Path)
		stored.Includes = append(stored.Includes, storedInclude{pathFrom(program.Name, include.From), include.Name, path})
		stored.Files[path] = include.Content
	}
	return stored, err
}

// pathFrom keeps the folders above a project out of its log.
func pathFrom(main, path string) string {
	folder, _ := filepath.Abs(filepath.Dir(main))
	absolute, _ := filepath.Abs(path)
	if relative, err := filepath.Rel(folder, absolute); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

// open finds an included file in the log, and never on the disk.
func (s storedProgram) open(from, name string) (string, []byte, error) {
	for _, include := range s.Includes {
		if include.From == from && include.Name == name {
			return include.Path, s.Files[include.Path], nil
		}
	}
	return "", nil, errors.New("the log does not hold it")
}

func encodeFirmware(firmware emu7720.Firmware) ([]byte, error) {
	dsp, dspErr := storeProgram(firmware.DSP)
	stored := storedFirmware{DSP: dsp, Bare: firmware.Bare}
	var hostErr error
	if firmware.Bare == nil {
		stored.Host, hostErr = storeProgram(firmware.Host)
	}
	payload, err := json.Marshal(stored)
	return payload, errors.Join(dspErr, hostErr, err)
}

// load prefers the source, as long as it still assembles to the same ROM.
func (s storedProgram) load(cpu asm.CPU) (*asm.Program, error) {
	image, err := rom.Parse(cpu, s.Name, s.ROM, nil)
	if err != nil || s.Source == "" {
		return image, err
	}
	source, err := asm.Options{Defines: s.Defines, Open: s.open}.Assemble(cpu, s.Name, s.Source)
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
	if stored.Bare != nil {
		return emu7720.OnBare(dsp, *stored.Bare), dspErr
	}
	host, hostErr := stored.Host.load(asm.Z80)
	return emu7720.Firmware{DSP: dsp, Host: host}, errors.Join(dspErr, hostErr)
}
