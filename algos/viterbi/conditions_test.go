package viterbi

import (
	"path/filepath"
	"slices"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/dsp/degrade"
	"lab7720/internal/dsp/frontend"
	"lab7720/internal/dsp/mulaw"
	"lab7720/internal/testkit/corpus"
	"lab7720/internal/testkit/soundscape"
	"lab7720/internal/testkit/testenv"
)

// condition changes a copy of a recording at the analysis rate, and bounds the
// FFE that follows.
type condition struct {
	name   string
	change func(*corpus.Recording)
	limit  float64
}

// trial is recordings, the range to search and the conditions to hear them in.
type trial struct {
	name       string
	recordings []corpus.Recording
	limits     pitch.Config
	conditions []condition
}

// trials hold noises and a room that no fit ever hears.
func trials(t testing.TB) []trial {
	babble, engine, street := surroundings(t, "noise", "babble.wav"), surroundings(t, "noise", "engine.wav"), surroundings(t, "noise", "street.wav")
	fda := atAnalysisRate(corpus.Load(t, corpus.Speech))
	return []trial{
		{"speech", slices.Concat(fda, atAnalysisRate(corpus.Load(t, corpus.Arctic))), speechRange, []condition{
			{"clean", gained(0), 4},
			{"babble 10 dB", among(babble, 10), 8.5},
			{"babble 5 dB", among(babble, 5), 14},
			{"engine 10 dB", among(engine, 10), 5},
			{"engine 5 dB", among(engine, 5), 6.5},
			{"street 10 dB", among(street, 10), 6.5},
			{"street 5 dB", among(street, 5), 10},
			{"living room", inRoom(surroundings(t, "rooms", "living.wav")), 6.5},
			{"telephone", byTelephone, 6.5},
			{"hum 50 Hz", withHum(50), 4.8},
			{"hum 60 Hz", withHum(60), 4.8},
		}},
		{"FDA", fda, speechRange, []condition{
			{"clean", gained(0), 3.36},
			{"white 10 dB", inWhiteNoise(10), 3.9},
			{"white 6 dB", inWhiteNoise(6), 4.43},
			{"white 0 dB", inWhiteNoise(0), 5.69},
			{"gain -20 dB", gained(-20), 4.2},
			{"board", onBoard, 4.2},
			{"after silence", after(longSilence), 4.2},
			{"after +20 dB", after(louderSelf), 6},
			{"from mid-voice", fromMidVoice, 5},
		}},
		{"singing", atAnalysisRate(corpus.Load(t, corpus.Singing)), singingRange, []condition{
			{"clean", gained(0), 3.02},
			{"white 13 dB", inWhiteNoise(13), 2.95},
			{"white 9 dB", inWhiteNoise(9), 3.05},
			{"board", onBoard, 3.5},
		}},
	}
}

func surroundings(t testing.TB, folder, name string) []float32 {
	samples, from := corpus.Read(t, filepath.Join(testenv.Data(t, "pitch", "surroundings", folder), name))
	return soundscape.Resampled(samples, from, rate)
}

func atAnalysisRate(recordings []corpus.Recording) []corpus.Recording {
	for i, r := range recordings {
		recordings[i].Samples, recordings[i].Rate = soundscape.Resampled(r.Samples, r.Rate, rate), rate
	}
	return recordings
}

func (c condition) applied(r corpus.Recording) corpus.Recording {
	r.Samples, r.Truth = slices.Clone(r.Samples), slices.Clone(r.Truth)
	c.change(&r)
	return r
}

// gained clips and rounds as a 16-bit file would.
func gained(db float64) func(*corpus.Recording) {
	return func(r *corpus.Recording) {
		gain := soundscape.Decibels(db)
		for i, sample := range r.Samples {
			r.Samples[i] = float32(int16(clamp(sample*gain, -1, 1)*32767)) / 32768
		}
	}
}

func among(noise []float32, snr float64) func(*corpus.Recording) {
	return func(r *corpus.Recording) {
		start := seeded(len(r.Samples)).IntN(len(noise))
		soundscape.Mix(r.Samples, soundscape.Looped(noise, start, len(r.Samples)), snr)
	}
}

func inWhiteNoise(snr float64) func(*corpus.Recording) {
	return func(r *corpus.Recording) {
		soundscape.Mix(r.Samples, degrade.White(seeded(len(r.Samples)), len(r.Samples)), snr)
	}
}

// inRoom keeps the level, and does not delay the direct sound.
func inRoom(response []float32) func(*corpus.Recording) {
	direct := 0
	for i, value := range response {
		if abs(value) > abs(response[direct]) {
			direct = i
		}
	}
	return func(r *corpus.Recording) {
		heard := new(soundscape.Convolver).Convolve(r.Samples, response, direct)
		r.Samples = corpus.Scaled(heard, soundscape.RMS(r.Samples)/soundscape.RMS(heard))
	}
}

func byTelephone(r *corpus.Recording) {
	r.Samples = degrade.NewBandPass(rate, degrade.TelephoneLowHz, degrade.TelephoneHighHz).Finish(r.Samples)
}

func withHum(hz int) func(*corpus.Recording) {
	return func(r *corpus.Recording) { among(degrade.Hum(seeded(len(r.Samples)), hz, rate), 20)(r) }
}

// onBoard is what the board's band-pass and codec make of a recording.
func onBoard(r *corpus.Recording) {
	encoder := frontend.New(r.Rate)
	for i, code := range append(slices.Clone(encoder.Push(r.Samples)), encoder.Flush()...) {
		r.Samples[i] = float32(mulaw.Decode(code)) / (1 << 15)
	}
}

// after puts the recording behind some other sound, which is not scored.
func after(before func(*corpus.Recording) []float32) func(*corpus.Recording) {
	return func(r *corpus.Recording) {
		first := before(r)
		r.Samples = slices.Concat(first, r.Samples)
		for i := range r.Truth {
			r.Truth[i].Time += float64(len(first)) / float64(r.Rate)
		}
	}
}

func longSilence(r *corpus.Recording) []float32 { return make([]float32, 3*r.Rate) }

func louderSelf(r *corpus.Recording) []float32 { return corpus.Scaled(r.Samples, 10) }

// fromMidVoice starts the recording at its first voiced frame but four.
func fromMidVoice(r *corpus.Recording) {
	start := voiced(r.Truth)[4].Time
	r.Samples = r.Samples[int(start*float64(r.Rate)):]
	r.Truth = slices.DeleteFunc(r.Truth, func(f pitch.Frame) bool { return f.Time < start })
	for i := range r.Truth {
		r.Truth[i].Time -= start
	}
}
