package sessions

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"sort"
)

const (
	truthKind     kind = 'T'
	estimatesKind kind = 'D'
)

// Pitch is a frame of a pitch track. 0 Hz is unvoiced.
type Pitch struct{ Time, Hz float64 }

// Truth is the true pitch of a log's audio.
type Truth struct {
	Name      string  // of the file that it came from
	Frames    []Pitch // in time order; none for the built-in demo, whose pitch is known
	PitchOnly bool    // it does not say when the voice is on
}

// Truth records the true pitch. It reports false for a track too long for a record.
func (w *Writer) Truth(truth Truth) (fits bool) {
	payload := appendPitches(appendText(nil, truth.Name), truth.Frames)
	if len(payload) > maxPayload {
		return false
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.add(head{kind: truthKind, flags: byte(partIf(truth.PitchOnly, flagged))}, payload)
	return true
}

// Estimates records the next few frames of a pitch detector, which keeps its
// number and name throughout a log.
func (w *Writer) Estimates(number int, name string, frames []Pitch) {
	if len(frames) == 0 {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	lastMS := int64(max(math.Ceil(1000*frames[len(frames)-1].Time), 0))
	w.add(head{kind: estimatesKind, count: uint16(number), position: lastMS}, appendPitches(appendText(nil, name), frames))
}

// Truth returns the true pitch, or nil if the log has none.
func (l *Log) Truth() (truth *Truth, err error) {
	if len(l.index.truths) == 0 {
		return nil, nil
	}
	e := l.index.truths[len(l.index.truths)-1]
	name, frames, err := l.readPitches(e)
	if err != nil {
		return nil, err
	}
	return &Truth{Name: name, Frames: frames, PitchOnly: e.flags&flagged != 0}, nil
}

// Detectors returns the numbers of the detectors whose estimates the log has, by name.
func (l *Log) Detectors() (map[string]int, error) {
	numbers := map[string]int{}
	for number, entries := range l.index.estimates {
		name, _, err := l.readPitches(entries[0])
		if err != nil {
			return nil, err
		}
		numbers[name] = int(number)
	}
	return numbers, nil
}

// ReadEstimates returns a few of a detector's frames, starting with the first
// after a time. It returns none after the last.
func (l *Log) ReadEstimates(number int, after float64) ([]Pitch, error) {
	entries := l.index.estimates[uint16(number)]
	first := sort.Search(len(entries), func(i int) bool { return float64(entries[i].position) >= 1000*after })
	for _, e := range entries[first:] {
		_, frames, err := l.readPitches(e)
		frames = slices.DeleteFunc(frames, func(frame Pitch) bool { return frame.Time <= after })
		if err != nil || len(frames) > 0 {
			return frames, err
		}
	}
	return nil, nil
}

func (l *Log) readPitches(e entry) (name string, frames []Pitch, err error) {
	err = l.parse(e, func(payload []byte) (err error) {
		name, frames, err = parsePitches(payload)
		return err
	})
	return name, frames, err
}

// appendPitches keeps every bit, so that scores come out the same. The bits of
// evenly spaced times rise almost evenly, so only the change in their step is stored.
func appendPitches(out []byte, frames []Pitch) []byte {
	var time, step, hz int64
	for _, frame := range frames {
		nextTime, nextHz := int64(math.Float64bits(frame.Time)), int64(math.Float64bits(frame.Hz))
		out = binary.AppendVarint(binary.AppendVarint(out, nextTime-time-step), nextHz-hz)
		time, step, hz = nextTime, nextTime-time, nextHz
	}
	return out
}

func parsePitches(payload []byte) (name string, frames []Pitch, err error) {
	const most = 1e9 // of seconds or Hz
	f := fields{rest: payload}
	name = f.text()
	var time, step, hz int64
	for earliest := -most; len(f.rest) > 0 && !f.bad; {
		step += f.int64()
		time, hz = time+step, hz+f.int64()
		frame := Pitch{math.Float64frombits(uint64(time)), math.Float64frombits(uint64(hz))}
		f.bad = f.bad || !(frame.Time >= earliest && frame.Time < most && frame.Hz >= 0 && frame.Hz < most)
		frames, earliest = append(frames, frame), frame.Time
	}
	if f.bad {
		return "", nil, errors.New("its pitch track makes no sense")
	}
	return name, frames, nil
}
