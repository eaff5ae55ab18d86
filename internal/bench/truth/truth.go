// Package truth reads true pitch tracks as corpora and trackers write them, and
// checks each against its recording. docs/truth.md lists the forms.
package truth

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"sort"
	"strings"
	"time"

	"lab7720/algos/pitch"
	"lab7720/internal/sys/textfile"
)

// Limits of a track.
const (
	maxBytes   = 128 << 20
	maxSeconds = 100 * 3600
	maxFrames  = 4 << 20 // of those that are filled in
	maxHz      = 20000
)

// Options settles what a file leaves open.
type Options struct {
	Step time.Duration // between rows; 0 if not given
	Unit string        // one of Units; "" if not given
}

// Track is the true pitch of a recording.
type Track struct {
	Name   string        // of its file
	Frames []pitch.Frame // in time order; never empty
	// PitchOnly means that the track does not say when the voice is on.
	PitchOnly bool
	Notes     []string // what was converted or assumed, and doubts
}

// At returns the pitch of the frame nearest to a time.
func (t *Track) At(seconds float64) float64 { return nearest(t.Frames, seconds).Hz }

// End returns the time of the last frame.
func (t *Track) End() float64 { return t.Frames[len(t.Frames)-1].Time }

func nearest(frames []pitch.Frame, seconds float64) pitch.Frame {
	return frames[sort.Search(len(frames)-1, func(i int) bool { return (frames[i].Time+frames[i+1].Time)/2 >= seconds })]
}

// Read reads a track and checks it against what is known of its recording.
func Read(path string, options Options, recording Recording) (*Track, error) {
	content, err := textfile.ReadBytes(path, maxBytes)
	if err != nil {
		return nil, err
	}
	return decode(path, content, options, recording)
}

func decode(path string, content []byte, options Options, recording Recording) (*Track, error) {
	var track *Track
	c, err := parse(path, content)
	if err == nil {
		track, err = c.fit(options, hear(recording))
	}
	var fault lineError
	switch {
	case errors.As(err, &fault):
		return nil, fmt.Errorf("%s:%d: %w", path, fault.line, fault.error)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	track.Name = filepath.Base(path)
	return track, nil
}

// point is a row in the file's own units. A value of NaN or 0 is unvoiced.
type point struct{ time, value float64 }

func (p point) voiced() bool { return p.value != 0 && !math.IsNaN(p.value) }

// clock says what the times of points count.
type clock int

const (
	unstatedTimes clock = iota // most likely seconds
	seconds
	rowNumbers // from 0, for the file has no times
	frameNumbers
)

// contour is what a file says, before it is compared with the recording.
type contour struct {
	points []point
	clock  clock
	unit   *unit // nil if not stated
	notes  []string

	grid       *grid   // of rowNumbers, if the format has its own
	voicedOnly bool    // the format has no row for an unvoiced frame
	breaks     []int   // the points that follow a pause, if the format marks those
	start, end float64 // the span that it describes, if stated
}

// grid is the timing of a corpus whose files have no times.
type grid struct {
	corpus      string
	step, first float64
	// window is the length of a frame, where only whole ones are listed. Files
	// that are that much shorter than their audio start half a window in.
	window float64
}

func (c *contour) note(format string, args ...any) {
	c.notes = append(c.notes, fmt.Sprintf(format, args...))
}

var (
	keeleHeader = regexp.MustCompile(`(?im)^\W*LHD:`)
	fdaBreak    = regexp.MustCompile(`(?m)^ *=[ \t]*$`)
	binaryEST   = regexp.MustCompile(`(?s)^EST_File.*DataType\s+binary`)
)

// parse goes by the content, and by the name for formats that have no mark.
func parse(path string, content []byte) (c *contour, err error) {
	switch head := content[:min(len(content), 200)]; {
	case bytes.HasPrefix(head, []byte("ooBinaryFile")):
		return nil, errors.New("is one of Praat's binary files; choose Save > Save as text file there")
	case binaryEST.Match(head):
		return nil, errors.New("is a binary EST track; have it written as text, as by reaper -a")
	case bytes.HasPrefix(head, []byte("\x93NUMPY")):
		return nil, errors.New("is a NumPy array; write it as text with numpy.savetxt")
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return nil, err
	}
	head, extension := strings.ToLower(text[:min(len(text), 400)]), strings.ToLower(filepath.Ext(path))
	switch {
	case strings.Contains(head, "ootextfile"):
		c, err = parsePraat(text)
	case strings.Contains(head, "est_file"):
		c, err = parseEST(text)
	case extension == ".pev" || keeleHeader.MatchString(head):
		c, err = parseKeele(text)
	case extension == ".fx" || strings.Contains(text, "=") && fdaBreak.MatchString(text):
		c, err = parseFDA(text)
	default:
		c, err = parseTable(text)
	}
	switch {
	case err != nil:
		return nil, err
	case len(c.points) == 0 && c.end <= c.start:
		return nil, errors.New("no rows of seconds and Hz")
	case extension == ".pv" && c.clock == rowNumbers && c.grid == nil:
		c.grid = &mir1k
	}
	slices.SortStableFunc(c.points, func(a, b point) int { return cmp.Compare(a.time, b.time) })
	return c, nil
}

// lineError is a fault at a line, counted from 1.
type lineError struct {
	error
	line int
}
