package bench

import (
	"fmt"
	"math"
	"time"

	"lab7720/algos"
	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/sys/ring"
)

// references runs the chosen detectors in step with the target's audio, and
// files their answers by frame. They hear the original recording where it can
// be read a second time, and otherwise what came out of the codec.
type references struct {
	options    Options
	heard      ring.Ring[Heard]
	first      int64 // the frame at which the detectors began
	next       int64 // the frame of audio that is due
	detectors  []*reference
	costs      [MaxReferences]time.Duration
	heardCount int64
	flushed    bool

	original audio.Source // nil for the codec's audio
	read     int64        // samples of it so far
	samples  []float32

	// estimated, if set, sees each of a detector's own frames.
	estimated func(column int, estimate pitch.Frame)
}

// reference is a detector whose frames are matched to the target's by time.
type reference struct {
	detector pitch.Detector
	last     pitch.Frame
	filed    int64 // the next frame to get its value
}

// codeDetector takes mu-law codes as they are, rather than through a second codec.
type codeDetector interface {
	PushCodes(codes []byte) []pitch.Frame
}

func newReferences(options Options) (*references, error) {
	if len(options.References) > MaxReferences {
		return nil, fmt.Errorf("%d algorithms are too many; at most %d run at once", len(options.References), MaxReferences)
	}
	r := &references{options: options, heard: make(ring.Ring[Heard], max(options.Keep, minimumKeep))}
	return r, r.start(0)
}

// start makes new detectors, whose time 0 is the start of a frame.
func (r *references) start(frame int64) error {
	r.first, r.next, r.detectors, r.flushed = frame, frame, nil, false
	config := pitch.Config{Rate: hw.SampleRate, MinHz: r.options.MinHz, MaxHz: r.options.MaxHz}
	if r.original != nil {
		config.Rate = r.original.Rate()
	}
	for _, name := range r.options.References {
		algorithm, err := algos.Find(name)
		if err != nil {
			return err
		}
		detector, err := algorithm.New(config)
		if err != nil {
			return err
		}
		r.detectors = append(r.detectors, &reference{detector: detector, last: pitch.Frame{Time: math.Inf(-1)}, filed: frame})
	}
	return nil
}

// hearOriginal opens the recording again for the detectors.
func (r *references) hearOriginal() (err error) {
	options := r.options.AudioOptions
	options.Warn = nil // the target's reader says it all
	if r.original, err = audio.OpenMono(r.options.Audio, options); err != nil {
		return err
	}
	return r.start(0)
}

func (r *references) Close() error {
	if r.original == nil {
		return nil
	}
	return r.original.Close()
}

func (r *references) push(frame *hw.Audio) error {
	if frame.Frame != r.next && r.original == nil {
		r.flush()
		if err := r.start(frame.Frame); err != nil {
			return err
		}
	}
	r.heard.Put(frame.Frame, Heard{HasAudio: true, Audio: frame.Codes})
	r.next, r.heardCount = frame.Frame+1, r.heardCount+1
	switch {
	case len(r.detectors) == 0:
	case r.original != nil:
		r.readOriginal(r.next * hw.FrameSamples * int64(r.original.Rate()) / hw.SampleRate)
	default:
		r.samples = mulaw.AppendSamples(r.samples[:0], frame.Codes[:])
		r.run(func(detector pitch.Detector) []pitch.Frame {
			if direct, ok := detector.(codeDetector); ok {
				return direct.PushCodes(frame.Codes[:])
			}
			return detector.Push(r.samples)
		})
	}
	return nil
}

// readOriginal feeds the detectors as far as a sample. An error ends the
// recording; the target's own reader meets it too, and reports it.
func (r *references) readOriginal(end int64) {
	const block = 4096
	if r.samples == nil {
		r.samples = make([]float32, block)
	}
	for r.read < end {
		n, err := r.original.Read(r.samples[:min(end-r.read, block)])
		r.read += int64(n)
		r.run(func(detector pitch.Detector) []pitch.Frame { return detector.Push(r.samples[:n]) })
		if err != nil {
			r.read = math.MaxInt64
		}
	}
}

func (r *references) run(feed func(pitch.Detector) []pitch.Frame) {
	for column, ref := range r.detectors {
		start := time.Now()
		estimates := feed(ref.detector)
		r.costs[column] += time.Since(start)
		for _, estimate := range estimates {
			estimate.Time += hw.FrameTime(r.first)
			if r.estimated != nil {
				r.estimated(column, estimate)
			}
			r.file(column, estimate)
		}
	}
}

// file gives each frame the estimate nearest in time, the earlier on a tie.
func (r *references) file(column int, estimate pitch.Frame) {
	ref := r.detectors[column]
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

func (r *references) flush() {
	if r.flushed {
		return
	}
	r.flushed = true
	r.run(pitch.Detector.Flush)
	for column := range r.detectors {
		r.file(column, pitch.Frame{Time: math.Inf(1)})
	}
}

// waitsFor reports whether a detector has yet to have its say on a frame.
func (r *references) waitsFor(frame int64) bool {
	for _, ref := range r.detectors {
		if ref.filed <= frame && frame < r.next {
			return true
		}
	}
	return false
}
