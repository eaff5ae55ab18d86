package viterbi

import (
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"lab7720/algos/pitch"
	"lab7720/internal/dsp/resample"
	"lab7720/internal/testkit/corpus"
)

// How much of each kind the model is fitted to.
const (
	speechCopies  = 70
	singingCopies = 32
	medleys       = 1200
	noises        = 100
)

var (
	speechRange  = pitch.Config{MinHz: 50, MaxHz: 500}
	singingRange = pitch.Config{MinHz: 64, MaxHz: 980}
	widestRange  = pitch.Config{MinHz: pitch.LowestHz, MaxHz: pitch.HighestHz}
)

// heldOut reports whether the recording at an index is kept from the fit.
func heldOut(index int) bool { return index%2 == 1 }

// example is a frame with a known answer.
type example struct {
	track  []features
	frame  int
	voiced bool
}

// material returns the examples to fit to: changed copies of half of the
// recordings, and synthetic sound.
func material(t *testing.T) (examples []example) {
	random := seeded(1)
	for _, part := range []struct {
		set    corpus.Set
		copies int
	}{{corpus.Speech, speechCopies}, {corpus.Singing, singingCopies}} {
		for i, recording := range corpus.Load(t, part.set) {
			if heldOut(i) {
				continue
			}
			for n := range part.copies {
				changed := respoken(random, recording)
				if n%4 > 0 {
					changed.Samples = degraded(random, changed.Samples)
				}
				examples = append(examples, label(t, changed, randomRange(random, changed), 0.015)...)
			}
		}
	}
	return append(examples, synthetic(t, random)...)
}

// synthetic covers what the recordings lack: the ends of the range, held notes,
// sudden changes of level and noise alone.
func synthetic(t *testing.T, random *rand.Rand) (examples []example) {
	ranges := []pitch.Config{speechRange, singingRange, {MinHz: 45, MaxHz: 90}, {MinHz: 600, MaxHz: 1100}, widestRange}
	for i := range medleys {
		limits := ranges[i%len(ranges)]
		var song corpus.Recording
		switch i % 3 {
		case 0:
			song = medley(random, 3, 40, limits)
		case 1:
			song = medley(random, 3, 18, limits)
			song.Samples = degraded(random, song.Samples)
		case 2:
			song = medley(random, 1, 6, limits)
			song.Samples = mixed(song.Samples, whiteNoise(random, len(song.Samples)), between(random, 3, 40))
		}
		limits.MinHz, limits.MaxHz = min(limits.MinHz, singingRange.MinHz), max(limits.MaxHz, speechRange.MaxHz)
		examples = append(examples, label(t, song, limits, 0.025)...)
	}
	for i := range noises {
		noise := corpus.Recording{Samples: corpus.Scaled(colouredNoise(random, 4*rate), 0.1)}
		for frame := range len(noise.Samples) / hop {
			noise.Truth = append(noise.Truth, pitch.Frame{Time: float64(frame) * hop / rate})
		}
		examples = append(examples, label(t, noise, ranges[i%2], 0.015)...)
	}
	return examples
}

// respoken plays a recording faster or slower, which makes another voice of
// it, and sometimes starts it in the middle.
func respoken(random *rand.Rand, recording corpus.Recording) corpus.Recording {
	from := int(float64(recording.Rate)*logBetween(random, 0.75, 1.33)/100+0.5) * 100
	speed := float64(from) / float64(recording.Rate)
	resampler := resample.NewBand(from, rate, resample.Band{Pass: 3400, Stop: 4400, Attenuation: 60})
	changed := corpus.Recording{Rate: rate, Samples: resampler.Push(recording.Samples)}
	var cut int
	if random.IntN(4) == 0 {
		cut = random.IntN(len(changed.Samples) / 2)
	}
	changed.Samples = changed.Samples[cut:]
	for _, frame := range recording.Truth {
		if time := frame.Time/speed - float64(cut)/rate; time >= 0 {
			changed.Truth = append(changed.Truth, pitch.Frame{Time: time, Hz: frame.Hz * speed})
		}
	}
	return changed
}

// degraded gives samples another microphone, room and line.
func degraded(random *rand.Rand, samples []float32) []float32 {
	samples = sum(samples, dulled(samples, logBetween(random, 150, 1500)), float32(logBetween(random, 0.3, 3)-1))
	if random.IntN(6) == 0 {
		hz := logBetween(random, 80, 350)
		samples = thinned(thinned(samples, hz), hz)
	}
	if random.IntN(8) == 0 {
		// The speaker steps back, or a quieter one takes over.
		at := random.IntN(len(samples))
		copy(samples[at:], corpus.Scaled(samples[at:], decibels(between(random, -20, -6))))
	}
	switch random.IntN(12) {
	case 0, 1, 2, 3:
		samples = mixed(samples, whiteNoise(random, len(samples)), between(random, -3, 20))
	case 4, 5:
		samples = mixed(samples, colouredNoise(random, len(samples)), between(random, 5, 35))
	case 6, 7:
		// A faint hum or accompaniment is not the voice.
		samples = mixed(samples, backing(random, len(samples)), between(random, 18, 40))
	case 8:
		samples = throughBoard(corpus.Scaled(samples, decibels(between(random, -45, -20))/rms(samples)), rate)
	}
	return samples
}

// randomRange picks either range that holds the voice, so that the model cannot
// tell the sets apart by it.
func randomRange(random *rand.Rand, recording corpus.Recording) pitch.Config {
	lowest, highest := math.Inf(1), 0.0
	for _, frame := range recording.Truth {
		if frame.Hz > 0 {
			lowest, highest = min(lowest, frame.Hz), max(highest, frame.Hz)
		}
	}
	if highest > speechRange.MaxHz || lowest > singingRange.MinHz && random.IntN(2) == 0 {
		return singingRange
	}
	return speechRange
}

// label describes a recording at the analysis rate, and takes an example about
// every step seconds.
func label(t *testing.T, recording corpus.Recording, limits pitch.Config, step float64) (examples []example) {
	limits.Rate = rate
	made, err := New(limits)
	if err != nil {
		t.Fatal(err)
	}
	d := made.(*detector)
	track := make([]features, 0, len(recording.Samples)/hop)
	for d.bands.push(recording.Samples); d.bands.ready(); {
		d.step()
		track = append(track, d.features)
	}
	due := 0.0
	for _, truth := range recording.Truth {
		frame := int(math.Round(truth.Time * rate / hop))
		if truth.Time >= due && frame+delay < len(track) {
			examples = append(examples, example{track, frame, truth.Hz > 0})
			due += step
		}
	}
	return examples
}

// backing is two faint lines of notes over noise.
func backing(random *rand.Rand, length int) []float32 {
	samples := colouredNoise(random, length)
	for range 2 {
		at := random.IntN(len(notes()) - length)
		samples = mixed(samples, notes()[at:at+length], between(random, -15, 5))
	}
	return samples
}

var notes = sync.OnceValue(func() []float32 {
	return medley(seeded(3), 200, 18, pitch.Config{MinHz: 50, MaxHz: 980}).Samples
})
