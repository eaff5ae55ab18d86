package input

import (
	"context"
	"fmt"
	"io"

	"lab7720/hw"
	"lab7720/hw/emu7720"
)

// How long a run that only its host data ends goes on after the host's last word.
const (
	starvedSeconds = 1  // while the chip asks for more
	IdleSeconds    = 10 // while it does not
)

// NoAudio is the name of the input of a program that only generates.
const NoAudio = "no audio"

// silence goes on for as long as more says so.
type silence struct{ more func() bool }

var silentPCM = &hw.PCM{Count: hw.FrameSamples}

func (s silence) ReadPCM(context.Context) (*hw.PCM, error) {
	if !s.more() {
		return nil, io.EOF
	}
	return silentPCM, nil
}

func (s silence) ReadFrame(ctx context.Context) (hw.Frame, error) {
	_, err := s.ReadPCM(ctx)
	return hw.SilentFrame(), err
}

// Silence returns a number of silent frames.
func Silence(frames int64) *Input {
	left := frames
	more := func() bool { left--; return left >= 0 }
	return &Input{Source: silence{more}, About: Description{Source: NoAudio, Length: frames}}
}

// WhileHostSends returns silence that lasts until a bare chip has dealt with its
// host data: all is taken, and a frame has passed with no output. A chip that
// sounds on, or stops asking, is given a while. To know that before the real board
// gets there, it runs a board of its own. It tells cutShort of an end that
// the chip did not choose.
func WhileHostSends(firmware emu7720.Firmware, cutShort func(why string)) (*Input, error) {
	board, err := emu7720.NewBoard(firmware, silentTape{}, emu7720.Options{})
	if err != nil {
		return nil, err
	}
	var frame, lastTaken int64
	ended := false
	more := func() bool {
		if ended {
			return false
		}
		before := board.Bare
		board.RunUntil(board.Pace().FrameStart(frame + 1))
		board.Results()
		host := board.Bare.Host
		if host.Sent > before.Host.Sent {
			lastTaken = frame
		}
		allTaken, since := host.Sent >= int64(len(firmware.Bare.HostData)), firmware.Bare.Timing().Seconds(frame-lastTaken)
		quiet := board.Bare.Outputs == before.Outputs
		starved := host.Asked && board.DSP.Waiting(&firmware.DSP.DSP).DR
		switch {
		case allTaken && quiet && (starved && since > 0 || since > starvedSeconds):
			ended = true
		case allTaken && (host.Asked && since > starvedSeconds || since > IdleSeconds):
			ended = true
			cutShort(fmt.Sprintf("the chip was still sending %.0f s after the last of the host data", since))
		case since > IdleSeconds:
			ended = true
			cutShort(fmt.Sprintf("the chip took no host data for %d s, and the rest was not sent", IdleSeconds))
		}
		frame++
		return !ended
	}
	return &Input{Source: silence{more}, About: Description{Source: NoAudio, Length: -1}}, nil
}

type silentTape struct{}

func (silentTape) Sample(int64) byte { return hw.SilentFrame()[0] }
func (silentTape) PCM(int64) *hw.PCM { return silentPCM }
