package tui

import (
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/algos/model"
	"lab7720/hw"
	"lab7720/internal/bench"
)

// modelView shows how two methods of the sinusoidal model fit one frame.
type modelView struct {
	methods [2]model.Method // on the left and on the right
	speech  bool            // plot the speech instead of the residual

	origin *modelOrigin // of the latest request for audio
	err    error
	clip   modelClip
	page   *modelPage // nil until the audio has come
	frame  int        // counted from the clip's start
}

// modelOrigin is where the console stood when the view was opened.
type modelOrigin struct {
	live   *bench.Live
	cursor int64
}

func (*modelView) title() string { return "Model" }

func (*modelView) explain() string {
	return "Each side fits one 20 ms frame with harmonics of the pitch. The target is the LPC residual; target, fit " +
		"and error share a scale. Dots in the spectrum are the harmonics. c0 and g0 are the ratios of frequency " +
		"and amplitude at the frame's end to those at its start. The mean is the residual SNR over the voiced " +
		"frames of the four seconds in the time plot. The view has its own cursor, which starts near the console's."
}

func (v *modelView) bindings(c *console) []binding {
	move := func(frames int) func(int) tea.Cmd {
		return func(pressed int) tea.Cmd { return v.moveTo(c, v.frame+(pressed%2*2-1)*frames) }
	}
	choose := func(side int) func(int) tea.Cmd {
		return either(func(direction int) { v.choose(side, direction) })
	}
	return []binding{
		bind("←→", "frame", "the frame before, after", move(1), "up", "down", "k", "j", "left", "right"),
		bind("a", "left", "next method on the left; A, previous", choose(0), "A", "a"),
		bind("b", "right", "next method on the right; B, previous", choose(1), "B", "b"),
		bind("w", "signal", "plot the residual or the speech", do(func() { v.speech = !v.speech }), "w"),
		bind("[ ]", "voiced", "previous, next voiced stretch", func(pressed int) tea.Cmd { return v.nextStretch(c, 2*pressed-1) }, "[", "]"),
		bind("pgup pgdn", "", "25 frames back, on", move(pageFrames), "pgup", "pgdown"),
		bind(", .", "", "four seconds back, on", move(modelPageFrames), ",", "."),
		bind("home end", "", "the first frame, the last", move(math.MaxInt32/2), "home", "end", "g", "G"),
	}
}

// enter fetches the audio, unless the console is where it was last time.
func (v *modelView) enter(c *console) tea.Cmd {
	origin := &modelOrigin{c.live, c.cursor}
	if v.origin == nil {
		v.methods = [2]model.Method{model.Constant, model.Damped}
	} else if *v.origin == *origin && v.err == nil {
		return nil
	}
	v.origin, v.page, v.err = origin, nil, nil
	return func() tea.Msg {
		seconds := hw.FrameTime(max(origin.cursor, 0))
		clip, err := loadModelClip(origin.live, seconds)
		var frame int
		if err == nil {
			frame = clip.voicedNear(clip.frameAt(seconds))
		}
		return outcome(func(c *console) tea.Cmd {
			if v.origin != origin {
				return nil
			}
			if v.clip, v.err = clip, err; err != nil {
				return nil
			}
			if seconds > clip.time(clip.frames()) {
				v.tellOfCut(c)
			}
			return v.open(frame)
		})
	}
}

func (v *modelView) moveTo(c *console, frame int) tea.Cmd {
	if v.page == nil {
		return nil
	}
	if frame >= v.clip.frames() {
		v.tellOfCut(c)
	}
	return v.open(min(max(frame, 0), v.clip.frames()-1))
}

func (v *modelView) tellOfCut(c *console) {
	if v.clip.cut {
		c.inform("This view holds the audio up to %s; lab7720 model measures all of it.", clock(v.clip.time(v.clip.frames())))
	}
}

// open shows a frame, and starts the analysis of its page if that is a new one.
func (v *modelView) open(frame int) tea.Cmd {
	v.frame = frame
	if v.page != nil && v.page.first == modelPageStart(frame) {
		return nil
	}
	v.page = &modelPage{first: modelPageStart(frame), fits: map[model.Method]modelFit{}}
	return v.analyseNext()
}

// analyseNext runs one more method on the page, those on show first.
func (v *modelView) analyseNext() tea.Cmd {
	page, clip := v.page, v.clip
	wanted := slices.Concat(v.methods[:], model.Methods())
	next := slices.IndexFunc(wanted, func(method model.Method) bool { return page.fits[method].results == nil })
	if next < 0 {
		return nil
	}
	return func() tea.Msg {
		fit := clip.analyse(wanted[next], page.first)
		return outcome(func(*console) tea.Cmd {
			if v.page != page {
				return nil
			}
			page.fits[wanted[next]] = fit
			return v.analyseNext()
		})
	}
}

// result returns a method's fit of the frame on show, or nil if it is not ready.
func (v *modelView) result(method model.Method) *model.Result {
	if results := v.page.fits[method].results; results != nil {
		return &results[v.frame-v.page.first]
	}
	return nil
}

func (v *modelView) choose(side, direction int) {
	all := model.Methods()
	v.methods[side] = all[(slices.Index(all, v.methods[side])+direction+len(all))%len(all)]
}

// nextStretch goes to the middle of the next run of voiced frames, or else to the next page.
func (v *modelView) nextStretch(c *console, direction int) tea.Cmd {
	if v.page == nil || v.result(v.methods[0]) == nil {
		return nil
	}
	results := v.page.fits[v.methods[0]].results
	pass := func(i int, voiced bool) int {
		for i >= 0 && i < len(results) && results[i].Voiced == voiced {
			i += direction
		}
		return i
	}
	start := pass(pass(v.frame-v.page.first, true), false)
	return v.moveTo(c, v.page.first+start+(pass(start, true)-start)/2)
}

// scroll keeps to the page, since the wheel cannot start an analysis.
func (v *modelView) scroll(_ *console, lines int) {
	if v.page != nil {
		v.frame = min(max(v.frame+lines, v.page.first), v.page.first+modelPageFrames-1, v.clip.frames()-1)
	}
}
