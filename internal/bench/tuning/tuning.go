// Package tuning measures how well a pitch contour keeps to the keys of a piano.
package tuning

import (
	"math"
	"strings"

	"lab7720/algos/tracer"
)

// The keys that the tracer covers: C2 to B5.
const LowestKey, HighestKey = 16, 63

// ParseNote reads a key's name with a sharp or a flat; no name is key 0.
func ParseNote(name string) (key int, found bool) {
	name = strings.NewReplacer("♯", "#", "♭", "B", " ", "").Replace(strings.ToUpper(name))
	shift := 0
	if len(name) == 3 && (name[1] == '#' || name[1] == 'B') {
		shift, name = map[byte]int{'#': 1, 'B': -1}[name[1]], name[:1]+name[2:]
	}
	for key := LowestKey - shift; key <= HighestKey-shift; key++ {
		if tracer.KeyName(key) == name {
			return key + shift, true
		}
	}
	return 0, name == ""
}

// Aim is what a singer is trying to hit.
type Aim struct {
	Key       int     // of the piano, or 0 for whichever is nearest
	Tolerance float64 // in cents, either way
}

// Cents returns how far a pitch is above the key.
func (a Aim) Cents(hz float64) float64 {
	nearest, cents := tracer.Key(hz)
	if a.Key != 0 {
		return cents + 100*float64(nearest-a.Key)
	}
	return cents
}

// InTune reports whether a pitch is within the tolerance.
func (a Aim) InTune(hz float64) bool { return math.Abs(a.Cents(hz)) <= a.Tolerance }

// Tally counts the voiced frames, and those of them that were in tune.
type Tally struct {
	voiced, inTune int
}

// Add counts one frame; a pitch of 0 is unvoiced.
func (t *Tally) Add(aim Aim, hz float64) {
	if hz <= 0 {
		return
	}
	t.voiced++
	if aim.InTune(hz) {
		t.inTune++
	}
}

// Share returns the part of the voiced frames that was in tune, or 0 before any.
func (t Tally) Share() float64 { return float64(t.inTune) / float64(max(t.voiced, 1)) }
