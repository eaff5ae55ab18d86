package linkview

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw/serial"
	"lab7720/internal/bench"
	"lab7720/internal/bench/loader"
	"lab7720/internal/sys/port"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

var protocols = []serial.Protocol{serial.Link, serial.Text, serial.MuLaw}

// chooser offers the system's ports. None is opened until the user picks it.
type chooser struct {
	ports    []port.Entry
	selected int
	protocol serial.Protocol // "" for that of the flags
	baud     int             // 0 likewise
}

// Offer looks for ports in the background, and tells of those that were plugged in.
func (v *View) Offer(c *view.Console) tea.Cmd {
	if c.Options.Port.Name != "" || c.Status.Replay {
		return nil
	}
	return v.look(func(c *view.Console) {
		var names []string
		for _, entry := range v.chooser.ports {
			if builtIn := strings.HasPrefix(entry.Name, "/dev/ttyS") || strings.Contains(entry.Name, "Bluetooth"); !builtIn {
				names = append(names, entry.Name)
			}
		}
		if tab := slices.Index(c.Views, view.View(v)); len(names) > 0 && c.Notice.Text == "" && tab < len(c.TabKeys()) {
			c.Inform("Found %s. %s shows the Link view, where enter attaches.", strings.Join(names, ", "), c.TabKeys()[tab])
		}
	})
}

// look lists the ports, and then goes on.
func (v *View) look(then func(*view.Console)) tea.Cmd {
	list := v.List
	if list == nil {
		list = port.List
	}
	return func() tea.Msg {
		ports, _ := list() // without any, the view says how to name one
		return view.Outcome(func(c *view.Console) tea.Cmd {
			v.chooser.ports, v.chooser.selected = ports, max(min(v.chooser.selected, len(ports)-1), 0)
			then(c)
			return nil
		})
	}
}

func (ch *chooser) bindings(c *view.Console) []view.Binding {
	byName := view.Bind("a", "name a port", "attach to a port by its name", view.Do(func() {
		c.Ask("attach to: ", "", view.CompletePath, func(path string) tea.Cmd { return ch.attach(c, view.TypedPath(path)) })
	}), "a")
	bindings := append([]view.Binding{byName}, ch.lineBindings(c)...)
	if len(ch.ports) == 0 {
		return bindings
	}
	return append([]view.Binding{
		view.Bind("enter", "attach", "attach to the chosen port", view.Start(func() tea.Cmd {
			entry := ch.ports[ch.selected]
			return ch.attach(c, cmp.Or(entry.Alias, entry.Name))
		}), "enter"),
		view.Bind("↑↓", "choose", "choose a port", view.Either(func(direction int) {
			ch.selected = min(max(ch.selected+direction, 0), len(ch.ports)-1)
		}), "up", "down", "k", "j"),
	}, bindings...)
}

// lineBindings change the protocol and the rate. A device that is attached is attached anew.
func (ch *chooser) lineBindings(c *view.Console) []view.Binding {
	return []view.Binding{
		view.Bind("P", "protocol", "link, text or ulaw", view.Start(func() tea.Cmd {
			ch.protocol = protocols[(slices.Index(protocols, ch.options(c).Port.Protocol)+1)%len(protocols)]
			return ch.attach(c, c.Options.Port.Name)
		}), "P"),
		view.Bind("b", "baud", "set the baud rate", view.Do(func() {
			c.Ask("baud rate: ", "", nil, func(text string) tea.Cmd {
				baud, err := strconv.Atoi(strings.TrimSpace(text))
				if err != nil || baud <= 0 {
					err = errors.New("give a whole number, such as 9600")
				}
				if err := cmp.Or(err, port.Settings{Baud: baud}.Check()); err != nil {
					c.Fail(err)
					return nil
				}
				ch.baud = baud
				return ch.attach(c, c.Options.Port.Name)
			})
		}), "b"),
	}
}

// options returns the bench's, with the choices made here and without what they rule out.
func (ch *chooser) options(c *view.Console) bench.Options {
	o := c.Options
	before := o.Port.Protocol
	o.Port.Protocol, o.Port.Baud = cmp.Or(ch.protocol, before, serial.Link), cmp.Or(ch.baud, o.Port.Baud)
	if o.Port.Protocol != serial.Text {
		o.Port.Field, o.Port.TimeField, o.Port.LinePeriod = "", "", 0
	}
	if o.Port.Protocol != serial.MuLaw {
		o.Firmware = loader.Files{}
	}
	if o.Port.Protocol != serial.Link && o.Port.Protocol != before { // such a device is sent no audio
		o.Audio, o.Truth, o.Mic = "", "", false
	}
	return o
}

func (ch *chooser) attach(c *view.Console, name string) tea.Cmd {
	if name == "" {
		return nil
	}
	options := ch.options(c)
	options.Port.Name = name
	return c.Reopen(options)
}

func (ch *chooser) draw(c *view.Console, area screen.Area) {
	inside, line := area.Box("Link"), ch.options(c).Port
	area.Caption(screen.Span{Text: string(line.Protocol) + ", " + line.Settings.String()})
	if len(ch.ports) == 0 {
		inside.Message("No serial device is attached, and no port was found.\n\n"+
			"a                          attaches to one by name\n"+
			"lab7720 --port DEVICE      does so from the start \n"+
			"lab7720 serve --pty board  plays a device to try  ", screen.Plain)
		return
	}
	const above = 3
	inside.Text(1, 0, "No serial device is attached. These ports were found; none has been opened.", screen.Plain)
	inside.Text(1, 1, "A sketch that prints lines needs the protocol text; P changes it.", screen.Dim)
	first := max(ch.selected+above+1-inside.Height, 0)
	for i, entry := range ch.ports[first:] {
		inside.Spans(1, above+i, screen.Span{Text: view.Pad(entry.Name, 16) + " "}, screen.Span{Text: entry.Description, Style: screen.Dim})
		if first+i == ch.selected {
			inside.Set(0, above+i, '▸', screen.Key)
			inside.Row(above + i).Restyle(screen.Selected)
		}
	}
}
