package flac

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
)

const (
	// peekBits is how many bits an eight-byte load is sure to hold.
	peekBits = 57
	// maxUnary ends a run of zeros that no encoder would write.
	maxUnary = 1 << 24
)

var crcTable = func() (table [256]uint16) {
	const polynomial = 0x8005
	for i := range table {
		crc := uint16(i) << 8
		for range 8 {
			crc = crc<<1 ^ crc>>15*polynomial
		}
		table[i] = crc
	}
	return table
}()

// bitReader reads bits, highest first, straight from the source's buffer. After
// an error it reads ones, so a caller may check err late.
type bitReader struct {
	source *bufio.Reader
	window []byte // peeked from the source
	at     uint   // the next bit of the window
	crc    uint16 // of the frame, up to the window
	err    error
}

// explain prefers a failure of the source to the damage that it mimics.
func (r *bitReader) explain(damage error) error {
	if r.err != nil {
		return r.err
	}
	return damage
}

// consume hands the whole bytes that have been read back to the source.
func (r *bitReader) consume() {
	used, crc := r.window[:r.at/8], r.crc
	for _, b := range used {
		crc = crc<<8 ^ crcTable[byte(crc>>8)^b]
	}
	_, _ = r.source.Discard(len(used))
	r.window, r.at, r.crc = nil, 0, crc
}

func (r *bitReader) startFrame() {
	r.consume()
	r.crc = 0
}

// endFrame reads the frame's CRC and reports whether it is right.
func (r *bitReader) endFrame() bool {
	r.read(-r.at % 8)
	r.read(16)
	r.consume()
	return r.crc == 0
}

// more makes sure of one unread bit, waiting for it if need be.
func (r *bitReader) more() bool {
	if r.at/8 < uint(len(r.window)) {
		return true
	}
	if r.err != nil {
		return false
	}
	r.consume()
	_, r.err = r.source.Peek(1)
	if r.err == io.EOF {
		r.err = io.ErrUnexpectedEOF
	}
	r.window, _ = r.source.Peek(r.source.Buffered())
	return r.err == nil
}

func (r *bitReader) bit() uint64 {
	if !r.more() {
		return 1
	}
	b := r.window[r.at/8] >> (7 - r.at%8) & 1
	r.at++
	return uint64(b)
}

// skipBytes must start on a byte boundary.
func (r *bitReader) skipBytes(n int) {
	for n > 0 && r.more() {
		step := min(n, len(r.window)-int(r.at/8))
		r.at += 8 * uint(step)
		n -= step
	}
}

// read returns the next n bits, at most peekBits.
func (r *bitReader) read(n uint) uint64 {
	if rest := r.window[r.at/8:]; len(rest) >= 8 {
		word := binary.BigEndian.Uint64(rest) << (r.at % 8)
		r.at += n
		return word >> (64 - n)
	}
	var value uint64
	for range n {
		value = value<<1 | r.bit()
	}
	return value
}

func (r *bitReader) signed(n uint) int64 { return int64(r.read(n)<<(64-n)) >> (64 - n) }

func (r *bitReader) fill(values []int64, width uint) {
	for i := 0; i < len(values) && r.err == nil; i++ {
		values[i] = r.signed(width)
	}
}

// unary counts the zeros before the next one.
func (r *bitReader) unary() (zeros uint64) {
	for ; r.bit() == 0; zeros++ {
		if zeros == maxUnary {
			r.err = errors.New("a FLAC frame is damaged: it holds an endless code")
			break
		}
	}
	return zeros
}

// rice fills values from codes of a unary part and k plain bits.
func (r *bitReader) rice(values []int64, k uint) {
	k &= 31
	for i := 0; i < len(values) && r.err == nil; i++ {
		// Take every code that one load holds whole.
		window, at := r.window, r.at
		for i < len(values) && at/8+8 <= uint(len(window)) {
			word := binary.BigEndian.Uint64(window[at/8:]) << (at % 8)
			zeros := uint(bits.LeadingZeros64(word))
			length := zeros + 1 + k
			if length > peekBits {
				break
			}
			values[i] = unfold(uint64(zeros)<<k | word>>((64-length)&63)&(1<<k-1))
			at += length
			i++
		}
		r.at = at
		if i < len(values) {
			values[i] = unfold(r.unary()<<k | r.read(k))
		}
	}
}

// unfold maps 0, 1, 2, 3, ... to 0, -1, 1, -2, ...
func unfold(code uint64) int64 { return int64(code>>1) ^ -int64(code&1) }
