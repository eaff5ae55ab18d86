package audio

import (
	"encoding/binary"
	"fmt"
	"slices"
)

const (
	maxChunks        = 4096
	chunkHeaderBytes = 8
	formHeaderBytes  = 12
)

// chunked walks the chunks of a WAV or AIFF file.
type chunked struct {
	in                 *input
	order              binary.ByteOrder
	formatID, sampleID string
	// visit is given the start of every chunk before the samples.
	visit func(id string, body []byte) error
	// exactSize is set when the header's outer length is the file's true length.
	exactSize bool
}

// findSamples leaves the input at the body of the sample chunk, having visited
// the format chunk, and returns the body's stated size.
func (c *chunked) findSamples() (int64, error) {
	form, err := c.in.take(formHeaderBytes)
	if err != nil {
		return 0, err
	}
	c.exactSize = int64(c.order.Uint32(form[4:]))-4 == c.in.remaining()
	var haveFormat bool
	var samplesAt, samplesSize int64
	for range maxChunks {
		id, size, err := c.next()
		switch {
		case err != nil:
			return 0, err
		case id == c.sampleID && haveFormat:
			return size, nil
		case id == c.sampleID && (!c.in.seekable() || size >= c.in.remaining()):
			return 0, fmt.Errorf("has no %q chunk before its samples", c.formatID)
		case id == c.sampleID:
			samplesAt, samplesSize = c.in.offset, size
		}
		if err := c.pass(id, size); err != nil {
			return 0, err
		}
		haveFormat = haveFormat || id == c.formatID
		if haveFormat && samplesAt != 0 {
			return samplesSize, c.in.seek(samplesAt)
		}
	}
	return 0, fmt.Errorf("has no samples in its first %d chunks", maxChunks)
}

func (c *chunked) next() (id string, size int64, err error) {
	header, err := c.in.take(chunkHeaderBytes)
	if err != nil {
		return "", 0, err
	}
	if !isChunkID(header[:4]) {
		return "", 0, fmt.Errorf("the header is damaged: no chunk starts at byte %d", c.in.offset-chunkHeaderBytes)
	}
	return string(header[:4]), int64(c.order.Uint32(header[4:])), nil
}

// pass visits a chunk and moves to the next.
func (c *chunked) pass(id string, size int64) error {
	const enough = 64
	body, err := c.in.take(int(min(size, enough)))
	if err != nil {
		return err
	}
	if err := c.visit(id, body); err != nil {
		return err
	}
	if err := c.in.skip(size - int64(len(body))); err != nil || size%2 == 0 {
		return err
	}
	// Some writers leave out the byte that should follow a chunk of odd size.
	following, _ := c.in.Peek(4)
	if len(following) == 0 || slices.Contains([]string{c.formatID, c.sampleID, "LIST", "fact"}, string(following)) {
		return nil
	}
	return c.in.skip(1)
}

func isChunkID(id []byte) bool {
	return !slices.ContainsFunc(id, func(b byte) bool { return b < ' ' || b > '~' })
}

// trueSize returns the sample chunk's size, or Unknown for what a program writes
// when it cannot go back to the header: 0, or nearly 2 or 4 GiB.
func (c *chunked) trueSize(size int64) int64 {
	nearLimit := 0x7E00_0000 <= size && size <= 0x8000_00FF || size >= 0xFFFF_0000
	if c.exactSize && size <= c.in.remaining() || size != 0 && !nearLimit {
		return size
	}
	return Unknown
}

// checkRest warns when much that is no chunk follows the samples, as when a
// recorder stopped without updating the header.
func (c *chunked) checkRest(size int64) {
	const much = 256
	rest := c.in.remaining() - size
	if size == Unknown || rest < much {
		return
	}
	var after [chunkHeaderBytes]byte
	if _, err := c.in.file.ReadAt(after[:], c.in.offset+size+size%2); err != nil {
		return
	}
	isChunk := isChunkID(after[:4]) && int64(c.order.Uint32(after[4:])) <= rest
	if !isChunk && !startsWith("ID3", "TAG", "APETAGEX")(after[:]) {
		c.in.warn("has %d bytes after the end that its header gives; they are not read", rest)
	}
}
