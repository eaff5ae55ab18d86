package rom

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"lab7720/hw/emu7720/upd7720"
)

const (
	romWords    = 512
	dataBytes   = 2 * romWords
	programMask = 1<<23 - 1
	dataMask    = 1<<13 - 1
)

// layout is a way to keep the 7720's words in bytes.
type layout struct {
	name       string
	wordBytes  int
	pack       func(word uint32) []byte
	unpack     func(b []byte) (word uint32, ok bool)
	dataShift  int
	descending bool // the order of the data ROM
}

var rawLayout = &layout{
	name: "raw binary", wordBytes: 4,
	pack: func(word uint32) []byte { return binary.LittleEndian.AppendUint32(nil, word) },
	unpack: func(b []byte) (uint32, bool) {
		word := binary.LittleEndian.Uint32(b)
		if word == 0xFFFFFFFF { // how tools fill the gaps
			return 0, true
		}
		return word, word <= programMask
	},
}

// dumpLayout has, from bit 7 down, word bits 15..22; a zero and 8..14; and 0..7.
var dumpLayout = &layout{
	name: "77P20 dump", wordBytes: 3, dataShift: 3, descending: true,
	pack: func(word uint32) []byte {
		return []byte{bits.Reverse8(byte(word >> 15)), bits.Reverse8(byte(word>>8) << 1), bits.Reverse8(byte(word))}
	},
	unpack: func(b []byte) (uint32, bool) {
		high, middle, low := bits.Reverse8(b[0]), bits.Reverse8(b[1])>>1, bits.Reverse8(b[2])
		return uint32(high)<<15 | uint32(middle)<<8 | uint32(low), b[1]&0x80 == 0
	},
}

func (l *layout) programBytes() int { return romWords * l.wordBytes }

func (l *layout) dataAddress(position int) int {
	if l.descending {
		return romWords - 1 - position
	}
	return position
}

func (l *layout) encode(rom *upd7720.ROM) (program, data []byte) {
	for i := range romWords {
		program = append(program, l.pack(rom.Program[i]&programMask)...)
		data = binary.LittleEndian.AppendUint16(data, rom.Data[l.dataAddress(i)]&dataMask<<l.dataShift)
	}
	return program, data
}

// decode reads the program ROM, or its start, and the data ROM if that follows.
func (l *layout) decode(content []byte) (rom upd7720.ROM, err error) {
	size := min(len(content), l.programBytes())
	for offset := 0; offset < size; offset += l.wordBytes {
		b := content[offset:][:l.wordBytes]
		word, ok := l.unpack(b)
		if !ok {
			return rom, fmt.Errorf("not a 7720 %s: bytes % X at offset %d are no 23-bit word", l.name, b, offset)
		}
		rom.Program[offset/l.wordBytes] = word
	}
	rom.Data, err = l.decodeData(content[size:])
	return rom, err
}

func (l *layout) decodeData(content []byte) (data [romWords]uint16, err error) {
	for i := range len(content) / 2 {
		word := binary.LittleEndian.Uint16(content[2*i:])
		if word&^(dataMask<<l.dataShift) != 0 {
			return data, fmt.Errorf("not a 7720 %s: %04Xh at offset %d of the data ROM is no 13-bit word", l.name, word, 2*i)
		}
		data[l.dataAddress(i)] = word >> l.dataShift
	}
	return data, nil
}

// laterChipSizes are those of the program ROMs and whole images of the uPD7725
// and uPD96050, at three or four bytes a word.
var laterChipSizes = []int{6144, 8192, 10240, 49152, 53248, 69632}

// decodeBare tells the layout by the size, and by the bits that must be zero.
func decodeBare(content []byte) (upd7720.ROM, *layout, error) {
	size := len(content)
	var candidates []*layout
	if size == dumpLayout.programBytes() || size == dumpLayout.programBytes()+dataBytes {
		candidates = append(candidates, dumpLayout)
	}
	if size <= rawLayout.programBytes() && size%rawLayout.wordBytes == 0 || size == rawLayout.programBytes()+dataBytes {
		candidates = append(candidates, rawLayout)
	}
	var faults []error
	for _, l := range candidates {
		rom, err := l.decode(content)
		if err == nil {
			return rom, l, nil
		}
		faults = append(faults, err)
	}
	if rom, l := decodePadded(content); l != nil && size != dataBytes {
		return rom, l, nil
	}
	err := errors.Join(faults...)
	switch {
	case len(trimByte(content, 0xFF)) == 0:
		err = errors.New("every byte is FFh, as in a blank EPROM")
	case slices.Contains(laterChipSizes, size):
		err = fmt.Errorf("%d bytes is the size of a uPD7725 or uPD96050 image, as in SNES cartridges; those chips have 24-bit words, which the 7720 cannot run", size)
	case size == dataBytes:
		err = fmt.Errorf("%w; by its size it may be a data ROM, which is loaded beside a program ROM", err)
	case err == nil:
		err = fmt.Errorf("not 7720 source or a 7720 ROM: it has %d bytes, where a 77P20 dump has 1536 or 2560, and a raw binary 3072 or a multiple of 4 up to 2048", size)
	}
	return upd7720.ROM{}, nil, err
}

// decodeData reads a data ROM file of its own. If the words fit both layouts,
// that of the program ROM, which may be nil, decides.
func decodeData(content []byte, preferred *layout) ([romWords]uint16, error) {
	var none [romWords]uint16
	if len(content) > dataBytes || len(content)%2 != 0 {
		return none, fmt.Errorf("not a 7720 data ROM: it has %d bytes, not an even number up to %d", len(content), dataBytes)
	}
	raw, rawErr := rawLayout.decodeData(content)
	dump, dumpErr := dumpLayout.decodeData(content)
	if len(content) != dataBytes {
		dumpErr = fmt.Errorf("not a 77P20 dump: it has %d bytes, not %d", len(content), dataBytes)
	}
	switch {
	case rawErr != nil && dumpErr != nil:
		return none, errors.Join(rawErr, dumpErr)
	case rawErr != nil, dumpErr == nil && preferred == dumpLayout:
		return dump, nil
	case dumpErr != nil, preferred == rawLayout, raw == dump:
		return raw, nil
	}
	return none, errors.New("the data ROM reads both as a raw binary and as a 77P20 dump; give the program ROM in the same format to decide")
}
