package debugger

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// errUsage makes Execute print the command's synopsis.
var errUsage = errors.New("usage")

type group string

const (
	moving   group = "Moving"
	stopping group = "Stopping"
	looking  group = "Looking"
	changing group = "Changing"
	other    group = "Other"
)

type command struct {
	names     []string // the first is the full name
	arguments string
	group     group
	help      string
	run       func(d *Debugger, arguments string) error
}

func (c command) synopsis() string { return strings.TrimSpace(c.names[0] + " " + c.arguments) }

func commands() []command {
	names := strings.Fields
	return []command{
		{names("step s stepi si"), "[N]", moving, "Run N instructions of the selected processor.", (*Debugger).step},
		{names("next n nexti ni"), "[N]", moving, "Step, taking a call or an interrupt as one instruction.", (*Debugger).next},
		{names("finish fin"), "", moving, "Run until the present routine returns.", (*Debugger).finish},
		{names("continue c"), "", moving, "Run to the next breakpoint or watchpoint, or to the end of the audio.", (*Debugger).resume},
		{names("until u advance"), "[LOCATION]", moving, "Run to a location or, with none, out of the present loop.", (*Debugger).until},
		{names("frame f"), "[N]", moving, "Run N frames, unless a breakpoint comes first.", (*Debugger).frames},
		{names("goto"), "frame N | mark NAME [INDEX]", moving,
			"Go to the start of a frame, past or future, or to the word that moves one of this frame's marked values. Breakpoints are passed.", (*Debugger).goTo},
		{names("reverse-step rs reverse-stepi rsi"), "[N]", moving, "Undo N instructions.", (*Debugger).reverseStep},
		{names("reverse-next rn reverse-nexti rni"), "[N]", moving, "Undo N instructions, taking a call as one.", (*Debugger).reverseNext},
		{names("reverse-continue rc"), "", moving, "Run back to the previous breakpoint or watchpoint.", (*Debugger).reverseResume},
		{names("last-write lw"), "PLACE", moving, "Go back to the instruction that last wrote a place.", (*Debugger).lastWrite},
		{names("cpu"), "[dsp|z80]", moving, "Select a processor.", (*Debugger).selectCPU},

		{names("break b"), "[LOCATION|EVENT] [if EXPR]", stopping,
			"Stop at a location, or on an event: interrupt, dma, result, overflow, overrun or fault. " +
				"A condition alone is tested on each result.", (*Debugger).addBreakpoint},
		{names("watch w"), "[read|write|access|change] PLACE [if EXPR]", stopping,
			"Stop when a place is used. The default is change.", watchFor(watchChange)},
		{names("rwatch"), "PLACE [if EXPR]", stopping, "The same as watch read.", watchFor(watchRead)},
		{names("awatch"), "PLACE [if EXPR]", stopping, "The same as watch access.", watchFor(watchAccess)},
		{names("delete d"), "[N...]", stopping, "Delete breakpoints and watchpoints, or all of them.", (*Debugger).delete},
		{names("disable"), "[N...]", stopping, "Turn them off.", enabling(false)},
		{names("enable"), "[N...]", stopping, "Turn them on again.", enabling(true)},

		{names("info i"), "[breakpoints|registers|frame|history|symbols]", looking, "List the breakpoints, or something else.", (*Debugger).info},
		{names("regs"), "", looking, "Show the selected processor's registers.", (*Debugger).registers},
		{names("print p"), "EXPR", looking, "Show a value in decimal, hex and Q15. print/x, /d, /u or /q shows one of them.", (*Debugger).print},
		{names("x"), "ADDRESS [COUNT]", looking,
			"Show memory, from an address in RAM or from a place such as rom[2]. x/COUNT works too, with x, d, u or q for the form.",
			(*Debugger).examine},
		{names("disasm disassemble"), "[LOCATION] [COUNT]", looking, "Disassemble the ROM.", (*Debugger).disassemble},
		{names("list l"), "[LOCATION]", looking, "Show the source around a location.", (*Debugger).list},
		{names("backtrace bt where"), "", looking, "Show the calls and interrupts that led here.", (*Debugger).backtrace},
		{names("assert"), "EXPR", looking, "Fail, with exit status 1, if the expression is 0.", (*Debugger).assert},
		{names("trace"), "FILE [FRAMES] | off", looking,
			"Write the next FRAMES frames to a file or, with no count, all from here to trace off. " +
				"A name that ends in .vcd gets the pins, for GTKWave; any other gets both processors' instructions.", (*Debugger).trace},
		{names("profile"), "[FIRST [LAST]]", looking,
			"Count the selected processor's cycles in a range of frames by stage, routine and line, and list the lines never run. " +
				"The default is all the audio, up to two minutes around the present frame.", (*Debugger).profile},

		{names("set"), "PLACE = EXPR", changing, "Change a register, flag or word of RAM. What followed this moment is forgotten.", (*Debugger).set},
		{names("reload"), "", changing, "Read the firmware again and run back to this frame, keeping the breakpoints.", (*Debugger).reload},

		{names("note"), "TEXT", other, "Attach a note to this frame, for the session log.", (*Debugger).note},
		{names("help h ?"), "[COMMAND]", other, "List the commands, or explain one.", (*Debugger).help},
		{names("quit q exit"), "", other, "End the script or the console.", func(*Debugger, string) error { return ErrQuit }},
	}
}

// findCommand takes a name, or the start of only one full name.
func findCommand(typed string) (command, error) {
	typed = strings.ToLower(typed)
	var begun []command
	var all []string
	for _, c := range commands() {
		if slices.Contains(c.names, typed) {
			return c, nil
		}
		if all = append(all, c.names[0]); strings.HasPrefix(c.names[0], typed) {
			begun = append(begun, c)
		}
	}
	switch len(begun) {
	case 0:
		return command{}, fmt.Errorf("no command is called %.40q%s", typed, suggest(typed, all, "; help lists them"))
	case 1:
		return begun[0], nil
	}
	return command{}, fmt.Errorf("%q could be %s", typed, strings.Join(startingWith(all, typed), " or "))
}

func startingWith(words []string, start string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return !strings.HasPrefix(strings.ToLower(word), strings.ToLower(start))
	})
}

// suggest returns the end of a message: the nearest word, or else otherwise.
func suggest(typed string, words []string, otherwise string) string {
	best := min(len(typed)/2, 2) + 1
	for _, word := range words {
		if edits := distance(strings.ToLower(typed), strings.ToLower(word)); edits < best {
			best, otherwise = edits, "; did you mean "+word+"?"
		}
	}
	return otherwise
}

// distance is Levenshtein's.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
