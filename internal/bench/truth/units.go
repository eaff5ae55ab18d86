package truth

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// unit is a scale of pitch.
type unit struct {
	name, meaning string
	signed        bool // a negative value is a pitch, not a mark for unvoiced
	toHz          func(float64) float64
	spellings     []string // in a header, simplified
}

func semitonesAbove(hz float64) *unit {
	origin := fmt.Sprint(hz)
	u := &unit{name: "st" + origin, meaning: "semitones above " + origin + " Hz", signed: hz > 1,
		toHz: func(st float64) float64 { return hz * math.Exp2(st/12) }}
	for _, word := range []string{"st", "stre", "semitones", "semitonesre"} {
		u.spellings = append(u.spellings, word+origin, word+origin+"hz")
	}
	return u
}

var (
	hertz = &unit{name: "hz", meaning: "Hz", toHz: func(hz float64) float64 { return hz }, spellings: []string{"hz", "hertz"}}
	midi  = &unit{name: "midi", meaning: "MIDI note numbers", toHz: func(note float64) float64 { return 440 * math.Exp2((note-69)/12) },
		spellings: []string{"midi", "midinote", "midinotes", "midinumber", "midinotenumber", "midipitch", "notenumber"}}
	keeleLags = &unit{name: "lag20k", meaning: "periods in samples at 20 kHz", toHz: func(lag float64) float64 { return 20000 / lag }}
	// semitones have no origin, so they cannot be converted as they stand.
	semitones = &unit{meaning: "semitones", signed: true, spellings: []string{"st", "semitone", "semitones"}}

	// The mel and ERB scales are Praat's.
	units = []*unit{
		hertz, midi, semitonesAbove(1), semitonesAbove(100), semitonesAbove(200), semitonesAbove(440),
		{name: "mel", meaning: "mel, on Praat's scale", toHz: func(mel float64) float64 { return 550 * math.Expm1(mel/550) }, spellings: []string{"mel", "mels"}},
		{name: "mel-htk", meaning: "mel, on HTK's scale", toHz: func(mel float64) float64 { return 700 * math.Expm1(mel/1127) }},
		{name: "erb", meaning: "ERB", spellings: []string{"erb"}, toHz: func(erb float64) float64 {
			ratio := math.Exp((erb - 43) / 11.17)
			return (14680*ratio - 312) / (1 - ratio)
		}},
		{name: "cents", meaning: "cents above 10 Hz", toHz: func(cents float64) float64 { return 10 * math.Exp2(cents/1200) }},
		{name: "khz", meaning: "kHz", toHz: func(khz float64) float64 { return 1000 * khz }, spellings: []string{"khz"}},
		{name: "ln", meaning: "natural logarithms of Hz", toHz: math.Exp, spellings: []string{"lf0", "lnf0"}},
		{name: "ms", meaning: "periods in ms", toHz: func(ms float64) float64 { return 1000 / ms }, spellings: []string{"periodms"}},
		keeleLags,
	}
)

// Units returns the values that Options.Unit takes.
func Units() (names []string) {
	for _, u := range units {
		names = append(names, u.name)
	}
	return names
}

// CheckUnit returns an error for a name that is none of Units, in any letter case.
func CheckUnit(name string) error {
	if unitNamed(name) == nil {
		return fmt.Errorf("choose from %s", strings.Join(Units(), ", "))
	}
	return nil
}

func unitNamed(name string) *unit {
	for _, u := range units {
		if strings.EqualFold(u.name, name) {
			return u
		}
	}
	return nil
}

func unitSpelt(spelling string) *unit {
	for _, u := range append([]*unit{semitones}, units...) {
		if slices.Contains(u.spellings, spelling) {
			return u
		}
	}
	return nil
}

// hz returns a point's pitch, or 0.
func (u *unit) hz(p point) float64 {
	if !p.voiced() || p.value < 0 && !u.signed {
		return 0
	}
	return u.toHz(p.value)
}
