// Package pitchcsv prints the pitch tables that scripts depend on: a
// target's results and a detector's frames.
package pitchcsv

import (
	"strconv"

	"lab7720/algos/pitch"
	"lab7720/hw"
)

// The tables' first lines.
const (
	ResultHeader = "frame,time_s,f0_hz,voiced,period,raw_period,cycles\n"
	FrameHeader  = "time_s,f0_hz\n"
	MarkHeader   = "time_s\n"
)

// AppendResult adds one line of the table that run prints.
func AppendResult(line []byte, r hw.Result, seconds float64) []byte {
	line = append(strconv.AppendInt(line, r.Frame, 10), ',')
	line = append(appendFixed(line, seconds, 3), ',')
	line = appendFixed(line, r.Hz, 2)
	voiced := 0
	if r.Voiced() {
		voiced = 1
	}
	for _, value := range [...]int{voiced, r.Period, r.RawPeriod, r.Cycles} {
		line = strconv.AppendInt(append(line, ','), int64(value), 10)
	}
	return append(line, '\n')
}

// AppendFrames adds lines of the table that pitch prints.
func AppendFrames(lines []byte, frames []pitch.Frame) []byte {
	for _, frame := range frames {
		lines = append(appendFixed(lines, frame.Time, 4), ',')
		lines = append(appendFixed(lines, frame.Hz, 2), '\n')
	}
	return lines
}

// AppendMarks adds a line for each pitch mark.
func AppendMarks(lines []byte, seconds []float64) []byte {
	for _, mark := range seconds {
		lines = append(appendFixed(lines, mark, 6), '\n')
	}
	return lines
}

// appendFixed prints up to six decimals in a fraction of strconv's time, which
// would otherwise exceed that of the faster detectors.
func appendFixed(line []byte, value float64, decimals int) []byte {
	if !(value >= 0 && value < 1e12) {
		return strconv.AppendFloat(line, value, 'f', decimals, 64)
	}
	unit := [...]uint64{1, 10, 100, 1e3, 1e4, 1e5, 1e6}[decimals]
	scaled := uint64(float64(value*float64(unit)) + 0.5)
	line = strconv.AppendUint(line, scaled/unit, 10)
	point := len(line)
	line = strconv.AppendUint(line, unit+scaled%unit, 10) // the leading 1 keeps the zeros
	line[point] = '.'
	return line
}
