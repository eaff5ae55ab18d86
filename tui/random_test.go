//go:build unix

package tui

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"lab7720/internal/bench/live"
	"lab7720/internal/sys/port"
	"lab7720/internal/testkit/soundtest"
	"lab7720/internal/testkit/testenv"
	"lab7720/tui/internal/compareview"
	"lab7720/tui/internal/linkview"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/tunerview"
	"lab7720/tui/internal/view"
)

// Nothing that is typed holds a slash, so no file or port outside the working folder can be named.
var (
	longCommands = []string{"continue", "reverse-continue", "profile", "step 1000000", "frame 1000", "last-write ram[127]", "until 0x1ff", "trace run.vcd 2"}
	commands     = append([]string{
		"break result", "break result if frame == 20", "break result if 1 % (frame - 9)", "watch ram[3] if 0", "watch a", "delete",
		"goto frame 0", "goto frame 12", "goto frame 100000", "goto sample 5", "set a = 1", "set pc = 0x1f0", "raise int", "reload",
		"cpu z80", "display a", "display ram[a]", "x 0 64", "help", "halt", "regs", "note 声", "nonsense",
	}, longCommands...)
	answers = []string{
		"speech.wav", "pitch board.lab", "bare chip.lab", "link loop.lab", "text device.lab", "absent.wav", "empty.wav",
		"out.lab", "out.csv", "out.png", "out.PitchTier", "out.wav", "y", "A3", "9600", "level", "so", "residual", "0d 0a", "声 e\u0301",
	}
	editingKeys = []string{"enter", "enter", "esc", "tab", "up", "down", "left", "home", "backspace"}
	soundKeys   = []string{"p", "V"}
	sizes       = [][2]int{{80, 24}, {80, 24}, {60, 16}, {160, 48}, {60, 50}, {200, 16}}
)

// TestRandomUseNeverCrashesHangsOrShowsStaleState makes one run on each kind of
// target; -rapid.checks asks for more. The seed fixes the user's choices, but not
// how far the bench has got at each, so a failure lists the steps that led to it.
func TestRandomUseNeverCrashesHangsOrShowsStaleState(t *testing.T) {
	const steps = 60
	fixtures, work := t.TempDir(), t.TempDir()
	t.Chdir(work)
	t.Setenv("PULSE_SERVER", soundtest.Absent(t)) // should some other key come to play sound
	defaultFlag(t, "rapid.checks", "1")
	defaultFlag(t, "rapid.shrinktime", "0s")
	var background sync.WaitGroup
	ctx := testenv.Context(t)
	for index, kind := range targetKinds(t, fixtures) {
		t.Run(kind.name, func(t *testing.T) {
			if ctx.Err() != nil {
				t.Skip("an earlier run has used up the time")
			}
			ports := t.TempDir()
			testenv.Check(t, func(t *rapid.T) {
				choices := rapid.SliceOfN(rapid.Uint64(), steps, steps).Draw(t, "choices")
				stock(work, fixtures)
				u := &user{ctx: ctx, background: &background, messages: make(chan tea.Msg)}
				if err := u.use(kind, ports, uint64(index), choices); err != nil {
					t.Fatalf("%v\nafter %s", err, u.story())
				}
			})
		})
	}
	if !t.Failed() {
		background.Wait() // before the working folder is given up
	}
}

// defaultFlag sets a flag for one test, unless the command line has.
func defaultFlag(t *testing.T, name, value string) {
	if f := flag.Lookup(name); f.Value.String() == f.DefValue {
		_ = f.Value.Set(value)
		t.Cleanup(func() { _ = f.Value.Set(f.DefValue) })
	}
}

// stock leaves in the working folder only the files that may be opened.
func stock(work, fixtures string) {
	for _, entry := range must(os.ReadDir(work)) {
		_ = os.Remove(filepath.Join(work, entry.Name()))
	}
	for _, name := range answers {
		if content, err := os.ReadFile(filepath.Join(fixtures, name)); err == nil || name == "empty.wav" {
			_ = os.WriteFile(filepath.Join(work, name), content, 0o644)
		}
	}
}

// user works a console as Bubble Tea would: commands run in the background, and
// each message is followed by a screen. Whatever is wrong, it panics with.
type user struct {
	*console
	*rand.Rand
	ctx        context.Context
	messages   chan tea.Msg
	background *sync.WaitGroup
	running    sync.WaitGroup // the commands

	mu    sync.Mutex
	steps []string
}

// crash is the message of a command that panicked.
type crash string

func (u *user) did(format string, args ...any) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.steps = append(u.steps, fmt.Sprintf(format, args...))
}

func (u *user) story() string {
	u.mu.Lock()
	defer u.mu.Unlock()
	return strings.Join(u.steps, " ")
}

// use makes one run, on a goroutine of its own so that a hang can be told.
func (u *user) use(kind targetKind, ports string, salt uint64, choices []uint64) error {
	if kind.device == nil {
		kind.device = linkDevice("") // to attach to
	} else {
		kind.options.Port.Name = filepath.Join(ports, "port")
	}
	name, unplug, err := plug(ports, kind.device)
	if err != nil {
		return err
	}
	defer unplug()
	done := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- fmt.Errorf("%v\n%s", cause, debug.Stack())
			}
			close(done)
		}()
		u.open(kind, name)
		defer u.leave()
		for choices[0]%4 != 3 && u.Status.Last < 10 && !u.Status.Ended { // most runs begin with something to see
			u.listen(time.Millisecond)
		}
		for step, choice := range choices {
			u.Rand = rand.New(rand.NewPCG(choice, salt<<32|uint64(step))) // rapid favours small numbers
			u.act()
		}
		u.settle()
	}()
	select {
	case err := <-done:
		return err
	case <-u.ctx.Done():
		fmt.Fprintln(os.Stderr, "stuck after", u.story()) // rapid reports only its second try, which has no time
		_ = pprof.Lookup("goroutine").WriteTo(os.Stderr, 1)
		return errors.New("the console hangs, or -timeout is too short for -rapid.checks")
	}
}

func (u *user) open(kind targetKind, ownPort string) {
	u.console = newConsole(kind.options, newViews(), true)
	for _, v := range u.Views {
		if link, ok := v.(*linkview.View); ok {
			link.List = func() ([]port.Entry, error) { return []port.Entry{{Name: ownPort}}, nil }
		}
	}
	u.Live = must(live.Start(u.Options, 2))
	u.start(u.Init())
	u.send(tea.WindowSizeMsg{Width: 80, Height: 24})
}

// leave closes the console, and lets its commands end with nothing to follow them.
func (u *user) leave() {
	u.opening = nil
	_ = u.close()
	u.Post(screen.Plain, "the last notice")
	go func() { u.running.Wait(); close(u.messages) }()
	u.background.Go(func() {
		for message := range u.messages {
			if outcome, ok := message.(view.Outcome); ok {
				outcome(u.Console)
			}
		}
	})
}

func (u *user) start(command tea.Cmd) {
	if command == nil {
		return
	}
	u.running.Go(func() {
		defer func() {
			if cause := recover(); cause != nil {
				u.messages <- crash(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
			}
		}()
		message := command()
		if batch, ok := message.(tea.BatchMsg); ok {
			for _, command := range batch {
				u.start(command)
			}
		} else if message != nil {
			u.messages <- message
		}
	})
}

func (u *user) send(message tea.Msg) {
	if crashed, ok := message.(crash); ok {
		panic(crashed)
	}
	_, command := u.Update(message)
	u.start(command)
	u.checkScreen()
}

// listen takes the messages that come in a moment.
func (u *user) listen(moment time.Duration) {
	for over := time.After(moment); ; {
		select {
		case message := <-u.messages:
			u.send(message)
		case <-over:
			return
		}
	}
}

func pick[T any](u *user, choices []T) T { return choices[u.IntN(len(choices))] }

// press sends named keys as they are, and types anything else.
func (u *user) press(keys ...string) {
	for _, name := range keys {
		u.did("%q", name)
		message := tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name), Paste: len([]rune(name)) > 1}
		for key := tea.KeyF20; key <= tea.KeyBackspace; key++ {
			if key != tea.KeyRunes && key.String() == name {
				message = tea.KeyMsg{Type: key, Runes: []rune(strings.Repeat(" ", strings.Count(name, " ")))}
			}
		}
		u.send(message)
	}
}

func (u *user) pressOneOf(bindings []view.Binding) {
	if len(bindings) == 0 {
		return
	}
	if key := pick(u, pick(u, bindings).Keys()); !slices.Contains(soundKeys, key) {
		u.press(key)
	}
}

// pressAll tries each of the view's own keys at once, before the bench can answer.
func (u *user) pressAll() {
	bindings := u.Shown().Bindings(u.Console)
	for _, index := range u.Perm(len(bindings)) {
		if u.Prompt != nil {
			u.press("esc")
		}
		u.pressOneOf(bindings[index:][:1])
	}
}

func (u *user) runCommand(line string) {
	u.press(":")
	if u.Prompt != nil {
		u.press(line, "enter")
	}
}

// restartElsewhere replaces the bench behind a view's back, and returns to that view.
func (u *user) restartElsewhere() {
	tab := pick(u, u.TabKeys())
	u.press(pick(u, []string{tab, "2"}))
	u.settle()
	u.press(pick(u, u.TabKeys()), "R")
	for u.opening != nil {
		u.listen(time.Millisecond)
	}
	if u.IntN(2) == 0 {
		u.press(tab)
	} else {
		u.runCommand(pick(u, longCommands))
	}
	u.pressAll()
}

func (u *user) act() {
	switch chance := u.IntN(100); {
	case chance < 6:
		size := pick(u, append([][2]int{{u.IntN(220), u.IntN(70)}, {60 + u.IntN(80), 16 + u.IntN(30)}, {60 + u.IntN(30), 16 + u.IntN(12)}}, sizes...))
		u.did("size%v", size)
		u.send(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
	case chance < 18:
		mouse := tea.MouseMsg{X: u.IntN(u.width + 2), Y: pick(u, []int{0, 1, u.IntN(u.height + 2), u.IntN(u.height + 2), u.IntN(u.height + 2)})}
		mouse.Button = pick(u, []tea.MouseButton{tea.MouseButtonLeft, tea.MouseButtonLeft, tea.MouseButtonLeft, tea.MouseButtonWheelUp, tea.MouseButtonWheelDown})
		mouse.Action = pick(u, []tea.MouseAction{tea.MouseActionPress, tea.MouseActionPress, tea.MouseActionMotion})
		u.did("mouse(%v,%d,%d)", mouse, mouse.X, mouse.Y)
		u.send(mouse)
	case chance < 26:
		u.did("wait")
		u.listen(10 * time.Millisecond)
	case chance < 33:
		u.settle()
	case u.Prompt != nil && chance < 75:
		u.press("end", "ctrl+u", pick(u, answers), "enter")
	case u.Prompt != nil:
		u.press(pick(u, editingKeys))
	case chance < 45:
		u.press(pick(u, u.TabKeys()))
	case chance < 47:
		u.press("R")
	case chance < 48:
		u.restartElsewhere()
	case chance < 57:
		u.runCommand(pick(u, pick(u, [][]string{commands, commands, longCommands})))
	case chance < 62:
		u.press(pick(u, []string{" ", " ", "esc"}))
	case chance < 64:
		u.pressAll()
	case chance < 80:
		u.pressOneOf(u.Shown().Bindings(u.Console))
	default:
		u.pressOneOf(u.bindings())
	}
	u.listen(0)
}

// checkScreen holds after every message.
func (u *user) checkScreen() {
	shown := ansi.Strip(u.View())
	if lines := strings.Split(shown, "\n"); u.width > 0 && u.height > 0 {
		for _, line := range lines {
			u.require(len(lines) == u.height && ansi.StringWidth(line) == u.width, "%d lines, one of %d columns: %q", len(lines), ansi.StringWidth(line), line)
			u.require(!strings.ContainsFunc(line, unicode.IsControl), "a control character in %q", line)
		}
	}
	for _, word := range []string{"NaN", "+Inf", "-Inf", "%!"} {
		u.require(!strings.Contains(shown, word), "%s on the screen", word)
	}
	if failure, found := errors.AsType[*live.InternalError](u.Status.Err); found {
		panic(fmt.Sprintf("%v\n%s", failure, failure.Stack))
	}
	u.require(u.Status.Err == nil || u.Options.Port.Name != "", "the run failed: %v", u.Status.Err)
	u.require(u.Speaker == nil, "a key has turned the sound on")
}

func (u *user) require(holds bool, format string, args ...any) {
	if !holds {
		panic(fmt.Sprintf(format, args...) + "\n" + ansi.Strip(u.View()))
	}
}

// settle interrupts and pauses the bench, which must then come to rest, and looks
// for anything that is out of date.
func (u *user) settle() {
	u.did("settle")
	for u.opening != nil {
		u.listen(time.Millisecond)
	}
	if u.Live.Status().Debug.Busy != "" {
		u.Live.Abort()
	}
	playing := !u.Live.Status().Paused
	for rested := false; !rested; {
		u.Live.SetPaused(true)
		for !u.Live.Status().Idle {
			if u.Live.Status().Debug.Busy != "" {
				u.Live.Abort()
			}
			u.listen(time.Millisecond)
		}
		u.send(view.Outcome(func(*view.Console) tea.Cmd { return nil }))
		rested = u.Status.Idle
	}
	u.checkRest()
	for _, v := range u.Views { // drawing is cheap, and faults hide at odd sizes
		width, height := view.MinimumWidth+u.IntN(1+u.IntN(160)), view.MinimumHeight+u.IntN(1+u.IntN(50))
		v.Draw(u.Console, u.screen.Reset(width, height-3))
	}
	u.checkScreen()
	u.Live.SetPaused(!playing)
}

func (u *user) checkRest() {
	status := u.Status
	u.require(status.Debug.Busy == "", "still busy with %q", status.Debug.Busy)
	if u.Options.Audio != "" && u.Options.Port.Name == "" {
		u.require(status.Source == filepath.Base(u.Options.Audio), "%s is shown for %s", status.Source, u.Options.Audio)
	}
	if status.Err != nil || status.Last < status.First {
		return
	}
	if u.Options.Port.Name == "" {
		u.require(u.Row(u.Cursor) != nil || status.Replay && (status.Now < status.First || !status.Debug.Steppable), "no row under the cursor")
		u.require(status.Replay || status.Verdict.Frames == status.Last+1, "a verdict on %d frames, of %d", status.Verdict.Frames, status.Last+1)
	}
	if _, shown := u.Shown().(view.Debugger); shown && status.Debug.Steppable {
		stop := status.Debug.View
		u.require(stop != nil && u.AtStop(), "the debugger has not come to frame %d", u.Cursor)
		u.require(min(max(stop.State.Frame(), 0), status.Last) == u.Cursor, "the debugger is in frame %d", stop.State.Frame())
		u.require(stop.Firmware.DSP == status.Firmware.DSP || status.Replay || slices.Equal(stop.Firmware.DSP.DSP.Program[:], status.Firmware.DSP.DSP.Program[:]), "the debugger shows other firmware")
	}
	if u.Cursor < status.Last && status.Firmware.Bare == nil && !status.Target.NoPitch {
		for _, v := range []view.View{new(compareview.View), new(tunerview.View)} {
			shown := ansi.Strip(drawn(u.console, v))
			u.require(strings.Contains(shown, "┊"), "no cursor in\n%s", shown)
		}
	}
}
