// Package linkview is the console's Link view: a serial connection and its traffic.
package linkview

import (
	"fmt"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw"
	"lab7720/hw/serial"
	"lab7720/internal/sys/port"
	"lab7720/tui/internal/pane"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

const (
	// linkInterval is how often the view is drawn when no frame comes.
	linkInterval = 250 * time.Millisecond
	// portsInterval is how often it looks for ports while there is no device.
	portsInterval = time.Second
)

// View shows a serial connection and what goes over it.
type View struct {
	// List finds the system's ports; nil for port.List.
	List func() ([]port.Entry, error)

	chooser  chooser
	keyboard keyboard
	hex      bool
	held     []serial.Traffic // the traffic, while it is scrolled back
	back     int              // entries scrolled up
	ticking  bool
}

func (*View) Title() string { return "Link" }

func (*View) Explain(*view.Console) string {
	return "→ went to the device, ← came from it and ✗ was damaged. Messages are what the device prints " +
		"besides its results, and what befell the connection. Scrolling holds the traffic still. " +
		`Text that is sent may hold \r, \n, \t, \e and \xHH; ↑ recalls earlier lines. With no device, the view offers the ports that it finds.`
}

func (v *View) Enter(c *view.Console) tea.Cmd {
	if v.ticking || c.Status.Replay {
		return nil
	}
	v.ticking = true
	if c.Live.Device() == nil {
		return tea.Batch(v.look(func(*view.Console) {}), v.tick(portsInterval))
	}
	return v.tick(linkInterval)
}

// Forget lets go of the last device's traffic.
func (v *View) Forget() { v.held, v.back = nil, 0 }

func (v *View) tick(interval time.Duration) tea.Cmd {
	return tea.Tick(interval, func(time.Time) tea.Msg {
		return view.Outcome(func(c *view.Console) tea.Cmd {
			v.ticking = false
			if c.Shown() != v {
				return nil
			}
			return v.Enter(c)
		})
	})
}

func (v *View) Bindings(c *view.Console) []view.Binding {
	switch {
	case c.Status.Replay:
		return nil
	case c.Live.Device() == nil:
		return v.chooser.bindings(c)
	}
	return slices.Concat(v.keyboard.bindings(c), v.trafficBindings(c), v.chooser.lineBindings(c))
}

func (v *View) trafficBindings(c *view.Console) []view.Binding {
	move := func(lines int) func(int) tea.Cmd {
		return view.Either(func(direction int) { v.Scroll(c, direction*lines) })
	}
	return []view.Binding{
		view.Bind("x", "hex", "show the traffic as text or hex", view.Do(func() { v.hex = !v.hex }), "x"),
		view.Bind("↑↓", "scroll", "scroll the traffic", move(1), "up", "down", "k", "j"),
		view.Bind("pgup pgdn", "", "by ten lines", move(10), "pgup", "pgdown"),
		view.Bind("home end", "", "the oldest traffic; follow the newest", move(1<<20), "home", "end", "g", "G"),
	}
}

func (v *View) Scroll(c *view.Console, lines int) {
	if v.back == 0 && c.Live.Device() != nil {
		v.held, _ = c.Live.Device().Traffic()
	}
	v.back = max(min(v.back-lines, len(v.held)-1), 0)
}

const linkStatusRows = 5

func (v *View) Draw(c *view.Console, area screen.Area) {
	device := c.Live.Device()
	if c.Status.Replay {
		drawLinkEvents(c, area)
		return
	} else if device == nil {
		v.chooser.draw(c, area)
		return
	}
	status := device.Status()
	traffic, remarks := device.Traffic()
	top, rest := area.PanesDown(linkStatusRows)
	drawLinkStatus(top, &status, device.Info().Signals)
	messages, wire := rest.PanesDown(max((rest.Height-3)/3, 1))
	if area.Width >= pane.RoomyWidth {
		wire, messages = rest.PanesAcross(area.Width * 3 / 5)
	}
	drawMessages(messages, remarks)
	v.drawTraffic(wire, traffic)
}

func drawLinkStatus(area screen.Area, status *serial.Status, fields []string) {
	const countsWidth = 19
	connection, rest := area.PanesAcross(area.Width - 2*countsWidth - 6)
	flow, errors := rest.PanesAcross(countsWidth + 2)

	inside := connection.Box(status.Port)
	state := screen.Span{Text: "○ " + string(status.State), Style: screen.Bad}
	if status.State == serial.Up || status.State == serial.Connected || status.State == serial.Ended {
		state = screen.Span{Text: "● " + string(status.State), Style: screen.Good}
	}
	inside.Spans(1, 0, state, screen.Span{Text: fmt.Sprintf("  %s, %v", status.Protocol, status.Settings)})
	inside.Spans(1, 1, wireSpan(status.Settings, serial.DTR), screen.Span{Text: "  "}, wireSpan(status.Settings, serial.RTS))
	texts := []screen.Span{{Text: status.Problem, Style: screen.Bad}, {Text: status.Device}, {Text: status.Mode, Style: screen.Dim}}
	if status.Protocol == serial.Text && len(fields) > 0 {
		texts = append(texts, screen.Span{Text: "fields: " + strings.Join(fields, ", ")})
	}
	y := 2
	if status.Problem != "" { // which needs the room
		inside.Row(1).Fill(' ', screen.Plain)
		y = 1
	}
	for _, text := range append(texts, screen.Span{Text: status.Clock, Style: screen.Dim}) {
		for _, line := range screen.Wrap(text.Text, inside.Width-2) {
			if line != "" {
				inside.Text(1, y, line, text.Style)
				y++
			}
		}
	}

	roundTrip := view.None
	if status.RoundTrip > 0 {
		roundTrip = screen.Span{Text: fmt.Sprintf("%.1f ms", status.RoundTrip.Seconds()*1000)}
	}
	busiest := max(status.Received.PerSecond, status.Sent.PerSecond)
	perSecond := func(flow serial.Flow) screen.Span {
		return screen.Span{Text: view.Grouped(int(flow.PerSecond)) + " B/s"}
	}
	drawFigures(flow.Box("Throughput"), []string{"in", "out", "of the baud", "round trip", "frames"},
		perSecond(status.Received), perSecond(status.Sent),
		screen.Span{Text: fmt.Sprintf("%.0f%%", 100*status.Settings.Time(int(busiest)).Seconds())},
		roundTrip, screen.Span{Text: view.Grouped(status.Frames)})
	drawFigures(errors.Box("Errors"), []string{"damaged", "retries", "gaps", "frames lost", "reconnects"},
		trouble(status.Damaged), trouble(status.Retries), trouble(status.Gaps), trouble(status.LostFrames), trouble(status.Reconnects))
}

func trouble(count int64) screen.Span {
	if count == 0 {
		return screen.Span{Text: "0"}
	}
	return screen.Span{Text: view.Grouped(count), Style: screen.Bad}
}

func drawFigures(area screen.Area, labels []string, figures ...screen.Span) {
	for y, figure := range figures {
		area.Text(1, y, labels[y], screen.Dim)
		area.TextRight(area.Width-1, y, figure.Text, figure.Style)
	}
}

// drawLatest draws the last of some stamped lines, wrapped beside their stamps.
func drawLatest(area screen.Area, count int, line func(index int) (stamp string, text screen.Span)) {
	type row struct {
		stamp string
		text  screen.Span
	}
	const indent = len(" 00:00.000 ")
	var rows []row
	for index := max(count-area.Height, 0); index < count; index++ {
		stamp, text := line(index)
		for _, part := range screen.Wrap(text.Text, area.Width-indent) {
			rows, stamp = append(rows, row{stamp, screen.Span{Text: part, Style: text.Style}}), ""
		}
	}
	for y, row := range rows[max(len(rows)-area.Height, 0):] {
		area.TextRight(indent-1, y, row.stamp, screen.Dim)
		area.Spans(indent, y, row.text)
	}
}

func drawMessages(area screen.Area, remarks []serial.Traffic) {
	inside := area.Box("Messages")
	if len(remarks) == 0 {
		inside.Message("No banner, gap or other message so far", screen.Dim)
	}
	drawLatest(inside, len(remarks), func(index int) (string, screen.Span) {
		text := screen.Span{Text: remarks[index].Text}
		if remarks[index].Kind == serial.Notice {
			text.Style = screen.Changed
		}
		return view.Clock(remarks[index].At.Seconds()), text
	})
}

var trafficMarks = map[serial.TrafficKind]screen.Span{
	serial.Incoming: {Text: " ← ", Style: screen.Good}, serial.Outgoing: {Text: " → ", Style: screen.Series},
	serial.Damage: {Text: " ✗ ", Style: screen.Bad}, serial.Remark: {Text: " ← ", Style: screen.Dim},
}

func (v *View) drawTraffic(area screen.Area, traffic []serial.Traffic) {
	inside := area.Box("Traffic")
	if v.back > 0 {
		v.back = max(min(v.back, len(v.held)-inside.Height), 1)
		traffic = v.held[:len(v.held)-v.back]
		area.Caption(screen.Span{Text: "held; end follows", Style: screen.Changed})
	}
	for y, entry := range traffic[max(len(traffic)-inside.Height, 0):] {
		x := inside.Spans(1, y, screen.Span{Text: view.Clock(entry.At.Seconds()), Style: screen.Dim}, trafficMarks[entry.Kind])
		if v.hex {
			entry.Text = fmt.Sprintf("% X", entry.Bytes)
		}
		if end := inside.Text(x, y, entry.Text, screen.Plain); end > inside.Width {
			inside.Set(inside.Width-1, y, '…', screen.Dim)
		}
	}
}

// drawLinkEvents shows what a log has kept of a connection.
func drawLinkEvents(c *view.Console, area screen.Area) {
	var events []hw.Event
	for _, event := range c.Status.Events {
		switch event.Kind {
		case hw.EventSent:
			event.Text = "→ " + event.Text
		case hw.EventSaid:
			event.Text = "← " + event.Text
		}
		if slices.Contains([]hw.EventKind{hw.EventLink, hw.EventGap, hw.EventClock, hw.EventSent, hw.EventSaid}, event.Kind) {
			events = append(events, event)
		}
	}
	inside := area.Box("Link")
	if len(events) == 0 {
		inside.Message("This log holds no gap or other link event.", screen.Plain)
	}
	drawLatest(inside, len(events), func(index int) (string, screen.Span) {
		return view.Clock(c.Seconds(events[index].Frame)), screen.Span{Text: events[index].Text}
	})
}
