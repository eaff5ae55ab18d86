package signal

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"sort"
	"strings"

	"lab7720/internal/audio"
)

const (
	// maxExpected is the most values that a file may hold: over 18 hours at 8 kHz.
	maxExpected = 1 << 29
	// wholeWithin is how near a whole number a value must be to count as one, for
	// floating point leaves 11.999999999999998 where 12 was meant.
	wholeWithin = 1e-9
)

// Rules say how values are compared.
type Rules struct {
	Tolerance float64 // in counts
	// Fields means that the target prints its numbers, so they are not 16-bit words.
	Fields bool
	// Sparse means that a frame with no marks at all says nothing, as on a slow line.
	Sparse bool
	Warn   func(message string) // may be nil
}

// expected holds the user's values for one signal.
type expected struct {
	File
	rules  Rules
	rate   int    // of a WAV; 0 for text
	shape  string // of a text with rows and columns
	values spool
	frames spool // the frame of each value, if the file says

	largest       float64
	firstFraction *number
}

// readExpected reads and checks all of a file, so that no run starts on a bad one.
func readExpected(file File, rules Rules) (_ *expected, err error) {
	e := &expected{File: file, rules: rules}
	in, err := os.Open(file.Path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", file.Path, pathErr.Err)
	}
	defer in.Close()
	if err := e.read(in); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", file.Path, err), e.close())
	}
	return e, nil
}

func (e *expected) read(from io.Reader) (err error) {
	in := bufio.NewReader(from)
	head, err := in.Peek(8)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("RIFF"), starts("RIFX"), starts("RF64"), starts("fLaC"), starts("FORM"), starts(".snd"):
		err = e.readAudio(in)
	case starts("\x93NUMPY"):
		err = errors.New("this is numpy's own format; save the values as text, with numpy.savetxt")
	case starts("MATLAB 5"), starts("MATLAB 7"):
		err = errors.New("this is a MAT-file; save the values as text, with writematrix")
	default:
		e.shape, err = readText(in, e.Signal, e.add)
	}
	if err != nil {
		return err
	}
	return e.checkScale()
}

func (e *expected) readAudio(in io.Reader) error {
	sound, err := audio.Open("-", audio.Options{Stdin: in, AnyRate: true, Warn: func(text string) {
		if e.rules.Warn != nil {
			e.rules.Warn("warning: " + e.Path + ": " + withoutName(text))
		}
	}})
	if err != nil {
		return errors.New(withoutName(err.Error()))
	}
	defer sound.Close()
	if sound.Channels() != 1 {
		return fmt.Errorf("it has %d channels, and a signal has one", sound.Channels())
	}
	e.rate = sound.Rate()
	for block := make([]float32, 1<<14); ; {
		n, err := sound.Read(block)
		if err == io.EOF {
			return nil
		} else if err != nil {
			return errors.New(withoutName(err.Error()))
		}
		for _, sample := range block[:n] {
			if err := e.add(number{value: float64(sample) * fullScale, frame: -1}); err != nil {
				return fmt.Errorf("sample %d: %w", e.values.len(), err)
			}
		}
	}
}

// withoutName drops the name that package audio gives to a stream.
func withoutName(message string) string { return strings.TrimPrefix(message, "standard input: ") }

func (e *expected) add(n number) error {
	if whole := math.Round(n.value); math.Abs(n.value-whole) <= wholeWithin && !e.rules.Fields {
		n.value = whole
	} else if e.firstFraction == nil {
		e.firstFraction = new(n)
	}
	switch {
	case e.values.len() == maxExpected:
		return fmt.Errorf("a file may hold %d values at most", maxExpected)
	case e.rules.Fields || n.value >= math.MinInt16-e.rules.Tolerance && n.value <= math.MaxInt16+e.rules.Tolerance:
	case n.value > fullScale && n.value <= math.MaxUint16:
		return fmt.Errorf("%.10g is past 16 bits, which hold -32768 to 32767; if the values are unsigned, subtract 65536 from those above 32767", n.value)
	default:
		return fmt.Errorf("%.10g is past 16 bits, which hold -32768 to 32767; scale or clip the values as the firmware does", n.value)
	}
	e.largest = max(e.largest, math.Abs(n.value))
	if n.frame >= 0 {
		if err := e.frames.append(float64(n.frame)); err != nil {
			return err
		}
	}
	return e.values.append(n.value)
}

// checkScale refuses values that no 16-bit signal could sensibly be held to.
func (e *expected) checkScale() error {
	// A filter's output can overshoot 1.0, but counts that never reach 2 are no signal.
	const fractionsBelow = 2
	fraction := e.firstFraction
	switch {
	case e.values.len() == 0:
		return errors.New("it holds no numbers")
	case fraction == nil || e.rules.Fields:
		return nil
	case e.rate == 0 && e.largest < fractionsBelow:
		return fmt.Errorf("its values reach only %.4g, and a signal is in counts; if they are Q15 fractions, multiply them by 32768", e.largest)
	case e.rules.Tolerance > 0:
		return nil
	case e.rate != 0:
		return errors.New("its samples are finer than 16 bits; save it with 16, or allow for rounding with --tolerance 1")
	}
	return fmt.Errorf("line %d: %.10g is not a whole number, so no 16-bit value equals it; round the values as the firmware does, or allow for that with --tolerance 1",
		fraction.line, fraction.value)
}

// placeOf returns the place of a frame's first value, if the file numbers its frames.
func (e *expected) placeOf(frame int64) (place int64, known bool) {
	known = e.frames.len() == e.values.len()
	found := sort.Search(int(e.frames.len()), func(i int) bool {
		at, err := e.frames.read(nil, int64(i), 1)
		known = known && err == nil
		return !known || at[0] >= float64(frame)
	})
	return int64(found), known
}

func (e *expected) close() error { return errors.Join(e.values.close(), e.frames.close()) }
