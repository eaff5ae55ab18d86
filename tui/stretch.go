package tui

import (
	"fmt"
	"math"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/algos/stretch"
	"lab7720/internal/audio/sound"
	"lab7720/internal/bench"
)

const (
	stretchLongest    = 60 * time.Second
	stretchAlphaSteps = 20 // to a unit of alpha
)

// stretchSpans are the choices of how many seconds the waveforms show.
var stretchSpans = [...]float64{0.5, 0.25, 0.1, 4, 2, 1}

// stretchView plays a clip at another speed, and shows where it is spliced.
type stretchView struct {
	stretchPlayer
	wanted stretchSettings // the take catches up with these
	zoom   int             // among stretchSpans

	bench   *bench.Live // that the clip is from
	loads   int         // begun so far; what an earlier one brings is stale
	name    string
	cut     bool
	trouble error // why there is no take

	stretching, ticking, connecting bool // work under way
}

func (*stretchView) title() string { return "Stretch" }

func (*stretchView) explain() string {
	return "Alpha is the output's length over the input's. Both waveforms have the same time scale. Under the " +
		"output, ▲ marks each splice; under the input, where it lands, and a bar what the latest one skips or " +
		"repeats. The output's pitch is drawn on the input's time, so the contours should coincide. The view holds " +
		"a minute of mono at most; lab7720 stretch takes whole files."
}

func (v *stretchView) bindings(c *console) []binding {
	pause, hear := "play", "sound"
	if v.playing {
		pause = "pause"
	}
	if v.speaker != nil {
		hear = "mute"
	}
	keys := []binding{
		bind("space", pause, "play or pause", func(int) tea.Cmd { v.setPlaying(!v.playing); return v.tick() }, " "),
		bind("+/-", "speed", "faster, slower", func(key int) tea.Cmd { return v.changeAlpha(1 - key%2*2) }, "-", "+", "_", "="),
		bind("↑↓", "method", "previous, next method", func(key int) tea.Cmd { return v.changeMethod(key%2*2 - 1) }, "up", "down", "k", "j"),
		bind("p", hear, "sound on or off", start(func() tea.Cmd { return v.toggleSound(c) }), "p"),
		bind("s", "save", "save the output as WAV", do(func() { v.askToSave(c) }), "s"),
		bind("←→", "move", "back, on by half the plot", either(func(way int) { v.scroll(c, way*wheelLines) }), "left", "right"),
		bind("z", "zoom", "zoom in; with shift, out", either(func(way int) { v.zoom = (v.zoom - way + len(stretchSpans)) % len(stretchSpans) }), "z", "Z"),
		bind("[ ]", "splice", "pause at the previous, next splice", either(v.findSplice), "[", "]"),
		bind("home end", "", "go to the start, the end", either(func(way int) { v.seek(math.Inf(way)) }), "home", "end", "g", "G"),
	}
	if v.take == nil {
		for i := range keys {
			keys[i].act = do(func() {})
		}
	}
	return keys
}

// enter loads the clip, unless it is the one that is there.
func (v *stretchView) enter(c *console) tea.Cmd {
	if v.bench == c.live && c.status.Rereadable && v.trouble == nil {
		return nil
	}
	if v.bench == nil {
		v.wanted = stretchSettings{1.5, stretch.Dual}
	}
	_ = v.mute() // the next clip may have another rate
	v.stretchPlayer, v.bench, v.trouble = stretchPlayer{}, c.live, nil
	v.loads++
	bench, load, settings := v.bench, v.loads, v.wanted
	return func() tea.Msg {
		clip, take, err := loadStretchTake(bench, settings)
		return outcome(func(*console) tea.Cmd {
			if load != v.loads {
				return nil
			}
			if v.trouble = err; err != nil {
				return nil
			}
			v.take, v.name, v.cut = take, clip.Name, clip.Cut
			v.setPlaying(true)
			return v.tick()
		})
	}
}

func loadStretchTake(bench *bench.Live, settings stretchSettings) (clip bench.Clip, take *stretchTake, err error) {
	if clip, err = bench.Clip(stretchLongest); err != nil {
		return clip, nil, err
	}
	input, err := newStretchSound(clip.Samples, clip.Rate)
	if err != nil {
		return clip, nil, err
	}
	take, err = newStretchTake(input, settings)
	return clip, take, err
}

func (v *stretchView) Close() error { return v.mute() }

// tick keeps the head moving for as long as the view plays and is shown.
func (v *stretchView) tick() tea.Cmd {
	if v.ticking || !v.playing {
		return nil
	}
	v.ticking = true
	return tea.Tick(redrawInterval, func(time.Time) tea.Msg {
		return outcome(func(c *console) tea.Cmd {
			if v.speaker != nil && v.speaker.Err() != nil {
				c.fail(v.mute())
			}
			switch v.ticking = false; {
			case !v.playing:
			case c.views[c.current] != v:
				v.setPlaying(false)
			default:
				v.advance(time.Now())
			}
			return v.tick()
		})
	})
}

func (v *stretchView) changeAlpha(steps int) tea.Cmd {
	alpha := (math.Round(v.wanted.alpha*stretchAlphaSteps) + float64(steps)) / stretchAlphaSteps
	v.wanted.alpha = min(max(alpha, stretch.MinAlpha), stretch.MaxAlpha)
	return v.catchUp()
}

func (v *stretchView) changeMethod(way int) tea.Cmd {
	methods := stretch.Methods()
	v.wanted.method = methods[(slices.Index(methods, v.wanted.method)+way+len(methods))%len(methods)]
	return v.catchUp()
}

// catchUp makes the take that is wanted while the old one plays on. It makes one
// at a time, so a held key costs no more than that.
func (v *stretchView) catchUp() tea.Cmd {
	if v.stretching || v.take == nil || v.take.stretchSettings == v.wanted {
		return nil
	}
	v.stretching = true
	input, settings := v.take.input, v.wanted
	return func() tea.Msg {
		take, err := newStretchTake(input, settings)
		return outcome(func(c *console) tea.Cmd {
			if v.stretching = false; err != nil {
				c.fail(err)
				return nil
			}
			if v.take != nil && v.take.input == input {
				v.replace(take)
			}
			return v.catchUp()
		})
	}
}

func (v *stretchView) scroll(_ *console, lines int) {
	if v.take != nil {
		v.seek(v.head + float64(lines)/wheelLines*stretchSpans[v.zoom]/2)
	}
}

func (v *stretchView) findSplice(way int) {
	v.setPlaying(false)
	output, now := v.take.output, v.outputHead()
	i := v.take.spliceAt(now)
	if way < 0 {
		i = v.take.spliceAt(now-output.time(1)) - 1
	}
	if 0 <= i && i < len(v.take.splices) {
		v.seek(output.time(v.take.splices[i].Output) / v.take.alpha)
	}
}

func (v *stretchView) toggleSound(c *console) tea.Cmd {
	if v.speaker != nil {
		c.postFailure(v.mute())
		return nil
	}
	if v.connecting {
		return nil
	}
	v.connecting = true
	input := v.take.input
	return func() tea.Msg {
		speaker, err := sound.OpenSpeaker(input.rate)
		return outcome(func(c *console) tea.Cmd {
			switch v.connecting = false; {
			case err != nil:
				c.fail(fmt.Errorf("playing on in silence (s saves the output): %w", err))
			case v.take == nil || v.take.input != input:
				_ = speaker.Close() // it has played nothing
			default:
				c.silence()
				v.speaker = speaker
				v.setPlaying(true)
			}
			return v.tick()
		})
	}
}
