package debugger

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"lab7720/hw/emu7720"
)

func (d *Debugger) help(name string) error {
	return writeHelp(d.options.Output, name, command.runsOnEmulator)
}

func (r *Remote) help(_ context.Context, name string) error {
	return writeHelp(r.options.Output, name, command.runsOnDevice)
}

// writeHelp explains one command or, with no name, lists those that the target takes.
func writeHelp(out io.Writer, name string, takes func(command) bool) error {
	var lines []string
	if name == "" {
		lines = overview(takes)
	} else {
		c, err := findCommand(name)
		if err != nil {
			return err
		}
		lines = []string{c.synopsis(), c.help}
		if len(c.names) > 1 {
			lines = append(lines, "Also: "+strings.Join(c.names[1:], ", "))
		}
		if !c.runsOnDevice() && !takes(c) {
			lines = append(lines, "It needs the emulator.")
		}
	}
	_, err := fmt.Fprintln(out, strings.Join(lines, "\n"))
	return err
}

func overview(takes func(command) bool) (lines []string) {
	for _, g := range []group{moving, stopping, looking, changing, other} {
		var names []string
		for _, c := range commands() {
			if c.group == g && takes(c) {
				names = append(names, c.names[0])
			}
		}
		if len(names) > 0 {
			lines = append(lines, fmt.Sprintf("%-9s %s", g, strings.Join(names, " ")))
		}
	}
	return append(lines, "help COMMAND explains one.")
}

// DeviceCommands lists the commands that a real device takes, as part of a sentence.
func DeviceCommands() string {
	var synopses []string
	for _, c := range commands() {
		if c.runsOnDevice() {
			synopses = append(synopses, c.synopsis())
		}
	}
	last := len(synopses) - 1
	return strings.Join(synopses[:last], ", ") + " and " + synopses[last]
}

// Manual returns the table of commands as Markdown.
func Manual() string {
	var page strings.Builder
	var current group
	for _, c := range commands() {
		if c.group != current {
			current = c.group
			fmt.Fprintf(&page, "\n### %s\n\n| Command | Also | Does |\n| --- | --- | --- |\n", current)
		}
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", strings.ReplaceAll(c.synopsis(), "|", `\|`), strings.Join(c.names[1:], " "), c.help)
	}
	return page.String()
}

// Complete returns the lines that a partly typed one could become.
func Complete(firmware emu7720.Firmware, typed string) (lines []string) {
	start := strings.LastIndexFunc(typed, func(r rune) bool { return r < 0x80 && !isNamePart(byte(r)) && r != '-' }) + 1
	var words []string
	name, _ := firstWord(typed[:start])
	switch c, _ := findCommand(name); {
	case name == "" || c.group == other:
		for _, c := range commands() {
			words = append(words, c.names[0]+" ")
		}
	case !c.runsOnEmulator():
	case c.names[0] == "cpu" || c.names[0] == "info" || c.names[0] == "raise":
		words = strings.Split(strings.Trim(c.arguments, "[]"), "|")
	case c.names[0] == "signals":
		words = firmware.Info().Signals
	case c.names[0] == "goto":
		words = []string{"frame ", "mark "}
		if firmware.Bare != nil {
			words = append(words, "sample ")
		}
	case c.names[0] == "break":
		words = slices.Concat(eventNames(), knownNames(firmware))
	default:
		words = knownNames(firmware)
	}
	for _, word := range startingWith(words, typed[start:]) {
		lines = append(lines, typed[:start]+word)
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}
