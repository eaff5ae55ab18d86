package view

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw"
	"lab7720/internal/audio/sound"
	"lab7720/internal/dsp/mulaw"
)

// maxSoundLag keeps the sound with the picture if the two clocks drift apart.
const maxSoundLag = 300 * time.Millisecond

// ToggleSound plays what the target hears, while it runs at normal speed.
func (c *Console) ToggleSound() tea.Cmd {
	if c.Speaker != nil {
		c.Silence()
		return nil
	}
	rate := c.Status.Target.Timing.SampleRate
	return func() tea.Msg {
		speaker, err := sound.OpenSpeaker(rate)
		return Outcome(func(c *Console) tea.Cmd {
			if err != nil {
				c.Fail(err)
				return nil
			}
			c.Silence()
			c.Speaker = speaker
			c.Live.Listen(func(codes *hw.Frame) {
				if speaker.Queued() > maxSoundLag {
					speaker.Clear()
				}
				speaker.Play(mulaw.AppendSamples(nil, codes[:]))
			})
			if c.Status.Speed != 0 || c.Status.Paused || c.Status.Ended {
				c.Inform("Sound is on. It plays while the run does, at 1x.")
			}
			return nil
		})
	}
}

// Silence stops playing the input.
func (c *Console) Silence() {
	if c.Speaker != nil {
		c.Live.Listen(nil)
		c.PostFailure(c.Speaker.Close())
		c.Speaker = nil
	}
}
