package truth

import (
	"slices"
	"strings"
)

// Column names, simplified, in order of preference.
var (
	secondNames     = []string{"times", "timesec", "timesecs", "timeseconds", "ts", "s", "sec", "secs", "seconds"}
	timeNames       = []string{"time", "t", "timestamp", "timestamps", "frametime"}
	millisecNames   = []string{"timems", "ms", "tms", "msec", "timemsec", "milliseconds", "timemilliseconds"}
	frameNames      = []string{"frame", "frames", "frameindex", "framenumber", "frameno", "index", "idx", "n"}
	pitchNames      = []string{"f0", "pitch", "frequency", "freq", "fundamentalfrequency", "fundamental", "fx", "note", ""}
	voicingNames    = []string{"voiced", "voicing", "voicedflag", "isvoiced", "voicingflag", "vuv", "voice"}
	confidenceNames = []string{"confidence", "conf", "voicedprob", "voicedprobs", "voicedprobability", "voicingprob",
		"voicingprobability", "probvoice", "probability", "prob", "periodicity", "pov"}
)

const absent = -1

// layout says where a table keeps its values. Columns count from 0, or are absent.
type layout struct {
	separator                        rune // a space stands for any white space
	names                            []string
	time, pitch, voicing, confidence int
	clock                            clock
	perSecond                        float64
	unit                             *unit
}

// findHeader returns the layout that a line of column names gives, or nil if it
// names no pitch.
func findHeader(line string) *layout {
	line = strings.TrimLeft(line, "#% ")
	form := layout{separator: separatorOf(line), perSecond: 1, pitch: absent}
	if form.separator == ' ' { // "time (s)" is one name
		line = strings.NewReplacer(" (", "(", " [", "[").Replace(line)
	}
	form.names = split(line, form.separator)
	simple := make([]string, len(form.names))
	for i, name := range form.names {
		simple[i] = simplify(name)
	}
	find := func(wanted []string) int {
		for _, name := range wanted {
			if column := slices.Index(simple, name); column != absent {
				return column
			}
		}
		return absent
	}
	form.findPitch(simple)
	if form.pitch == absent {
		return nil
	}
	form.voicing, form.confidence = find(voicingNames), find(confidenceNames)
	switch {
	case find(secondNames) != absent:
		form.time, form.clock = find(secondNames), seconds
	case find(timeNames) != absent:
		form.time, form.clock = find(timeNames), unstatedTimes
	case find(millisecNames) != absent:
		form.time, form.clock, form.perSecond = find(millisecNames), seconds, 1000
	case find(frameNames) != absent:
		form.time, form.clock = find(frameNames), frameNumbers
	default:
		form.time, form.clock = absent, rowNumbers
	}
	return &form
}

// findPitch prefers a column in Hz, then one with no unit, then any other.
func (form *layout) findPitch(names []string) {
	best := 0
	for _, prefix := range pitchNames {
		for column, name := range names {
			rest, found := strings.CutPrefix(name, prefix)
			if !found || name == "" {
				continue
			}
			u, rank := unitSpelt(strings.TrimPrefix(rest, "in")), 0
			switch {
			case u == hertz:
				rank = 4
			case rest == "" && prefix != "note":
				rank = 3
			case u != nil:
				rank = 2
			case rest == "" || rest == "cents" || rest == "log":
				rank = 1
			}
			if rank > best {
				best, form.pitch, form.unit = rank, column, u
			}
		}
	}
}

// takeUnits reports whether a line holds the units of the columns above it.
func (form *layout) takeUnits(line string) bool {
	cells := split(line, form.separator)
	if form.time == absent || len(cells) <= max(form.time, form.pitch) {
		return false
	}
	u, timeUnit := unitSpelt(simplify(cells[form.pitch])), simplify(cells[form.time])
	switch {
	case u == nil:
		return false
	case slices.Contains(millisecNames, timeUnit):
		form.perSecond = 1000
	case !slices.Contains(secondNames, timeUnit):
		return false
	}
	form.unit, form.clock = u, seconds
	return true
}
