package emu7720_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/testkit/testenv"
)

// medley joins pieces of source at random, with a random byte for each "?".
func medley(random *rand.Rand, pieces ...string) string {
	var source string
	for range 3 + random.IntN(12) {
		source += " " + strings.ReplaceAll(pieces[random.IntN(len(pieces))], "/", "\n ") + "\n"
	}
	for strings.Contains(source, "?") {
		source = strings.Replace(source, "?", fmt.Sprint(random.IntN(256)), 1)
	}
	return source
}

// restlessDSP moves its pins and uses DR at any time, and may break its stack.
func restlessDSP(random *rand.Rand) string {
	work := func() string {
		return medley(random, "LDI @SR,0C81H", "LDI @SR,0881H", "LDI @SR,0C82H", "LDI @SR,0C00H+?", "LDI @SR,?",
			"OP MOV @NON,DR ADD ACCB,IDB", "OP MOV @NON,DRNF ADD ACCB,IDB", "OP MOV @NON,SR ADD ACCB,IDB",
			"OP MOV @DR,B", "JRQM $", "OP INC ACCB", "LDI @A,1+?/OP DEC ACCA/JNZA $-1")
	}
	return "start:" + work() + " JMP start\n ORG 100H\n" + work() + medley(random, "OP RET", "JMP start")
}

// restlessHost uses every port at any time, and runs the DMA in any mode and direction.
func restlessHost(random *rand.Rand) string {
	direction := []int{0x79, 0x7D}[random.IntN(2)]
	mode := []int{0x8D, 0x8D, 0xAD, 0xCD}[random.IntN(4)]
	ready := []int{0x8A, 0xAA, 0x82}[random.IntN(3)]
	port := []int{emu7720.PortDSPData, emu7720.PortDSPData, emu7720.PortDSPStatus}[random.IntN(3)]
	work := medley(random, "in a,(10h)/add a,e/ld e,a", "in a,(11h)/add a,e/ld e,a", "in a,(30h)/add a,e/ld e,a",
		"ld a,e/out (10h),a", "ld a,1/out (20h),a", "ld a,?/out (20h),a", "out (41h),a", "ld b,?/djnz $",
		"ei/halt", "ei/halt", "di", "ld a,0cfh/out (30h),a/ld a,87h/out (30h),a")
	return fmt.Sprintf(` ld sp,0a000h
 ld a,1
 ld i,a
 im 2
 ld hl,dma
 ld bc,0e30h
 otir
main:%s jp main
dma: db 79h,0,80h,%d,0,14h,28h,%d,%d,0,%d,0cfh,%d&7,87h
 org 100h
 dw sample,result
sample: in a,(0)
 ei
 ret
result: in a,(10h)
 ei
 ret
`, work, random.IntN(256), mode, port, ready, direction)
}

func TestRunningEqualsSteppingWhenTheChipsDisturbEachOther(t *testing.T) {
	t.Parallel()
	tape := vowel(0.1)
	testenv.Check(t, func(check *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(check, "seed"), 0))
		for range 4 {
			f := emu7720.Firmware{DSP: assemble(t, asm.DSP, restlessDSP(random)), Host: assemble(t, asm.Z80, restlessHost(random))}
			runAndStep(check, f, tape, 30000)
		}
	})
}

// The fault names the wait that the 7720 is in as the frame is given up, not an earlier one.
func TestAFrameIsGivenUpWithThe7720UpToDate(t *testing.T) {
	f := withDSP(t, " LDI @B,9\nouter: LDI @A,31950\n OP DEC ACCA\n JNZA $-1\n OP DEC ACCB\n JNZB outer\n JNSIAK $")
	f.Host = assemble(t, asm.Z80, " di\n halt")
	fast, slow := newBoard(t, f, vowel(0.1), false), newBoard(t, f, vowel(0.1), false)
	end := emu7720.FrameStart(9)
	fast.RunUntil(end)
	for slow.Now() < end {
		slow.Step()
	}
	got, want := fast.Results(), slow.Results()
	if len(want) != 1 || !strings.Contains(want[0].Fault, "serial input") || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
