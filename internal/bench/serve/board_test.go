package serve

import (
	"slices"
	"testing"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/audio/synth"
	"lab7720/internal/dsp/frontend"
)

const testFrames = 20

// wholeTape holds all the audio at once, as a Board's tape does not.
type wholeTape []byte

func (t wholeTape) Sample(index int64) byte { return t[index] }

func (t wholeTape) frame(number int) *hw.Frame { return (*hw.Frame)(t[number*hw.FrameSamples:]) }

// setUp returns a board, a rising vowel, and the results of the emulator alone for it.
func setUp(t *testing.T) (*Board, wholeTape, []hw.Result) {
	firmware, err := emu7720.BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	board, err := NewBoard(firmware)
	if err != nil {
		t.Fatal(err)
	}
	voice := synth.Voice(hw.SampleRate, 0.5, func(seconds float64) float64 { return 110 + 200*seconds }, synth.A)
	audio := wholeTape(frontend.New(hw.SampleRate).Push(voice))
	alone, _ := emu7720.NewBoard(firmware, audio, emu7720.Options{})
	alone.RunUntil(emu7720.FrameStart(testFrames - 2))
	want := alone.Results()
	if !slices.ContainsFunc(want, hw.Result.Voiced) {
		t.Fatal("the vowel has no pitch")
	}
	return board, audio, want
}

func feed(t *testing.T, board *Board, audio wholeTape, from, to int) (results []hw.Result) {
	for frame := from; frame < to; frame++ {
		for _, result := range board.Run(audio.frame(frame)) {
			if result.Detail == nil || len(result.Detail.Registers) != len(board.Registers()) {
				t.Fatalf("frame %d lacks its registers", result.Frame)
			}
			result.Detail = nil
			results = append(results, result)
		}
	}
	return results
}

func TestTheBoardAnswersAsTheEmulatorDoesAfterEveryReset(t *testing.T) {
	board, audio, want := setUp(t)
	for round := range 2 {
		got := feed(t, board, audio, 0, testFrames)
		if !slices.Equal(got, want) {
			t.Errorf("after %d resets: got %v, want %v", round, got, want)
		}
		if err := board.Reset(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSteppingStopsForAudioAndChangesNoResult(t *testing.T) {
	board, audio, want := setUp(t)
	got := feed(t, board, audio, 0, 10)
	before, steps := board.Registers(), 0
	for steps <= emu7720.ClocksPerFrame && board.Step() {
		steps++
	}
	if steps < emu7720.ClocksPerFrame-1 || steps > emu7720.ClocksPerFrame {
		t.Errorf("%d steps in a frame of %d clocks", steps, emu7720.ClocksPerFrame)
	}
	if slices.Equal(board.Registers(), before) {
		t.Error("a frame of steps changed no register")
	}
	got = append(got, feed(t, board, audio, 10, testFrames)...)
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestABoardNeedsFirmware(t *testing.T) {
	if _, err := NewBoard(emu7720.Firmware{}); err == nil {
		t.Error("got no error")
	}
}
