package lab

import (
	"fmt"
	"math"
	"time"

	"lab7720/algos"
	"lab7720/algos/pitch"
	"lab7720/algos/siftfixed"
	"lab7720/hw"
	"lab7720/internal/ring"
)

// references runs sift-fixed and the chosen detectors on the audio that the
// target heard, and files their answers by frame.
type references struct {
	heard     ring.Ring[Heard]
	next      int64 // the frame of audio that is due
	checker   *siftfixed.Tracker
	detectors []*reference
	samples   []float32
	flushed   bool
}

// reference is a detector whose frames are matched to the target's by time.
type reference struct {
	detector pitch.Detector
	last     pitch.Frame
	filed    int64 // frames that have their value
	cost     time.Duration
}

// codeDetector takes mu-law codes as they are, rather than through a second codec.
type codeDetector interface {
	PushCodes(codes []byte) []pitch.Frame
}

func newReferences(options Options) (*references, error) {
	r := &references{heard: make(ring.Ring[Heard], max(options.Keep, minimumKeep))}
	if options.Check {
		r.checker = siftfixed.NewTracker()
	}
	if len(options.References) > MaxReferences {
		return nil, fmt.Errorf("%d algorithms are too many; at most %d run at once", len(options.References), MaxReferences)
	}
	for _, name := range options.References {
		algorithm, err := algos.Find(name)
		if err != nil {
			return nil, err
		}
		detector, err := algorithm.New(pitch.Config{Rate: hw.SampleRate, MinHz: options.MinHz, MaxHz: options.MaxHz})
		if err != nil {
			return nil, err
		}
		r.detectors = append(r.detectors, &reference{detector: detector, last: pitch.Frame{Time: math.Inf(-1)}})
	}
	return r, nil
}

func (r *references) push(audio *hw.Audio) {
	r.heard.Put(audio.Frame, Heard{HasAudio: true, Audio: audio.Codes, Checked: r.checker != nil})
	r.next = audio.Frame + 1
	r.check(audio.Frame, &audio.Codes)
	if len(r.detectors) == 0 {
		return
	}
	r.samples = appendDecoded(r.samples[:0], &audio.Codes)
	for column, ref := range r.detectors {
		start := time.Now()
		if direct, ok := ref.detector.(codeDetector); ok {
			r.file(column, direct.PushCodes(audio.Codes[:]))
		} else {
			r.file(column, ref.detector.Push(r.samples))
		}
		ref.cost += time.Since(start)
	}
}

func (r *references) check(frame int64, codes *hw.Frame) {
	if r.checker == nil {
		return
	}
	raw, smoothed := r.checker.Push((*[hw.FrameSamples]byte)(codes))
	if heard := r.heard.At(frame); heard != nil {
		heard.ExpectedRaw = raw
	}
	if heard := r.heard.At(frame - siftfixed.Delay); heard != nil {
		heard.ExpectedPeriod = smoothed
	}
}

// file gives each frame the estimate nearest in time, the earlier on a tie.
func (r *references) file(column int, estimates []pitch.Frame) {
	ref := r.detectors[column]
	for _, estimate := range estimates {
		for ; ref.filed < r.next && hw.FrameTime(ref.filed) <= estimate.Time; ref.filed++ {
			nearest := estimate
			if at := hw.FrameTime(ref.filed); at-ref.last.Time <= estimate.Time-at {
				nearest = ref.last
			}
			if heard := r.heard.At(ref.filed); heard != nil {
				heard.References[column] = nearest.Hz
			}
		}
		ref.last = estimate
	}
}

// flush ends the audio as the board does, with silence.
func (r *references) flush() {
	r.flushed = true
	silence := hw.SilentFrame()
	for late := range int64(siftfixed.Delay) {
		r.check(r.next+late, &silence)
	}
	for column, ref := range r.detectors {
		r.file(column, ref.detector.Flush())
		r.file(column, []pitch.Frame{{Time: math.Inf(1)}})
	}
}

// ready reports whether every reference has had its say on a frame.
func (r *references) ready(frame int64) bool {
	if r.flushed || r.heard.At(frame) == nil {
		return true
	}
	for _, ref := range r.detectors {
		if ref.filed <= frame {
			return false
		}
	}
	return r.checker == nil || frame+siftfixed.Delay < r.next
}
