package bench

import (
	"fmt"
	"os"

	"lab7720/algos"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/truth"
	"lab7720/sessions"
)

// truthOvershoot is how many seconds a track may outlast the audio and still be scored to its end.
const truthOvershoot = 0.1

// ReadTruth reads Options.Truth, checks it against the audio, and passes its notes on.
func ReadTruth(options Options) (*truth.Track, error) {
	options = options.complete()
	recording, err := options.recordingForTruth()
	if err != nil {
		return nil, err
	}
	if recording.Audio != nil {
		defer recording.Audio.Close()
	}
	listener, err := algos.Find(Yardstick)
	if err != nil {
		return nil, err
	}
	recording.NewDetector = listener.New
	track, err := truth.Read(options.Truth, options.TruthOptions, recording)
	if err != nil {
		return nil, err
	}
	for _, note := range track.Notes {
		options.Note(options.Truth, note)
	}
	return track, nil
}

// recordingForTruth opens the audio once more, if it can be.
func (o Options) recordingForTruth() (recording truth.Recording, err error) {
	info, err := os.Stat(o.Audio)
	isFile, isDemo := err == nil && info.Mode().IsRegular() && o.Audio != "-", o.Audio == "" && o.Port.Name == ""
	if o.Mic || !isFile && !isDemo {
		return recording, nil
	} else if !sessions.IsLog(o.Audio) {
		recording.Audio, err = input.Reread(o.Input())
		return recording, err
	}
	log, err := sessions.Open(o.Audio)
	if err != nil {
		return recording, err
	}
	defer log.Close()
	first, end := log.AudioSpan()
	if first == end {
		return recording, nil
	}
	recording.Excerpt = true
	if o.target().Replays() { // a replay keeps the log's frame numbers
		recording.Start = logs.Timing(log).Seconds(first)
	}
	recording.Audio, err = input.LogSamples(o.Audio)
	return recording, err
}

// Judged returns as much of a score as the truth can support.
func (a *About) Judged(s score.Score) score.Score {
	if a.TruthLacksVoicing {
		return s.PitchOnly()
	}
	return s
}

// truthOutlastsAudio reports whether the audio was only the start of what the
// truth describes. Only a log or a pipe can be so without a word at the start.
func (b *Bench) truthOutlastsAudio() bool {
	end := b.about.Target.Timing.Seconds(b.due)
	if b.standard.Track == nil || b.about.Heard == 0 || b.standard.Track.End() <= end+truthOvershoot {
		return false
	}
	if b.about.Endless() {
		b.options.Note(b.options.Truth, fmt.Sprintf("it ends at %.3f s, but the audio at %.3f s; the rest of the track is not scored", b.standard.Track.End(), end))
	}
	return true
}
