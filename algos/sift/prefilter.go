package sift

import (
	"encoding/binary"
	"math"
	"math/bits"

	"lab7720/algos/internal/framed"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/dsp/vec"
)

// taps holds the low-pass's impulse response down to 1/10,000 of its peak.
const taps = 64

// lowPass is the paper's third-order elliptic filter as an impulse response,
// newest sample last. In that form only the outputs that are kept need work.
var lowPass = func() (response [taps]float32) {
	feed := [taps]float64{0.03849, 0.01789, 0.01789, 0.03849}
	var y1, y2, y3 float64
	for n := range response {
		y := feed[n] + 2.084879*y1 - 1.7116958*y2 + 0.514247*y3
		response[taps-1-n] = float32(y)
		y1, y2, y3 = y, y1, y2
	}
	return response
}()

// linear holds the codec's 14-bit value of each code.
var linear = func() (values [256]float32) {
	for code := range values {
		values[code] = float32(mulaw.Decode(byte(code))) / 4
	}
	return values
}()

// prefilter keeps the decimated signal of the last two frames.
type prefilter struct {
	samples   [taps + framed.Samples]float32
	decimated [kept]float32
	lastCode  byte // complemented, so that it starts as silence
	squares   float32
	crossings int
}

// push takes a frame and measures it together with the one before.
func (p *prefilter) push(codes *[framed.Samples]byte) evidence {
	copy(p.samples[:taps], p.samples[framed.Samples:])
	fresh := (*[framed.Samples]float32)(p.samples[taps:])
	const signs = 0x8080808080808080
	crossings, last := 0, ^p.lastCode
	for n := 0; n < len(codes); n += 8 { // eight codes in a word
		c, out := (*[8]byte)(codes[n:n+8]), (*[8]float32)(fresh[n:n+8])
		out[0], out[1], out[2], out[3] = linear[c[0]], linear[c[1]], linear[c[2]], linear[c[3]]
		out[4], out[5], out[6], out[7] = linear[c[4]], linear[c[5]], linear[c[6]], linear[c[7]]
		word := binary.LittleEndian.Uint64(c[:])
		crossings += bits.OnesCount64((word ^ (word<<8 | uint64(last))) & signs)
		last = c[7]
	}
	copy(p.decimated[:], p.decimated[kept/2:])
	vec.Polyphase(p.decimated[kept/2:], p.samples[decimation:], lowPass[:], taps, 0, decimation)

	squares := vec.Dot(fresh[:], fresh[:])
	measured := evidence{
		energy:    10 * math.Log10(1+float64(p.squares+squares)/4), // the firmware's scale
		crossings: float64(p.crossings + crossings),
	}
	p.lastCode, p.squares, p.crossings = ^last, squares, crossings
	return measured
}
