package audio

import (
	"fmt"
	"math"
	"strings"
)

// aiffFormat is the "COMM" chunk.
type aiffFormat struct {
	channels, frames, bits, rate int64
	compression                  string
}

func openAIFF(in *input) (stream, error) {
	form, _ := in.Peek(formHeaderBytes)
	container := string(form[8:])
	c := chunked{in: in, order: big, formatID: "COMM", sampleID: "SSND"}
	var f aiffFormat
	c.visit = func(id string, body []byte) (err error) {
		if id == c.formatID {
			f, err = parseAIFFFormat(body, container == "AIFC")
		}
		return err
	}
	size, err := c.findSamples()
	if err != nil {
		return stream{}, err
	}
	e, ok := f.encoding()
	if !ok {
		return openExternal(in, fmt.Sprintf("compressed AIFC (%q)", f.compression), "aiff")
	}
	size = c.trueSize(size)
	c.checkRest(size)

	const preambleBytes = 8 // the offset of the first sample, and a block size
	preamble, err := in.take(preambleBytes)
	if err != nil {
		return stream{}, err
	}
	offset := int64(big.Uint32(preamble))
	if err := in.skip(offset); err != nil {
		return stream{}, err
	}
	if size != Unknown {
		size = max(0, size-preambleBytes-offset)
		if f.frames > 0 { // the chunk may be padded to a whole block
			size = min(size, f.frames*f.channels*int64(e.width))
		}
	}
	return layout{container, e, f.rate, f.channels}.start(in, size)
}

func parseAIFFFormat(body []byte, hasCompression bool) (aiffFormat, error) {
	const plainBytes = 18
	if len(body) < plainBytes {
		return aiffFormat{}, fmt.Errorf("the header is damaged: its COMM chunk has only %d bytes", len(body))
	}
	// The rate is an 80-bit float: sign and exponent, then a 64-bit mantissa.
	rate := math.Ldexp(float64(big.Uint64(body[10:])), int(big.Uint16(body[8:]))-16383-63)
	f := aiffFormat{
		channels:    int64(big.Uint16(body)),
		frames:      int64(big.Uint32(body[2:])),
		bits:        int64(big.Uint16(body[6:])),
		rate:        int64(math.Round(min(rate, math.MaxUint32))),
		compression: "NONE",
	}
	if hasCompression && len(body) >= plainBytes+4 {
		f.compression = string(body[plainBytes:][:4])
	}
	if f.bits > 64 || f.bits == 0 && f.compression == "NONE" {
		return f, fmt.Errorf("the header gives %d bits a sample", f.bits)
	}
	return f, checkShape(f.rate, f.channels)
}

func (f aiffFormat) encoding() (e encoding, ok bool) {
	width := int(f.bits+7) / 8
	switch strings.ToLower(f.compression) {
	case "none", "twos", "in24", "in32":
		e = integer(width, big)
	case "sowt", "42ni", "23ni":
		e = integer(width, little)
	case "raw ":
		e = unsigned8
	case "fl32":
		e = float(4, big)
	case "fl64":
		e = float(8, big)
	case "ulaw":
		e = muLaw
	case "alaw":
		e = aLaw
	}
	return e, e.width > 0
}
