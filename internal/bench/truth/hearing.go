package truth

import (
	"io"
	"math"
	"slices"

	"lab7720/algos/pitch"
	"lab7720/internal/audio"
)

// A recording is heard until it has given enough voiced sound to judge a track by.
const (
	enoughVoiced = 4.0   // seconds
	longestHeard = 120.0 // seconds
	levelStep    = 0.02  // seconds
)

// Recording is the audio that a track should describe. The zero value stands for
// audio that cannot be heard beforehand, such as a pipe's.
type Recording struct {
	Audio       audio.Source                               // which the caller closes
	NewDetector func(pitch.Config) (pitch.Detector, error) // makes what listens to Audio
	Start       float64                                    // the time of its first sample
	// Excerpt means that it may be only a part of what the track describes, as in a log.
	Excerpt bool
}

// hearing is what was found in a recording.
type hearing struct {
	Recording
	seconds float64 // at its end; 0 if unknown
	rate    float64
	pitches []pitch.Frame // of its start
	powers  []float64     // likewise, for each levelStep
}

// hear leaves a fault in the audio for the run itself to report.
func hear(recording Recording) *hearing {
	h, source := &hearing{Recording: recording}, recording.Audio
	if source == nil {
		return h
	}
	h.rate = float64(source.Rate())
	detector, unfit := recording.NewDetector(pitch.Config{Rate: source.Rate(), MinHz: 50, MaxHz: 1000}) // then only the length is checked
	block := make([]float32, int(levelStep*h.rate))
	read, voiced := 0.0, 0.0
	take := func(frames []pitch.Frame) {
		for _, frame := range frames {
			frame.Time += h.Start
			if frame.Hz > 0 && len(h.pitches) > 0 {
				voiced += frame.Time - h.pitches[len(h.pitches)-1].Time
			}
			h.pitches = append(h.pitches, frame)
		}
	}
	for {
		listening := unfit == nil && voiced < enoughVoiced && read < longestHeard*h.rate
		if !listening && source.Length() != audio.Unknown {
			h.seconds = h.Start + float64(source.Length())/h.rate
			return h
		}
		n, err := fill(source, block)
		read += float64(n)
		if listening && n > 0 {
			take(detector.Push(block[:n]))
			h.powers = append(h.powers, power(block[:n]))
		}
		if err == io.EOF {
			h.seconds = h.Start + read/h.rate
		}
		if err != nil && listening {
			take(detector.Flush())
		}
		if err != nil {
			return h
		}
	}
}

func fill(source audio.Source, block []float32) (filled int, err error) {
	for filled < len(block) && err == nil {
		var n int
		n, err = source.Read(block[filled:])
		filled += n
	}
	return filled, err
}

// power leaves any constant offset out.
func power(samples []float32) float64 {
	var sum, squares float64
	for _, sample := range samples {
		sum, squares = sum+float64(sample), squares+float64(sample*sample)
	}
	n := float64(len(samples))
	return squares/n - sum*sum/(n*n)
}

// pausesWithin reports whether a tenth of a span is unvoiced and 20 dB below the loudest.
func (h *hearing) pausesWithin(from, to float64) bool {
	if len(h.powers) == 0 || len(h.pitches) == 0 {
		return false
	}
	quiet, all, loudest := 0, 0, slices.Max(h.powers)
	for i, power := range h.powers {
		if time := h.Start + (float64(i)+0.5)*levelStep; time >= from && time <= to {
			all++
			if power < loudest/100 && nearest(h.pitches, time).Hz == 0 {
				quiet++
			}
		}
	}
	return quiet > 2 && 10*quiet >= all
}

// agreement counts the points that both the track and the recording call voiced.
type agreement struct {
	pairs    int
	close    int // within a semitone
	harmonic int // likewise, or of two or three times either; detectors make such errors
}

// sure is too much agreement for chance.
func (a agreement) sure() bool { return a.pairs >= 4 && 10*a.close >= 7*a.pairs }

// poor is too little agreement to lay at the detector's door.
func (a agreement) poor() bool { return a.pairs >= 15 && 10*a.harmonic < 4*a.pairs }

func (h *hearing) compare(points []point, u *unit) (a agreement) {
	if len(h.pitches) == 0 {
		return a
	}
	semitone := math.Exp2(1.0 / 12)
	for _, p := range points {
		if p.time > h.pitches[len(h.pitches)-1].Time {
			break
		}
		hz, heard := u.hz(p), nearest(h.pitches, p.time).Hz
		if hz == 0 || heard == 0 || p.time < h.Start {
			continue
		}
		ratio := max(hz/heard, heard/hz)
		near := func(multiple float64) bool { return ratio < multiple*semitone && ratio > multiple/semitone }
		a.pairs++
		if near(1) {
			a.close++
		}
		if near(1) || near(2) || near(3) {
			a.harmonic++
		}
	}
	return a
}
