package study

import (
	"lab7720/hw/emu7720/asm"
	"lab7720/hw/emu7720/upd7720"
)

// StageWords counts the words of a 7720 program that only one stage can reach, by that stage.
func StageWords(program *asm.Program) map[string]int {
	starts := map[uint16]bool{}
	for _, stage := range program.Stages {
		starts[stage.Address] = true
	}
	owners := map[uint16][]string{}
	for _, stage := range program.Stages {
		reached := map[uint16]bool{}
		for waiting := []uint16{stage.Address}; len(waiting) > 0; waiting = waiting[1:] {
			if at := waiting[0]; !reached[at] && (at == stage.Address || !starts[at]) {
				reached[at], owners[at] = true, append(owners[at], stage.Name)
				waiting = append(waiting, successors(uint32(program.DSP.Program[at]), at)...)
			}
		}
	}
	words := map[string]int{}
	for _, names := range owners {
		if len(names) == 1 {
			words[names[0]]++
		}
	}
	return words
}

// successors returns where the 7720 can go from a word, a call's return included.
func successors(word uint32, address uint16) []uint16 {
	const returning, jumping, always = 1, 2, 0x80
	next, target := (address+1)%upd7720.ProgramWords, uint16(word>>4)%upd7720.ProgramWords
	switch form := word >> 21; {
	case form == returning:
		return nil
	case form != jumping:
		return []uint16{next}
	case word>>13&0xFF == always:
		return []uint16{target}
	}
	return []uint16{next, target}
}
