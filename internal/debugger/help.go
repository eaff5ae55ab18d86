package debugger

import (
	"fmt"
	"slices"
	"strings"

	"lab7720/hw/emu7720"
)

func (d *Debugger) help(name string) error {
	if name != "" {
		c, err := findCommand(name)
		if err == nil {
			d.printf("%s", c.synopsis())
			d.printf("%s", c.help)
			if len(c.names) > 1 {
				d.printf("Also: %s", strings.Join(c.names[1:], ", "))
			}
		}
		return err
	}
	for _, g := range []group{moving, stopping, looking, changing, other} {
		var names []string
		for _, c := range commands() {
			if c.group == g {
				names = append(names, c.names[0])
			}
		}
		d.printf("%-9s %s", g, strings.Join(names, " "))
	}
	d.printf("help COMMAND explains one.")
	return nil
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
	case c.run == nil:
	case c.names[0] == "cpu" || c.names[0] == "info":
		words = strings.Split(strings.Trim(c.arguments, "[]"), "|")
	case c.names[0] == "goto":
		words = []string{"frame ", "mark "}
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
