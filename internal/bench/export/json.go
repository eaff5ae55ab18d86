package export

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"unicode"
)

// controlEscaper escapes the controls that encoding/json lets through, DEL and
// the C1 set, which some terminals obey, and the overrides of writing direction.
type controlEscaper struct{ io.Writer }

func isLateControl(r rune) bool { return r >= 0x7F && r <= 0x9F || unicode.Is(unicode.Bidi_Control, r) }

func (w controlEscaper) Write(text []byte) (int, error) {
	if !bytes.ContainsFunc(text, isLateControl) {
		return w.Writer.Write(text)
	}
	var escaped bytes.Buffer
	for _, r := range string(text) {
		if isLateControl(r) {
			fmt.Fprintf(&escaped, `\u%04x`, r)
		} else {
			escaped.WriteRune(r)
		}
	}
	_, err := escaped.WriteTo(w.Writer)
	return len(text), err
}

// WriteJSON writes a value as one indented object.
func WriteJSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(controlEscaper{out})
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func hundredths(value float64) float64 { return math.Round(value*100) / 100 }

// measure is a score, rounded, or null where it has no frames to go by.
func measure(value float64) *float64 {
	if math.IsNaN(value) {
		return nil
	}
	value = hundredths(value)
	return &value
}
