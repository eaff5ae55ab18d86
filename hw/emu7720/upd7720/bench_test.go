package upd7720_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"lab7720/hw/emu7720/upd7720"
)

// multiplyAccumulate returns a chip that runs a sum of products for ever.
func multiplyAccumulate() (*upd7720.State, *upd7720.ROM) {
	rom := &upd7720.ROM{Program: [upd7720.ProgramWords]uint32{
		0x0010FC, 0x1AC000, 0x138000, 0x4B0050, 0x500000, 0x000213, 0x500000,
	}}
	chip, random := new(upd7720.State), rand.New(rand.NewPCG(77, 20))
	for i := range chip.RAM {
		chip.RAM[i] = uint16(random.Uint32())
	}
	return chip, rom
}

// benchmarkSlices are the cycles asked of each call to Run.
var benchmarkSlices = []int{4, 16, 40, 10000}

func reportRate(b *testing.B, cycles int) {
	b.ReportMetric(float64(cycles)/b.Elapsed().Seconds()/1e6, "Minstr/s")
}

func BenchmarkStep(b *testing.B) {
	chip, rom := multiplyAccumulate()
	for b.Loop() {
		chip.Step(rom)
	}
	reportRate(b, b.N)
}

func BenchmarkRunLoop(b *testing.B) {
	for _, slice := range benchmarkSlices {
		b.Run(fmt.Sprint("slice=", slice), func(b *testing.B) {
			chip, rom := multiplyAccumulate()
			program, cycles := upd7720.Compile(rom, nil), 0
			for b.Loop() {
				cycles += chip.Run(program, slice)
			}
			reportRate(b, cycles)
		})
	}
}

func BenchmarkCompile(b *testing.B) {
	var rom upd7720.ROM
	random := rand.New(rand.NewPCG(77, 20))
	for i := range rom.Program {
		rom.Program[i] = random.Uint32()
	}
	for b.Loop() {
		upd7720.Compile(&rom, nil)
	}
}
