package signal

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/internal/sys/ring"
	"lab7720/sessions"
)

// Judge is the check.Judge that holds signals to the user's own values. A file
// is one stream: each frame takes as many values from it as the signal has there.
// Close it when done. The zero value has no signals.
type Judge struct {
	check.None
	rules     Rules
	signals   []*judged
	next      int64 // the frame after the last that was checked
	metered   int64 // the same, but never rewound
	flushed   bool
	got, want []float64
}

type judged struct {
	*expected
	meter Meter
	progress
	// before holds the progress before each frame, for the debugger can change the past.
	before ring.Ring[progress]
	err    error
}

type progress struct {
	check.Errors
	next  int64 // the frame after the last
	count int   // of values in that last frame
}

// NewJudge reads the files. It can go back by as many frames as keep.
func NewJudge(files []File, rules Rules, target hw.Info, keep int) (Judge, error) {
	j := Judge{rules: rules}
	for i, file := range files {
		if slices.ContainsFunc(files[:i], func(other File) bool { return strings.EqualFold(other.Signal, file.Signal) }) {
			return Judge{}, errors.Join(fmt.Errorf("--expect names %s twice", file.Signal), j.Close())
		}
		values, err := readExpected(file, rules)
		if err != nil {
			return Judge{}, errors.Join(err, j.Close())
		}
		j.signals = append(j.signals, &judged{expected: values, meter: NewMeter(target), before: make(ring.Ring[progress], keep)})
	}
	return j, nil
}

// Flush implements check.Judge.
func (j *Judge) Flush() { j.flushed = true }

// Rewind forgets the frames from one on.
func (j *Judge) Rewind(frame int64) {
	if frame >= j.next {
		return
	}
	j.next, j.flushed = frame, false
	for _, s := range j.signals {
		if before := s.before.At(frame); before != nil {
			s.progress = *before
		} else {
			s.err = fmt.Errorf("its place in frame %d is forgotten", frame)
		}
	}
}

// Check implements check.Judge. The periods stand as they are, so no delay can excuse a difference.
func (j *Judge) Check(result *hw.Result) (sessions.Check, check.Skip) {
	j.Rewind(result.Frame)
	if j.rules.Sparse && (result.Detail == nil || len(result.Detail.Marks) == 0) {
		j.next = result.Frame + 1
		return sessions.Check{}, check.NoSignals
	}
	verdict := sessions.Check{Checked: true, ExpectedPeriod: result.Period, ExpectedRaw: result.RawPeriod}
	for _, s := range j.signals {
		s.before.Put(result.Frame, s.progress)
		j.got = Append(j.got[:0], result.Detail, s.Signal)
		if result.Frame >= j.metered {
			s.meter.Add(result, len(j.got))
		}
		s.Reached = s.placeOfFrame(result.Frame, len(j.got))
		s.next, s.count = result.Frame+1, len(j.got)
		var err error
		j.want, err = s.values.read(j.want[:0], s.Reached, len(j.got))
		if err != nil {
			s.err = err
		}
		divergence := s.compare(result, j.got, j.want)
		if verdict.Divergence == nil {
			verdict.Divergence = divergence
		}
	}
	j.next, j.metered = result.Frame+1, max(j.metered, result.Frame+1)
	return verdict, 0
}

// placeOfFrame returns where a frame of count values starts in the file. It passes
// over the frames that gave no signals: by the file's frame numbers, or else as if
// they had been like their neighbours.
func (s *judged) placeOfFrame(frame int64, count int) int64 {
	missing := frame - s.next
	if missing <= 0 {
		return s.Reached
	}
	if place, known := s.placeOf(frame); known {
		return max(s.Reached, place)
	}
	return s.Reached + missing*int64(max(s.count, count))
}

// compare adds a frame's errors, and returns the first that is too large.
func (s *judged) compare(result *hw.Result, got, want []float64) (first *sessions.Divergence) {
	for i, wanted := range want {
		pair := check.Pair{Frame: result.Frame, Index: i, Place: s.Reached + int64(i), Got: got[i], Want: wanted}
		if wrong := s.Add(pair, s.rules.Tolerance); wrong && first == nil {
			first = &sessions.Divergence{Index: i, Got: nearest(got[i]), Want: nearest(wanted)}
		}
	}
	s.Reached += int64(len(got))
	if first == nil && len(want) < len(got) {
		first = &sessions.Divergence{Index: len(want), Got: len(got), Want: len(want), Miscount: true}
	}
	if first == nil {
		return nil
	}
	first.Stage = s.Signal
	if mark := markIn(result.Detail, s.Signal); mark != nil && first.Index < len(mark.Addresses) {
		first.Address = mark.Addresses[first.Index]
	}
	return first
}

func nearest(value float64) int {
	return int(min(max(math.Round(value), math.MinInt32), math.MaxInt32))
}

// Findings returns how each signal has done so far. ended says that no more frames will come.
func (j *Judge) Findings(ended bool) (findings []check.Finding) {
	for _, s := range j.signals {
		finding := check.Finding{
			Signal: s.Signal, File: filepath.Base(s.Path), Shape: s.shape, Length: s.values.len(), Tolerance: j.rules.Tolerance,
			FileRate: s.rate, Errors: s.Errors, Ended: ended, Whole: ended && j.flushed,
		}
		finding.Reached = s.placeOfFrame(j.next, 0)
		if s.rate != 0 && s.meter.Steady() && !s.meter.Guessed() && (ended || s.meter.Settled()) {
			finding.Rate = s.meter.Rate()
		}
		if s.err != nil {
			finding.Trouble = s.err.Error()
		}
		findings = append(findings, finding)
	}
	return findings
}

// Close releases the values.
func (j *Judge) Close() (err error) {
	for _, s := range j.signals {
		err = errors.Join(err, s.close())
	}
	return err
}
