package rom

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"lab7720/hw/emu7720/asm"
)

// Format is a kind of ROM file.
type Format string

// The formats. The Z-80 has only Hex and Raw.
const (
	Image Format = "image" // both 7720 ROMs, symbols and markers, with a checksum
	Hex   Format = "hex"   // Intel HEX of Raw
	Raw   Format = "raw"   // plain bytes; for the 7720 in the layout of the AS assembler
	Dump  Format = "77p20" // as read from a 77P20 EPROM part
)

// ParseFormat reads a format's name.
func ParseFormat(name string) (Format, error) {
	switch format := Format(strings.ToLower(name)); format {
	case Image, Hex, Raw, Dump:
		return format, nil
	}
	return "", fmt.Errorf("unknown ROM format %q: use image, hex, raw or 77p20", name)
}

// FormatFor returns the format that a file's name suggests.
func FormatFor(cpu asm.CPU, path string) Format {
	switch ext := extension(path); {
	case ext == ".hex" || ext == ".ihx":
		return Hex
	case ext == ".bin" || cpu == asm.Z80:
		return Raw
	}
	return Image
}

// Encode returns the whole program as one file.
func Encode(p *asm.Program, format Format) ([]byte, error) {
	if p.CPU == asm.Z80 {
		if format != Hex && format != Raw {
			return nil, fmt.Errorf("Z-80 code is saved as hex or raw, not as %s", format)
		}
		return wrap(format, bytes.Clone(p.Z80)), nil
	}
	if format == Image {
		return encodeImage(p)
	}
	program, data, err := encodeBare(p, format)
	if err != nil {
		return nil, err
	}
	return wrap(format, append(program, data...)), nil
}

// EncodeSplit returns a 7720's program ROM and data ROM as a file each.
func EncodeSplit(p *asm.Program, format Format) (program, data []byte, err error) {
	if p.CPU == asm.Z80 {
		return nil, nil, errors.New("the Z-80 has no separate data ROM")
	}
	program, data, err = encodeBare(p, format)
	if err != nil {
		return nil, nil, err
	}
	return wrap(format, program), wrap(format, data), nil
}

func encodeBare(p *asm.Program, format Format) (program, data []byte, err error) {
	switch format {
	case Hex, Raw:
		program, data = rawLayout.encode(&p.DSP)
	case Dump:
		program, data = dumpLayout.encode(&p.DSP)
	default:
		err = fmt.Errorf("format %s has no separate data ROM file: use hex, raw or 77p20", format)
	}
	return program, data, err
}

func wrap(format Format, content []byte) []byte {
	if format == Hex {
		return encodeHex(content)
	}
	return content
}
