package bench

import (
	"slices"

	"lab7720/hw"
	"lab7720/internal/bench/check"
	"lab7720/internal/bench/detect"
	"lab7720/internal/sys/ring"
)

// maxMoments bounds the audio that waits for a row in a silence: a quarter of an hour.
const maxMoments = 1 << 16

// timedRows lines the audio up with results that have times of their own. There
// may be several of those in a frame, or none for a long while, so each frame of
// audio is put aside as a moment, with the detectors' answers, for the next row.
type timedRows struct {
	about     *About
	heard     ring.Ring[hw.Frame]
	detectors *detect.Panel

	moments []moment
	taken   int64 // the next frame of audio to put aside
	next    int64 // the next frame to hand to a row
	latest  Row   // the last moment that was handed on

	lines check.LineCount
}

type moment struct {
	frame int64
	Row
}

// restart goes on from a frame of audio.
func (t *timedRows) restart(frame int64) {
	*t = timedRows{about: t.about, heard: t.heard, detectors: t.detectors, taken: frame, next: frame}
}

// putAside takes the frames, before the one that is due, that the detectors have finished.
func (t *timedRows) putAside(due int64) {
	timing := t.about.Target.Timing
	if !t.about.Target.Timed {
		return
	}
	for t.taken = max(t.taken, due-int64(len(t.heard))); t.taken < due && !t.detectors.WaitsFor(t.taken); t.taken++ {
		if codes := t.heard.At(t.taken); codes != nil {
			row := Row{Time: timing.Seconds(t.taken), HasAudio: true, Audio: *codes, Detected: t.detectors.Pitches(t.taken), Certainty: t.detectors.Certainty(t.taken)}
			t.moments = append(t.moments, moment{t.taken, row})
		}
	}
	t.moments = t.moments[max(len(t.moments)-maxMoments, 0):]
}

// awaited reports whether the reference or a detector has yet to reach a result.
func (t *timedRows) awaited(result *hw.Result, judge check.Judge, due int64) bool {
	checked := t.lines.Frame(t.about.Target.Timing, result)
	unheard := result.Timed && t.about.Reference != "" && checked >= due && checked > t.about.Target.Timing.AudioFrame(result) && due > 0
	return unheard || t.detectors.WaitsFor(t.about.Target.Timing.AudioFrame(result)) || judge.WaitsFor(checked)
}

// join makes the row of a result with a time of its own.
func (t *timedRows) join(result *hw.Result, judge check.Judge) Row {
	timing := t.about.Target.Timing
	frame := timing.AudioFrame(result)
	row := Row{Time: timing.Time(result), Since: t.momentsUntil(frame)}
	row.Result = *result
	if t.latest.HasAudio && t.latest.Time == timing.Seconds(frame) {
		row.HasAudio, row.Audio, row.Detected, row.Certainty = true, t.latest.Audio, t.latest.Detected, t.latest.Certainty
	} else {
		row.Detected = t.detectors.Pitches(-1)
	}
	checked := *result
	if _, byAudio := judge.(*check.Exact); byAudio {
		checked.Frame = t.lines.Take(timing, result)
	}
	row.Check, row.Skip = judge.Check(&checked)
	return row
}

// momentsUntil hands on the moments up to and including a frame. With no audio they
// are only times, at which a truth can be looked up.
func (t *timedRows) momentsUntil(frame int64) (since []Row) {
	for len(t.moments) > 0 && t.moments[0].frame <= frame {
		t.latest, t.moments = t.moments[0].Row, t.moments[1:]
		since = append(since, t.latest)
	}
	if t.about.Heard == 0 && t.about.Truth != nil {
		silent := t.detectors.Pitches(-1)
		for next := max(t.next, frame-maxMoments); next <= frame; next++ {
			since = append(since, Row{Time: t.about.Target.Timing.Seconds(next), Detected: silent})
		}
	}
	t.next = max(t.next, frame+1)
	return slices.Clip(since)
}

// end returns the frame up to which there should have been rows, had the
// device printed one for each frame of audio.
func (t *timedRows) end(released, due int64) int64 {
	if t.about.Reference == "" {
		return 0
	}
	return released + max(due-t.next, 0)
}
