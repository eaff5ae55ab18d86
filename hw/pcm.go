package hw

import (
	"context"

	"lab7720/internal/dsp/mulaw"
)

// PCM is a frame of 16-bit audio, for a target that has no codec. It is never
// changed once it has been handed out.
type PCM struct {
	Samples [FrameSamples]int16
	Count   int // of the samples in use; only the last frame can have fewer than all
}

// Codes returns the frame in mu-law, for those who only show or play it.
func (p *PCM) Codes() Frame {
	codes := SilentFrame()
	for i, sample := range p.Samples[:p.Count] {
		codes[i] = mulaw.Encode(sample)
	}
	return codes
}

// PCMSource is a source that has its audio in 16 bits too.
type PCMSource interface {
	Source
	// ReadPCM is ReadFrame, with no padding. A frame is read by one or the other.
	ReadPCM(ctx context.Context) (*PCM, error)
}

// ReadAudio returns a source's next frame under the given number, in 16 bits as
// well if pcm is set. A source that has only mu-law is decoded.
func ReadAudio(ctx context.Context, source Source, frame int64, pcm bool) (audio Audio, err error) {
	audio.Frame = frame
	if linear, ok := source.(PCMSource); ok && pcm {
		audio.PCM, err = linear.ReadPCM(ctx)
		if err == nil {
			audio.Codes = audio.PCM.Codes()
		}
		return audio, err
	}
	audio.Codes, err = source.ReadFrame(ctx)
	if pcm && err == nil {
		audio.PCM = audio.Linear()
	}
	return audio, err
}

// Linear returns the frame in 16 bits: as it was heard, or else decoded.
func (a *Audio) Linear() *PCM {
	if a.PCM != nil {
		return a.PCM
	}
	decoded := &PCM{Count: FrameSamples}
	for i, code := range a.Codes {
		decoded.Samples[i] = mulaw.Decode(code)
	}
	return decoded
}
