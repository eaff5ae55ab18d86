package audio

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"lab7720/algos/g729"
)

// WAVE format tags.
const (
	tagInteger    = 0x0001
	tagFloat      = 0x0003
	tagALaw       = 0x0006
	tagMuLaw      = 0x0007
	tagGSM        = 0x0031
	tagExtensible = 0xFFFE
)

// g729Tags are those that writers give to the same 10-byte frames.
var g729Tags = []uint16{0x0083, 0x0133, 0x0134, 0x2222}

var compressedWAVNames = map[uint16]string{
	0x0002: "Microsoft ADPCM", 0x0011: "IMA ADPCM", tagGSM: "GSM 6.10", 0x0045: "G.726",
	0x0050: "MP2", 0x0055: "MP3", 0x028F: "G.722",
}

// wavFormat is the "fmt " chunk.
type wavFormat struct {
	tag                                        uint16
	channels, rate, byteRate, frameBytes, bits int64
}

func openWAV(in *input) (stream, error) {
	magic, _ := in.Peek(4)
	c := chunked{in: in, order: little, formatID: "fmt ", sampleID: "data"}
	if string(magic) == "RIFX" {
		c.order = big
	}
	var f wavFormat
	var longSize int64 // RF64 keeps the size in a chunk of its own
	c.visit = func(id string, body []byte) (err error) {
		if id == c.formatID {
			f, err = parseWAVFormat(body, c.order)
		} else if id == "ds64" && len(body) >= 16 {
			longSize = int64(little.Uint64(body[8:]))
		}
		return err
	}
	size, err := c.findSamples()
	if err != nil {
		return stream{}, err
	}
	if size == math.MaxUint32 && longSize > 0 {
		size = longSize
	} else {
		size = c.trueSize(size)
	}
	if err := in.options.checkShape(f.rate, f.channels); err != nil {
		return stream{}, err
	}
	if f.tag != tagInteger && f.tag != tagFloat && f.tag != tagALaw && f.tag != tagMuLaw {
		return f.openCompressed(in, size)
	}
	e, err := f.encoding(c.order)
	if f.tag == tagInteger && f.bits == 24 && f.frameBytes == 4*f.channels && f.byteRate != 3*f.channels*f.rate && c.order == little {
		e, err = wide24(in, size)
	}
	if err != nil {
		return stream{}, err
	}
	c.checkRest(size)
	return layout{"WAV", e, f.rate, f.channels}.start(in, size)
}

func (f wavFormat) openCompressed(in *input, size int64) (stream, error) {
	if slices.Contains(g729Tags, f.tag) {
		if f.rate != g729.Rate {
			return stream{}, fmt.Errorf("the header gives G.729 at %d Hz, but that is always %d Hz", f.rate, g729.Rate)
		}
		return startG729(in, "WAV, G.729", packedFraming{}, int(f.channels), size), nil
	}
	codec := cmp.Or(compressedWAVNames[f.tag], fmt.Sprintf("format tag %#04x", f.tag))
	s, err := openExternal(in, "compressed WAV ("+codec+")", "wav")
	const gsmBlockBytes, gsmBlockSamples = 65, 320
	if child, ok := s.decoder.(*ffmpeg); ok && f.tag == tagGSM {
		// sox counts the byte that evens the chunk's length, and ffmpeg takes that for a broken block.
		child.whole = func(samples int64) bool {
			return size%gsmBlockBytes == 1 && samples == size/gsmBlockBytes*gsmBlockSamples
		}
	}
	return s, err
}

func parseWAVFormat(body []byte, order binary.ByteOrder) (wavFormat, error) {
	const plainBytes, extensibleBytes = 16, 40
	if len(body) < plainBytes || order.Uint16(body) == tagExtensible && len(body) < extensibleBytes {
		return wavFormat{}, fmt.Errorf("the header is damaged: its format chunk has only %d bytes", len(body))
	}
	f := wavFormat{
		tag:        order.Uint16(body),
		channels:   int64(order.Uint16(body[2:])),
		rate:       int64(order.Uint32(body[4:])),
		byteRate:   int64(order.Uint32(body[8:])),
		frameBytes: int64(order.Uint16(body[12:])),
		bits:       int64(order.Uint16(body[14:])),
	}
	if f.tag == tagExtensible {
		// The real tag starts a GUID. In RIFX, writers swap either 16 or 32 bits of it.
		f.tag = cmp.Or(order.Uint16(body[24:]), order.Uint16(body[26:]))
	}
	return f, nil
}

func (f wavFormat) encoding(order binary.ByteOrder) (encoding, error) {
	width := (f.bits + 7) / 8
	// One wrong field is outvoted by the other two.
	if frameBytes := width * f.channels; f.frameBytes != frameBytes && f.byteRate != frameBytes*f.rate {
		return encoding{}, fmt.Errorf("the header contradicts itself: %s of %d bits in frames of %s",
			count(f.channels, "channel"), f.bits, count(f.frameBytes, "byte"))
	}
	switch {
	case f.tag == tagInteger && width == 1:
		return unsigned8, nil
	case f.tag == tagInteger && 2 <= width && width <= 8:
		return integer(int(width), order), nil
	case f.tag == tagFloat && (f.bits == 32 || f.bits == 64):
		return float(int(width), order), nil
	case f.tag == tagALaw && f.bits == 8:
		return aLaw, nil
	case f.tag == tagMuLaw && f.bits == 8:
		return muLaw, nil
	}
	return encoding{}, fmt.Errorf("the header gives %d bits a sample, which WAV format %d cannot have", f.bits, f.tag)
}
