package debugger

import (
	"errors"
	"fmt"
	"strings"

	"lab7720/hw/emu7720"
)

// bare reports whether the board is the 7720 alone.
func (d *Debugger) bare() bool { return d.board.Bare.Rate != 0 }

func (d *Debugger) frameStart(frame int64) emu7720.Moment { return d.board.Pace().FrameStart(frame) }

// sample returns the bare chip's latest sample, or the pitch board's; -1 before the first.
func (d *Debugger) sample() int64 { return d.board.Samples - 1 }

var (
	errNoHost   = errors.New("the bare chip has no Z-80 or DMA")
	errNotBare  = errors.New("the pitch board's 7720 takes a frame at a time; this is for --board bare")
	pitchFields = []string{"period", "raw_period", "voiced", "f0_hz"}
)

func (d *Debugger) samples(arguments string) error {
	if !d.bare() {
		return errNotBare
	}
	n, err := d.count(arguments)
	if err != nil {
		return err
	}
	target := d.sample() + n
	if !d.Armed() {
		err = d.board.Seek(d.ctx, d.board.Pace().SampleStart(target))
	}
	if err == nil {
		_, err = d.forward(d.enabled(), func(*step) bool { return d.sample() >= target })
	}
	return d.endMove(err)
}

func (d *Debugger) goToSample(number string) error {
	if !d.bare() {
		return errNotBare
	}
	target, err := d.evaluate(number, asValue)
	if err != nil {
		return err
	}
	origin, arrived := d.board.Now(), d.board.Pace().SampleStart(min(max(target, 0), maxCount))+1
	if target < 0 || arrived < d.timeline.Start() {
		return fmt.Errorf("sample %d is not in the history", target)
	}
	if err := d.board.Seek(d.ctx, arrived); err != nil {
		return err
	}
	if d.sample() != target || !d.board.Bare.Live {
		return errors.Join(fmt.Errorf("the audio ends before sample %d", target), d.board.Seek(d.ctx, origin))
	}
	return d.endMove(nil)
}

// raise does by hand what the chip's surroundings do.
func (d *Debugger) raise(pin string) error {
	dsp := &d.board.DSP
	switch strings.ToLower(pin) {
	case "int":
		if !dsp.Interrupt() {
			return errors.New("EI is 0, so the pulse would be lost; set ei = 1 first")
		}
		d.printf("INT is raised; the next two cycles call 100h.")
	case "siak", "siack":
		dsp.SIACK = true
		d.printf("SIAK is raised: SI holds a word to read.")
	case "soak", "soack":
		dsp.SOACK = true
		d.printf("SOAK is raised: SO holds a word to send.")
	default:
		return errUsage
	}
	d.surveyed = nil
	return d.board.Edit()
}
