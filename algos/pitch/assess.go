package pitch

// Assessment is what a detector knows of a frame besides its pitch.
type Assessment struct {
	// Confidence is the chance, from 0 to 1, that the frame is right: unvoiced
	// where there is no pitch in the range, or else within 20 % of the pitch.
	Confidence float64
	// OutsideHz is a pitch that was heard outside the range, or 0. Such a frame
	// is unvoiced.
	OutsideHz float64
}

// Assessor is a Detector that also assesses its frames.
type Assessor interface {
	Detector
	// Assessments has one for each frame of the last Push or Flush, and is valid
	// until the next.
	Assessments() []Assessment
}
