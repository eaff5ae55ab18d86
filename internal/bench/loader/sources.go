package loader

import (
	"fmt"
	"slices"

	"lab7720/hw/emu7720/asm"
)

// Warnings returns the assembler's warnings, and one for each define that none of
// the programs mentions, which is likely misspelled.
func Warnings(defines []string, programs ...*asm.Program) (warnings []string) {
	for _, program := range programs {
		for _, warning := range program.Warnings {
			warnings = append(warnings, warning.Error())
		}
	}
	for _, define := range defines {
		if !slices.ContainsFunc(programs, func(p *asm.Program) bool { return p.UsesDefine(define) }) {
			warnings = append(warnings, fmt.Sprintf("warning: -D %s changes nothing, since no source uses that name", define))
		}
	}
	return warnings
}

// Included returns the paths of the files that a program includes.
func Included(program *asm.Program) (paths []string) {
	for _, include := range program.Includes {
		paths = append(paths, include.Path)
	}
	return paths
}
