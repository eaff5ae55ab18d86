package bench

import (
	"lab7720/algos/siftfixed"
	"lab7720/hw"
	"lab7720/internal/sys/ring"
	"lab7720/sessions"
)

const (
	// settleFrames is how long sift-fixed and a device can disagree after audio
	// that only one of them heard: the time that the firmware's memory of the
	// loudest frame takes to fade.
	settleFrames = 448
	// auditSpacing is the number of frames between copies of the auditor.
	auditSpacing = 64
)

// checker holds results against sift-fixed on the same audio.
type checker struct {
	tracker  *siftfixed.Tracker
	next     int64 // the frame of audio that is due
	trusted  int64 // the first frame that can be judged
	expected ring.Ring[sessions.Check]

	// A second tracker keeps pace with the results, for their marked values. It
	// returns to one of its copies when the debugger changes the past.
	auditor siftfixed.Tracker
	audited int64
	copies  ring.Ring[siftfixed.Tracker]
}

func newChecker(keep int) *checker {
	return &checker{
		tracker:  siftfixed.NewTracker(),
		auditor:  *siftfixed.NewTracker(),
		expected: make(ring.Ring[sessions.Check], keep),
		copies:   make(ring.Ring[siftfixed.Tracker], keep/auditSpacing+2),
	}
}

func (c *checker) push(frame int64, codes *hw.Frame) {
	if frame != c.next {
		for late := range int64(siftfixed.Delay) { // their smoothing needs what is missing
			c.expected.Drop(c.next - 1 - late)
		}
		c.trusted = frame + settleFrames
	}
	c.next = frame + 1
	raw, smoothed := c.tracker.Push((*[hw.FrameSamples]byte)(codes))
	if frame >= c.trusted {
		c.expected.Put(frame, sessions.Check{ExpectedRaw: raw})
	}
	if check := c.expected.At(frame - siftfixed.Delay); check != nil {
		check.Checked, check.ExpectedPeriod = true, smoothed
	}
}

// distrust leaves the frames from a gap on unchecked, until the device has settled.
func (c *checker) distrust(frame int64) {
	for late := max(frame, c.next-int64(len(c.expected))); late < c.next; late++ {
		c.expected.Drop(late)
	}
	c.trusted = max(c.trusted, frame+settleFrames)
}

// flush ends the audio as the board does, with silence.
func (c *checker) flush() {
	silence := hw.SilentFrame()
	for range siftfixed.Delay {
		c.push(c.next, &silence)
	}
}

// waitsFor reports whether a frame's check needs more audio.
func (c *checker) waitsFor(frame int64) bool {
	check := c.expected.At(frame)
	return check != nil && !check.Checked
}

func (c *checker) check(result *hw.Result, heard ring.Ring[Heard]) sessions.Check {
	expected := c.expected.At(result.Frame)
	if expected == nil || !expected.Checked {
		return sessions.Check{}
	}
	check := *expected
	if c.audit(result, heard) {
		check.Divergence = diverge(result.Detail.Marks, c.auditor.Stages())
	}
	return check
}

// audit brings the auditor to a result's frame, if the result has marks and all
// the audio is at hand.
func (c *checker) audit(result *hw.Result, heard ring.Ring[Heard]) bool {
	if result.Detail == nil || len(result.Detail.Marks) == 0 {
		return false
	}
	if saved := c.copies.At(result.Frame / auditSpacing); saved != nil && result.Frame != c.audited {
		c.auditor, c.audited = *saved, result.Frame/auditSpacing*auditSpacing
	}
	for ; c.audited <= result.Frame; c.audited++ {
		frame := heard.At(c.audited)
		if frame == nil {
			return false
		}
		if c.audited%auditSpacing == 0 {
			c.copies.Put(c.audited/auditSpacing, c.auditor)
		}
		c.auditor.Push((*[hw.FrameSamples]byte)(&frame.Audio))
	}
	return c.audited == result.Frame+1
}

// diverge finds the first marked value that differs. A stage that the firmware
// does not mark, or a mark that the reference lacks, is passed over.
func diverge(marks []hw.Mark, stages []siftfixed.Stage) *sessions.Divergence {
	for _, stage := range stages {
		for _, mark := range marks {
			if mark.Name != stage.Name {
				continue
			}
			common := min(len(mark.Values), len(stage.Values))
			for i := range common {
				if got, want := mark.Values[i], stage.Values[i]; got != want {
					return &sessions.Divergence{Stage: stage.Name, Index: i, Got: int(got), Want: int(want), Address: mark.Addresses[i]}
				}
			}
			if len(mark.Values) != len(stage.Values) {
				return &sessions.Divergence{Stage: stage.Name, Index: common, Got: len(mark.Values), Want: len(stage.Values),
					Miscount: true, Address: mark.Addresses[len(mark.Addresses)-1]}
			}
		}
	}
	return nil
}
