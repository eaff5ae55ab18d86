// Package flac decodes FLAC streams (RFC 9639) of 4 to 32 bits. It checks every
// frame's CRC, reuses its buffers, and never waits for more than the frame it is
// decoding. docs/audio.md says why it is not a library.
package flac

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
)

const maxMetadataBlocks = 4096

// Channel assignments in which one channel is the difference of the two.
const (
	leftSide  = 8
	sideRight = 9
	midSide   = 10
)

// Decoder reads one stream.
type Decoder struct {
	Rate, Channels, Bits int
	Length               int64 // samples a channel; 0 if the stream does not say

	in      bitReader
	block   [8][]int64 // the current frame's channels
	given   int        // how much of it Read has given
	decoded int64
}

// NewDecoder reads the metadata of a stream that starts with "fLaC".
func NewDecoder(source *bufio.Reader) (*Decoder, error) {
	d := &Decoder{in: bitReader{source: source}}
	in := &d.in
	const marker, streamInfoBytes = 'f'<<24 | 'L'<<16 | 'a'<<8 | 'C', 34
	start, last, kind, size := in.read(32), in.read(1), in.read(7), in.read(24)
	if start != marker || kind != 0 || size != streamInfoBytes {
		return nil, in.explain(errors.New("the FLAC header is damaged: it does not start with STREAMINFO"))
	}
	in.skipBytes(10) // the sizes of blocks and frames
	d.Rate, d.Channels, d.Bits, d.Length = int(in.read(20)), int(in.read(3))+1, int(in.read(5))+1, int64(in.read(36))
	in.skipBytes(16) // the MD5 sum
	for blocks := 0; last == 0 && in.err == nil; blocks++ {
		if blocks == maxMetadataBlocks {
			return nil, fmt.Errorf("the FLAC header has more than %d blocks", maxMetadataBlocks)
		}
		last, _, size = in.read(1), in.read(7), in.read(24)
		in.skipBytes(int(size))
	}
	return d, in.err
}

// Read fills dst with interleaved samples, full scale 1, and returns their number.
// The end is io.EOF, or io.ErrUnexpectedEOF if it falls inside a frame.
func (d *Decoder) Read(dst []float32) (int, error) {
	if d.given == len(d.block[0]) {
		err := d.readFrame()
		d.given = 0
		if err != nil {
			d.block[0] = nil
			return 0, err
		}
	}
	n := min(len(dst)/d.Channels, len(d.block[0])-d.given)
	scale := 1 / float32(int64(1)<<(d.Bits-1))
	for channel, samples := range d.block[:d.Channels] {
		for i, sample := range samples[d.given:][:n] {
			dst[i*d.Channels+channel] = float32(sample) * scale
		}
	}
	d.given += n
	return n * d.Channels, nil
}

func (d *Decoder) readFrame() error {
	d.in.startFrame()
	next, err := d.in.source.Peek(3)
	if len(next) == 0 {
		return err
	}
	if complete := d.Length > 0 && d.decoded >= d.Length; complete && next[0] != 0xFF || bytes.Equal(next, []byte("TAG")) {
		return io.EOF // a tag follows the audio
	}
	if err := d.decodeFrame(); err != nil {
		return d.in.explain(fmt.Errorf("a FLAC frame is damaged: %w", err))
	}
	d.decoded += int64(len(d.block[0]))
	return d.in.err
}

func (d *Decoder) decodeFrame() error {
	size, assignment, err := d.readFrameHeader()
	if err != nil {
		return err
	}
	for channel := range d.Channels {
		width := uint(d.Bits)
		if assignment == sideRight && channel == 0 || (assignment == leftSide || assignment == midSide) && channel == 1 {
			width++
		}
		d.block[channel] = slices.Grow(d.block[channel][:0], size)[:size]
		if err := readSubframe(&d.in, d.block[channel], width); err != nil {
			return err
		}
	}
	if !d.in.endFrame() {
		return errors.New("its checksum is wrong")
	}
	restoreStereo(d.block[0], d.block[1], assignment)
	return nil
}

func (d *Decoder) readFrameHeader() (size, assignment int, err error) {
	const syncCode = 0b1111_1111_1111_100
	in := &d.in
	if in.read(15) != syncCode {
		return 0, 0, errors.New("it has no sync code")
	}
	in.read(1) // whether frames or samples are numbered
	sizeCode, rateCode, assignment, bitsCode := int(in.read(4)), in.read(4), int(in.read(4)), in.read(4)>>1
	in.skipBytes(max(0, bits.LeadingZeros8(^uint8(in.read(8)))-1)) // that number, coded like UTF-8
	switch {
	case sizeCode == 1:
		size = 192
	case 2 <= sizeCode && sizeCode <= 5:
		size = 144 << sizeCode
	case sizeCode == 6 || sizeCode == 7:
		size = int(in.read(8*uint(sizeCode-5))) + 1
	case sizeCode >= 8:
		size = 1 << sizeCode
	}
	rate := d.readRate(rateCode)
	in.read(8) // the header's own CRC; the frame's covers it too
	channels := assignment + 1
	if assignment >= leftSide {
		channels = 2
	}
	switch width := [...]int{d.Bits, 8, 12, 0, 16, 20, 24, 32}[bitsCode]; {
	case size == 0 || assignment > midSide:
		return 0, 0, errReserved
	case rate != d.Rate || channels != d.Channels || width != d.Bits:
		return 0, 0, errors.New("its rate, channels or sample size differ from the stream's")
	}
	return size, assignment, nil
}

func (d *Decoder) readRate(code uint64) int {
	switch code {
	case 12:
		return int(d.in.read(8)) * 1000
	case 13:
		return int(d.in.read(16))
	case 14:
		return int(d.in.read(16)) * 10
	}
	return [16]int{d.Rate, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000}[code]
}

func restoreStereo(first, second []int64, assignment int) {
	switch assignment {
	case leftSide:
		for i, side := range second {
			second[i] = first[i] - side
		}
	case sideRight:
		for i, right := range second {
			first[i] += right
		}
	case midSide:
		for i, side := range second {
			sum := first[i]<<1 | side&1
			first[i], second[i] = (sum+side)>>1, (sum-side)>>1
		}
	}
}
