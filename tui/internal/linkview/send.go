package linkview

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"lab7720/hw/serial"
	"lab7720/internal/sys/port/typed"
	"lab7720/tui/internal/screen"
	"lab7720/tui/internal/view"
)

// keyboard is the user's side of the line.
type keyboard struct {
	lineEnd   int // among typed.LineEnds
	text, hex []string
}

func (k *keyboard) bindings(c *view.Console) []view.Binding {
	end := typed.LineEnds[k.lineEnd].Name
	bindings := []view.Binding{
		view.Bind("s", "send", "type text to the device", view.Do(func() { k.ask(c, false) }), "s", "enter"),
		view.Bind("S", "", "type bytes in hex", view.Do(func() { k.ask(c, true) }), "S"),
		view.Bind("e", "end "+end, "end lines in lf, crlf, cr or none", view.Do(func() { k.lineEnd = (k.lineEnd + 1) % len(typed.LineEnds) }), "e"),
		view.Bind("d/t", "DTR/RTS", "toggle DTR, RTS", func(pressed int) tea.Cmd { toggle(c, []serial.Wire{serial.DTR, serial.RTS}[pressed]); return nil }, "d", "t"),
	}
	if c.Live.Device().Status().Protocol == serial.Text {
		bindings = append(bindings, view.Bind("f", "field", "choose the field with the pitch", view.Do(func() { askForField(c) }), "f"))
	}
	return bindings
}

// ask sends line after line, until the prompt is cancelled.
func (k *keyboard) ask(c *view.Console, hex bool) {
	end := typed.LineEnds[k.lineEnd]
	label, history := fmt.Sprintf("send text + %s (esc ends): ", end.Name), &k.text
	if hex {
		label, history = "send hex (esc ends): ", &k.hex
	}
	c.Ask(label, "", nil, func(line string) tea.Cmd {
		if line != "" {
			*history = append(slices.DeleteFunc(*history, func(earlier string) bool { return earlier == line }), line)
		}
		data, err := typed.Text(line)+end.Bytes, error(nil)
		if hex {
			data, err = typed.Hex(line)
		}
		if err == nil && data != "" {
			err = c.Live.Device().Send(data)
		}
		if err != nil {
			c.Fail(err)
		}
		k.ask(c, hex)
		return nil
	})
	c.Prompt.History = *history
}

// isOn reports a wire's level; the system raises one that nobody has set.
func isOn(settings serial.Settings, wire serial.Wire) bool {
	level := settings.DTR
	if wire == serial.RTS {
		level = settings.RTS
	}
	return level == nil || *level
}

func toggle(c *view.Console, wire serial.Wire) {
	device := c.Live.Device()
	if err := device.SetWire(wire, !isOn(device.Status().Settings, wire)); err != nil {
		c.Fail(err)
	}
}

func wireSpan(settings serial.Settings, wire serial.Wire) screen.Span {
	if isOn(settings, wire) {
		return screen.Span{Text: string(wire) + " on", Style: screen.Good}
	}
	return screen.Span{Text: string(wire) + " off", Style: screen.Changed}
}

func askForField(c *view.Console) {
	device := c.Live.Device()
	fields := device.Info().Signals
	if len(fields) == 0 {
		c.Inform("The device has printed no field yet.")
		return
	}
	complete := func(start string) []string {
		return slices.DeleteFunc(slices.Clone(fields), func(name string) bool { return !strings.HasPrefix(name, start) })
	}
	c.Ask("the pitch is the field (tab completes): ", "", complete, func(name string) tea.Cmd {
		name = strings.TrimSpace(name)
		device := c.Live.Device() // it may have been attached anew
		if !slices.ContainsFunc(fields, func(field string) bool { return strings.EqualFold(field, name) }) {
			c.Fail(fmt.Errorf("the device has printed no field %q, only %s", name, strings.Join(fields, ", ")))
		} else if err := device.SetField(name); err != nil {
			c.Fail(err)
		} else {
			c.Options.Port.Field = name
		}
		return nil
	})
	c.Inform("The fields seen: %s", strings.Join(fields, "  "))
}
