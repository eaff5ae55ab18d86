package view

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"lab7720/tui/internal/screen"
)

// None stands in a table cell that has no value.
var None = screen.Span{Text: "-", Style: screen.Dim}

// Clock formats seconds as minutes, seconds and milliseconds.
func Clock(seconds float64) string {
	ms := int64(math.Round(seconds * 1000))
	return fmt.Sprintf("%02d:%02d.%03d", ms/60000, ms/1000%60, ms%1000)
}

// Grouped formats a count with commas between the thousands.
func Grouped[N int | int64](count N) string {
	digits := strconv.FormatInt(int64(count), 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Pad fills text out to width columns, and adds at least one space.
func Pad(text string, width int) string {
	return text + strings.Repeat(" ", max(width-screen.Width(text), 1))
}

// Hertz is a pitch as a table cell.
func Hertz(hz float64, style screen.Style) screen.Span {
	if hz <= 0 {
		return None
	}
	return screen.Span{Text: strconv.FormatFloat(hz, 'f', 1, 64), Style: style}
}

// Floats converts values for plotting, and finds the largest magnitude among them.
func Floats[N int16 | float32 | float64](values []N) (converted []float64, largest float64) {
	converted = make([]float64, len(values))
	for i, value := range values {
		converted[i] = float64(value)
		largest = max(largest, math.Abs(converted[i]))
	}
	return converted, largest
}
