package pitchcsv

import "lab7720/algos/pitch"

// ConfidenceHeader is the first line of the table that pitch --confidence prints.
const ConfidenceHeader = "time_s,f0_hz,confidence\n"

// AppendAssessed adds lines of that table.
func AppendAssessed(lines []byte, frames []pitch.Frame, assessments []pitch.Assessment) []byte {
	for i, frame := range frames {
		lines = append(appendFixed(lines, frame.Time, 4), ',')
		lines = append(appendFixed(lines, frame.Hz, 2), ',')
		lines = append(appendFixed(lines, assessments[i].Confidence, 3), '\n')
	}
	return lines
}
