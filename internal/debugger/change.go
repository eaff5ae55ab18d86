package debugger

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lab7720/hw/emu7720/asm"
)

func (d *Debugger) set(arguments string) error {
	if word, rest := firstWord(arguments); strings.EqualFold(word, "var") || strings.EqualFold(word, "variable") {
		arguments = rest
	}
	_, valueText, err := d.parseFirst(arguments, asPlace)
	if arguments == "" || err == nil && valueText == "" {
		return errUsage
	} else if err != nil {
		return err
	}
	target := strings.TrimSpace(strings.TrimSuffix(arguments, valueText))
	at, err := d.parsePlace(target)
	if err != nil {
		return err
	}
	value, err := d.evaluate(strings.TrimPrefix(valueText, "="), asValue)
	if err != nil {
		return err
	}
	if err := at.write(d.board.Board, value); err != nil {
		return err
	}
	d.surveyed = nil
	d.printf("%s = %s", target, at.format(at.read(d.board.Board)))
	return d.board.Edit()
}

func (d *Debugger) reload(arguments string) error {
	if arguments != "" {
		return errUsage
	}
	if d.options.Reload == nil {
		return errors.New("this firmware came from no file; write its sources out with `lab7720 firmware DIR` and start with --firmware")
	}
	firmware, err := d.options.Reload()
	if err != nil {
		return fmt.Errorf("%w\nthe running firmware stays", err)
	}
	frame, started := d.Frame(), d.board.Frame() >= 0
	old := map[asm.CPU]*asm.Program{asm.DSP: d.program(asm.DSP), asm.Z80: d.program(asm.Z80)}
	if err := d.board.Reload(d.ctx, firmware); err != nil {
		return err
	}
	d.surveyed = nil
	d.printf("Reloaded %s: %s", firmware.DSP.Name, firmware.DSP.Usage())
	for _, program := range []*asm.Program{d.program(asm.DSP), d.program(asm.Z80)} {
		for _, warning := range program.Warnings {
			d.printf("%s", warning.Error())
		}
		for _, include := range program.Includes {
			d.options.Inputs = append(slices.Clip(d.options.Inputs), include.Path)
		}
	}
	for _, b := range d.breakpoints {
		if _, _, isLine := cutLine(b.target); isLine && b.event == atLocation {
			b.cpu = b.at[0].CPU
			b.target = followTarget(old[b.cpu], d.program(b.cpu), b.target)
		}
		if err := d.resolve(b); err != nil {
			b.enabled, b.condition, d.evalErr = false, constant(0), nil
			d.printf("%s is disabled: %v", b.title(), err)
		}
	}
	if started {
		err = d.GoTo(d.ctx, max(frame, d.oldestFrame()))
	}
	return d.endMove(err)
}

// followLine finds a line again in an edited source: the one whose text and
// neighbours agree best, and among those the nearest.
func followLine(old, edited []string, line int) int {
	const neighbours = 4
	best, bestScore := line, 0
	for candidate := 1; candidate <= len(edited); candidate++ {
		score := 0
		for offset := -neighbours; offset <= neighbours; offset++ {
			was, is := line-1+offset, candidate-1+offset
			if was >= 0 && was < len(old) && is >= 0 && is < len(edited) && old[was] == edited[is] {
				score += 1 + int(truth(offset == 0))*3
			}
		}
		if score > bestScore || score == bestScore && max(candidate-line, line-candidate) < max(best-line, line-best) {
			best, bestScore = candidate, score
		}
	}
	return best
}

func (d *Debugger) note(text string) error {
	if text == "" {
		return errUsage
	}
	return d.options.Note(d.Frame(), text)
}
