package serve

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/bits"
	"testing"
	"testing/synctest"
	"time"
)

// directions pass bytes through an impaired line, each way.
var directions = map[string]func(Faults, []byte) []byte{
	"Read": func(faults Faults, data []byte) []byte {
		got, _ := io.ReadAll(Impair(bytes.NewBuffer(data), faults))
		return got
	},
	"Write": func(faults Faults, data []byte) []byte {
		var line bytes.Buffer
		if n, err := Impair(&line, faults).Write(data); n != len(data) || err != nil {
			return nil // a sender cannot tell that bytes were lost
		}
		return line.Bytes()
	},
}

func TestFaultsComeInTheSharesAsked(t *testing.T) {
	const sent = 50_000
	for name, pass := range directions {
		for _, faults := range []Faults{{}, {Corrupt: 0.1}, {Drop: 0.2}, {Corrupt: 0.3, Drop: 0.1}, {Corrupt: 1}, {Drop: 1}} {
			got := pass(faults, make([]byte, sent))
			corrupted := 0
			for _, b := range got {
				corrupted += bits.OnesCount8(b)
			}
			near := func(count int, share float64) bool {
				return math.Abs(float64(count)-share*sent) <= 4*math.Sqrt(sent*share*(1-share))
			}
			if !near(corrupted, faults.Corrupt) || !near(sent-len(got), faults.Drop) {
				t.Errorf("%s, %+v: %d bits flipped and %d bytes lost of %d", name, faults, corrupted, sent-len(got), sent)
			}
		}
	}
}

func TestTheSeedAndTheDirectionChooseTheFaults(t *testing.T) {
	pass := func(direction string, seed uint64) string {
		return string(directions[direction](Faults{Corrupt: 0.5, Seed: seed}, make([]byte, 1000)))
	}
	first := pass("Read", 1)
	if pass("Read", 1) != first {
		t.Error("one seed gave other faults the second time")
	}
	if pass("Read", 2) == first || pass("Write", 1) == first {
		t.Error("another seed or direction gave the same faults")
	}
}

func TestWriteLeavesTheCallersBytesAlone(t *testing.T) {
	data := []byte("a packet to be sent again")
	directions["Write"](Faults{Corrupt: 1}, data)
	if string(data) != "a packet to be sent again" {
		t.Errorf("they became %q", data)
	}
}

func TestAPacedLineTakesItsTime(t *testing.T) {
	for name, pass := range directions {
		synctest.Test(t, func(t *testing.T) {
			data, start := bytes.Repeat([]byte("0123456789"), 100), time.Now()
			got := pass(Faults{ByteTime: time.Millisecond}, bytes.Clone(data))
			if took := time.Since(start); took < time.Second-slack || took > time.Second || !bytes.Equal(got, data) {
				t.Errorf("%s: %d bytes in %v", name, len(got), took)
			}
		})
	}
}

func TestAPacedLineSavesUpNoTimeWhileIdle(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		line, buffer := Impair(bytes.NewBuffer(make([]byte, 1000)), Faults{ByteTime: time.Millisecond}), make([]byte, 1000)
		for range 2 {
			time.Sleep(time.Hour)
			start := time.Now()
			n, _ := line.Read(buffer)
			if took := time.Since(start); n != fifoSize || took != fifoSize*time.Millisecond-slack {
				t.Errorf("%d bytes in %v", n, took)
			}
		}
	})
}

var errUnplugged = errors.New("unplugged")

type unplugged struct{}

func (unplugged) Read([]byte) (int, error)  { return 0, errUnplugged }
func (unplugged) Write([]byte) (int, error) { return 0, errUnplugged }

func TestTheLinesErrorsComeThrough(t *testing.T) {
	line := Impair(unplugged{}, Faults{})
	_, readErr := line.Read(make([]byte, 1))
	_, writeErr := line.Write(make([]byte, 1))
	if readErr != errUnplugged || writeErr != errUnplugged {
		t.Errorf("got %v and %v", readErr, writeErr)
	}
}
