// Package areafixed states in plain Go the 16-bit arithmetic of the board's area
// comparison firmware. It shares no code with the emulator, so agreement between
// the two, value for value, is evidence that both are right.
package areafixed

import (
	"lab7720/algos/internal/framed"
	"lab7720/algos/internal/smooth"
	"lab7720/algos/pitch"
	"lab7720/internal/dsp/mulaw"
)

const (
	// Delay is the number of frames by which smoothed periods follow raw ones.
	Delay = smooth.Delay
	// ShortestPeriod and LongestPeriod bound a voiced answer, in 8 kHz samples.
	ShortestPeriod, LongestPeriod = 20, 120
)

// Shares, in Q15.
const (
	loudestKept = 32768 - 32768/128 // from one frame to the next
	tallyKept   = 32768 - 32768/16
	voteShare   = 32768 / 16
	floorShare  = 32768 / 24 // of the loudest area, under which a lobe is ignored
	faintShare  = 32768 * 5 / 32
	nearShare   = 32768 * 3 / 16
)

const (
	leastArea     = 20
	mostCrossings = 104
	cluesNeeded   = 2
)

// New returns a tracker behind the board's band-pass and codec.
func New(config pitch.Config) (pitch.Detector, error) {
	tracker := NewTracker()
	return framed.New(config, func(codes *[framed.Samples]byte) float64 {
		_, smoothed := tracker.Push(codes)
		return float64(smoothed)
	})
}

// Tracker works on the codec's mu-law bytes, as the board does. A copy goes on by itself.
type Tracker struct {
	window   [2 * framed.Samples]byte
	smoother smooth.Smoother[int]

	tally   int16 // of the polarity votes; below 0, the glottal lobes are the negative ones
	loudest int16 // the largest area of late

	lobes         lobes
	chain         chain
	clues, answer int16
}

// NewTracker returns a tracker that has heard only silence.
func NewTracker() *Tracker {
	t := new(Tracker)
	for i := range t.window {
		t.window[i] = mulaw.Silence
	}
	return t
}

// Push analyses a frame of 128 codes together with the one before. It returns the
// frame's raw period and the smoothed period of the frame Delay earlier; 0 is unvoiced.
func (t *Tracker) Push(codes *[framed.Samples]byte) (raw, smoothed int) {
	copy(t.window[:], t.window[framed.Samples:])
	copy(t.window[framed.Samples:], codes[:])
	glottal, lastPeriod := positive, t.chain.period
	if t.tally < 0 {
		glottal = negative
	}
	t.lobes = findLobes(t.window[:], glottal, max(product(t.loudest, floorShare), leastArea))
	t.tally = product(t.tally, tallyKept) + int16(t.lobes.vote)*product(t.lobes.largest, voteShare)
	t.loudest = max(product(t.loudest, loudestKept), t.lobes.largest)
	t.chain = follow(t.lobes.areas[:t.lobes.count], t.lobes.ends[:t.lobes.count])
	t.decide(lastPeriod)
	return int(t.answer), t.smoother.Push(int(t.answer))
}

// decide counts the periods that agree with the frame's own, and one more if its marks are not faint.
func (t *Tracker) decide(lastPeriod int16) {
	c := &t.chain
	t.clues, t.answer = 0, 0
	for _, other := range [...]int16{c.before, c.after, lastPeriod} {
		if max(c.period-other, other-c.period) <= product(c.period, nearShare) {
			t.clues++
		}
	}
	if c.weaker >= product(t.loudest, faintShare) {
		t.clues++
	}
	if t.clues >= cluesNeeded && t.lobes.crossings <= mostCrossings {
		t.answer = c.period
	}
}

// product is the top half of the 7720's multiplier.
func product(value, share int16) int16 { return int16(int32(value) * int32(share) >> 15) }

// Stage is one step's output, named as the firmware source marks it.
type Stage struct {
	Name   string
	Values []int16
}

// Stages returns the last frame's intermediate values in the order they were
// made. The numbers of areas, ends and marks vary, and may be 0.
func (t *Tracker) Stages() []Stage {
	l, c := t.lobes, t.chain
	return []Stage{
		{"areas", l.areas[:l.count]},
		{"ends", l.ends[:l.count]},
		{"crossings", []int16{l.crossings}},
		{"polarity", []int16{t.tally}},
		{"loudest", []int16{t.loudest}},
		{"marks", c.marks[:c.count]},
		{"period", []int16{c.period}},
		{"clues", []int16{t.clues}},
		{"voicing", []int16{t.answer}},
	}
}
