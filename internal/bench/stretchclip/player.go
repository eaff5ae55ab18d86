package stretchclip

import (
	"time"

	"lab7720/internal/audio/sound"
)

const (
	queueAhead  = 150 * time.Millisecond // sound handed to the speaker ahead of time
	fadeSeconds = 0.015                  // seconds, at each change of what plays
)

// Player moves the play head: by the speaker's pace if there is one, and
// otherwise by the clock.
type Player struct {
	Take    *Take
	Head    float64 // seconds into the input
	Playing bool
	moved   time.Time

	Speaker *sound.Speaker
	feed    feed
}

// feed is the sound still to be handed to the speaker.
type feed struct {
	rest []float32 // of the output; nil for silence
	fade []float32 // comes before it
}

// cut cross-fades to other sound, which has a fade's length at the given rate.
func (f *feed) cut(to []float32, rate int) {
	fade := make([]float32, int(fadeSeconds*float64(rate)))
	old := append(f.next(len(fade)), fade...)
	n := copy(fade, to)
	for i := range fade {
		fade[i] = old[i] + (fade[i]-old[i])*float32(i+1)/float32(len(fade)+1)
	}
	f.fade, f.rest = fade, to[n:]
}

// next removes up to count samples, and returns a copy of them.
func (f *feed) next(count int) (samples []float32) {
	for _, part := range []*[]float32{&f.fade, &f.rest} {
		n := min(count-len(samples), len(*part))
		samples, *part = append(samples, (*part)[:n]...), (*part)[n:]
	}
	return samples
}

// OutputHead returns the head's time in the output.
func (p *Player) OutputHead() float64 { return p.Head * p.Take.Alpha }

// fed returns the time in the output up to which the speaker has been fed.
func (p *Player) fed() float64 {
	output := p.Take.Output
	return output.Time(int64(len(output.samples) - len(p.feed.rest) - len(p.feed.fade)))
}

// cue makes the sound go on from a time in the input, or die away when paused.
func (p *Player) cue(time float64) {
	if p.Speaker == nil {
		return
	}
	output := p.Take.Output
	var rest []float32
	if p.Playing {
		rest = output.samples[min(max(int(time*p.Take.Alpha*float64(output.Rate)), 0), len(output.samples)):]
	}
	p.feed.cut(rest, output.Rate)
	p.Speaker.Play(p.feed.next(len(p.feed.fade)))
}

// SetPlaying plays or pauses. At the end, playing starts over.
func (p *Player) SetPlaying(playing bool) {
	if playing && p.Head >= p.Take.Input.Seconds() {
		p.Head = 0
	}
	p.Playing, p.moved = playing, time.Now()
	p.cue(p.Head)
}

// Seek moves the head to a time in the input.
func (p *Player) Seek(time float64) {
	p.Head = min(max(time, 0), p.Take.Input.Seconds())
	p.cue(p.Head)
}

// Replace goes on with another take of the same input, from the same place.
func (p *Player) Replace(take *Take) {
	fed := p.fed() / p.Take.Alpha
	p.Take = take
	p.cue(fed)
}

// Advance moves the head to now, and tops up the speaker.
func (p *Player) Advance(now time.Time) {
	elapsed := now.Sub(p.moved).Seconds()
	p.moved = now
	if p.Speaker == nil || len(p.feed.rest) == 0 {
		p.Head += elapsed / p.Take.Alpha
	} else {
		queued := p.Speaker.Queued()
		p.Head = max(p.Head, (p.fed()-(queued+sound.Latency).Seconds())/p.Take.Alpha)
		p.Speaker.Play(p.feed.next(int(max(queueAhead-queued, 0).Seconds() * float64(p.Take.Output.Rate))))
	}
	if end := p.Take.Input.Seconds(); p.Head >= end {
		p.Head, p.Playing = end, false
	}
}

// Mute lets go of the speaker, and returns why it had stopped, if it had.
func (p *Player) Mute() error {
	speaker := p.Speaker
	p.Speaker, p.feed = nil, (feed{})
	if speaker == nil {
		return nil
	}
	return speaker.Close()
}
