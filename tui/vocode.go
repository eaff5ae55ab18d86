package tui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/internal/audio/sound"
	"lab7720/internal/bench/export"
	"lab7720/internal/dsp/vocoder"
	"lab7720/tui/internal/view"
)

const vocodedLength = 5 * time.Second

// vocode plays the speech from the cursor on, or else the latest, at the target's own pitch.
func (c *console) vocode() tea.Cmd {
	frames := int64(vocodedLength / c.Status.Target.Timing.FrameDuration())
	from := c.Cursor
	if c.Following {
		from -= frames
	}
	rows := c.Live.Rows(nil, from, from+frames)
	if c.Status.Target.NoPitch || len(rows) == 0 {
		c.Inform("There is no pitch to hear.")
		return nil
	}
	c.Silence()
	return func() tea.Msg {
		var speech []float32
		vocoding := export.NewVocoding(rows[0].Time, func(samples []float32) error {
			speech = append(speech, samples...)
			return nil
		})
		for i := range rows {
			_ = vocoding.Add(&rows[i]) // only writing can fail
		}
		err := vocoding.Finish()
		var speaker *sound.Speaker
		if err == nil {
			speaker, err = sound.OpenSpeaker(vocoder.Rate)
		}
		return view.Outcome(func(c *view.Console) tea.Cmd {
			if err != nil {
				c.Fail(err)
				return nil
			}
			c.Inform("Frames %d to %d, spoken at the target's pitch.", rows[0].Frame, rows[len(rows)-1].Frame)
			return playOnce(c, speaker, speech)
		})
	}
}

func playOnce(c *view.Console, speaker *sound.Speaker, speech []float32) tea.Cmd {
	c.Silence()
	c.Speaker = speaker
	speaker.Play(speech)
	return tea.Tick(speaker.Queued()+2*sound.Latency, func(time.Time) tea.Msg {
		return view.Outcome(func(c *view.Console) tea.Cmd {
			if c.Speaker == speaker {
				c.Silence()
			}
			return nil
		})
	})
}
