package audio

import (
	"errors"
	"io"
)

// wideSamples says where 24-bit samples may lie in their four little-endian
// bytes. No header does: ALSA's S24_LE, as arecord writes it, fills the low
// three, and other programs the high three.
type wideSamples struct{ notLow, notHigh bool }

func (w *wideSamples) look(data []byte) {
	for ; len(data) >= 4; data = data[4:] {
		w.notHigh = w.notHigh || data[0] != 0
		w.notLow = w.notLow || data[3] != 0 && (data[3] != 0xFF || data[2] < 0x80)
	}
}

// wide24 decides by the samples. One loud one rules out the low bytes, so a file
// is searched until either place is ruled out; a pipe, as far as it has arrived.
func wide24(in *input, size int64) (encoding, error) {
	var w wideSamples
	if in.seekable() {
		if size == Unknown {
			size = in.remaining()
		}
		samples, block := io.NewSectionReader(in.file, in.offset, size), make([]byte, bufferBytes)
		for err := error(nil); err == nil && !w.notLow && !w.notHigh; {
			var n int
			n, err = io.ReadFull(samples, block)
			w.look(block[:n])
		}
	} else {
		data, _ := in.arrived(bufferBytes / 4) // an error comes again when the samples are read
		if size != Unknown {
			data = data[:min(int64(len(data)), size)]
		}
		w.look(data)
	}
	switch {
	case w.notLow && w.notHigh:
		return encoding{}, errors.New("the header contradicts itself: it gives 24 bits a sample, but they fill four bytes")
	case w.notLow:
		return integer(4, little), nil
	}
	return encoding{name: "24-bit in 4 bytes", width: 4, convert: func(dst []float32, src []byte) {
		fitted := !w.notLow
		w.look(src[:4*len(dst)])
		if fitted && w.notLow {
			in.warn("began as 24-bit samples in the low three of four bytes, but goes on otherwise; name the file instead of piping it")
		}
		for i := range dst {
			dst[i] = float32(int32(little.Uint32(src[4*i:])<<8)) / (1 << 31)
		}
	}}, nil
}
