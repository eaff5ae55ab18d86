package detect

import (
	"fmt"

	"lab7720/algos/pitch"
)

// Outside is a note that was heard outside a detector's range.
type Outside struct {
	Time, Hz float64
	Above    bool
}

// Flag names the flag that widens the range towards the note.
func (o Outside) Flag() string {
	if o.Above {
		return "--max-hz"
	}
	return "--min-hz"
}

// Describe tells the user of a note that a detector with a range called unvoiced.
func (o Outside) Describe(name string, config pitch.Config) string {
	return fmt.Sprintf("%s, so it counts as unvoiced; widen the range with %s", o.place(name, config), o.Flag())
}

func (o Outside) place(name string, config pitch.Config) string {
	side := "below"
	if o.Above {
		side = "above"
	}
	return fmt.Sprintf("a pitch of %.0f Hz at %.2f s is %s the range of %s, %.0f to %.0f Hz", o.Hz, o.Time, side, name, config.MinHz, config.MaxHz)
}

// RangeWatch finds the first note above a range, and the first below it. A moment
// of creak or a squeak is no note.
type RangeWatch struct {
	MaxHz float64
	Found func(Outside)

	start  Outside       // of the run of frames outside the range; its Hz is 0 if there is none
	toldOf map[bool]bool // by Outside.Above
}

// Watch takes an assessor's frames, in order.
func (w *RangeWatch) Watch(frames []pitch.Frame, assessments []pitch.Assessment) {
	const shortestNote = 0.08 // seconds
	for i, assessment := range assessments {
		now := Outside{frames[i].Time, assessment.OutsideHz, assessment.OutsideHz > w.MaxHz}
		switch {
		case now.Hz == 0 || certaintyOf(assessment) == Doubted:
			w.start = Outside{}
		case w.start.Hz == 0 || w.start.Above != now.Above:
			w.start = now
		case now.Time-w.start.Time >= shortestNote && !w.toldOf[now.Above]:
			if w.toldOf == nil {
				w.toldOf = map[bool]bool{}
			}
			w.toldOf[now.Above], now.Time = true, w.start.Time
			w.Found(now)
		}
	}
}
