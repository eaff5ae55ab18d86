package logs

import "lab7720/sessions"

// Truth records the true pitch, and reports false if it is too long for a log.
func (r *Recorder) Truth(truth sessions.Truth) (fits bool) {
	fits = true
	r.write(func(w *sessions.Writer) { fits = w.Truth(truth) })
	return fits
}

// Estimates records a detector's next frames.
func (r *Recorder) Estimates(number int, name string, frames []sessions.Pitch) {
	r.write(func(w *sessions.Writer) { w.Estimates(number, name, frames) })
}
