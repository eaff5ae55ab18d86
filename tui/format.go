package tui

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"lab7720/tui/internal/screen"
)

// none stands in a table cell that has no value.
var none = screen.Span{Text: "-", Style: screen.Dim}

// clock formats seconds as minutes, seconds and milliseconds.
func clock(seconds float64) string {
	ms := int64(math.Round(seconds * 1000))
	return fmt.Sprintf("%02d:%02d.%03d", ms/60000, ms/1000%60, ms%1000)
}

// grouped formats a count with commas between the thousands.
func grouped[N int | int64](count N) string {
	digits := strconv.FormatInt(int64(count), 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// pad fills text out to width columns, and adds at least one space.
func pad(text string, width int) string {
	return text + strings.Repeat(" ", max(width-screen.Width(text), 1))
}

// hertz is a pitch as a table cell.
func hertz(hz float64, style screen.Style) screen.Span {
	if hz <= 0 {
		return none
	}
	return screen.Span{Text: strconv.FormatFloat(hz, 'f', 1, 64), Style: style}
}

// floats converts values for plotting, and finds the largest magnitude among them.
func floats[N int16 | float32 | float64](values []N) (converted []float64, largest float64) {
	converted = make([]float64, len(values))
	for i, value := range values {
		converted[i] = float64(value)
		largest = max(largest, math.Abs(converted[i]))
	}
	return converted, largest
}
