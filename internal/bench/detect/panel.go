package detect

import (
	"math"
	"slices"
	"time"

	"lab7720/algos"
	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/sys/ring"
)

// Options sets up a panel.
type Options struct {
	Names        []string
	MinHz, MaxHz float64 // 0 for each detector's own
	Timing       hw.Timing
	Keep         int // frames whose pitches are remembered
	// Original is the recording behind the target's audio, which the panel
	// closes. If it is nil the detectors hear what the target did.
	Original audio.Source
	// Recorded holds, by name, what detectors found in a recording that a log lacks.
	Recorded map[string]*Recorded
	// Found, if set, sees each of a detector's own frames, to record it.
	Found func(column int, estimate pitch.Frame)
	// Follower, if set, makes one more column, after those of Names.
	Follower func() (Follower, error)
	// Warn, if set, is told of notes outside the range.
	Warn func(string)
}

// Follower finds pitch in exactly the frames that the target hears.
type Follower interface {
	Hear(frame *hw.Frame) []pitch.Frame
	Flush() []pitch.Frame
}

// following stands a Follower among the detectors. It takes none of their samples.
type following struct{ Follower }

func (following) Push([]float32) []pitch.Frame { return nil }

// Panel runs detectors in step with a target's audio, and files their answers by frame.
type Panel struct {
	// Estimated sees each of a detector's own frames.
	Estimated func(column int, estimate pitch.Frame)

	options     Options
	pitches     ring.Ring[[]float64]
	certainties ring.Ring[Certainty]
	watch       RangeWatch
	first       int64 // the frame at which the detectors began
	next        int64 // the frame of audio that is due
	columns     []*column
	costs       []time.Duration
	flushed     bool

	read    int64 // samples of the original so far
	samples []float32
	timed   []pitch.Frame
}

// column is a detector whose frames are matched to the target's by time.
type column struct {
	detector  pitch.Detector
	recorded  *Recorded // nil if the detector's own answers count
	last      pitch.Frame
	certainty Certainty // of last
	filed     int64     // the next frame to get its value
}

// codeDetector takes mu-law codes as they are, rather than through a second codec.
type codeDetector interface {
	PushCodes(codes []byte) []pitch.Frame
}

// NewPanel makes the detectors. Close the panel even after an error.
func NewPanel(options Options) (*Panel, error) {
	p := &Panel{Estimated: func(int, pitch.Frame) {}, options: options, costs: make([]time.Duration, len(options.Names))}
	if options.Follower != nil {
		p.costs = append(p.costs, 0)
	}
	if len(p.costs) == 0 {
		options.Keep = 1
	}
	p.pitches = make(ring.Ring[[]float64], options.Keep)
	p.certainties = make(ring.Ring[Certainty], options.Keep)
	return p, p.Restart(0)
}

// Restart makes new detectors, whose time 0 is the start of a frame.
func (p *Panel) Restart(frame int64) error {
	p.first, p.next, p.columns, p.flushed = frame, frame, nil, false
	config := pitch.Config{Rate: p.options.Timing.SampleRate, MinHz: p.options.MinHz, MaxHz: p.options.MaxHz}
	if p.options.Original != nil {
		config.Rate = p.options.Original.Rate()
	}
	for _, name := range p.options.Names {
		algorithm, err := algos.Find(name)
		if err != nil {
			return err
		}
		detector, err := algorithm.New(config)
		if err != nil {
			return err
		}
		if _, assesses := detector.(pitch.Assessor); assesses && p.options.Warn != nil {
			searched := algorithm.Searched(config)
			p.watch.MaxHz, p.watch.Found = searched.MaxHz, func(note Outside) {
				note.Time += p.options.Timing.Seconds(frame)
				p.options.Warn(note.Describe(algorithm.Name, searched))
			}
		}
		p.add(detector)
	}
	p.seekRecorded()
	if p.options.Follower == nil {
		return nil
	}
	follower, err := p.options.Follower()
	if err == nil {
		p.add(following{follower})
	}
	return err
}

func (p *Panel) add(detector pitch.Detector) {
	p.columns = append(p.columns, &column{detector: detector, last: pitch.Frame{Time: math.Inf(-1)}, filed: p.first})
}

// Close releases the original recording.
func (p *Panel) Close() error {
	if p.options.Original == nil {
		return nil
	}
	return p.options.Original.Close()
}

// Push gives the detectors a frame. After a gap they start afresh.
func (p *Panel) Push(frame *hw.Audio) error {
	if len(p.columns) == 0 {
		return nil
	}
	original, timing := p.options.Original, p.options.Timing
	if frame.Frame != p.next && original == nil {
		p.Flush()
		if err := p.Restart(frame.Frame); err != nil {
			return err
		}
	}
	p.pitches.Put(frame.Frame, make([]float64, len(p.columns)))
	p.certainties.Put(frame.Frame, Unassessed)
	p.next = frame.Frame + 1
	if follower, ok := p.columns[len(p.columns)-1].detector.(following); ok {
		p.runColumn(len(p.columns)-1, func(pitch.Detector) []pitch.Frame { return follower.Hear(&frame.Codes) })
	}
	if original != nil {
		p.readOriginal(p.next * int64(timing.FrameSamples) * int64(original.Rate()) / int64(timing.SampleRate))
		return nil
	}
	p.samples = mulaw.AppendSamples(p.samples[:0], frame.Codes[:])
	p.run(func(detector pitch.Detector) []pitch.Frame {
		if direct, ok := detector.(codeDetector); ok {
			return direct.PushCodes(frame.Codes[:])
		}
		return detector.Push(p.samples)
	})
	return nil
}

// readOriginal feeds the detectors as far as a sample. An error ends the
// recording; the target's own reader meets it too, and reports it.
func (p *Panel) readOriginal(end int64) {
	const block = 4096
	if p.samples == nil {
		p.samples = make([]float32, block)
	}
	for p.read < end {
		n, err := p.options.Original.Read(p.samples[:min(end-p.read, block)])
		p.read += int64(n)
		p.run(func(detector pitch.Detector) []pitch.Frame { return detector.Push(p.samples[:n]) })
		if err != nil {
			p.read = math.MaxInt64
		}
	}
}

func (p *Panel) run(feed func(pitch.Detector) []pitch.Frame) {
	for index := range p.columns {
		p.runColumn(index, feed)
	}
}

func (p *Panel) runColumn(index int, feed func(pitch.Detector) []pitch.Frame) {
	start := time.Now()
	estimates := feed(p.columns[index].detector)
	p.costs[index] += time.Since(start)
	assessments := p.assessments(p.columns[index], estimates)
	for i, estimate := range p.answers(p.columns[index], estimates) {
		if p.options.Found != nil {
			p.options.Found(index, estimate)
		}
		p.Estimated(index, estimate)
		certainty := Unassessed
		if assessments != nil {
			certainty = certaintyOf(assessments[i])
		}
		p.file(index, estimate, certainty)
	}
}

// file gives each frame the estimate nearest in time, the earlier on a tie.
func (p *Panel) file(index int, estimate pitch.Frame, certainty Certainty) {
	c, timing := p.columns[index], p.options.Timing
	for ; c.filed < p.next && timing.Seconds(c.filed) <= estimate.Time; c.filed++ {
		nearest, nearestCertainty := estimate, certainty
		if at := timing.Seconds(c.filed); at-c.last.Time <= estimate.Time-at {
			nearest, nearestCertainty = c.last, c.certainty
		}
		if pitches := p.pitches.At(c.filed); pitches != nil {
			(*pitches)[index] = nearest.Hz
		}
		if filed := p.certainties.At(c.filed); filed != nil && nearestCertainty != Unassessed {
			*filed = nearestCertainty
		}
	}
	c.last, c.certainty = estimate, certainty
}

// Flush tells the detectors that the audio has ended.
func (p *Panel) Flush() {
	if p.flushed {
		return
	}
	p.flushed = true
	p.run(pitch.Detector.Flush)
	for index := range p.columns {
		p.file(index, pitch.Frame{Time: math.Inf(1)}, Unassessed)
	}
}

// WaitsFor reports whether a detector has yet to answer for a frame.
func (p *Panel) WaitsFor(frame int64) bool {
	return frame < p.next && slices.ContainsFunc(p.columns, func(c *column) bool { return c.filed <= frame })
}

// Pitches returns each detector's Hz in a frame; zeros if they did not hear it.
func (p *Panel) Pitches(frame int64) []float64 {
	pitches := make([]float64, len(p.columns))
	if filed := p.pitches.At(frame); filed != nil {
		copy(pitches, *filed)
	}
	return pitches
}

// Costs returns the time that each detector has taken so far.
func (p *Panel) Costs() []time.Duration { return slices.Clone(p.costs) }
