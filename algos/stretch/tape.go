package stretch

import "slices"

// planes is a piece of audio with a slice for each channel.
type planes [][]float32

func (p planes) frames() int { return len(p[0]) }

// cut points p at the frames from..to of another.
func (p planes) cut(whole planes, from, to int) planes {
	for c, channel := range whole {
		p[c] = channel[from:to:len(channel)]
	}
	return p
}

// tape is the recent part of a stream, addressed by frames since its start.
type tape struct {
	channels planes
	start    int64
}

func newTape(channels int) tape { return tape{channels: make(planes, channels)} }

func (t *tape) end() int64 { return t.start + int64(t.channels.frames()) }

// piece returns some frames of one channel.
func (t *tape) piece(channel int, from int64, frames int) []float32 {
	held := t.channels[channel]
	return held[from-t.start:][: frames : len(held)-int(from-t.start)]
}

// view points into at the frames from..to.
func (t *tape) view(into planes, from, to int64) planes {
	return into.cut(t.channels, int(from-t.start), int(to-t.start))
}

// record appends interleaved frames.
func (t *tape) record(samples []float32) {
	count := len(t.channels)
	if count == 1 {
		t.channels[0] = append(t.channels[0], samples...)
		return
	}
	for c := range t.channels {
		added := extend(&t.channels[c], len(samples)/count)
		for i := range added {
			added[i] = samples[i*count+c]
		}
	}
}

// forget may drop the frames before the given one. It waits until that is at
// least half of the tape, so that small pushes do not each move the rest.
func (t *tape) forget(before int64) {
	if 2*(before-t.start) >= int64(t.channels.frames()) {
		t.drop(min(before, t.end()))
	}
}

func (t *tape) drop(before int64) {
	for c, channel := range t.channels {
		t.channels[c] = channel[:copy(channel, channel[before-t.start:])]
	}
	t.start = before
}

// extend lengthens a slice and returns the new part, which holds anything.
func extend(samples *[]float32, by int) []float32 {
	length := len(*samples)
	*samples = slices.Grow(*samples, by)[:length+by]
	return (*samples)[length:]
}

// resize gives a scratch slice a new length, and any contents.
func resize(samples *[]float32, length int) []float32 {
	*samples = (*samples)[:0]
	return extend(samples, length)
}

func interleave(samples []float32, p planes) []float32 {
	if len(p) == 1 {
		return append(samples, p[0]...)
	}
	added := extend(&samples, len(p)*p.frames())
	for c, channel := range p {
		for i, sample := range channel {
			added[i*len(p)+c] = sample
		}
	}
	return samples
}
