// Package g729 decodes 8 kbit/s speech as Annex A of ITU-T Recommendation G.729
// defines it, bit for bit. It plays the frames of the main body's encoder too.
// Silence compression (Annex B) is not decoded.
package g729

import "encoding/binary"

// A frame is 10 ms of speech.
const (
	Rate         = 8000 // samples a second
	FrameBytes   = 10
	FrameSamples = 80
)

const (
	half  = FrameSamples / 2 // everything but the spectrum is sent twice a frame
	order = 10               // of the prediction filter
)

// Decoder holds the state of one stream. It does not allocate, and is not safe
// for concurrent use.
type Decoder struct {
	filters    filters
	envelope   envelope
	excitation excitation
	speech     delayLine
	postfilter postfilter
	highPass   highPass
}

// NewDecoder returns a decoder at the start of a stream.
func NewDecoder() *Decoder {
	return &Decoder{envelope: newEnvelope(), excitation: newExcitation(), postfilter: postfilter{level: unity}}
}

// Decode turns a frame into samples. The frame's first bit is the top bit of its
// first byte, as in RTP. Every bit pattern is a legal frame.
func (d *Decoder) Decode(samples *[FrameSamples]int16, frame *[FrameBytes]byte) {
	f := unpack(frame)
	d.envelope.receive(f.spectrum)
	a := d.envelope.coefficients()
	for i, code := range f.halves {
		switch {
		case i == 1:
			d.excitation.receiveRelativeDelay(code.delay)
		case f.parityHolds:
			d.excitation.receiveDelay(code.delay)
		default:
			d.excitation.holdDelay()
		}
		d.excitation.receive(d.filters, code)
		d.synthesise(samples[i*half:], &a[i])
	}
}

// Conceal gives the samples that stand in for a lost frame.
func (d *Decoder) Conceal(samples *[FrameSamples]int16) {
	d.envelope.conceal()
	a := d.envelope.coefficients()
	for i := range a {
		d.excitation.holdDelay()
		d.excitation.conceal(d.filters)
		d.synthesise(samples[i*half:], &a[i])
	}
}

// synthesise turns the newest half frame of excitation into samples.
func (d *Decoder) synthesise(samples []int16, a *polynomial) {
	d.speech.advance()
	overflowed := d.filters.allPole(d.speech[:], d.excitation.newest()[:], a)
	if overflowed {
		d.excitation.scaleDown()
		d.filters.allPole(d.speech[:], d.excitation.newest()[:], a)
	}
	var shaped block
	d.postfilter.apply(d.filters, &shaped, &d.speech, a, d.excitation.delay)
	d.highPass.apply(samples, &shaped)
}

// fields are the codebook indices of one frame.
type fields struct {
	spectrum    spectrumCode
	halves      [2]halfCode
	parityHolds bool // over the first half's delay
}

type spectrumCode struct{ mode, first, low, high int }

type halfCode struct{ delay, positions, signs, gainA, gainB int }

// bitQueue gives out the bits of a word from the top.
type bitQueue uint64

func (q *bitQueue) take(n uint) int {
	field := *q >> (64 - n)
	*q <<= n
	return int(field)
}

func unpack(frame *[FrameBytes]byte) (f fields) {
	const secondHalfBits = 29
	q := bitQueue(binary.BigEndian.Uint64(frame[:]))
	f.spectrum = spectrumCode{q.take(1), q.take(7), q.take(5), q.take(5)}
	delay, parity := q.take(8), q.take(1)
	f.halves[0] = halfCode{delay, q.take(13), q.take(4), q.take(3), q.take(4)}
	for top := delay >> 2; top != 0; top >>= 1 {
		parity ^= top & 1
	}
	f.parityHolds = parity == 1

	q = bitQueue(binary.BigEndian.Uint64(frame[FrameBytes-8:])) << (64 - secondHalfBits)
	f.halves[1] = halfCode{q.take(5), q.take(13), q.take(4), q.take(3), q.take(4)}
	return f
}
