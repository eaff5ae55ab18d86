package truth

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// The timing of corpora whose files have no times.
var (
	mir1k = grid{corpus: "MIR-1K", step: 0.02, first: 0.02}
	ptdb  = grid{corpus: "PTDB-TUG", step: 0.01, window: 0.032}
	keele = grid{corpus: "Keele", step: 0.01}
)

// samLabel starts each line of the header and trailer of the SAM label format.
var samLabel = regexp.MustCompile(`^\W*[A-Za-z][A-Za-z0-9]{2}:`)

// parseKeele reads a .pev file: a period in samples for each frame, 0 if it is
// unvoiced and negative where speech and laryngograph disagree.
func parseKeele(text string) (*contour, error) {
	c := &contour{clock: rowNumbers, grid: &keele, unit: keeleLags}
	frame := 0.0
	err := body{text, 1}.each(func(line string, _ int) error {
		if samLabel.MatchString(line) {
			return nil
		}
		lag, err := parseNumber(strings.Trim(line, " \t\",;"))
		if err != nil {
			return fmt.Errorf("%.40q is not a period in samples, as Keele's files have", line)
		}
		if lag >= 0 {
			c.points = append(c.points, point{frame, lag})
		}
		frame++
		return nil
	})
	if int(frame) > len(c.points) {
		c.note("frames that it marks as uncertain, by a negative period, are not scored")
	}
	return c, err
}

// parseFDA reads an .fx file: a header, then milliseconds and Hz for each
// glottal cycle, with = after each voiced stretch.
func parseFDA(text string) (*contour, error) {
	c := &contour{clock: seconds, unit: hertz, voicedOnly: true, breaks: []int{0}}
	rows := body{text, 1}
	if header, rest, found := strings.Cut(text, "\f"); found && strings.TrimSpace(rest) != "" {
		rows = body{rest, 1 + strings.Count(header, "\n")}
	}
	return c, rows.each(func(line string, _ int) error {
		cells := withoutEmptyEnd(split(line, separatorOf(line)))
		switch {
		case len(cells) == 1 && cells[0] == "=":
			c.breaks = append(c.breaks, len(c.points))
		case len(cells) == 2 && isNumber(cells[0]) && isNumber(cells[1]):
			ms, _ := parseNumber(cells[0])
			hz, _ := parseNumber(cells[1])
			c.points = append(c.points, point{ms / 1000, hz})
		case len(c.points) > 0:
			return fmt.Errorf("%.40q is neither milliseconds and Hz nor =, as FDA's files have", line)
		}
		return nil
	})
}

var estHeaderEnd = regexp.MustCompile(`(?i)EST_Header_End.*`)

// parseEST reads a track of the Edinburgh Speech Tools, as REAPER writes it: a
// header, then rows of time, voicing and the channels.
func parseEST(text string) (*contour, error) {
	end := estHeaderEnd.FindStringIndex(text)
	if end == nil {
		return nil, errors.New("its EST header has no EST_Header_End; is it cut short?")
	}
	channel, promised := 0, 0
	form := layout{separator: ' ', time: 0, voicing: 1, confidence: absent, perSecond: 1, clock: seconds, unit: hertz}
	for line := range strings.Lines(strings.ToLower(text[:end[0]])) {
		switch words := append(strings.Fields(line), "", ""); {
		case words[0] == "numframes":
			promised, _ = strconv.Atoi(words[1]) // without a count there is none to check
		case (words[0] == "breakspresent" || words[0] == "voicingenabled") && words[1] == "false":
			form.voicing = absent
		case strings.HasPrefix(words[0], "channel_") && words[1] == "f0":
			number, _ := strconv.ParseUint(words[0][len("channel_"):], 10, 8)
			channel = int(number)
		}
	}
	form.pitch = max(form.voicing, 0) + 1 + channel
	c, marks := &contour{clock: seconds, unit: hertz}, 0
	err := body{text[end[1]:], 1 + strings.Count(text[:end[1]], "\n")}.each(func(line string, _ int) error {
		cells := strings.Fields(line)
		if len(cells) <= form.pitch {
			return errors.New("the row has no pitch")
		}
		form.names = cells
		r, err := form.parseRow(cells)
		if form.voicing != absent && r.voicing == 0 {
			r.value = 0
		} else if form.voicing != absent && r.value <= 0 {
			marks++
		}
		c.points = append(c.points, r.point)
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case len(c.points) < promised:
		return nil, fmt.Errorf("holds %d of the %d frames that its header gives; is it cut short?", len(c.points), promised)
	case marks > 0 && len(c.voicedPoints(hertz)) == 0:
		return nil, errors.New("holds pitch marks and no pitch; REAPER writes the track with -f")
	}
	return c, nil
}
