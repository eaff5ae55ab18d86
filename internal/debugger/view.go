package debugger

import (
	"context"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
)

// View is all that a screen shows of a stopped board. It is never changed.
type View struct {
	CPU         asm.CPU
	Firmware    emu7720.Firmware
	State       emu7720.State
	Cycle       int64
	Callers     []Location
	Breakpoints map[Location][]int // the numbers of those that are on
	Survey      *Survey
	Displays    []Display
}

// Survey is a whole frame as seen from outside.
type Survey struct {
	Frame  int64
	Cycles map[Location]int // spent on each instruction, waits for a frame left out
	Pins   []Pins           // by tick
}

// Between returns the signals that were active at some of the ticks from..to, to
// excluded, and those that were at all of them.
func (s *Survey) Between(from, to int) (some, all Pins) {
	all = ^all
	for _, pins := range s.Pins[from:to] {
		some, all = some|pins, all&pins
	}
	return some, all
}

// View describes the present moment.
func (d *Debugger) View(ctx context.Context) (*View, error) {
	d.ctx, d.evalErr = ctx, nil
	v := &View{CPU: d.cpu, Firmware: d.board.Firmware(), State: d.board.State(), Cycle: d.cycle(), Breakpoints: map[Location][]int{}}
	for _, b := range d.enabled() {
		if b.event == atLocation {
			for _, at := range b.at {
				v.Breakpoints[at] = append(v.Breakpoints[at], b.number)
			}
		}
	}
	for _, e := range d.displays {
		v.Displays = append(v.Displays, d.show(e))
	}
	var err error
	v.Callers, err = d.callers()
	if err == nil && (d.surveyed == nil || d.surveyed.Frame != d.board.Frame()) {
		err = d.withoutMoving(d.survey)
	}
	v.Survey = d.surveyed
	if err != nil {
		return nil, err
	}
	return v, nil
}

func (d *Debugger) survey() error {
	survey := &Survey{Frame: d.board.Frame(), Cycles: map[Location]int{}}
	start, end := d.frameStart(survey.Frame), d.frameStart(survey.Frame+1)
	survey.Pins = make([]Pins, (end - start).Clock())
	if err := d.board.Seek(d.ctx, start); err != nil {
		return err
	}
	var watcher pinWatcher
	err := d.walk(end, nil, func(s *step) {
		pins, tick := watcher.after(d.board.Board, s)
		survey.Pins[min(tick-start.Clock(), int64(len(survey.Pins)-1))] = pins
		if s.of(cpuOf(s.Unit)) && !s.Interrupt && !d.idled(s) {
			survey.Cycles[s.location()] += s.Clocks
		}
	})
	if err == nil {
		d.surveyed = survey
	}
	return err
}
