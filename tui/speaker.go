package tui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw"
	"lab7720/internal/audio/sound"
	"lab7720/internal/dsp/mulaw"
)

// maxSoundLag keeps the sound with the picture if the two clocks drift apart.
const maxSoundLag = 300 * time.Millisecond

// toggleSound plays what the target hears, while it runs at normal speed.
func (c *console) toggleSound() tea.Cmd {
	if c.speaker != nil {
		c.silence()
		return nil
	}
	return func() tea.Msg {
		speaker, err := sound.OpenSpeaker(hw.SampleRate)
		return outcome(func(c *console) tea.Cmd {
			if err != nil {
				c.fail(err)
				return nil
			}
			c.silence()
			c.speaker = speaker
			c.live.Listen(func(codes *hw.Frame) {
				if speaker.Queued() > maxSoundLag {
					speaker.Clear()
				}
				speaker.Play(mulaw.AppendSamples(nil, codes[:]))
			})
			if c.status.Speed != 0 || c.status.Paused || c.status.Ended {
				c.inform("Sound is on. It plays while the run does, at 1x.")
			}
			return nil
		})
	}
}

func (c *console) silence() {
	if c.speaker != nil {
		c.live.Listen(nil)
		c.postFailure(c.speaker.Close())
		c.speaker = nil
	}
}
