package lines

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// lazily compiles a pattern at its first use, so that other commands do not start slower for it.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var colours = lazily(`\x1b\[[0-9;?]*[A-Za-z]`)

// WithoutColours drops the escape sequences that set colours or move the cursor.
func WithoutColours(line string) string {
	if !strings.Contains(line, "\x1b") {
		return line
	}
	return colours().ReplaceAllString(line, "")
}

const (
	clockPattern = `(?:\d{4}-\d\d-\d\d[T ])?\d+:\d\d:\d\d(?:[.,]\d+(?:,\d{3})?)?Z?`
	levelPattern = `(?i:trace|debug|dbg|verbose|info|inf|notice|warn|warning|wrn|error|err)`
)

// prefix is one way in which loggers begin a line. The pattern's group, if it has
// one, is the time.
type prefix struct {
	pattern func() *regexp.Regexp
	stamp   string
	unit    time.Duration // of a bare number; 0 if unknown
	tagged  bool          // "tag:" may follow
}

var prefixes = []prefix{
	{lazily(`^[EWIDV] \((\d+|` + clockPattern + `)\) `), "ESP-IDF's stamps", time.Millisecond, true},
	{lazily(`^\[ *(\d+)\]\[[EWIDV]\]\[[^\]]*\] \w+\(\):`), "the log's stamps", time.Millisecond, false}, // Arduino on an ESP32
	{lazily(`^\[ *(\d+(?:\.\d+)? ?(?:[mu]?s)?|` + clockPattern + `) *\]:?`), "the log's stamps", 0, false},
	{lazily(`^(` + clockPattern + `)(?: ->| >|:)? `), "the log's stamps", 0, false},
	{lazily(`^(?:<` + levelPattern + `>|` + levelPattern + `(?::| -| ))`), "", 0, true},
	{lazily(`^\[[A-Za-z][^\]]*\]:?`), "", 0, false},
}

// cutPrefixes drops a logger's levels and stamps from the start of a line.
func cutPrefixes(line string) (message string, stamps []Stamp, tagged bool) {
	const mostPrefixes = 5
	for range mostPrefixes {
		if !strings.ContainsAny(line, " :]>") {
			break
		}
		index := slices.IndexFunc(prefixes, func(p prefix) bool { return p.pattern().MatchString(line) })
		if index < 0 {
			break
		}
		p := prefixes[index]
		match := p.pattern().FindStringSubmatch(line)
		rest := strings.TrimSpace(line[len(match[0]):])
		if p.stamp == "" && p.tagged && (rest == "" || !startsWithName(rest) && !hasUnitHz(rest)) { // "error: 3" is a field
			break
		}
		if stamp, ok := parseStamp(p.stamp, match[len(match)-1], p.unit); ok && p.stamp != "" {
			stamp.Logged = true
			stamps = append(stamps, stamp)
		}
		line, tagged = rest, p.tagged
	}
	return line, stamps, tagged
}

func startsWithName(text string) bool { return !strings.ContainsAny(text[:1], "0123456789-+.=") }

// parseTeleplot reads ">name:ms:value;ms:value§unit|flags", and the same with a
// value alone. It returns nil for any other line.
func (p *Parser) parseTeleplot(line string) (readings []Reading) {
	name, points, _ := strings.Cut(line, ":")
	if !strings.HasPrefix(name, ">") {
		return nil
	}
	if end := strings.IndexAny(points, "§|"); end >= 0 {
		points = points[:end]
	}
	if strings.HasSuffix(line, "|xy") { // its first number is no time
		return []Reading{}
	}
	for point := range strings.SplitSeq(strings.TrimSuffix(points, ";"), ";") {
		when, value, stamped := strings.Cut(point, ":")
		if !stamped {
			value = when
		}
		reading := p.read(record{}.with(name, strings.TrimSpace(value)))
		stamp, isStamp := parseStamp("Teleplot's stamps", when, time.Millisecond)
		if !isStamp && stamped || !reading.HasPitch && len(reading.Fields) == 0 {
			return nil
		}
		if stamped {
			stamp.Logged = true
			reading.Stamps = []Stamp{stamp}
		}
		readings = append(readings, reading)
	}
	return readings
}

var noPitch = lazily(`(?i)^[\W\d]*(?:[\w ]+[:=] *)?(?:no (?:valid |clear |stable )?(?:pitch|f0|signal|note|tone|sound|voice|freq|frequency)\b|` +
	`(?:pitch|frequency|note) not (?:found|detected)|(?:unvoiced|silence|silent|(?:signal |input )?too (?:quiet|weak))\W*$)`)

// saysNoPitch reports whether a line says in words that there is none.
func saysNoPitch(line string) bool { return noPitch().MatchString(line) }

var clock = lazily(`^` + clockPattern + `$`)

// parseClock returns the seconds in a time of day, with or without its date.
func parseClock(text string) (seconds float64, ok bool) {
	if !strings.Contains(text, ":") || !clock().MatchString(text) {
		return 0, false
	}
	text = strings.TrimSuffix(text[strings.LastIndexAny(text, "T ")+1:], "Z")
	if strings.Contains(text, ".") { // Zephyr groups the fraction
		text = strings.ReplaceAll(text, ",", "")
	}
	for part := range strings.SplitSeq(strings.ReplaceAll(text, ",", "."), ":") {
		value, err := strconv.ParseFloat(part, 64)
		if err != nil {
			return 0, false
		}
		seconds = 60*seconds + value
	}
	return seconds, true
}
