package debugger

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
)

const (
	usualProfileFrames = 7500
	maxProfileFrames   = 30000
	shownLines         = 20
)

// cost follows the cycles that one part of the firmware takes in each turn: a
// frame or, on the bare chip, a sample.
type cost struct {
	name                string
	now                 int64 // in the turn being counted
	turns               int64 // in which it ran
	total, least, worst int64
	worstFrame          int64
}

func (c *cost) endTurn(frame int64) {
	if c.turns == 0 || c.now < c.least {
		c.least = c.now
	}
	if c.now > c.worst {
		c.worst, c.worstFrame = c.now, frame
	}
	c.turns, c.total, c.now = c.turns+1, c.total+c.now, 0
}

// costs is keyed by the address at which each part starts.
type costs map[uint16]*cost

func (c costs) of(address uint16, name func() string) *cost {
	if c[address] == nil {
		c[address] = &cost{name: name()}
	}
	return c[address]
}

type profiler struct {
	d                *Debugger
	program          *asm.Program
	whole            cost
	stages, routines costs
	lines            []cost // by address
	ran              []bool
	stageAt          []*cost
	stage            *cost
	calls            []*cost // the routines under way, innermost last
	touched          []*cost // in this turn
	turns            int64
}

func (d *Debugger) profileRange(arguments string) (first, last int64, err error) {
	if arguments == "" {
		first = max(d.Frame()-usualProfileFrames/2, d.oldestFrame())
		return first, first + usualProfileFrames - 1, nil
	}
	firstText, lastText := firstWord(arguments)
	first, err = d.evaluate(firstText, asValue)
	if err == nil {
		last, err = d.evaluate(cmp.Or(lastText, firstText), asValue)
	}
	if err == nil && (last < first || last-first >= maxProfileFrames) {
		err = fmt.Errorf("frames %d to %d are not a range of 1 to %d frames", first, last, maxProfileFrames)
	}
	return first, last, cmp.Or(err, d.checkFrame(first))
}

func (d *Debugger) profile(arguments string) error {
	first, last, err := d.profileRange(arguments)
	if err != nil {
		return err
	}
	size := programSize(d.cpu)
	p := profiler{d: d, program: d.program(d.cpu), whole: cost{name: "all"}, stages: costs{}, routines: costs{},
		lines: make([]cost, size), ran: make([]bool, size), stageAt: make([]*cost, size)}
	named := map[string]*cost{}
	for _, marker := range p.program.Stages {
		if named[marker.Name] == nil {
			named[marker.Name] = p.stages.of(marker.Address, func() string { return marker.Name })
		}
		p.stageAt[marker.Address] = named[marker.Name]
	}
	var frames int64
	if err := d.withoutMoving(func() error { frames, err = p.run(first, last); return err }); err != nil {
		return err
	}
	if frames == 0 {
		return fmt.Errorf("there is no frame %d", first)
	}
	if d.bare() {
		d.printf("7720 cycles for each sample in frames %d to %d, waits left out", first, first+frames-1)
	} else {
		d.printf("%s cycles in frames %d to %d, waits for a frame left out", cpuName(d.cpu), first, first+frames-1)
	}
	p.report(p.turns)
	return nil
}

// run counts frames first to last, and returns how many there were.
func (p *profiler) run(first, last int64) (frames int64, err error) {
	d, start := p.d, p.d.frameStart(first)
	if first == 0 { // the start-up's lines do run, though in no frame
		start = 0
	}
	err = d.board.Seek(d.ctx, start)
	if err == nil {
		err = d.walk(d.frameStart(first), nil, func(s *step) { p.count(s, 0) })
	}
	for frame := first; frame <= last && err == nil; frame++ {
		if d.bare() {
			err = p.runSamples(frame)
		} else {
			err = p.runTurn(frame, d.frameStart(frame+1))
		}
		if d.board.Now() < d.frameStart(frame+1) {
			break
		}
		frames++
	}
	return frames, err
}

// runSamples counts each of a frame's samples by itself.
func (p *profiler) runSamples(frame int64) (err error) {
	d := p.d
	for sample := frame * hw.FrameSamples; sample < (frame+1)*hw.FrameSamples && err == nil; sample++ {
		err = p.runTurn(frame, d.board.Pace().SampleStart(sample+1))
	}
	return err
}

// runTurn counts up to a moment, unless the audio ends before it.
func (p *profiler) runTurn(frame int64, end emu7720.Moment) error {
	d := p.d
	counted := func() bool { return !d.bare() || d.board.Bare.Live }
	err := d.walk(end, nil, func(s *step) { p.count(s, int64(s.Clocks)*truth(counted())) })
	if d.board.Now() < end || !counted() {
		return err
	}
	p.turns++
	for _, c := range p.touched {
		c.endTurn(frame)
	}
	p.touched = p.touched[:0]
	return err
}

func (p *profiler) charge(c *cost, cycles int64) {
	if c.now == 0 && cycles > 0 {
		p.touched = append(p.touched, c)
	}
	c.now += cycles
}

func (p *profiler) count(s *step, cycles int64) {
	d := p.d
	if !s.of(d.cpu) {
		return
	}
	if !s.Interrupt {
		p.ran[s.PC] = true
		if d.idled(s) {
			return
		}
		p.charge(&p.lines[s.PC], cycles)
		p.stage = cmp.Or(p.stageAt[s.PC], p.stage)
		if p.stage != nil {
			p.charge(p.stage, cycles)
		}
	}
	p.charge(&p.whole, cycles)
	if len(p.calls) > 0 {
		p.charge(p.calls[len(p.calls)-1], cycles)
	}
	switch at := d.pc(d.cpu); {
	case s.calls > 0 && len(p.calls) < 1<<16:
		p.calls = append(p.calls, p.routines.of(at.Address, func() string { return cmp.Or(Label(p.program, at.Address), at.hex()) }))
	case s.calls < 0 && len(p.calls) > 0:
		p.calls = p.calls[:len(p.calls)-1]
	}
}

// idled reports whether a step was the 7720 waiting, on one word, for a frame
// or, on the bare chip, for anything.
func (d *Debugger) idled(s *step) bool {
	if d.bare() {
		return s.Idle
	}
	dsp := &d.board.DSP
	return s.Unit == emu7720.UnitDSP && dsp.PC == s.PC && (dsp.Depth == 0 || !d.board.Working())
}

func (p *profiler) report(turns int64) {
	var stages, lines []*cost
	for _, marker := range p.program.Stages {
		if c := p.stages[marker.Address]; c != nil {
			stages = append(stages, c)
		}
	}
	for address := range p.lines {
		if c := &p.lines[address]; c.total > 0 {
			c.name = p.d.describe(Location{p.d.cpu, uint16(address)})
			lines = append(lines, c)
		}
	}
	byCost := func(a, b *cost) int { return cmp.Or(cmp.Compare(b.total, a.total), cmp.Compare(a.name, b.name)) }
	slices.SortFunc(lines, byCost)
	p.table("stage", append(stages, &p.whole), turns)
	p.table("routine, less its calls", slices.SortedFunc(maps.Values(p.routines), byCost), turns)
	p.table(fmt.Sprintf("line, the costliest %d", shownLines), lines[:min(len(lines), shownLines)], turns)
	p.printNeverRun()
}

func (p *profiler) table(title string, rows []*cost, turns int64) {
	p.d.printf("")
	width := 40
	for _, c := range rows {
		width = max(width, len(c.name))
	}
	p.d.printf("%-*s %7s %9s %7s %8s", width, title, "min", "mean", "worst", "in frame")
	for _, c := range rows {
		least := c.least * truth(c.turns == turns)
		p.d.printf("%-*s %7d %9.1f %7d %8d", width, c.name, least, float64(c.total)/float64(turns), c.worst, c.worstFrame)
	}
}

// printNeverRun lists runs of source lines or, for a bare 7720 ROM, of words.
func (p *profiler) printNeverRun() {
	if len(p.program.Lines) > 0 {
		p.printUnrunLines()
		return
	}
	var runs []string
	from, to := "", ""
	end := func() {
		if from != to {
			from += "-" + to
		}
		if from != "" {
			runs = append(runs, from)
		}
		from, to = "", ""
	}
	for address := range p.ran {
		at := Location{p.d.cpu, uint16(address)}
		name := ""
		if at.CPU == asm.DSP && p.program.DSP.Program[address] != 0 {
			name = at.hex()
		}
		if p.ran[address] {
			end()
		} else if name != "" {
			from, to = cmp.Or(from, name), name
		}
	}
	end()
	p.d.printf("")
	if p.d.cpu == asm.DSP {
		p.d.printf("never run in %s: %s", filepath.Base(p.program.Name), cmp.Or(strings.Join(runs, ", "), "none"))
	}
}
