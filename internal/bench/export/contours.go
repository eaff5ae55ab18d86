package export

import (
	"fmt"
	"io"
	"strings"

	"lab7720/algos/pitch"
	"lab7720/hw"
	"lab7720/internal/bench"
	"lab7720/internal/bench/axis"
	"lab7720/internal/bench/check/latency"
	"lab7720/internal/bench/truth"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/dsp/spectrum"
)

// Contours gathers the pitch of each method, a value a frame, for export.
type Contours struct {
	about    bench.About
	names    []string // the target first
	frames   []int64
	times    []float64
	hz       [][]float32 // by method
	troubled []bool

	// For the picture:
	off, doubted []bool
	voice        axis.Voice
	sound        *spectrum.Overview
	disagrees    func(*bench.Row, float64) bool
	standard     func(*bench.Row) float64

	// heard holds the same for each frame of a timed target's audio, by which the
	// other methods are drawn.
	heard *Contours
}

// NewContours prepares for the rows of a bench.
func NewContours(about bench.About) *Contours {
	c := &Contours{about: about, names: append([]string{"board"}, about.Detectors...)}
	if about.Truth != nil {
		c.names = append(c.names, "truth")
	}
	c.sound, c.disagrees = new(spectrum.Overview), about.Disagreement()
	_, c.standard = about.Standard()
	c.hz = make([][]float32, len(c.names))
	if about.Target.Timed {
		about.Target.Timed = false
		c.heard = NewContours(about)
		c.sound = c.heard.sound
	}
	return c
}

// Add takes a row.
func (c *Contours) Add(row *bench.Row) {
	for i := range row.Since {
		moment := row.Since[i]
		moment.Frame = int64(len(c.heard.frames))
		c.heard.Add(&moment)
	}
	c.frames, c.times, c.troubled = append(c.frames, row.Frame), append(c.times, row.Time), append(c.troubled, row.Troubled())
	c.addToPicture(row)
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

func (c *Contours) addToPicture(row *bench.Row) {
	doubted := c.about.Doubts(row)
	c.off, c.doubted = append(c.off, !doubted && c.disagrees(row, row.Hz)), append(c.doubted, doubted)
	c.voice.Add(row.Hz)
	if c.standard != nil {
		c.voice.Add(c.standard(row))
	}
	if row.HasAudio && c.heard == nil {
		var samples [hw.FrameSamples]float32
		c.sound.Add(row.Time, hw.SampleRate, mulaw.AppendSamples(samples[:0], row.Audio[:]))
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

// track returns the target's pitch.
func (c *Contours) track() []pitch.Frame {
	track := make([]pitch.Frame, len(c.frames))
	for i, time := range c.times {
		track[i] = pitch.Frame{Time: time, Hz: float64(c.hz[0][i])}
	}
	return track
}

// drawn returns the contours from which to draw a method: for a timed target its
// readings with their silences, and for the others every frame of audio.
func (c *Contours) drawn(method int) *Contours {
	switch {
	case !c.about.Target.Timed:
		return c
	case method > 0:
		return c.heard
	}
	filled := &Contours{about: c.about, hz: make([][]float32, 1)}
	for i, reading := range (latency.Track{Readings: c.track(), Timed: true}).Filled() {
		filled.frames, filled.times = append(filled.frames, int64(i)), append(filled.times, reading.Time)
		filled.hz[0] = append(filled.hz[0], float32(reading.Hz))
	}
	return filled
}

// WritePitchTier writes the target's track for Praat.
func (c *Contours) WritePitchTier(out io.Writer) error {
	_, err := out.Write(truth.PitchTier(c.track()))
	return err
}
