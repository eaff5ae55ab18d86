package logs

import (
	"io"
	"math"
	"slices"

	"lab7720/hw"
)

// describeReadings finds out what a text device printed.
func (r *Replay) describeReadings() {
	voiced := false
	for row := range r.log.Rows() { // an error comes again in the replay
		voiced = voiced || row.Voiced()
		if row.Detail == nil {
			continue
		}
		for _, field := range row.Detail.Fields {
			if !slices.Contains(r.info.Signals, field.Name) && len(r.info.Signals) < mostFields {
				r.info.Signals = append(r.info.Signals, field.Name)
			}
		}
	}
	r.info.Timed, r.info.PitchOnly, r.info.NoPitch = true, true, !voiced && len(r.info.Signals) > 0
}

// mostFields is more than a device is allowed.
const mostFields = 256

// audioUntil returns the next of a timed log's audio, as far as a frame.
func (r *Replay) audioUntil(last int64) (audio []hw.Audio, err error) {
	if len(r.audio) == 0 {
		r.audio, err = r.log.ReadAudio(r.heard)
	}
	count := 0
	for count < len(r.audio) && r.audio[count].Frame <= last {
		count, r.heard = count+1, r.audio[count].Frame+1
	}
	audio, r.audio = r.audio[:count], r.audio[count:]
	return audio, err
}

// lastAudio returns what a timed device heard after its last line, and then io.EOF.
func (r *Replay) lastAudio() (batch hw.Batch, err error) {
	if r.info.Timed {
		batch.Audio, err = r.audioUntil(math.MaxInt64)
	}
	if err == nil && len(batch.Audio) == 0 {
		err = io.EOF
	}
	return batch, err
}

// audioBefore returns the frame of audio with which to begin, for a row.
func (r *Replay) audioBefore(frame int64) int64 {
	first, _ := r.log.Span()
	rows, _ := r.log.ReadRows(frame) // an error comes again in the replay
	switch {
	case !r.info.Timed || len(rows) == 0:
		return frame
	case frame <= first:
		first, _ = r.log.AudioSpan()
		return first
	}
	return r.info.Timing.AudioFrame(&rows[0].Result)
}

// NextAudio returns the frame of audio that comes first after SkipTo.
func (r *Replay) NextAudio() int64 { return r.heard }
