package export

import (
	"fmt"
	"io"
	"strings"

	"lab7720/algos/pitch"
	"lab7720/internal/bench"
	"lab7720/internal/bench/truth"
)

// Contours gathers the pitch of each method, a value a frame, for export.
type Contours struct {
	about    bench.About
	names    []string // the target first
	frames   []int64
	times    []float64
	hz       [][]float32 // by method
	troubled []bool
}

// NewContours prepares for the rows of a bench.
func NewContours(about bench.About) *Contours {
	c := &Contours{about: about, names: append([]string{"board"}, about.Detectors...)}
	if about.Truth != nil {
		c.names = append(c.names, "truth")
	}
	c.hz = make([][]float32, len(c.names))
	return c
}

// Add takes a row.
func (c *Contours) Add(row *bench.Row) {
	c.frames, c.times, c.troubled = append(c.frames, row.Frame), append(c.times, row.Time), append(c.troubled, row.Troubled())
	for i := range c.hz {
		hz := row.Hz
		if i > len(c.about.Detectors) {
			hz = c.about.Truth(row.Time)
		} else if i > 0 {
			hz = row.Detected[i-1]
		}
		c.hz[i] = append(c.hz[i], float32(hz))
	}
}

// WriteCSV writes a column for each method. The target's is f0_hz, so that the
// table also serves as its track.
func (c *Contours) WriteCSV(out io.Writer) error {
	line := []byte("frame,time_s,f0_hz")
	for _, name := range c.names[1:] {
		line = fmt.Appendf(line, ",%s_hz", strings.ReplaceAll(name, "-", "_"))
	}
	_, err := out.Write(append(line, ",trouble\n"...))
	for i := 0; i < len(c.frames) && err == nil; i++ {
		line = fmt.Appendf(line[:0], "%d,%.3f", c.frames[i], c.times[i])
		for _, hz := range c.hz {
			line = fmt.Appendf(line, ",%.2f", hz[i])
		}
		flag := ",0\n"
		if c.troubled[i] {
			flag = ",1\n"
		}
		_, err = out.Write(append(line, flag...))
	}
	return err
}

// WritePitchTier writes the target's track for Praat.
func (c *Contours) WritePitchTier(out io.Writer) error {
	track := make([]pitch.Frame, len(c.frames))
	for i, time := range c.times {
		track[i] = pitch.Frame{Time: time, Hz: float64(c.hz[0][i])}
	}
	_, err := out.Write(truth.PitchTier(track))
	return err
}
