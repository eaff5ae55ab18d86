package viterbi

import (
	"slices"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/bench/check/score"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/testkit/corpus"
)

// condition changes a recording, and bounds the FFE that follows.
type condition struct {
	name   string
	change func(*corpus.Recording)
	limit  float64
}

func at8kHz(r *corpus.Recording) { r.Samples, r.Rate = resampled(r.Samples, r.Rate, rate), rate }

func companded(r *corpus.Recording) {
	at8kHz(r)
	for i, sample := range r.Samples {
		r.Samples[i] = float32(mulaw.Decode(mulaw.Encode(int16(clamp(sample, -1, 1)*32767)))) / 32768
	}
}

func onBoard(r *corpus.Recording) { r.Samples, r.Rate = throughBoard(r.Samples, r.Rate), rate }

// gained clips and rounds as a 16-bit file would.
func gained(db float64) func(*corpus.Recording) {
	return func(r *corpus.Recording) {
		r.Samples = corpus.Scaled(r.Samples, decibels(db))
		for i, sample := range r.Samples {
			r.Samples[i] = float32(int16(clamp(sample, -1, 1)*32767)) / 32768
		}
	}
}

func noisy(snr float64) func(*corpus.Recording) {
	return func(r *corpus.Recording) {
		r.Samples = mixed(r.Samples, whiteNoise(seeded(len(r.Samples)), len(r.Samples)), snr)
	}
}

func noisyAt8kHz(snr float64) func(*corpus.Recording) {
	return func(r *corpus.Recording) {
		at8kHz(r)
		noisy(snr)(r)
	}
}

// after puts the recording behind some other sound, which is not scored.
func after(before func(*corpus.Recording) []float32) func(*corpus.Recording) {
	return func(r *corpus.Recording) {
		first := before(r)
		r.Samples, r.Truth = slices.Concat(first, r.Samples), slices.Clone(r.Truth)
		for i := range r.Truth {
			r.Truth[i].Time += float64(len(first)) / float64(r.Rate)
		}
	}
}

func longSilence(r *corpus.Recording) []float32 { return make([]float32, 10*r.Rate) }

func louderSelf(r *corpus.Recording) []float32 { return corpus.Scaled(r.Samples, decibels(20)) }

// midVoice starts the recording at its first voiced frame but four.
func midVoice(r *corpus.Recording) {
	start := voiced(r.Truth)[4].Time
	r.Samples = r.Samples[int(start*float64(r.Rate)):]
	r.Truth = slices.DeleteFunc(slices.Clone(r.Truth), func(f pitch.Frame) bool { return f.Time < start })
	for i := range r.Truth {
		r.Truth[i].Time -= start
	}
}

// checkAccuracy holds the recordings that the model never saw to the same
// limits as those it was fitted to.
func checkAccuracy(t *testing.T, set corpus.Set, config pitch.Config, conditions []condition) {
	recordings := corpus.Load(t, set)
	for _, condition := range conditions {
		var seen, unseen score.Score
		for i, recording := range recordings {
			condition.change(&recording)
			config.Rate = recording.Rate
			half := &seen
			if heldOut(i) {
				half = &unseen
			}
			half.Pool(score.Tracks(recording.Truth, corpus.Track(t, New, config, recording.Samples)))
		}
		report := t.Logf
		if !(max(seen.FFE(), unseen.FFE()) <= condition.limit) {
			report = t.Errorf
		}
		report("%-16s FFE %.2f %% fitted, %.2f %% held out; limit %g", condition.name, seen.FFE(), unseen.FFE(), condition.limit)
	}
}

func TestAccuracyOnSpeech(t *testing.T) {
	checkAccuracy(t, corpus.Speech, speechRange, []condition{
		{"clean", gained(0), 4.2},
		{"mu-law", companded, 4.2},
		{"10 dB", noisyAt8kHz(10), 5.3},
		{"6 dB", noisyAt8kHz(6), 6.8},
		{"0 dB", noisyAt8kHz(0), 12},
		{"gain -20 dB", gained(-20), 4.2},
		{"gain +6 dB", gained(6), 4.2},
		{"board", onBoard, 4.2},
		{"after silence", after(longSilence), 4.2},
		{"after +20 dB", after(louderSelf), 6},
		{"from mid-voice", midVoice, 5},
	})
}

func TestAccuracyOnSinging(t *testing.T) {
	checkAccuracy(t, corpus.Singing, singingRange, []condition{
		{"clean", gained(0), 3.5},
		{"10 dB", noisy(10), 4.2},
		{"6 dB", noisy(6), 6},
		{"gain -20 dB", gained(-20), 3.5},
		{"gain +6 dB", gained(6), 3.5},
		{"board", onBoard, 3.5},
		{"after silence", after(longSilence), 3.5},
		{"after +20 dB", after(louderSelf), 6},
		{"from mid-voice", midVoice, 3.5},
	})
}
