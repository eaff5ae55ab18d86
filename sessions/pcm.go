package sessions

import "lab7720/hw"

const pcmFrameBytes = 2 * hw.FrameSamples

// addPCM records a frame of 16-bit audio. Only a record's last frame may be short.
func (w *Writer) addPCM(frame int64, pcm *hw.PCM) {
	w.extend(&w.audio, frame)
	for _, sample := range pcm.Samples[:pcm.Count] {
		w.audio.payload = little.AppendUint16(w.audio.payload, uint16(sample))
	}
	if pcm.Count < hw.FrameSamples {
		w.end(&w.audio)
	}
}

// audioIn returns one frame of an audio record.
func audioIn(e entry, payload []byte, frame int64) hw.Audio {
	if e.kind == audioKind {
		return hw.Audio{Frame: frame, Codes: hw.Frame(payload[(frame-e.first)*hw.FrameSamples:])}
	}
	payload = payload[(frame-e.first)*pcmFrameBytes:]
	pcm := &hw.PCM{Count: min(len(payload)/2, hw.FrameSamples)}
	for i := range pcm.Count {
		pcm.Samples[i] = int16(little.Uint16(payload[2*i:]))
	}
	return hw.Audio{Frame: frame, Codes: pcm.Codes(), PCM: pcm}
}
