package audio

import (
	"fmt"
	"math"
)

// openAU reads the Sun and NeXT format, and DEC's little-endian form of it.
func openAU(in *input) (stream, error) {
	const headerBytes = 24
	header, err := in.take(headerBytes)
	if err != nil {
		return stream{}, err
	}
	order := big
	if header[0] != '.' {
		order = little
	}
	field := func(i int) int64 { return int64(order.Uint32(header[4*i:])) }
	offset, size, code := field(1), field(2), field(3)
	l := layout{container: "AU", rate: field(4), channels: field(5)}
	switch code {
	case 1:
		l.encoding = muLaw
	case 2, 3, 4, 5:
		l.encoding = integer(int(code)-1, order)
	case 6:
		l.encoding = float(4, order)
	case 7:
		l.encoding = float(8, order)
	case 23, 24, 25, 26:
		return openExternal(in, "compressed AU (ADPCM)", "au")
	case 27:
		l.encoding = aLaw
	default:
		return stream{}, fmt.Errorf("the header gives AU encoding %d, which cannot be read", code)
	}
	if offset < headerBytes {
		return stream{}, fmt.Errorf("the header is damaged: it puts the samples at byte %d, inside itself", offset)
	}
	if size == 0 || size == math.MaxUint32 {
		size = Unknown
	}
	if err := in.skip(offset - headerBytes); err != nil {
		return stream{}, err
	}
	return l.start(in, size)
}
