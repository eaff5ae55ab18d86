package serve

import (
	"io"
	"math/rand/v2"
	"time"
)

// Faults says how a line falls short of a perfect one, in each direction.
type Faults struct {
	ByteTime      time.Duration // 0 for no limit to its speed
	Corrupt, Drop float64       // the share of bytes that lose a bit, or are lost
	Seed          uint64
}

// Impair returns the line with those faults.
func Impair(line io.ReadWriter, faults Faults) io.ReadWriter {
	direction := func(stream uint64) wire {
		return wire{Faults: faults, random: rand.New(rand.NewPCG(faults.Seed, stream))}
	}
	return &impaired{line: line, in: direction(1), out: direction(2)}
}

type impaired struct {
	line    io.ReadWriter
	in, out wire
}

type wire struct {
	Faults
	random *rand.Rand
	free   time.Time // when the bytes so far have passed
}

const (
	// fifoSize is how many bytes a paced line hands over at once.
	fifoSize = 32
	// slack lets a line make up for sleeping too long.
	slack = 5 * time.Millisecond
)

// carry takes the time that the bytes need, and appends what is left of them.
func (w *wire) carry(out, data []byte) []byte {
	if w.ByteTime > 0 {
		if idle := time.Now().Add(-slack); w.free.Before(idle) {
			w.free = idle
		}
		w.free = w.free.Add(time.Duration(len(data)) * w.ByteTime)
		time.Sleep(time.Until(w.free))
	}
	for _, b := range data {
		switch luck := w.random.Float64(); {
		case luck < w.Corrupt:
			out = append(out, b^1<<w.random.IntN(8))
		case luck >= w.Corrupt+w.Drop:
			out = append(out, b)
		}
	}
	return out
}

func (l *impaired) Read(buffer []byte) (int, error) {
	if l.in.ByteTime > 0 {
		buffer = buffer[:min(len(buffer), fifoSize)]
	}
	n, err := l.line.Read(buffer)
	return len(l.in.carry(buffer[:0], buffer[:n])), err
}

func (l *impaired) Write(data []byte) (int, error) {
	if _, err := l.line.Write(l.out.carry(nil, data)); err != nil {
		return 0, err
	}
	return len(data), nil
}
