package tui

import (
	"time"

	"lab7720/internal/audio/sound"
)

const (
	stretchQueued = 150 * time.Millisecond // sound handed to the speaker ahead of time
	stretchFade   = 0.015                  // seconds, at each change of what plays
)

// stretchPlayer moves the play head: by the speaker's pace if there is one, and
// otherwise by the clock.
type stretchPlayer struct {
	take    *stretchTake
	head    float64 // seconds into the input
	playing bool
	moved   time.Time

	speaker *sound.Speaker
	feed    stretchFeed
}

// stretchFeed is the sound still to be handed to the speaker.
type stretchFeed struct {
	rest []float32 // of the output; nil for silence
	fade []float32 // comes before it
}

// cut cross-fades to other sound, which has a fade's length at the given rate.
func (f *stretchFeed) cut(to []float32, rate int) {
	fade := make([]float32, int(stretchFade*float64(rate)))
	old := append(f.next(len(fade)), fade...)
	n := copy(fade, to)
	for i := range fade {
		fade[i] = old[i] + (fade[i]-old[i])*float32(i+1)/float32(len(fade)+1)
	}
	f.fade, f.rest = fade, to[n:]
}

// next removes up to count samples, and returns a copy of them.
func (f *stretchFeed) next(count int) (samples []float32) {
	for _, part := range []*[]float32{&f.fade, &f.rest} {
		n := min(count-len(samples), len(*part))
		samples, *part = append(samples, (*part)[:n]...), (*part)[n:]
	}
	return samples
}

func (p *stretchPlayer) outputHead() float64 { return p.head * p.take.alpha }

// fed returns the time in the output up to which the speaker has been fed.
func (p *stretchPlayer) fed() float64 {
	output := p.take.output
	return output.time(int64(len(output.samples) - len(p.feed.rest) - len(p.feed.fade)))
}

// cue makes the sound go on from a time in the input, or die away when paused.
func (p *stretchPlayer) cue(time float64) {
	if p.speaker == nil {
		return
	}
	output := p.take.output
	var rest []float32
	if p.playing {
		rest = output.samples[min(max(int(time*p.take.alpha*float64(output.rate)), 0), len(output.samples)):]
	}
	p.feed.cut(rest, output.rate)
	p.speaker.Play(p.feed.next(len(p.feed.fade)))
}

func (p *stretchPlayer) setPlaying(playing bool) {
	if playing && p.head >= p.take.input.seconds() {
		p.head = 0
	}
	p.playing, p.moved = playing, time.Now()
	p.cue(p.head)
}

func (p *stretchPlayer) seek(time float64) {
	p.head = min(max(time, 0), p.take.input.seconds())
	p.cue(p.head)
}

// replace goes on with another take of the same input, from the same place.
func (p *stretchPlayer) replace(take *stretchTake) {
	fed := p.fed() / p.take.alpha
	p.take = take
	p.cue(fed)
}

// advance moves the head to now, and tops up the speaker.
func (p *stretchPlayer) advance(now time.Time) {
	elapsed := now.Sub(p.moved).Seconds()
	p.moved = now
	if p.speaker == nil || len(p.feed.rest) == 0 {
		p.head += elapsed / p.take.alpha
	} else {
		queued := p.speaker.Queued()
		p.head = max(p.head, (p.fed()-(queued+sound.Latency).Seconds())/p.take.alpha)
		p.speaker.Play(p.feed.next(int(max(stretchQueued-queued, 0).Seconds() * float64(p.take.output.rate))))
	}
	if end := p.take.input.seconds(); p.head >= end {
		p.head, p.playing = end, false
	}
}

// mute lets go of the speaker, and returns why it had stopped, if it had.
func (p *stretchPlayer) mute() error {
	speaker := p.speaker
	if p.speaker, p.feed = nil, (stretchFeed{}); speaker == nil {
		return nil
	}
	return speaker.Close()
}
