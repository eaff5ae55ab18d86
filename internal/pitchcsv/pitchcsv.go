// Package pitchcsv prints the two pitch tables that scripts depend on: a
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
)

// AppendResult adds one line of the table that run prints.
func AppendResult(line []byte, r hw.Result) []byte {
	line = append(strconv.AppendInt(line, r.Frame, 10), ',')
	line = append(appendFixed(line, hw.FrameTime(r.Frame), 3), ',')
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

// AppendFrame adds one line of the table that pitch prints.
func AppendFrame(line []byte, frame pitch.Frame) []byte {
	line = append(appendFixed(line, frame.Time, 4), ',')
	return append(appendFixed(line, frame.Hz, 2), '\n')
}

// appendFixed prints up to four decimals in a fraction of strconv's time, which
// would otherwise exceed that of the faster detectors.
func appendFixed(line []byte, value float64, decimals int) []byte {
	if !(value >= 0 && value < 1e12) {
		return strconv.AppendFloat(line, value, 'f', decimals, 64)
	}
	unit := [...]uint64{1, 10, 100, 1000, 10000}[decimals]
	scaled := uint64(float64(value*float64(unit)) + 0.5)
	line = strconv.AppendUint(line, scaled/unit, 10)
	point := len(line)
	line = strconv.AppendUint(line, unit+scaled%unit, 10) // the leading 1 keeps the zeros
	line[point] = '.'
	return line
}
