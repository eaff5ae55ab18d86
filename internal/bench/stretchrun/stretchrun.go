// Package stretchrun takes a stream through a stretcher, and meanwhile listens
// for a voice that is too low for it and records both ends for a score.
package stretchrun

import (
	"cmp"
	"fmt"
	"math"

	"lab7720/algos/stretch"
	"lab7720/internal/bench/check/stretchscore"
)

// Run is one stream being stretched.
type Run struct {
	config    stretch.Config
	stretcher *stretch.Stretcher
	voice     *voiceWatch

	input, output *stretchscore.Recorder // nil unless scored
	tooLong       error
}

// New starts a run. A scored run holds its input and output in memory, at 8 kHz.
func New(config stretch.Config, scored bool) (*Run, error) {
	stretcher, err := stretch.New(config)
	if err != nil {
		return nil, err
	}
	config.Channels = cmp.Or(config.Channels, 1)
	r := &Run{config: config, stretcher: stretcher, voice: newVoiceWatch(config)}
	if scored {
		r.input, r.output = stretchscore.NewRecorder(config.Rate, config.Channels), stretchscore.NewRecorder(config.Rate, config.Channels)
	}
	return r, nil
}

// Push takes whole frames, and returns output that is valid until the next call.
func (r *Run) Push(samples []float32) []float32 {
	r.voice.push(samples)
	return r.record(samples, r.stretcher.Push(samples))
}

// Flush returns the rest of the output.
func (r *Run) Flush() []float32 { return r.record(nil, r.stretcher.Flush()) }

func (r *Run) record(input, output []float32) []float32 {
	if r.input != nil && r.tooLong == nil {
		r.tooLong = cmp.Or(r.input.Write(input), r.output.Write(output))
	}
	return output
}

// Score judges a scored run, once, after Flush.
func (r *Run) Score() (stretchscore.Score, error) {
	if r.tooLong != nil {
		return stretchscore.Score{}, r.tooLong
	}
	return stretchscore.NewOriginal(r.input.Finish()).Score(r.output.Finish(), r.config.Alpha)
}

// LowVoiceWarning is empty unless much of the voice so far was too low for the
// method's search. It names settings that suit.
func (r *Run) LowVoiceWarning() string {
	hz, tooLow := r.voice.tooLow()
	if !tooLow || r.config.Alpha == 1 {
		return ""
	}
	const margin = 0.9 // for the voice's lower notes
	advice := "--method adaptive"
	if (stretch.Config{Method: stretch.Adaptive}).LowestHz() > margin*hz {
		kmax := 10 * int(math.Ceil(8000/(margin*hz)/10))
		advice = fmt.Sprintf("--method sola-b --kmax %d --window %d --ss %d", kmax, 3*kmax, kmax)
	}
	return fmt.Sprintf("the voice goes down to about %.0f Hz, and %s keeps a pitch only above %.0f Hz; %s suits it",
		hz, cmp.Or(r.config.Method, stretch.Dual), r.config.LowestHz(), advice)
}
