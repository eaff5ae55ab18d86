// Package builtin is the table of the programs that the bench knows.
package builtin

import (
	"fmt"
	"slices"
	"strings"

	"lab7720/internal/bench/profile"
	"lab7720/internal/bench/profile/area"
	"lab7720/internal/bench/profile/fir"
	"lab7720/internal/bench/profile/sift"
)

// NoReference is the name that turns the exact check off.
const NoReference = "none"

// All returns every program. The first is the default.
func All() []*profile.Profile {
	return []*profile.Profile{
		sift.Profile(),
		area.Profile(),
		fir.Profile(),
	}
}

// Default returns the program that the pitch board runs unless told otherwise.
func Default() *profile.Profile { return All()[0] }

// DefaultBare is Default for the bare chip.
func DefaultBare() *profile.Profile { return fir.Profile() }

// Names returns the name of every program.
func Names() (names []string) {
	for _, p := range All() {
		names = append(names, p.Name)
	}
	return names
}

// Named returns the program with a name, in any letter case.
func Named(name string) (*profile.Profile, bool) {
	for _, p := range All() {
		if strings.EqualFold(p.Name, name) {
			return p, true
		}
	}
	return nil, false
}

// Sources returns every program's files, each once.
func Sources() (sources []profile.Source) {
	for _, p := range All() {
		for _, source := range []profile.Source{p.DSP, p.Host} {
			if source.Name != "" && !slices.Contains(sources, source) {
				sources = append(sources, source)
			}
		}
	}
	return sources
}

// References returns the name of each program's model.
func References() (names []string) {
	for _, p := range All() {
		if p.Reference != "" {
			names = append(names, p.Reference)
		}
	}
	return names
}

// ByReference returns the program whose model has a name, or nil for NoReference.
func ByReference(name string) (*profile.Profile, error) {
	if strings.EqualFold(name, NoReference) {
		return nil, nil
	}
	for _, p := range All() {
		if p.Reference != "" && strings.EqualFold(p.Reference, name) {
			return p, nil
		}
	}
	return nil, fmt.Errorf("no reference is called %q; there are %s and %s", name, strings.Join(References(), ", "), NoReference)
}
