package view

import (
	"fmt"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/audio"
	"lab7720/internal/audio/sound"
	"lab7720/internal/bench"
	"lab7720/internal/bench/signal"
	"lab7720/internal/dsp/mulaw"
)

// maxSoundLag keeps the sound with the picture if the two clocks drift apart.
const maxSoundLag = 300 * time.Millisecond

// Input stands, among the names of signals, for what the target hears.
const Input = ""

// player is the Console's Speaker.
type player struct {
	*sound.Speaker // nil while it is being opened
	signal         string
}

func (p *player) Close() error {
	if p.Speaker == nil {
		return nil
	}
	return p.Speaker.Close()
}

// ToggleSound plays what the target hears, or stops the sound.
func (c *Console) ToggleSound() tea.Cmd { return c.ToggleSignal(Input) }

// ToggleSignal plays a signal, or stops the sound.
func (c *Console) ToggleSignal(name string) tea.Cmd {
	if c.Speaker != nil {
		c.Silence()
		return nil
	}
	return c.Play(name)
}

// Play plays a signal in place of any other, while the target runs at normal
// speed. If it cannot be heard, the other plays on.
func (c *Console) Play(name string) tea.Cmd {
	rate, err := c.soundRate(name)
	if err != nil {
		c.Fail(err)
		return nil
	}
	c.Silence()
	p := &player{signal: name}
	c.Speaker = p
	return func() tea.Msg {
		speaker, err := sound.OpenSpeaker(rate)
		return Outcome(func(c *Console) tea.Cmd {
			p.Speaker = speaker
			switch {
			case c.Speaker != p: // a later key has overtaken this one
				c.PostFailure(p.Close())
			case err != nil:
				c.Speaker = nil
				c.Fail(err)
			default:
				c.startPlaying(p)
			}
			return nil
		})
	}
}

func (c *Console) soundRate(name string) (int, error) {
	const framesToMeasure = 256
	if name == Input {
		return c.Status.Target.Timing.SampleRate, nil
	}
	meter, rows := signal.NewMeter(c.Status.Target), c.Rows(c.Cursor-framesToMeasure, c.Cursor)
	values := 0
	for i := range rows {
		count := len(signal.Append(nil, rows[i].Detail, name))
		meter.Add(&rows[i].Result, count)
		values += count
	}
	switch rate := meter.Rate(); {
	case values == 0:
		return 0, fmt.Errorf("%s has had no values lately, so there is nothing to play", name)
	case rate < audio.MinRate:
		return 0, fmt.Errorf("%s has %.4g values a second, too few to hear", name, rate)
	default:
		return int(rate + 0.5), nil
	}
}

func (c *Console) startPlaying(p *player) {
	c.Live.Listen(func(row *bench.Row) {
		if p.Queued() > maxSoundLag {
			p.Clear()
		}
		p.Play(samples(row, p.signal))
	})
	if c.Status.Speed != 0 || c.Status.Paused || c.Status.Ended {
		c.Inform("Sound is on. It plays while the run does, at 1x.")
	}
}

// samples returns a frame's sound.
func samples(row *bench.Row, name string) (sound []float32) {
	const fullScale = 1 << 15
	values := row.Detail.Values(name)
	if name == Input && row.PCM != nil {
		values = row.PCM.Samples[:row.PCM.Count]
	} else if name == Input {
		for i := range row.Since {
			sound = append(sound, samples(&row.Since[i], Input)...)
		}
		if row.HasAudio && !row.Timed {
			sound = mulaw.AppendSamples(sound, row.Audio[:])
		}
	}
	for _, value := range values {
		sound = append(sound, float32(value)/fullScale)
	}
	return sound
}

// Silence stops the sound.
func (c *Console) Silence() {
	if c.Speaker != nil {
		c.Live.Listen(nil)
		c.PostFailure(c.Speaker.Close())
		c.Speaker = nil
	}
}
