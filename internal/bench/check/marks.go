package check

import (
	"slices"

	"lab7720/hw"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/bench/profile"
)

// DeclaredIn lists a program's marks, each name once. program may be nil.
func DeclaredIn(program *asm.Program) (declared []Declared) {
	if program == nil {
		return nil
	}
	for _, mark := range program.Marks {
		if !slices.Contains(Names(declared), mark.Name) {
			declared = append(declared, Declared{mark.Name, mark.Address})
		}
	}
	return declared
}

// Names returns the marks' names.
func Names(declared []Declared) (names []string) {
	for _, mark := range declared {
		names = append(names, mark.Name)
	}
	return names
}

// Unmatched holds the marks that one side has and the other lacks, and that are
// therefore not checked.
type Unmatched struct {
	OnlyTarget, OnlyReference []string
	order                     []string // the reference's marks
}

// MatchMarks compares a target's marks with those of a program's model. A target
// with no marks at all, such as a ROM dump, is checked by its periods alone.
func MatchMarks(marks []string, program *profile.Profile) Unmatched {
	if len(marks) == 0 || program == nil {
		return Unmatched{}
	}
	var u Unmatched
	for _, mark := range marksOf(program) {
		u.order = append(u.order, mark.Name)
	}
	u.OnlyTarget, u.OnlyReference = without(marks, u.order), without(u.order, marks)
	return u
}

func marksOf(program *profile.Profile) []hw.Mark {
	model := program.NewModel()
	model.Push(new(hw.SilentFrame()))
	return model.Marks()
}

func without(names, others []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
}

// misspelt reports a mark on each side with no partner: values that the user
// meant to have checked were probably not.
func (u Unmatched) misspelt() bool { return len(u.OnlyTarget) > 0 && len(u.OnlyReference) > 0 }

// before returns the unmarked steps that lead straight to a mark, in any of
// which a fault that shows there may have begun.
func (u Unmatched) before(mark string) []string {
	end := slices.Index(u.order, mark)
	if end < 0 {
		end = len(u.order)
	}
	start := end
	for start > 0 && slices.Contains(u.OnlyReference, u.order[start-1]) {
		start--
	}
	return u.order[start:end]
}
