// Package stretchview is the console's Stretch view: time-scaling, seen and heard.
package stretchview

import (
	"fmt"
	"math"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/algos/stretch"
	"lab7720/internal/audio/sound"
	"lab7720/internal/bench/input"
	"lab7720/internal/bench/live"
	"lab7720/internal/bench/stretchclip"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

const (
	longestClip = 60 * time.Second
	alphaSteps  = 20 // to a unit of alpha
)

// zoomSpans are the choices of how many seconds the waveforms show.
var zoomSpans = [...]float64{0.5, 0.25, 0.1, 4, 2, 1}

// View plays a clip at another speed, and shows where it is spliced.
type View struct {
	stretchclip.Player
	wanted stretchclip.Settings // the take catches up with these
	zoom   int                  // among zoomSpans

	timelines []screen.Plot // as last drawn, with the input's seconds for x

	bench   *live.Live // that the clip is from
	loads   int        // begun so far; what an earlier one brings is stale
	name    string
	cut     bool
	trouble error // why there is no take

	stretching, ticking, connecting bool // work under way
}

func (*View) Title() string { return "Stretch" }

func (*View) Explain(*view.Console) string {
	return "Alpha is the output's length over the input's. Both waveforms have the same time scale. Under the " +
		"output, ▲ marks each splice; under the input, where it lands, and a bar what the latest one skips or " +
		"repeats. The output's pitch is drawn on the input's time, so the contours should coincide. The view holds " +
		"a minute of mono at most; lab7720 stretch takes whole files."
}

func (v *View) Bindings(c *view.Console) []view.Binding {
	pause, hear := "play", "sound"
	if v.Playing {
		pause = "pause"
	}
	if v.Speaker != nil {
		hear = "mute"
	}
	keys := []view.Binding{
		view.Bind("space", pause, "play or pause", func(int) tea.Cmd { v.SetPlaying(!v.Playing); return v.tick() }, " "),
		view.Bind("+/-", "speed", "faster, slower", func(key int) tea.Cmd { return v.changeAlpha(1 - key%2*2) }, "-", "+", "_", "="),
		view.Bind("↑↓", "method", "previous, next method", func(key int) tea.Cmd { return v.changeMethod(key%2*2 - 1) }, "up", "down", "k", "j"),
		view.Bind("p", hear, "sound on or off", view.Start(func() tea.Cmd { return v.toggleSound(c) }), "p"),
		view.Bind("s", "save", "save the output as WAV", view.Do(func() { v.askToSave(c) }), "s"),
		view.Bind("←→", "move", "back, on by half the plot", view.Either(func(way int) { v.Scroll(c, way*view.WheelLines) }), "left", "right"),
		view.Bind("z", "zoom", "zoom in; with shift, out", view.Either(func(way int) { v.zoom = (v.zoom - way + len(zoomSpans)) % len(zoomSpans) }), "z", "Z"),
		view.Bind("[ ]", "splice", "pause at the previous, next splice", view.Either(v.findSplice), "[", "]"),
		view.Bind("home end", "", "go to the start, the end", view.Either(func(way int) { v.Seek(math.Inf(way)) }), "home", "end", "g", "G"),
	}
	if v.Take == nil {
		for i := range keys {
			keys[i].Act, keys[i].Hint = view.Do(func() {}), ""
		}
	}
	return keys
}

// Click moves the head to a place in the overview or the contours.
func (v *View) Click(_ *view.Console, click view.Click) tea.Cmd {
	for _, plot := range v.timelines {
		if x, _, inside := plot.Locate(click.X, click.Y); inside && v.Take != nil && !click.Dragged {
			v.Seek(plot.Left + (plot.Right-plot.Left)*(float64(x)+0.5)/float64(plot.Width))
		}
	}
	return nil
}

// Enter loads the clip, unless it is the one that is there.
func (v *View) Enter(c *view.Console) tea.Cmd {
	if v.bench == c.Live && c.Status.Rereadable && v.trouble == nil {
		return nil
	}
	if v.bench == nil {
		v.wanted = stretchclip.Settings{Alpha: 1.5, Method: stretch.Dual}
	}
	_ = v.Mute() // the next clip may have another rate
	v.Player, v.bench, v.trouble = stretchclip.Player{}, c.Live, nil
	v.loads++
	live, load, settings := v.bench, v.loads, v.wanted
	return func() tea.Msg {
		clip, take, err := loadTake(live, settings)
		return view.Outcome(func(*view.Console) tea.Cmd {
			if load != v.loads {
				return nil
			}
			v.trouble = err
			if err != nil {
				return nil
			}
			v.Take, v.name, v.cut = take, clip.Name, clip.Cut
			v.SetPlaying(true)
			return v.tick()
		})
	}
}

func loadTake(running *live.Live, settings stretchclip.Settings) (clip input.Clip, take *stretchclip.Take, err error) {
	clip, err = running.Clip(longestClip)
	if err != nil {
		return clip, nil, err
	}
	input, err := stretchclip.NewSound(clip.Samples, clip.Rate)
	if err != nil {
		return clip, nil, err
	}
	take, err = stretchclip.NewTake(input, settings)
	return clip, take, err
}

func (v *View) Close() error { return v.Mute() }

// tick keeps the head moving for as long as the view plays and is shown.
func (v *View) tick() tea.Cmd {
	if v.ticking || !v.Playing {
		return nil
	}
	v.ticking = true
	return tea.Tick(view.RedrawInterval, func(time.Time) tea.Msg {
		return view.Outcome(func(c *view.Console) tea.Cmd {
			if v.Speaker != nil && v.Speaker.Err() != nil {
				c.Fail(v.Mute())
			}
			v.ticking = false
			switch {
			case !v.Playing:
			case c.Shown() != v:
				v.SetPlaying(false)
			default:
				v.Advance(time.Now())
			}
			return v.tick()
		})
	})
}

func (v *View) changeAlpha(steps int) tea.Cmd {
	alpha := (math.Round(v.wanted.Alpha*alphaSteps) + float64(steps)) / alphaSteps
	v.wanted.Alpha = min(max(alpha, stretch.MinAlpha), stretch.MaxAlpha)
	return v.catchUp()
}

func (v *View) changeMethod(way int) tea.Cmd {
	methods := stretch.Methods()
	v.wanted.Method = methods[(slices.Index(methods, v.wanted.Method)+way+len(methods))%len(methods)]
	return v.catchUp()
}

// catchUp makes the take that is wanted while the old one plays on. It makes one
// at a time, so a held key costs no more than that.
func (v *View) catchUp() tea.Cmd {
	if v.stretching || v.Take == nil || v.Take.Settings == v.wanted {
		return nil
	}
	v.stretching = true
	input, settings := v.Take.Input, v.wanted
	return func() tea.Msg {
		take, err := stretchclip.NewTake(input, settings)
		return view.Outcome(func(c *view.Console) tea.Cmd {
			v.stretching = false
			if err != nil {
				c.Fail(err)
				return nil
			}
			if v.Take != nil && v.Take.Input == input {
				v.Replace(take)
			}
			return v.catchUp()
		})
	}
}

func (v *View) Scroll(_ *view.Console, lines int) {
	if v.Take != nil {
		v.Seek(v.Head + float64(lines)/view.WheelLines*zoomSpans[v.zoom]/2)
	}
}

func (v *View) findSplice(way int) {
	v.SetPlaying(false)
	output, now := v.Take.Output, v.OutputHead()
	i := v.Take.SpliceAt(now)
	if way < 0 {
		i = v.Take.SpliceAt(now-output.Time(1)) - 1
	}
	if 0 <= i && i < len(v.Take.Splices) {
		v.Seek(output.Time(v.Take.Splices[i].Output) / v.Take.Alpha)
	}
}

func (v *View) toggleSound(c *view.Console) tea.Cmd {
	if v.Speaker != nil {
		c.PostFailure(v.Mute())
		return nil
	}
	if v.connecting {
		return nil
	}
	v.connecting = true
	input := v.Take.Input
	return func() tea.Msg {
		speaker, err := sound.OpenSpeaker(input.Rate)
		return view.Outcome(func(c *view.Console) tea.Cmd {
			v.connecting = false
			switch {
			case err != nil:
				c.Fail(fmt.Errorf("playing on in silence (s saves the output): %w", err))
			case v.Take == nil || v.Take.Input != input:
				_ = speaker.Close() // it has played nothing
			default:
				c.Silence()
				v.Speaker = speaker
				v.SetPlaying(true)
			}
			return v.tick()
		})
	}
}
