package upd7720

import (
	"compress/gzip"
	"encoding/json"
	"os"
	"testing"

	"lab7720/internal/testkit/testenv"
)

type vectorState struct {
	PC, RP, DP, A, B, TR, K, L, M, N, DR, SR, SI, SO uint16

	FA, FB       Flags
	Stack        []uint16
	RAM, ROM     [][2]uint16
	SIACK, SOACK int
}

func (v vectorState) state() State {
	s := State{
		PC: v.PC, RP: v.RP, DP: v.DP, A: v.A, B: v.B, TR: v.TR, K: v.K, L: v.L, M: v.M, N: v.N,
		DR: v.DR, SR: v.SR, SI: v.SI, SO: v.SO, FlagsA: v.FA, FlagsB: v.FB,
		SIACK: v.SIACK != 0, SOACK: v.SOACK != 0,
	}
	s.Depth = uint8(copy(s.Stack[:], v.Stack))
	for _, cell := range v.RAM {
		s.RAM[cell[0]] = cell[1]
	}
	return s
}

type vector struct {
	ID            int
	Text          string
	Word          uint32
	Before, After vectorState
}

func (v vector) check(t *testing.T) {
	var rom ROM
	rom.Program[v.Before.PC] = v.Word
	for _, cell := range v.Before.ROM {
		rom.Data[cell[0]] = cell[1]
	}
	stepped, ran, want := v.Before.state(), v.Before.state(), v.After.state()
	stepped.Step(&rom)
	if n := ran.Run(Compile(&rom, nil), 1); n != 1 || ran != stepped {
		t.Fatalf("vector %d, %s: Run did %d cycles\n got %+v\nwant %+v", v.ID, v.Text, n, ran, stepped)
	}
	// The vectors do not record these three.
	want.DRQ, want.SIACK, want.SOACK = stepped.DRQ, stepped.SIACK, stepped.SOACK
	if stepped != want {
		t.Fatalf("vector %d, %s:\n got %+v\nwant %+v", v.ID, v.Text, stepped, want)
	}
}

func TestVectors(t *testing.T) {
	file, err := os.Open(testenv.Data(t, "upd7720", "steps.jsonl.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	lines, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for decoder := json.NewDecoder(lines); decoder.More(); count++ {
		var v vector
		if err := decoder.Decode(&v); err != nil {
			t.Fatal(err)
		}
		v.check(t)
	}
	if count != 20000 {
		t.Errorf("ran %d vectors, want 20000", count)
	}
}
