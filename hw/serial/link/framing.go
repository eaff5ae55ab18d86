package link

import (
	"hash/crc32"
	"iter"
)

const (
	maxEncoded = 4096 // bytes between two zeros
	fullBlock  = 0xFF // the COBS code of 254 bytes with no zero after them
)

// Append adds the packet as it goes on the wire. The zero before it keeps
// earlier noise out of it.
func (p *Packet) Append(wire []byte) []byte { return appendFramed(wire, p.marshal()) }

func appendFramed(wire, data []byte) []byte {
	wire = append(wire, 0, 1)
	code := len(wire) - 1
	for _, b := range little.AppendUint32(data, crc32.ChecksumIEEE(data)) {
		if b != 0 {
			wire = append(wire, b)
			wire[code]++
		}
		if b == 0 || wire[code] == fullBlock {
			code, wire = len(wire), append(wire, 1)
		}
	}
	return append(wire, 0)
}

// Decoder finds packets in a stream of bytes. Its zero value is ready for use.
type Decoder struct {
	piece, data []byte
}

// Push takes more bytes and yields each piece that they complete, with its
// packet, or with nil if it is noise or damaged. The piece is valid only during
// that turn of the loop; the packet may be kept.
func (d *Decoder) Push(wire []byte) iter.Seq2[[]byte, *Packet] {
	return func(yield func([]byte, *Packet) bool) {
		for _, b := range wire {
			if b != 0 {
				d.piece = append(d.piece, b)
			}
			if len(d.piece) > 0 && (b == 0 || len(d.piece) > maxEncoded) {
				piece := d.piece
				d.piece = piece[:0]
				packet := d.decode(piece)
				if !yield(piece, packet) {
					return
				}
			}
		}
	}
}

func (d *Decoder) decode(piece []byte) *Packet {
	if len(piece) > maxEncoded {
		return nil
	}
	for d.data = d.data[:0]; len(piece) > 0; {
		code := int(piece[0])
		if code > len(piece) {
			return nil
		}
		d.data, piece = append(d.data, piece[1:code]...), piece[code:]
		if code != fullBlock && len(piece) > 0 {
			d.data = append(d.data, 0)
		}
	}
	end := len(d.data) - crc32.Size
	if end < 0 || crc32.ChecksumIEEE(d.data[:end]) != little.Uint32(d.data[end:]) {
		return nil
	}
	return unmarshal(d.data[:end])
}
