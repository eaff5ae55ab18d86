package detect

import "lab7720/algos/pitch"

// Certainty is whether a frame is sure enough to judge another method by.
type Certainty uint8

// The certainties.
const (
	Unassessed Certainty = iota // no detector gave a confidence
	Sure
	Doubted
)

// SureEnough is the least confidence of a frame that is not doubted.
const SureEnough = 0.8

func certaintyOf(assessment pitch.Assessment) Certainty {
	if assessment.Confidence < SureEnough {
		return Doubted
	}
	return Sure
}

// Certainty returns that of a frame, by the detector that gives a confidence.
func (p *Panel) Certainty(frame int64) Certainty {
	if certainty := p.certainties.At(frame); certainty != nil {
		return *certainty
	}
	return Unassessed
}

// assessments returns those of the frames that a column has just found, if it
// gives any. A log keeps none.
func (p *Panel) assessments(c *column, found []pitch.Frame) []pitch.Assessment {
	assessor, assesses := c.detector.(pitch.Assessor)
	if !assesses || c.recorded != nil {
		return nil
	}
	if p.watch.Found != nil {
		p.watch.Watch(found, assessor.Assessments())
	}
	return assessor.Assessments()
}
