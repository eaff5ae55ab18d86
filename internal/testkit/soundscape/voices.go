package soundscape

import (
	"math"
	"slices"
	"sort"

	"lab7720/algos/pitch"
	"lab7720/internal/dsp/resample"
	"lab7720/internal/testkit/corpus"
)

// oversampling is how many times Rate a recording is kept at, to be replayed at any speed.
const oversampling = 2

// voice is one person's recordings.
type voice struct {
	name       string
	recordings []corpus.Recording
	share      float64 // of the clips: more for more audio, but less than in proportion
}

func voicesOf(recordings []corpus.Recording) (voices []*voice) {
	for _, r := range recordings {
		if len(voices) == 0 || voices[len(voices)-1].name != r.Voice() {
			voices = append(voices, &voice{name: r.Voice()})
		}
		resampler := resample.NewBand(r.Rate, oversampling*Rate, resample.Band{Pass: 3400, Stop: 4400, Attenuation: 60})
		r.Samples, r.Rate = append(slices.Clone(resampler.Push(r.Samples)), resampler.Flush()...), oversampling*Rate
		v := voices[len(voices)-1]
		v.recordings = append(v.recordings, r)
		v.share += float64(len(r.Samples))
	}
	var total float64
	for _, v := range voices {
		v.share = math.Pow(v.share, 0.6)
		total += v.share
	}
	for _, v := range voices {
		v.share /= total
	}
	return voices
}

func (m *Maker) voice(voices []*voice) *voice {
	left := m.random.Float64()
	for _, v := range voices {
		left -= v.share
		if left < 0 {
			return v
		}
	}
	return voices[0]
}

// passage replays some recordings of one voice faster or slower, which makes it
// a voice of another pitch and vocal tract.
func (m *Maker) passage(voices []*voice, slowest, fastest float64) (clip Clip) {
	v := m.voice(voices)
	speed := math.Sqrt(m.logBetween(slowest, fastest) * m.logBetween(slowest, fastest))
	for {
		part := m.excerpt(v, speed)
		if len(clip.Samples) > 0 && m.chance(0.25) {
			scale(part.Samples, Decibels(m.between(-24, 8))) // the speaker moves
		}
		clip.add(part)
		if m.chance(0.08) {
			clip.add(pause(int(m.logBetween(20, 600))))
		}
		if m.chance(0.7) || len(clip.Samples) > 12*Rate {
			return clip
		}
		if m.chance(0.2) {
			v = m.voice(voices)
		}
	}
}

func (m *Maker) excerpt(v *voice, speed float64) Clip {
	const longest = 5 // seconds
	r := v.recordings[m.random.IntN(len(v.recordings))]
	seconds := float64(len(r.Samples)) / float64(r.Rate)
	start := m.between(0, 0.02)
	switch {
	case seconds > longest*speed:
		start = max(m.between(-1, seconds-longest*speed), start)
	case m.chance(0.2):
		start = m.between(0, seconds/2)
	}
	labels := make([]Label, int(min((seconds-start)/speed, longest)*Rate/LabelStep))
	for i := range labels {
		labels[i] = labelAt(r.Truth, start+speed*float64(i)*LabelStep/Rate)
		labels[i].Hz *= float32(speed)
	}
	samples := replayed(r.Samples, start*float64(r.Rate), speed*oversampling, len(labels)*LabelStep)
	scale(samples, 1/RMS(r.Samples))
	return Clip{Samples: samples, Labels: labels}
}

// labelAt interpolates a track's voicing, and takes the nearest pitch.
func labelAt(truth []pitch.Frame, time float64) Label {
	const widestStep = 0.0205 // seconds; a wider one is a gap
	next := sort.Search(len(truth), func(i int) bool { return truth[i].Time > time })
	if next == 0 || next == len(truth) || truth[next].Time-truth[next-1].Time > widestStep {
		return Label{Unknown: true}
	}
	near, far := truth[next-1], truth[next]
	share := (far.Time - time) / (far.Time - near.Time)
	if share < 0.5 {
		near, far, share = far, near, 1-share
	}
	var label Label
	if far.Hz > 0 {
		label = Label{Hz: float32(far.Hz), Voicing: float32(1 - share)}
	}
	if near.Hz > 0 {
		label = Label{Hz: float32(near.Hz), Voicing: label.Voicing + float32(share)}
	}
	return label
}
