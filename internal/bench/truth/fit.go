package truth

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"lab7720/algos/pitch"
)

// The usual pitch of a track must lie within a piano's range.
const lowestHz, highestHz = 27, 4200

// fit turns a contour into seconds and Hz, or says why it cannot be a recording's pitch.
func (c *contour) fit(options Options, h *hearing) (*Track, error) {
	stepped := c.clock == rowNumbers || c.clock == frameNumbers
	if err := c.toSeconds(options.Step.Seconds(), h); err != nil {
		return nil, err
	}
	u, err := c.chooseUnit(unitNamed(options.Unit), h)
	if err != nil {
		return nil, err
	}
	agreed := h.compare(c.points, u)
	if err := c.checkLength(h, agreed, stepped); err != nil {
		return nil, err
	}
	if agreed.poor() {
		c.note("only %d %% of its pitches are near those heard in the audio; is it this recording's track?", 100*agreed.close/agreed.pairs)
	}
	t := &Track{Frames: make([]pitch.Frame, len(c.points))}
	for i, p := range c.points {
		t.Frames[i] = pitch.Frame{Time: p.time, Hz: u.hz(p)}
		if hz := t.Frames[i].Hz; !(hz >= 0 && hz <= maxHz) {
			return nil, fmt.Errorf("a pitch of %g at %g s is not within 0 to %d Hz", hz, p.time, maxHz)
		}
	}
	if len(c.voicedPoints(u)) == len(c.points) {
		err = c.addVoicing(t, h)
	}
	t.Notes = c.notes
	return t, err
}

func (c *contour) voicedPoints(u *unit) []point {
	return slices.DeleteFunc(slices.Clone(c.points), func(p point) bool { return !p.voiced() || p.value < 0 && !u.signed })
}

func (c *contour) lastTime() float64 {
	if len(c.points) == 0 {
		return 0
	}
	return c.points[len(c.points)-1].time
}

// overshoot is how far a track may run past its audio, as from padding.
func (h *hearing) overshoot() float64 { return max(0.1, 0.002*h.seconds) }

// spans reports whether a track that ends at a time covers a share of the audio, and no more than all.
func (h *hearing) spans(end, share float64) bool {
	return h.seconds > 0 && end >= share*h.seconds && end <= h.seconds+h.overshoot()
}

// stepAdvice names the flag, with the step at which so many rows would span the audio.
func (h *hearing) stepAdvice(rows float64) string {
	if h.seconds == 0 || rows < 2 {
		return "give the time between rows, as in --truth-step 10ms"
	}
	ms := 1000 * h.seconds / rows
	if whole := math.Round(ms); math.Abs(whole-ms) < 0.012*ms || whole > 0 && whole <= ms && (ms-whole)*rows < 70 {
		ms = whole
	}
	return fmt.Sprintf("give the time between rows: --truth-step %.3gms would span the audio's %.3f s", ms, h.seconds)
}

// toSeconds converts the times. step is the user's, or 0.
func (c *contour) toSeconds(step float64, h *hearing) error {
	usual, _ := spacing(c.points)
	last, scale, first := c.lastTime(), 1.0, 0.0
	// No tracker's rows are a second apart, but a person's may be.
	counts := usual >= 1 && (h.seconds > 0 && !h.spans(last, 0) || h.seconds == 0 && c.clock != seconds && (len(c.points) >= 20 || step > 0))
	numbered := c.clock == frameNumbers || counts && usual == 1 && !h.spans(last/1000, 0.95)
	switch {
	case c.grid != nil:
		scale, first = c.grid.timing(step, last+1, h.seconds)
		c.note("read as %s's, with a row every %.4g ms from %.4g ms", c.grid.corpus, 1000*scale, 1000*first)
	case c.clock == rowNumbers && step == 0:
		return errors.New("has a column of pitch and no times; " + h.stepAdvice(last+1))
	case numbered && step == 0:
		return errors.New("has frame numbers in place of times; " + h.stepAdvice(last+1))
	case c.clock == rowNumbers:
		scale = step
	case numbered:
		scale, c.clock = step, frameNumbers
		if len(c.points) > 0 && c.points[0].time == 1 {
			first = -step
		}
	case counts && step > 0:
		scale = step / usual
	case counts && h.spans(last/1000, 0.5):
		scale = 0.001
		c.note("its times are read as milliseconds: they run to %g, and the audio lasts %.3f s", last, h.seconds)
	case counts && !h.Excerpt && h.spans(last/h.rate, 0.9):
		scale = 1 / h.rate
		c.note("its times are read as samples: they run to %.0f, and the audio has %.0f", last, h.seconds*h.rate)
	case counts && (len(c.points) >= 20 || last > 20*h.seconds):
		return fmt.Errorf("its times run to %g in steps of %.4g, so they can hardly be seconds; "+
			"give the time between rows, as in --truth-step %.4gms if they are milliseconds", last, usual, usual)
	case step > 0 && math.Abs(step-usual) > 0.02*step:
		c.note("it has times of its own, so --truth-step is not used")
	}
	for i := range c.points {
		time := &c.points[i].time
		if scale != 1 || first != 0 {
			*time = rounded(first + *time*scale)
		}
		if !(*time >= -1 && *time <= maxSeconds) {
			return fmt.Errorf("a time of %g is not within 0 to %d seconds", *time, maxSeconds)
		}
	}
	return nil
}

func (g *grid) timing(chosen, rows, audioSeconds float64) (step, first float64) {
	step = cmp.Or(chosen, g.step)
	if g.window > 0 && audioSeconds-rows*step >= g.window {
		return step, g.window / 2
	}
	return step, g.first * step / g.step
}

// chooseUnit takes the user's word, then the file's, and compares it with the audio.
func (c *contour) chooseUnit(chosen *unit, h *hearing) (*unit, error) {
	stated := cmp.Or(chosen, c.unit)
	u := cmp.Or(stated, hertz)
	if stated == nil && c.grid == &mir1k {
		u = midi
	}
	voiced := c.voicedPoints(u)
	if len(voiced) == 0 {
		return hertz, nil
	}
	slices.SortFunc(voiced, func(a, b point) int { return cmp.Compare(a.value, b.value) })
	usual, highest := voiced[len(voiced)/2], voiced[len(voiced)-1].value
	var agreed agreement
	if u != semitones {
		agreed = h.compare(c.points, u)
	}
	likely := c.likelyUnit(h, agreed)
	switch {
	case likely == midi && (stated == nil || stated == semitones), likely == hertz && stated == nil:
		u = likely
	case u == semitones && likely != nil:
		return nil, fmt.Errorf("its pitch is in semitones, and it does not give their origin; the audio fits %s, so give --truth-unit %s, or list it in Hz",
			likely.meaning, likely.name)
	case u == semitones:
		return nil, errors.New("its pitch is in semitones, and it does not give their origin; " +
			"list it in Hz, or give --truth-unit midi, st1, st100, st200 or st440")
	case likely != nil && chosen == nil:
		return nil, fmt.Errorf("its values, about %.4g, are not the audio's pitch in %s, but they fit it as %s; give --truth-unit %s, or %s to insist",
			usual.value, u.meaning, likely.meaning, likely.name, u.name)
	case likely != nil:
		c.note("its values fit the audio as %s, not as %s; is --truth-unit %s right?", likely.meaning, u.meaning, u.name)
	case chosen == nil && !(u.hz(usual) >= lowestHz && u.hz(usual) <= highestHz):
		return nil, fmt.Errorf("its values, about %.4g, are no pitches in %s; are they times, or in another unit? --truth-unit names one", usual.value, u.meaning)
	case stated == nil && u == hertz && usual.value < 70 && highest <= 100 && 2*agreed.harmonic <= agreed.pairs:
		return nil, fmt.Errorf("its values, about %.4g, may be MIDI note numbers or Hz, and the audio does not settle it; give --truth-unit midi or hz", usual.value)
	}
	if u != hertz && chosen == nil && u != keeleLags {
		c.note("its values are read as %s", u.meaning)
	}
	return u, nil
}

// likelyUnit returns the unit in which the values are surely the audio's pitch,
// if they are far from it as they stand.
func (c *contour) likelyUnit(h *hearing, asItStands agreement) (likely *unit) {
	if asItStands.pairs > 0 && 4*asItStands.close >= asItStands.pairs {
		return nil
	}
	best := 0
	for _, u := range units {
		// A steady note an octave off can fit some scale by chance.
		if a := h.compare(c.points, u); a.sure() && a.close > max(best, asItStands.harmonic) {
			likely, best = u, a.close
		}
	}
	return likely
}

// checkLength accepts a track of another length than the audio only if the two
// agree where they overlap. stepped says that its times rest on a step.
func (c *contour) checkLength(h *hearing, agreed agreement, stepped bool) error {
	last := c.lastTime()
	tooLong := last > h.seconds+h.overshoot()
	tooShort := last < h.seconds-max(0.25, 0.02*h.seconds) && !c.voicedOnly &&
		(stepped || len(c.voicedPoints(hertz)) < len(c.points) || last < h.seconds/20)
	lengths := fmt.Sprintf("it ends at %.3f s, but the audio at %.3f s", last, h.seconds)
	switch {
	case h.seconds == 0 || !tooLong && !tooShort || tooLong && h.Excerpt && !agreed.poor():
	case stepped && !agreed.sure():
		step, _ := spacing(c.points)
		return fmt.Errorf("%s; if it is this recording's track, %s", lengths, h.stepAdvice(last/cmp.Or(step, 1)+1))
	case tooLong && !agreed.sure(), tooShort && agreed.pairs >= 15 && !agreed.sure(), tooShort && len(c.points) >= 20 && last < h.seconds/20 && !agreed.sure():
		return fmt.Errorf("%s; it seems to be another recording's track, or its times are not seconds", lengths)
	case tooLong:
		c.points = slices.DeleteFunc(c.points, func(p point) bool { return p.time > h.seconds })
		c.end = min(c.end, h.seconds)
		c.note("%s; the rest of the track is not scored", lengths)
	default:
		c.note("%s; the rest of the audio has no truth", lengths)
	}
	return nil
}
