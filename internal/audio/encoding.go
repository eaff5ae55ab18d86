package audio

import (
	"encoding/binary"
	"fmt"
	"math"

	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/dsp/vec"
)

var (
	little binary.ByteOrder = binary.LittleEndian
	big    binary.ByteOrder = binary.BigEndian
)

// encoding is a way of storing one sample in a fixed number of bytes.
type encoding struct {
	name      string
	width     int  // bytes
	unbounded bool // it can hold NaN and values beyond full scale
	convert   func(dst []float32, src []byte)
}

var (
	unsigned8 = tabulated("8-bit", func(code byte) int16 { return (int16(code) - 128) << 8 })
	muLaw     = tabulated("mu-law", mulaw.Decode)
	aLaw      = tabulated("A-law", decodeALaw)
)

func tabulated(name string, decode func(byte) int16) encoding {
	var table [256]float32
	for code := range table {
		table[code] = float32(decode(byte(code))) / (1 << 15)
	}
	return encoding{name: name, width: 1, convert: func(dst []float32, src []byte) {
		for i, code := range src[:len(dst)] {
			dst[i] = table[code]
		}
	}}
}

// decodeALaw expands a code of ITU-T G.711.
func decodeALaw(code byte) int16 {
	code ^= 0x55
	magnitude := int16(code&0x0F)<<4 + 8
	if segment := code >> 4 & 7; segment > 0 {
		magnitude = (magnitude + 0x100) << (segment - 1)
	}
	if code&0x80 == 0 {
		return -magnitude
	}
	return magnitude
}

// integer is two's complement in 1 to 8 bytes. Samples of fewer bits are stored
// at the top, so they need no case of their own.
func integer(width int, order binary.ByteOrder) encoding {
	e := encoding{name: fmt.Sprintf("%d-bit", 8*width), width: width}
	if width == 2 && order == little {
		e.convert = vec.FromInt16
		return e
	}
	e.convert = func(dst []float32, src []byte) {
		const spare = 8
		most := max(0, len(dst)-spare)
		fromIntegers(dst[:most], src, width, order == big)
		var last [8*spare + spare]byte
		copy(last[:], src[most*width:])
		fromIntegers(dst[most:], last[:], width, order == big)
	}
	return e
}

// fromIntegers loads eight bytes for each sample and keeps the sample's own, so
// src needs spare bytes at its end.
func fromIntegers(dst []float32, src []byte, width int, bigEndian bool) {
	const scale = 1.0 / (1 << 63)
	unused := uint(64-8*width) & 63
	if bigEndian {
		for i := range dst {
			dst[i] = float32(int64(binary.BigEndian.Uint64(src[i*width:])>>unused<<unused)) * scale
		}
		return
	}
	for i := range dst {
		dst[i] = float32(int64(binary.LittleEndian.Uint64(src[i*width:])<<unused)) * scale
	}
}

// float is IEEE 754 in 4 or 8 bytes.
func float(width int, order binary.ByteOrder) encoding {
	e := encoding{name: fmt.Sprintf("%d-bit float", 8*width), width: width, unbounded: true}
	e.convert = func(dst []float32, src []byte) {
		switch {
		case width == 8:
			for i := range dst {
				dst[i] = float32(math.Float64frombits(order.Uint64(src[8*i:])))
			}
		case order == little:
			for i := range dst {
				dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(src[4*i:]))
			}
		default:
			for i := range dst {
				dst[i] = math.Float32frombits(binary.BigEndian.Uint32(src[4*i:]))
			}
		}
	}
	return e
}
