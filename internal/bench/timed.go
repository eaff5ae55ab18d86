package bench

import (
	"slices"

	"lab7720/hw"
	"lab7720/internal/bench/check"
)

// maxMoments bounds the audio that waits for a row in a silence: a quarter of an hour.
const maxMoments = 1 << 16

// timedRows lines the audio up with results that have times of their own. There
// may be several of those in a frame, or none for a long while, so each frame of
// audio is put aside as a moment, with the detectors' answers, for the next row.
type timedRows struct {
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

// putAside takes the frames that the detectors have finished.
func (b *Bench) putAside() {
	t, timing := &b.timed, b.about.Target.Timing
	if !b.about.Target.Timed {
		return
	}
	for t.taken = max(t.taken, b.due-int64(len(b.heard))); t.taken < b.due && !b.detectors.WaitsFor(t.taken); t.taken++ {
		if codes := b.heard.At(t.taken); codes != nil {
			row := Row{Time: timing.Seconds(t.taken), HasAudio: true, Audio: *codes, Detected: b.detectors.Pitches(t.taken), Certainty: b.detectors.Certainty(t.taken)}
			t.moments = append(t.moments, moment{t.taken, row})
		}
	}
	t.moments = t.moments[max(len(t.moments)-maxMoments, 0):]
}

// awaited reports whether the reference or a detector has yet to reach a result.
func (b *Bench) awaited(result *hw.Result) bool {
	checked := b.timed.lines.Frame(b.about.Target.Timing, result)
	unheard := result.Timed && b.about.Reference != "" && checked >= b.due && checked > b.about.Target.Timing.AudioFrame(result) && b.due > 0
	return unheard || b.detectors.WaitsFor(b.about.Target.Timing.AudioFrame(result)) || b.reference.judge.WaitsFor(checked)
}

// joinTimed is join for a result with a time of its own.
func (b *Bench) joinTimed(result *hw.Result) Row {
	t, timing := &b.timed, b.about.Target.Timing
	frame := timing.AudioFrame(result)
	row := Row{Time: timing.Time(result), Since: b.momentsUntil(frame)}
	row.Result = *result
	if t.latest.HasAudio && t.latest.Time == timing.Seconds(frame) {
		row.HasAudio, row.Audio, row.Detected, row.Certainty = true, t.latest.Audio, t.latest.Detected, t.latest.Certainty
	} else {
		row.Detected = b.detectors.Pitches(-1)
	}
	checked := *result
	if _, byAudio := b.reference.judge.(*check.Exact); byAudio {
		checked.Frame = t.lines.Take(timing, result)
	}
	row.Check, row.Skip = b.reference.judge.Check(&checked)
	return row
}

// momentsUntil hands on the moments up to and including a frame. With no audio they
// are only times, at which a truth can be looked up.
func (b *Bench) momentsUntil(frame int64) (since []Row) {
	t := &b.timed
	for len(t.moments) > 0 && t.moments[0].frame <= frame {
		t.latest, t.moments = t.moments[0].Row, t.moments[1:]
		since = append(since, t.latest)
	}
	if b.about.Heard == 0 && b.about.Truth != nil {
		silent := b.detectors.Pitches(-1)
		for next := max(t.next, frame-maxMoments); next <= frame; next++ {
			since = append(since, Row{Time: b.about.Target.Timing.Seconds(next), Detected: silent})
		}
	}
	t.next = max(t.next, frame+1)
	return slices.Clip(since)
}

// restOfAudio returns the moments after the last row.
func (b *Bench) restOfAudio() []Row { return b.momentsUntil(b.due - 1) }

// timedEnd returns the frame up to which there should have been rows, had the
// device printed one for each frame of audio.
func (b *Bench) timedEnd() int64 {
	if b.about.Reference == "" {
		return 0
	}
	return b.released + max(b.due-b.timed.next, 0)
}
