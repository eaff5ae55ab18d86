package audio

import "bytes"

// framed makes the table row of a format that has no file header, only frames.
// frameBytes gives the length of the frame that starts head, or 0 if none does.
func framed(name, demuxer string, frameBytes func(head []byte) int) format {
	f := external(name, demuxer, func(head []byte) bool { return frameBytes(head) > 0 })
	f.confirm = func(head []byte) bool {
		const frames, compared = 4, 64
		for range frames {
			next := head[min(len(head), frameBytes(head)):]
			// Silence or a steady tone repeats its bytes, and so any chance header.
			if len(next) < compared || frameBytes(next) == 0 || next[1] != head[1] || bytes.Equal(next[:compared], head[:compared]) {
				return false
			}
			head = next
		}
		return true
	}
	return f
}

// mpegFrameBytes reads a header of MPEG audio, layer II or III (ISO/IEC 11172-3
// and 13818-3).
func mpegFrameBytes(head []byte) int {
	if len(head) < 4 || head[0] != 0xFF || head[1]&0xE0 != 0xE0 {
		return 0
	}
	const reserved, mpeg1 = 1, 3
	version, layer, bitRateCode, rateCode := head[1]>>3&3, 4-head[1]>>1&3, head[2]>>4, head[2]>>2&3
	if version == reserved || layer != 2 && layer != 3 || bitRateCode == 0 || bitRateCode == 15 || rateCode == 3 {
		return 0
	}
	samples, kilobits := 1152, [...]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
	switch {
	case version == mpeg1 && layer == 2:
		kilobits = [...]int{0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384}
	case version == mpeg1:
		kilobits = [...]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	case layer == 3:
		samples /= 2
	}
	rate := [...]int{44100, 48000, 32000}[rateCode] / [...]int{4, 0, 2, 1}[version]
	padding := int(head[2] >> 1 & 1)
	return samples/8*kilobits[bitRateCode]*1000/rate + padding
}

// adtsFrameBytes reads a header of AAC in ADTS (ISO/IEC 13818-7).
func adtsFrameBytes(head []byte) int {
	const rateCodes = 13
	if len(head) < 7 || head[0] != 0xFF || head[1]&0xF6 != 0xF0 || head[2]>>2&0x0F >= rateCodes {
		return 0
	}
	return int(big.Uint32(head[3:]) >> 13 & 0x1FFF)
}
