package lines

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Stamp is a number that may be a line's time.
type Stamp struct {
	Source string // in words, such as "the field millis"
	Value  float64
	Unit   time.Duration // 0 if nothing says
	Logged bool          // a logger wrote it, so it is surely a time, though lines may share one
}

var (
	timeNames = []string{"t", "ts", "time", "timestamp", "stamp", "uptime", "elapsed", "now", "tick", "ticks"}
	timeUnits = map[string]time.Duration{
		"s": time.Second, "sec": time.Second, "secs": time.Second, "seconds": time.Second,
		"ms": time.Millisecond, "msec": time.Millisecond, "millis": time.Millisecond, "milliseconds": time.Millisecond,
		"us": time.Microsecond, "usec": time.Microsecond, "micros": time.Microsecond, "microseconds": time.Microsecond,
		"ns": time.Nanosecond,
	}
)

// timeField is the user's choice of the field with the time. The zero value guesses.
type timeField struct {
	key    string
	column int
	unit   time.Duration
}

// parseTimeField reads NAME or NAME:UNIT.
func parseTimeField(text string) timeField {
	name, unit, _ := strings.Cut(text, ":")
	column, _ := strconv.Atoi(name) // 0 for a name
	return timeField{simplify(name), column, timeUnits[simplify(unit)]}
}

// ValidTimeField reports whether a text is NAME, or NAME:UNIT with a known unit.
func ValidTimeField(text string) bool {
	field := parseTimeField(text)
	return field.key != "" && (field.unit != 0 || !strings.Contains(text, ":"))
}

func (f timeField) stamps(values record) (stamps []Stamp) {
	const most = 4
	for _, e := range values {
		unit, isTime := unitOfName(e.key)
		if f.key != "" {
			isTime = e.key == f.key || e.column > 0 && e.column == f.column
		}
		if !isTime || len(stamps) == most {
			continue
		}
		if stamp, ok := parseStamp("the field "+signalName(e.name), e.value, unit); ok {
			stamp.Unit = cmp.Or(f.unit, stamp.Unit)
			stamps = append(stamps, stamp)
		}
	}
	return stamps
}

// unitOfName reports whether a simplified name is that of a time, and its unit if it says.
func unitOfName(key string) (unit time.Duration, isTime bool) {
	if slices.Contains(timeNames, key) { // before "ts" can pass for t in seconds
		return 0, true
	}
	for _, name := range timeNames {
		if rest, found := strings.CutPrefix(key, name); found && timeUnits[rest] != 0 {
			return timeUnits[rest], true
		}
	}
	return timeUnits[key], timeUnits[key] != 0
}

// parseStamp reads a number with or without a unit of time, or a time of day.
func parseStamp(source, text string, unit time.Duration) (Stamp, bool) {
	const largest = 1e19 // nanoseconds since 1970 fit
	value, suffix, ok := parseQuantity(text)
	if seconds, isClock := parseClock(text); isClock {
		value, suffix, ok = seconds, "s", true
	}
	if suffix != "" {
		unit = timeUnits[simplify(suffix)]
		ok = ok && unit != 0
	}
	return Stamp{Source: source, Value: value, Unit: unit}, ok && math.Abs(value) < largest
}
