package standard

import (
	"context"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"lab7720/algos"
	"lab7720/algos/pitch"
	"lab7720/internal/bench/detect"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/logs"
	"lab7720/internal/bench/profile/builtin"
	"lab7720/internal/bench/truth"
	"lab7720/sessions"
)

const (
	demoName = "demo"
	// estimatesInRecord is how many of a detector's frames are written at once.
	estimatesInRecord = 128
)

// Record begins a log's truth and estimates, the latter from a frame on.
func (k *Keeper) Record(panel *detect.Panel, hasTruth bool, from int64) {
	k.logged = false
	if hasTruth {
		k.recordTruth()
	}
	for column := range k.estimates {
		k.estimates[column] = nil
		for _, estimate := range panel.Past(column, from) {
			k.recordEstimate(column, estimate)
		}
	}
}

func (k *Keeper) recordTruth() {
	if k.logged || k.Recorder.Path() == "" {
		return
	}
	k.logged = true
	logged := sessions.Truth{Name: demoName}
	if track := k.Track; track != nil {
		logged = sessions.Truth{Name: track.Name, PitchOnly: track.PitchOnly, Frames: make([]sessions.Pitch, len(track.Frames))}
		for i, frame := range track.Frames {
			logged.Frames[i] = sessions.Pitch(frame)
		}
	}
	fits := k.Recorder.Truth(logged)
	if !fits {
		k.Note(logged.Name, "it is too long for the log to keep; give it to the replay with --truth")
	}
}

func (k *Keeper) recordEstimate(column int, estimate pitch.Frame) {
	if column >= len(k.estimates) || k.Recorder.Path() == "" {
		return
	}
	k.estimates[column] = append(k.estimates[column], sessions.Pitch(estimate))
	if len(k.estimates[column]) == estimatesInRecord {
		k.Flush()
	}
}

// Flush records the estimates that are waiting.
func (k *Keeper) Flush() {
	for column, frames := range k.estimates {
		k.Recorder.Estimates(column, k.names[column], frames)
		k.estimates[column] = frames[:0]
	}
}

// Follow makes a panel's estimates go into the log, if a replay could not make them again.
func (k *Keeper) Follow(options *detect.Options) {
	if options.Original != nil || len(options.Recorded) > 0 {
		k.names, k.estimates, options.Found = options.Names, make([][]sessions.Pitch, len(options.Names)), k.recordEstimate
	}
}

// Adopt takes up a log's truth, range of pitch and estimates, where the
// user has chosen no others.
func (k *Keeper) Adopt(path string, log *sessions.Log, replayed bool, options *detect.Options) error {
	logged, err := log.Truth()
	if err != nil {
		return err
	}
	first, _ := log.AudioSpan()
	shift := 0.0
	if !replayed { // audio that is run anew starts at frame 0
		shift = logs.Timing(log).Seconds(first)
	}
	isDemo := logged != nil && len(logged.Frames) == 0 || log.Header.Source == demoName && holdsDemo(log)
	if k.Track == nil && logged != nil && len(logged.Frames) > 0 {
		k.Track = shifted(logged, shift)
	}
	k.isDemo = isDemo && shift == 0

	minHz, _ := strconv.ParseFloat(log.Header.Settings["min-hz"], 64) // 0 if it was not given
	maxHz, _ := strconv.ParseFloat(log.Header.Settings["max-hz"], 64)
	if options.MinHz == 0 && options.MaxHz == 0 {
		options.MinHz, options.MaxHz = minHz, maxHz
	}
	options.Recorded = map[string]*detect.Recorded{}
	if replayed && options.MinHz == minHz && options.MaxHz == maxHz && !logs.Lost(logs.Damage(path, log)) {
		err = addRecorded(log, options)
	}
	if err == nil && k.isDemo && log.Header.Settings["degrade"] == "" {
		err = addDemoEstimates(log, options)
	}
	k.noteCodecAudio(path, log, options)
	return err
}

func shifted(logged *sessions.Truth, shift float64) *truth.Track {
	track := &truth.Track{Name: logged.Name, PitchOnly: logged.PitchOnly}
	for i, frame := range logged.Frames {
		if frame.Time >= shift || shift == 0 || i == len(logged.Frames)-1 {
			track.Frames = append(track.Frames, pitch.Frame{Time: frame.Time - shift, Hz: frame.Hz})
		}
	}
	return track
}

// holdsDemo tells the demo from a file of that name, in a log that has no truth.
func holdsDemo(log *sessions.Log) bool {
	const voicedFrame = 20
	logged, err := log.ReadAudio(voicedFrame)
	if err != nil || len(logged) == 0 || logged[0].Frame != voicedFrame {
		return false
	}
	demo, err := input.Open(input.Options{})
	if err != nil {
		return false
	}
	defer demo.Close()
	for range voicedFrame {
		_, _ = demo.ReadFrame(context.Background()) // the demo is longer than this
	}
	codes, err := demo.ReadFrame(context.Background())
	return err == nil && codes == logged[0].Codes
}

// replayedEnd returns the frame of audio after the last that a replay hears.
func replayedEnd(log *sessions.Log) int64 {
	_, end := log.AudioSpan()
	if _, results := log.Span(); !log.Header.Timed {
		return min(end, results)
	}
	return end
}

func addRecorded(log *sessions.Log, options *detect.Options) error {
	numbers, err := log.Detectors()
	end := replayedEnd(log)
	for name, number := range numbers {
		options.Recorded[name] = &detect.Recorded{End: end, Read: func(after float64) (frames []pitch.Frame) {
			logged, _ := log.ReadEstimates(number, after) // the replay's own reading reports a log that changes
			for _, frame := range logged {
				frames = append(frames, pitch.Frame(frame))
			}
			return frames
		}}
	}
	return err
}

// addDemoEstimates lets the detectors that a log lacks hear the demo itself.
func addDemoEstimates(log *sessions.Log, options *detect.Options) error {
	end := replayedEnd(log)
	for _, name := range options.Names {
		if options.Recorded[name] != nil {
			continue
		}
		frames, err := detectInDemo(name, options)
		if err != nil {
			return err
		}
		options.Recorded[name] = &detect.Recorded{End: end, Read: func(after float64) []pitch.Frame {
			return frames[sort.Search(len(frames), func(i int) bool { return frames[i].Time > after }):]
		}}
	}
	return nil
}

func detectInDemo(name string, options *detect.Options) (frames []pitch.Frame, err error) {
	algorithm, err := algos.Find(name)
	if err != nil {
		return nil, err
	}
	demo, err := input.Reread(input.Options{})
	if err != nil {
		return nil, err
	}
	defer demo.Close()
	detector, err := algorithm.New(pitch.Config{Rate: demo.Rate(), MinHz: options.MinHz, MaxHz: options.MaxHz})
	if err != nil {
		return nil, err
	}
	err = detect.Stream(context.Background(), demo, detector, func(found []pitch.Frame) error {
		frames = append(frames, found...)
		return nil
	})
	return frames, err
}

// noteCodecAudio says which detectors will score otherwise than on the file that was recorded.
func (k *Keeper) noteCodecAudio(path string, log *sessions.Log, options *detect.Options) {
	names := slices.DeleteFunc(slices.Clone(options.Names), func(name string) bool {
		return options.Recorded[name] != nil || slices.Contains(builtin.References(), name) // a model has a codec of its own
	})
	source := log.Header.Source
	first, end := log.AudioSpan()
	wasLive := slices.Contains([]string{"microphone", "standard input", "device audio", log.Header.Settings["port"]}, source)
	if len(names) > 0 && first < end && !wasLive {
		k.Note(path, fmt.Sprintf("the codec's audio stands in for %s, so the scores of %s may differ from those on the file",
			source, strings.Join(names, ", ")))
	}
}
