package bench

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

// A log gives the scores of the run that it recorded. For that it keeps the
// truth and, if the detectors heard a file rather than the codec, what they found.

const (
	demoName = "demo"
	// estimatesInRecord is how many of a detector's frames are written at once.
	estimatesInRecord = 128
)

// recordScoring begins a log's truth and estimates, the latter from a frame on.
func (b *Bench) recordScoring(from int64) {
	b.known.logged = false
	b.recordTruth()
	for column := range b.known.estimates {
		b.known.estimates[column] = nil
		for _, estimate := range b.detectors.Past(column, from) {
			b.recordEstimate(column, estimate)
		}
	}
}

func (b *Bench) recordTruth() {
	if b.known.logged || b.about.Truth == nil || b.recorder.Path() == "" {
		return
	}
	b.known.logged = true
	logged := sessions.Truth{Name: demoName}
	if track := b.known.track; track != nil {
		logged = sessions.Truth{Name: track.Name, PitchOnly: track.PitchOnly, Frames: make([]sessions.Pitch, len(track.Frames))}
		for i, frame := range track.Frames {
			logged.Frames[i] = sessions.Pitch(frame)
		}
	}
	fits := b.recorder.Truth(logged)
	if !fits {
		b.options.Note(logged.Name, "it is too long for the log to keep; give it to the replay with --truth")
	}
}

func (b *Bench) recordEstimate(column int, estimate pitch.Frame) {
	if column >= len(b.known.estimates) || b.recorder.Path() == "" {
		return
	}
	b.known.estimates[column] = append(b.known.estimates[column], sessions.Pitch(estimate))
	if len(b.known.estimates[column]) == estimatesInRecord {
		b.flushEstimates()
	}
}

func (b *Bench) flushEstimates() {
	for column, frames := range b.known.estimates {
		b.recorder.Estimates(column, b.options.Detectors[column], frames)
		b.known.estimates[column] = frames[:0]
	}
}

// startPanel starts the detectors, with what a log given as audio knows of their scores.
func (b *Bench) startPanel(options detect.Options) (err error) {
	log, replayed := b.Log()
	if scored := len(options.Names) > 0 || b.options.Record != ""; !replayed && scored && sessions.IsLog(b.options.Audio) {
		log, err = sessions.Open(b.options.Audio)
		if err != nil {
			return err
		}
		defer log.Close()
	}
	if log != nil {
		err = b.adoptScoring(log, replayed, &options)
	}
	if err != nil {
		return err
	}
	if options.Original != nil || len(options.Recorded) > 0 {
		b.known.estimates, options.Found = make([][]sessions.Pitch, len(options.Names)), b.recordEstimate
	}
	b.detectors, err = detect.NewPanel(options)
	return err
}

// adoptScoring takes up a log's truth, range of pitch and estimates, where the
// user has chosen no others.
func (b *Bench) adoptScoring(log *sessions.Log, replayed bool, options *detect.Options) error {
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
	if b.known.track == nil && logged != nil && len(logged.Frames) > 0 {
		b.setTruth(shifted(logged, shift))
	}
	b.known.isDemo = isDemo && shift == 0
	b.refresh()

	minHz, _ := strconv.ParseFloat(log.Header.Settings["min-hz"], 64) // 0 if it was not given
	maxHz, _ := strconv.ParseFloat(log.Header.Settings["max-hz"], 64)
	if options.MinHz == 0 && options.MaxHz == 0 {
		options.MinHz, options.MaxHz = minHz, maxHz
	}
	options.Recorded = map[string]*detect.Recorded{}
	if replayed && options.MinHz == minHz && options.MaxHz == maxHz && len(log.Damage()) == 0 {
		err = addRecorded(log, options)
	}
	if err == nil && b.known.isDemo && log.Header.Settings["degrade"] == "" {
		err = addDemoEstimates(log, options)
	}
	b.noteCodecAudio(log, options)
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
func (b *Bench) noteCodecAudio(log *sessions.Log, options *detect.Options) {
	names := slices.DeleteFunc(slices.Clone(options.Names), func(name string) bool {
		return options.Recorded[name] != nil || slices.Contains(builtin.References(), name) // a model has a codec of its own
	})
	source := log.Header.Source
	first, end := log.AudioSpan()
	wasLive := slices.Contains([]string{"microphone", "standard input", "device audio", log.Header.Settings["port"]}, source)
	if len(names) > 0 && first < end && !wasLive {
		b.options.Note(b.options.Audio, fmt.Sprintf("the codec's audio stands in for %s, so the scores of %s may differ from those on the file",
			source, strings.Join(names, ", ")))
	}
}

// scoredFrames returns the --frames of the run, or of the one that is replayed; 0 for all.
func (b *Bench) scoredFrames() int64 {
	if log, replayed := b.Log(); replayed {
		frames, _ := strconv.ParseInt(log.Header.Settings["frames"], 10, 64) // 0 if it was not given
		return frames
	}
	return b.options.Frames
}
