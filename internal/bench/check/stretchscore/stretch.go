package stretchscore

import "lab7720/algos/stretch"

// Stretch scores what a setting makes of the original. Samples are the original's
// own, mono and at the setting's rate.
func (o *Original) Stretch(samples []float32, setting stretch.Config) (Score, error) {
	stretcher, err := stretch.New(setting)
	if err != nil {
		return Score{}, err
	}
	output := NewRecorder(setting.Rate, 1)
	output.record(stretcher.Push(samples))
	output.record(stretcher.Flush())
	return o.Score(output.Finish(), setting.Alpha)
}
