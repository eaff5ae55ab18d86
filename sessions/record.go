package sessions

import (
	"encoding/binary"
	"hash/crc32"
)

const (
	magic         = "LAB7720LOG\r\n\x1a\x00"
	formatVersion = 1
	// bareVersion is that of a log of the bare chip, which a reader of formatVersion would misread.
	bareVersion  = 2
	preambleSize = len(magic) + 2

	marker     = "\xB7L7R"
	headSize   = 28
	crcSize    = 4
	maxPayload = 32 << 20

	// maxFrame is over five centuries, and leaves room to count in moments.
	maxFrame = 1 << 40
)

// kind says what a record holds. A reader skips kinds that it does not know.
type kind byte

const (
	headerKind     kind = 'H'
	firmwareKind   kind = 'F'
	checkpointKind kind = 'S'
	audioKind      kind = 'A'
	pcmKind        kind = 'P'
	rowsKind       kind = 'R'
	eventKind      kind = 'E'
	rewindKind     kind = 'W'
	endKind        kind = 'Z'
)

// flagged marks rows with some trouble among them, and an edited checkpoint.
const flagged = 1

// head is what a reader needs to index a record.
type head struct {
	position int64 // the first frame or, for a checkpoint, the moment
	elapsed  uint32
	length   uint32
	count    uint16 // of frames or, for firmware and checkpoints, the firmware's number
	kind     kind
	flags    byte
}

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	little     = binary.LittleEndian
)

func appendRecord(out []byte, h head, payload []byte) []byte {
	start := len(out)
	out = append(append(out, marker...), byte(h.kind), h.flags)
	out = little.AppendUint16(out, h.count)
	out = little.AppendUint64(out, uint64(h.position))
	out = little.AppendUint32(out, h.elapsed)
	out = little.AppendUint32(out, uint32(len(payload)))
	out = little.AppendUint32(out, crc32.Checksum(out[start:], castagnoli))
	return little.AppendUint32(append(out, payload...), crc32.Checksum(payload, castagnoli))
}

func parseHead(data []byte) (h head, ok bool) {
	if len(data) < headSize || string(data[:len(marker)]) != marker {
		return h, false
	}
	if _, ok := checked(data[:headSize]); !ok {
		return h, false
	}
	h = head{
		kind: kind(data[4]), flags: data[5], count: little.Uint16(data[6:]),
		position: int64(little.Uint64(data[8:])), elapsed: little.Uint32(data[16:]), length: little.Uint32(data[20:]),
	}
	return h, h.length <= maxPayload
}

// checked strips the checksum that ends data, and reports whether it holds.
func checked(data []byte) ([]byte, bool) {
	body := data[:len(data)-crcSize]
	return body, crc32.Checksum(body, castagnoli) == little.Uint32(data[len(body):])
}

// size is that of the whole record.
func (h head) size() int { return headSize + int(h.length) + crcSize }

// fields reads the parts of a payload. After the first that is not there, all are zero.
type fields struct {
	rest []byte
	bad  bool
}

func (f *fields) take(n int) []byte {
	f.bad = f.bad || n < 0 || n > len(f.rest)
	if f.bad {
		return make([]byte, 8)
	}
	taken := f.rest[:n]
	f.rest = f.rest[n:]
	return taken
}

func (f *fields) number() int { return int(f.int64()) }

func (f *fields) int64() int64 {
	value, size := binary.Varint(f.rest)
	f.bad = f.bad || size <= 0
	if f.bad {
		return 0
	}
	f.rest = f.rest[size:]
	return value
}

func (f *fields) text() string {
	if text := f.take(f.number()); !f.bad {
		return string(text)
	}
	return ""
}

func appendNumbers(out []byte, values ...int) []byte {
	for _, value := range values {
		out = binary.AppendVarint(out, int64(value))
	}
	return out
}

func appendText(out []byte, text string) []byte {
	return append(appendNumbers(out, len(text)), text...)
}
