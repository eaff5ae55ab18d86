// Package modelview is the console's Model view: how two sinusoidal models fit a frame.
package modelview

import (
	"math"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/algos/model"
	"lab7720/internal/bench/live"
	"lab7720/internal/bench/modelclip"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// View shows how two methods of the sinusoidal model fit one frame.
type View struct {
	methods [2]model.Method // on the left and on the right
	speech  bool            // plot the speech instead of the residual

	origin *position // of the latest request for audio
	err    error
	clip   modelclip.Clip
	page   *analysedPage // nil until the audio has come
	frame  int           // counted from the clip's start

	timeline screen.Area // where the page's SNR was last plotted
}

// analysedPage holds the methods that have been run on a page so far.
type analysedPage struct {
	first int // frame
	fits  map[model.Method]modelclip.Fit
}

// position is where the console stood when the view was opened.
type position struct {
	live   *live.Live
	cursor int64
}

func (*View) Title() string { return "Model" }

func (*View) Explain(*view.Console) string {
	return "Each side fits one 20 ms frame with harmonics of the pitch, or for esprit with damped sinusoids of any " +
		"frequency; they are the dots in the spectrum. Target, fit and error share a scale, and are those of the LPC " +
		"residual or of the speech, to which joint-speech and esprit are fitted. c0 and g0 are the ratios of frequency " +
		"and amplitude at the frame's end to those at its start. LR is the likelihood ratio of the output's LPC filter to the " +
		"input's, 1 at best; CD is the cepstral distance between the two in dB, 0 at best. The mean is the plotted signal's SNR over the voiced " +
		"frames of the four seconds in the time plot. The view has its own cursor, which starts near the console's."
}

func (v *View) Bindings(c *view.Console) []view.Binding {
	move := func(frames int) func(int) tea.Cmd {
		return func(pressed int) tea.Cmd { return v.moveTo(c, v.frame+(pressed%2*2-1)*frames) }
	}
	choose := func(side int) func(int) tea.Cmd {
		return view.Either(func(direction int) { v.choose(side, direction) })
	}
	bindings := []view.Binding{
		view.Bind("←→", "frame", "the frame before, after", move(1), "up", "down", "k", "j", "left", "right"),
		view.Bind("a", "left", "next method on the left; A, previous", choose(0), "A", "a"),
		view.Bind("b", "right", "next method on the right; B, previous", choose(1), "B", "b"),
		view.Bind("w", "signal", "plot the residual or the speech", view.Do(func() { v.speech = !v.speech }), "w"),
		view.Bind("[ ]", "voiced", "previous, next voiced stretch", func(pressed int) tea.Cmd { return v.nextStretch(c, 2*pressed-1) }, "[", "]"),
		view.Bind("pgup pgdn", "", "25 frames back, on", move(view.PageFrames), "pgup", "pgdown"),
		view.Bind(", .", "", "four seconds back, on", move(modelclip.PageFrames), ",", "."),
		view.Bind("home end", "", "the first frame, the last", move(math.MaxInt32/2), "home", "end", "g", "G"),
	}
	for i := range bindings {
		bindings[i] = bindings[i].OfferedIf(v.page != nil)
	}
	return bindings
}

// Enter fetches the audio, unless the console is where it was last time.
func (v *View) Enter(c *view.Console) tea.Cmd {
	origin := &position{c.Live, c.Cursor}
	if v.origin == nil {
		v.methods = [2]model.Method{model.Constant, model.Damped}
	} else if *v.origin == *origin && v.err == nil {
		return nil
	}
	v.origin, v.page, v.err = origin, nil, nil
	seconds := c.Seconds(max(origin.cursor, 0))
	return func() tea.Msg {
		clip, err := loadClip(origin.live, seconds)
		var frame int
		if err == nil {
			frame = clip.VoicedNear(clip.FrameAt(seconds))
		}
		return view.Outcome(func(c *view.Console) tea.Cmd {
			if v.origin != origin {
				return nil
			}
			v.clip, v.err = clip, err
			if err != nil {
				return nil
			}
			if seconds > clip.Time(clip.Frames()) {
				v.tellOfCut(c)
			}
			return v.open(frame)
		})
	}
}

// loadClip reads to well beyond the cursor's time, within a limit.
func loadClip(running *live.Live, seconds float64) (modelclip.Clip, error) {
	const beyond, longest = 2 * time.Minute, 5 * time.Minute
	status := running.Status()
	read, err := running.Clip(min(time.Duration(seconds*float64(time.Second))+beyond, longest))
	if err != nil {
		return modelclip.Clip{}, err
	}
	clip, err := modelclip.New(read.Samples, read.Rate)
	clip.Cut = read.Cut && status.Rereadable
	if !status.Rereadable { // the clip ends with the newest frame
		clip.Start = max(status.Target.Timing.Seconds(status.Last+1)-clip.Seconds(), 0)
	}
	return clip, err
}

func (v *View) moveTo(c *view.Console, frame int) tea.Cmd {
	if v.page == nil {
		return nil
	}
	if frame >= v.clip.Frames() {
		v.tellOfCut(c)
	}
	return v.open(min(max(frame, 0), v.clip.Frames()-1))
}

func (v *View) tellOfCut(c *view.Console) {
	if v.clip.Cut {
		c.Inform("This view holds the audio up to %s; lab7720 model measures all of it.", view.Clock(v.clip.Time(v.clip.Frames())))
	}
}

// open shows a frame, and starts the analysis of its page if that is a new one.
func (v *View) open(frame int) tea.Cmd {
	v.frame = frame
	if v.page != nil && v.page.first == modelclip.PageStart(frame) {
		return nil
	}
	v.page = &analysedPage{first: modelclip.PageStart(frame), fits: map[model.Method]modelclip.Fit{}}
	return v.analyseNext()
}

// analyseNext runs one more method on the page, those on show first.
func (v *View) analyseNext() tea.Cmd {
	page, clip := v.page, v.clip
	wanted := slices.Concat(v.methods[:], model.Methods())
	next := slices.IndexFunc(wanted, func(method model.Method) bool { return page.fits[method].Results == nil })
	if next < 0 {
		return nil
	}
	return func() tea.Msg {
		fit := clip.Analyse(wanted[next], page.first)
		return view.Outcome(func(*view.Console) tea.Cmd {
			if v.page != page {
				return nil
			}
			page.fits[wanted[next]] = fit
			return v.analyseNext()
		})
	}
}

// result returns a method's fit of the frame on show, or nil if it is not ready.
func (v *View) result(method model.Method) *model.Result {
	if results := v.page.fits[method].Results; results != nil {
		return &results[v.frame-v.page.first]
	}
	return nil
}

func (v *View) choose(side, direction int) {
	all := model.Methods()
	v.methods[side] = all[(slices.Index(all, v.methods[side])+direction+len(all))%len(all)]
}

// nextStretch goes to the middle of the next run of voiced frames, or else to the next page.
func (v *View) nextStretch(c *view.Console, direction int) tea.Cmd {
	if v.page == nil || v.result(v.methods[0]) == nil {
		return nil
	}
	return v.moveTo(c, v.page.first+v.page.fits[v.methods[0]].NextVoiced(v.frame-v.page.first, direction))
}

// Click goes to a frame of the time plot.
func (v *View) Click(c *view.Console, click view.Click) tea.Cmd {
	x, _, inside := v.timeline.Locate(click.X, click.Y)
	if !inside || v.page == nil {
		return nil
	}
	return v.moveTo(c, v.page.first+x*(v.pageFrames()-1)/max(v.timeline.Width-1, 1))
}

func (v *View) pageFrames() int { return min(modelclip.PageFrames, v.clip.Frames()-v.page.first) }

// Scroll keeps to the page, since the wheel cannot start an analysis.
func (v *View) Scroll(_ *view.Console, lines int) {
	if v.page != nil {
		v.frame = min(max(v.frame+lines, v.page.first), v.page.first+modelclip.PageFrames-1, v.clip.Frames()-1)
	}
}
