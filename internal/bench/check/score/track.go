package score

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strings"

	"lab7720/algos/pitch"
	"lab7720/internal/sys/textfile"
)

// Limits of a track.
const (
	maxTrackBytes = 128 << 20
	maxSeconds    = 100 * 3600
	maxHz         = 20000
)

// ReadTrack reads a table of seconds and Hz, or a Praat PitchTier, and returns
// its frames in time order.
func ReadTrack(path string) ([]pitch.Frame, error) {
	text, err := textfile.Read(path, maxTrackBytes)
	if err != nil {
		return nil, err
	}
	return parseTrack(path, text)
}

func parseTrack(name, text string) ([]pitch.Frame, error) {
	parse := parseTable
	if strings.Contains(strings.ToLower(text[:min(len(text), 200)]), "ootextfile") {
		parse = parsePitchTier
	}
	frames, err := parse(text)
	var fault lineError
	switch {
	case errors.As(err, &fault):
		return nil, fmt.Errorf("%s:%d: %w", name, fault.line, fault.error)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case len(frames) == 0:
		return nil, fmt.Errorf("%s: no rows of seconds and Hz", name)
	}
	slices.SortStableFunc(frames, func(a, b pitch.Frame) int { return cmp.Compare(a.Time, b.Time) })
	return frames, nil
}

// lineError is a fault at a line, counted from 1.
type lineError struct {
	error
	line int
}

func checkFrame(frame pitch.Frame) error {
	if !(frame.Time >= -1 && frame.Time <= maxSeconds) {
		return fmt.Errorf("a time of %g is not within 0 to %d seconds", frame.Time, maxSeconds)
	}
	if frame.Hz > maxHz {
		return fmt.Errorf("a pitch of %g is above %d Hz", frame.Hz, maxHz)
	}
	return nil
}

// At returns the pitch of the frame nearest to a time, in a track that is not empty.
func At(track []pitch.Frame, seconds float64) float64 {
	return track[sort.Search(len(track)-1, func(i int) bool { return (track[i].Time+track[i+1].Time)/2 >= seconds })].Hz
}
