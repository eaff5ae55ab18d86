package signal

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
)

const (
	// spoolMemory is how many bytes a spool holds before it moves them to its file.
	spoolMemory = 1 << 20
	numberBytes = 8
)

// spool is a list of numbers that is appended to and then read at any place. All
// but the newest lie in a temporary file, so memory does not grow with it.
type spool struct {
	file    *os.File // nil while the list is short
	filed   int64    // bytes in it
	tail    []byte
	scratch []byte
}

func (s *spool) len() int64 { return (s.filed + int64(len(s.tail))) / numberBytes }

func (s *spool) append(value float64) (err error) {
	s.tail = binary.LittleEndian.AppendUint64(s.tail, math.Float64bits(value))
	if len(s.tail) < spoolMemory {
		return nil
	}
	if s.file == nil {
		s.file, err = os.CreateTemp("", "lab7720-expected-*")
		if err != nil {
			return fmt.Errorf("no temporary file can be made for its values: %w", err)
		}
		_ = os.Remove(s.file.Name()) // where this works, not even a crash leaves it behind
	}
	if _, err := s.file.Write(s.tail); err != nil {
		return fmt.Errorf("its values do not fit in a temporary file: %w", err)
	}
	s.filed, s.tail = s.filed+int64(len(s.tail)), s.tail[:0]
	return nil
}

// read appends count numbers from a place on, or as many as there are.
func (s *spool) read(values []float64, from int64, count int) ([]float64, error) {
	start, end := min(from, s.len())*numberBytes, min(from+int64(count), s.len())*numberBytes
	s.scratch = s.scratch[:0]
	if start < s.filed {
		s.scratch = append(s.scratch, make([]byte, min(end, s.filed)-start)...)
		if _, err := s.file.ReadAt(s.scratch, start); err != nil {
			return values, err
		}
	}
	s.scratch = append(s.scratch, s.tail[max(start-s.filed, 0):max(end-s.filed, 0)]...)
	for at := 0; at < len(s.scratch); at += numberBytes {
		values = append(values, math.Float64frombits(binary.LittleEndian.Uint64(s.scratch[at:])))
	}
	return values, nil
}

func (s *spool) close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if removal := os.Remove(s.file.Name()); !errors.Is(removal, os.ErrNotExist) {
		err = errors.Join(err, removal)
	}
	s.file = nil
	return err
}
