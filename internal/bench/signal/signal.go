// Package signal takes named streams of values out of a target's results: a
// mark, one of the chip's outputs, or a number that a device printed. It writes
// them as WAV or CSV, and checks them against the user's own values.
package signal

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lab7720/hw"
	"lab7720/internal/audio"
)

// fullScale is the count that stands for 1.0, in audio and in Q15.
const fullScale = 1 << 15

// File pairs a signal with a file, as SIGNAL=FILE does on the command line.
type File struct {
	Signal, Path string
	Depth        audio.Depth // of a WAV that is written
}

// ParseFile reads SIGNAL=FILE.
func ParseFile(text string) (File, error) {
	name, path, found := strings.Cut(text, "=")
	name = strings.TrimSpace(name)
	if !found || name == "" || path == "" {
		return File{}, errors.New("give SIGNAL=FILE, as in so=out.wav")
	}
	return File{Signal: name, Path: path}, nil
}

// Paths returns the files' paths.
func Paths(files []File) (paths []string) {
	for _, file := range files {
		paths = append(paths, file.Path)
	}
	return paths
}

// Find returns a signal's name as the target spells it. Letter case does not matter.
func Find(name string, signals []string) (string, error) {
	if slices.Contains(signals, name) {
		return name, nil
	}
	if i := slices.IndexFunc(signals, func(other string) bool { return strings.EqualFold(name, other) }); i >= 0 {
		return signals[i], nil
	}
	if len(signals) == 0 {
		return "", fmt.Errorf("no signal is called %q: this target gives none", name)
	}
	return "", fmt.Errorf("no signal is called %q; the choices are %s", name, strings.Join(signals, ", "))
}

// Append appends the values that a frame has of one signal. detail may be nil.
func Append(values []float64, detail *hw.Detail, name string) []float64 {
	if mark := markIn(detail, name); mark != nil {
		for _, value := range mark.Values {
			values = append(values, float64(value))
		}
	} else if detail != nil {
		for _, field := range detail.Fields {
			if strings.EqualFold(field.Name, name) {
				values = append(values, field.Value)
			}
		}
	}
	return values
}

func markIn(detail *hw.Detail, name string) *hw.Mark {
	if detail == nil {
		return nil
	}
	for i := range detail.Marks {
		if strings.EqualFold(detail.Marks[i].Name, name) {
			return &detail.Marks[i]
		}
	}
	return nil
}
