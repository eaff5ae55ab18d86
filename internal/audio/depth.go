package audio

import (
	"encoding/binary"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Depth is how a Writer stores a sample. It serves as the value of a flag.
type Depth int

// The depths, from the coarsest.
const (
	Bits16 Depth = iota
	Bits24
	Float32
)

var depths = [...]struct {
	name   string
	bytes  int
	encode func(dst []byte, samples []float32) (clipped int64)
}{
	Bits16:  {"16", 2, quantise16},
	Bits24:  {"24", 3, quantise24},
	Float32: {"float", 4, storeFloats},
}

func (d Depth) String() string { return depths[d].name }

// Type names the value in a command's help.
func (*Depth) Type() string { return "depth" }

// Set takes 16, 24 or float.
func (d *Depth) Set(name string) error {
	for depth := range depths {
		if strings.EqualFold(strings.TrimSpace(name), depths[depth].name) {
			*d = Depth(depth)
			return nil
		}
	}
	return errors.New("give 16, 24 or float")
}

var statedBits = regexp.MustCompile(`(\d+)-bit( float)?`)

// DepthOf returns the coarsest depth that holds a source's samples as they are
// read, and the source's own encoding. A codec that states none counts as 16-bit.
func DepthOf(source Source) (_ Depth, encoding string) {
	described, ok := source.(interface{ Format() string })
	if !ok {
		return Bits16, ""
	}
	stated := statedBits.FindStringSubmatch(described.Format())
	if stated == nil {
		return Bits16, ""
	}
	switch bits, _ := strconv.Atoi(stated[1]); {
	case bits <= 16:
		return Bits16, stated[0]
	case bits <= 24:
		return Bits24, stated[0]
	}
	return Float32, stated[0]
}

func quantise16(dst []byte, samples []float32) (clipped int64) {
	// Adding this rounds to even, and leaves the integer in the low bits.
	const rounder, rounderBits = 3 << 22, 0x4B400000
	for i, sample := range samples {
		if level := math.Float32bits(sample*(1<<15)+rounder) - rounderBits; level+1<<15 < 1<<16 {
			binary.LittleEndian.PutUint16(dst[2*i:], uint16(level))
			continue
		}
		level, overload := roundWithin(sample, 1<<15)
		clipped += overload
		binary.LittleEndian.PutUint16(dst[2*i:], uint16(level))
	}
	return clipped
}

func quantise24(dst []byte, samples []float32) (clipped int64) {
	for i, sample := range samples {
		level, overload := roundWithin(sample, 1<<23)
		clipped += overload
		dst[3*i], dst[3*i+1], dst[3*i+2] = byte(level), byte(level>>8), byte(level>>16)
	}
	return clipped
}

// roundWithin also returns 1 if it had to clip. Full scale itself is no overload.
func roundWithin(sample float32, fullScale float64) (level int32, clipped int64) {
	exact := math.RoundToEven(float64(sample) * fullScale)
	switch {
	case math.IsNaN(exact):
		return 0, 1
	case math.Abs(exact) > fullScale:
		clipped = 1
	}
	return int32(min(max(exact, -fullScale), fullScale-1)), clipped
}

func storeFloats(dst []byte, samples []float32) (clipped int64) {
	for i, sample := range samples {
		binary.LittleEndian.PutUint32(dst[4*i:], math.Float32bits(sample))
	}
	return 0
}
