package rom

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"lab7720/hw/emu7720/upd7720"
)

// paddingBytes are an erased EPROM's, XMODEM's and a programmer's cleared buffer's.
var paddingBytes = []byte{0xFF, 0x1A, 0x00}

const (
	paddedBlock    = 128 // every EPROM and every transfer is a multiple of it
	shortestFiller = 8   // fewer bytes may be data
)

// unpadded returns a dump without the filler after it and without the copies that
// reading a small EPROM as a larger one makes. Words may end in what looks like
// filler, so the caller rounds the size up.
func unpadded(content []byte) (size int) {
	if len(content)%paddedBlock != 0 {
		return len(content)
	}
	for half := len(content) / 2; half >= 2*dataBytes && bytes.Equal(content[:half], content[half:]); half /= 2 {
		content = content[:half]
	}
	for _, filler := range paddingBytes {
		if kept := trimByte(content, filler); len(content)-len(kept) >= shortestFiller {
			content = kept
		}
	}
	return len(content)
}

func trimByte(content []byte, b byte) []byte {
	for len(content) > 0 && content[len(content)-1] == b {
		content = content[:len(content)-1]
	}
	return content
}

// wholeWords returns the first size bytes and the rest of their last word.
func wholeWords(content []byte, size, wordBytes int) []byte {
	return content[:min((size+wordBytes-1)/wordBytes*wordBytes, len(content)/wordBytes*wordBytes)]
}

// decodePadded reads a program ROM, and perhaps a data ROM, from a larger EPROM. The layout is nil if it cannot.
func decodePadded(content []byte) (upd7720.ROM, *layout) {
	size := unpadded(content)
	if size == 0 || size == len(content) {
		return upd7720.ROM{}, nil
	}
	l := dumpLayout
	if looksRaw(content[:min(size, rawLayout.programBytes())]) {
		l = rawLayout
	}
	wordBytes := l.wordBytes
	if size > l.programBytes() {
		wordBytes = 2
	}
	if size <= l.programBytes()+dataBytes {
		if rom, err := l.decode(wholeWords(content, size, wordBytes)); err == nil {
			return rom, l
		}
	}
	return upd7720.ROM{}, nil
}

// looksRaw goes by most of the words, so that a damaged raw binary is refused and not read as a dump.
func looksRaw(program []byte) bool {
	used, fitting := 0, 0
	for ; len(program) >= rawLayout.wordBytes; program = program[rawLayout.wordBytes:] {
		if word, ok := rawLayout.unpack(program); word != 0 {
			used++
			if ok {
				fitting++
			}
		}
	}
	return 4*fitting >= 3*used
}

// unpaddedData returns a data ROM file without what follows the ROM.
func unpaddedData(content []byte) []byte {
	size := unpadded(content)
	if size == 0 && content[0] != 0 || size == len(content) || size > dataBytes {
		return content
	}
	data := bytes.Clone(wholeWords(content, size, 2))
	return append(data, make([]byte, min(dataBytes, len(content))-len(data))...)
}

// unpaddedImage returns an image up to its checksum, which may itself end in a byte like the filler.
func unpaddedImage(content []byte) []byte {
	kept := len(trimByte(content, content[len(content)-1]))
	for size := max(kept, notesOffset+crc32.Size); size <= min(kept+crc32.Size, len(content)); size++ {
		if end := size - crc32.Size; crc32.ChecksumIEEE(content[:end]) == binary.LittleEndian.Uint32(content[end:]) {
			return content[:size]
		}
	}
	return content
}

// FitZ80 returns the first size bytes of Z-80 code if the rest is only filler or
// copies of them, as from a larger EPROM. Otherwise it returns all.
func FitZ80(code []byte, size int) []byte {
	if len(code) > size && unpadded(code) <= size {
		return code[:size]
	}
	return code
}
