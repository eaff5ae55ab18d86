package z80

import (
	"fmt"
	"testing"
)

// sumLoop writes the running sum of 128 bytes, again and again.
var sumLoop = []byte{
	0x21, 0x00, 0x80, // LD HL,8000h
	0x11, 0x00, 0x90, // LD DE,9000h
	0x06, 0x80, // LD B,128
	0x7E, 0x81, 0x4F, 0x12, // LD A,(HL); ADD A,C; LD C,A; LD (DE),A
	0x23, 0x13, 0x10, 0xF8, // INC HL; INC DE; DJNZ
	0xC3, 0x00, 0x00, // JP 0
}

const (
	sumLoopInstructions = 4 + 128*7
	sumLoopClocks       = 37 + 128*47 - 5
)

func benchmarkSumLoop(b *testing.B, advance func(*State, *Memory) int) {
	s, m := new(State), &Memory{RAMStart: 0x8000, RAMSize: 0x8000}
	copy(m.Bytes[:], sumLoop)
	clocks := 0
	for b.Loop() {
		clocks += advance(s, m)
	}
	instructions := float64(clocks) / sumLoopClocks * sumLoopInstructions
	b.ReportMetric(instructions/b.Elapsed().Seconds()/1e6, "Minstr/s")
}

func BenchmarkStep(b *testing.B) {
	benchmarkSumLoop(b, func(s *State, m *Memory) int { return s.Step(memoryBus{m}) })
}

func BenchmarkRun(b *testing.B) {
	for _, budget := range []int{1, 50, 500, 100000} {
		b.Run(fmt.Sprint("budget=", budget), func(b *testing.B) {
			benchmarkSumLoop(b, func(s *State, m *Memory) int { return s.Run(m, budget) })
		})
	}
}

func BenchmarkRunHalted(b *testing.B) {
	s, m := &State{Halted: true}, new(Memory)
	for b.Loop() {
		s.Run(m, 500)
	}
}
