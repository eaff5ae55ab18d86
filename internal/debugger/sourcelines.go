package debugger

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"lab7720/hw/emu7720/asm"
)

// cutLine splits FILE:LINE, :LINE and "line LINE".
func cutLine(text string) (file string, line int, found bool) {
	colon := strings.LastIndexByte(text, ':')
	file, number := text[:max(colon, 0)], text[colon+1:]
	if word, rest := firstWord(text); strings.EqualFold(word, "line") && rest != "" {
		file, number = "", rest
	} else if colon < 0 {
		return "", 0, false
	}
	line, err := strconv.Atoi(strings.TrimSpace(number))
	return strings.Trim(file, `" `), line, err == nil
}

// filesCalled returns the source files whose paths end most like a name. No name means the main source.
func filesCalled(program *asm.Program, name string) (files []string) {
	if name == "" {
		return []string{program.Name}
	}
	parts := func(path string) []string {
		list := strings.Split(strings.ToLower(filepath.ToSlash(filepath.Clean(path))), "/")
		slices.Reverse(list)
		return list
	}
	asked, best := parts(name), 1
	for _, file := range program.Files() {
		if program.ShortName(file) == name {
			return []string{file}
		}
		own, same := parts(file), 0
		for same < min(len(own), len(asked)) && own[same] == asked[same] {
			same++
		}
		if same > best {
			files, best = nil, same
		}
		if same == best {
			files = append(files, file)
		}
	}
	return files
}

// findLine returns the first line, at or after the given one, that has an instruction.
func (d *Debugger) findLine(file string, line int) (*asm.Program, asm.Position, error) {
	cpus, _ := d.scope("")
	var fault error
	var known []string
	for _, cpu := range cpus {
		program := d.program(cpu)
		for _, name := range program.Files() {
			known = append(known, program.ShortName(name))
		}
		files := filesCalled(program, file)
		if len(files) > 1 {
			return nil, asm.Position{}, fmt.Errorf("%.80q could be %s", file, strings.Join(files, " or "))
		}
		if len(files) == 0 {
			continue
		}
		at := asm.Position{File: files[0], Line: line}
		for last := len(program.FileLines(at.File)); line >= 1 && at.Line <= last; at.Line++ {
			if len(program.Addresses(at)) > 0 {
				return program, at, nil
			}
		}
		fault = cmp.Or(fault, fmt.Errorf("%s has no instruction at or after line %d", at.File, line))
		if file == "" { // only a named file can belong to the other processor too
			break
		}
	}
	last := len(known) - 1
	return nil, asm.Position{}, cmp.Or(fault, fmt.Errorf("no source is called %.80q; there are %s and %s", file, strings.Join(known[:last], ", "), known[last]))
}

// locateAll is locate, but a line of a macro gives a location for each use.
func (d *Debugger) locateAll(text string) (all []Location, err error) {
	text = strings.TrimSpace(strings.TrimPrefix(text, "*"))
	file, line, isLine := cutLine(text)
	if !isLine {
		at, err := d.locateName(text)
		return []Location{at}, err
	}
	program, position, err := d.findLine(file, line)
	if err != nil {
		return []Location{{}}, err
	}
	for _, address := range program.Addresses(position) {
		all = append(all, Location{program.CPU, address})
	}
	return all, nil
}

// locate reads a label, a stage or mark, a source line, or an address.
func (d *Debugger) locate(text string) (Location, error) {
	all, err := d.locateAll(text)
	return all[0], err
}

func (d *Debugger) reachedAny(all []Location, s *step) bool {
	return slices.Contains(all, d.pc(all[0].CPU)) && d.reached(d.pc(all[0].CPU), s)
}

func lineName(program *asm.Program, at asm.Position) string {
	return fmt.Sprintf("%s:%d", program.ShortName(at.File), at.Line)
}

// SpellLine gives a source line as commands take it.
func SpellLine(program *asm.Program, at asm.Position) string {
	if at.File == program.Name {
		return ":" + strconv.Itoa(at.Line)
	}
	return lineName(program, at)
}

// sourceOf spells one location so that, if a line means it alone, it follows that line through a reload.
func (d *Debugger) sourceOf(at Location) string {
	program := d.program(at.CPU)
	written, used := program.Origin(at.Address)
	for _, line := range []asm.Position{written, used} {
		if slices.Equal(program.Addresses(line), []uint16{at.Address}) {
			return SpellLine(program, line)
		}
	}
	return strconv.Itoa(int(at.Address))
}

// followTarget spells a breakpoint's line anew for an edited program.
func followTarget(old, edited *asm.Program, target string) string {
	file, line, isLine := cutLine(target)
	was, is := filesCalled(old, file), filesCalled(edited, file)
	if !isLine || len(was) != 1 || len(is) != 1 {
		return target
	}
	return SpellLine(edited, asm.Position{File: is[0], Line: followLine(old.FileLines(was[0]), edited.FileLines(is[0]), line)})
}

func (d *Debugger) list(arguments string) error {
	const around = 5
	at, err := d.locateOrHere(arguments)
	if cell, isCell := d.parseCell(arguments); isCell && (err != nil || cell.space == dataROM) {
		return d.listCell(cell)
	} else if err != nil {
		return err
	}
	program := d.program(at.CPU)
	middle, used := program.Origin(at.Address)
	if file, line, isLine := cutLine(arguments); isLine {
		if _, asked, err := d.findLine(file, line); err == nil && asked.Line > 0 && (used.Line > 0 || asked.File != middle.File) {
			middle, used = asked, asm.Position{}
		}
	}
	if middle.Line == 0 {
		return fmt.Errorf("there is no source for %s; try disasm", at.hex())
	}
	if used.Line > 0 {
		d.printf("%s, from %s", program.ShortName(middle.File), lineName(program, used))
	} else if len(program.Files()) > 1 {
		d.printf("%s", program.ShortName(middle.File))
	}
	here, hereUsed := program.Origin(d.pc(at.CPU).Address)
	lines := program.FileLines(middle.File)
	for line := max(middle.Line-around, 1); line <= min(middle.Line+around, len(lines)); line++ {
		shown := asm.Position{File: middle.File, Line: line}
		d.printf("%s %4d  %s", pointer(shown == here || shown == hereUsed), line, lines[line-1])
	}
	return nil
}

// unrunLines is a run of instructions that never ran, within one file and one use of a macro.
type unrunLines struct {
	first, last, used asm.Position
}

// printUnrunLines prints one line for each file that holds code.
func (p *profiler) printUnrunLines() {
	runs, open := map[string][]*unrunLines{p.program.Name: nil}, (*unrunLines)(nil)
	for address, ran := range p.ran {
		written, used := p.program.Origin(uint16(address))
		if _, known := runs[written.File]; !known {
			runs[written.File] = nil
		}
		switch {
		case ran:
			open = nil
		case written.Line == 0:
		case open != nil && open.last.File == written.File && open.used == used && open.last.Line <= written.Line:
			open.last = written
		default:
			open = &unrunLines{written, written, used}
			runs[written.File] = append(runs[written.File], open)
		}
	}
	p.d.printf("")
	for _, file := range p.program.Files() {
		list, holdsCode := runs[file]
		var names []string
		for _, run := range list {
			name := strconv.Itoa(run.first.Line)
			if run.last != run.first {
				name += "-" + strconv.Itoa(run.last.Line)
			}
			if run.used.Line > 0 {
				name += " (from " + lineName(p.program, run.used) + ")"
			}
			names = append(names, name)
		}
		if holdsCode {
			p.d.printf("never run in %s: %s", p.program.ShortName(file), cmp.Or(strings.Join(slices.Compact(names), ", "), "none"))
		}
	}
}
