package debugger

import (
	"context"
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
	// What it does on each kind of target; nil where it cannot run.
	emulator func(d *Debugger, arguments string) error
	device   func(r *Remote, ctx context.Context, arguments string) error
}

func (c command) runsOnEmulator() bool { return c.emulator != nil }
func (c command) runsOnDevice() bool   { return c.device != nil }

func (c command) synopsis() string { return strings.TrimSpace(c.names[0] + " " + c.arguments) }

func commands() []command {
	names := strings.Fields
	return []command{
		{names("halt"), "", moving, "Stop a real device, and show its registers.", nil, (*Remote).halt},
		{names("step s stepi si"), "[N]", moving, "Run N instructions of the selected processor.", (*Debugger).step, (*Remote).step},
		{names("next n nexti ni"), "[N]", moving, "Step, taking a call or an interrupt as one instruction.", (*Debugger).next, nil},
		{names("finish fin"), "", moving, "Run until the present routine returns.", (*Debugger).finish, nil},
		{names("continue c"), "", moving, "Run to the next breakpoint or watchpoint, or to the end of the audio.", (*Debugger).resume, (*Remote).resume},
		{names("until u un advance"), "[LOCATION]", moving, "Run to a location or, with none, out of the present loop.", (*Debugger).until, nil},
		{names("frame f"), "[N]", moving, "Run N frames, unless a breakpoint comes first.", (*Debugger).frames, (*Remote).runFrames},
		{names("sample"), "[N]", moving, "Run the bare chip until N more samples have arrived, unless a breakpoint comes first.", (*Debugger).samples, nil},
		{names("goto"), "frame N | sample N | mark NAME [INDEX]", moving,
			"Go to the start of a frame or of one of the bare chip's samples, past or future, or to the word that moves one of this frame's marked values. Breakpoints are passed.", (*Debugger).goTo, nil},
		{names("reverse-step rs reverse-stepi rsi"), "[N]", moving, "Undo N instructions.", (*Debugger).reverseStep, nil},
		{names("reverse-next rn reverse-nexti rni"), "[N]", moving, "Undo N instructions, taking a call as one.", (*Debugger).reverseNext, nil},
		{names("reverse-continue rc"), "", moving, "Run back to the previous breakpoint or watchpoint.", (*Debugger).reverseResume, nil},
		{names("last-write lw"), "PLACE", moving, "Go back to the instruction that last wrote a place.", (*Debugger).lastWrite, nil},
		{names("cpu"), "[dsp|z80]", moving, "Select a processor.", (*Debugger).selectCPU, nil},

		{names("break b"), "[LOCATION|EVENT] [if EXPR]", stopping,
			"Stop at a location, or on an event: interrupt, dma, result, overflow, overrun or fault. " +
				"A condition alone is tested on each result.", (*Debugger).addBreakpoint, nil},
		{names("watch w"), "[read|write|access|change] PLACE [if EXPR]", stopping,
			"Stop when a place is used. The default is change or, for a table in the data ROM, read.", watchFor(watchChange), nil},
		{names("rwatch"), "PLACE [if EXPR]", stopping, "The same as watch read.", watchFor(watchRead), nil},
		{names("awatch"), "PLACE [if EXPR]", stopping, "The same as watch access.", watchFor(watchAccess), nil},
		{names("delete d"), "[N...]", stopping, "Delete breakpoints and watchpoints, or all of them.", (*Debugger).delete, nil},
		{names("disable"), "[N...]", stopping, "Turn them off.", enabling(false), nil},
		{names("enable"), "[N...]", stopping, "Turn them on again.", enabling(true), nil},

		{names("info i"), "[breakpoints|registers|frame|history|symbols|signals|display]", looking, "List the breakpoints, or something else.", (*Debugger).info, nil},
		{names("regs"), "", looking, "Show the selected processor's registers.", (*Debugger).registers, (*Remote).showRegisters},
		{names("print p"), "EXPR", looking, "Show a value in decimal, hex and Q15. print/x, /d, /u or /q shows one of them.", (*Debugger).print, nil},
		{names("display"), "[EXPR]", looking, "Show an expression at every stop, or all of them now. display/x, /d, /u or /q picks the form.", (*Debugger).addDisplay, nil},
		{names("undisplay"), "[N...]", looking, "Stop showing some of them, or all.", (*Debugger).undisplay, nil},
		{names("x"), "ADDRESS [COUNT]", looking,
			"Show memory, from an address in RAM or from a place such as rom[2]. x/COUNT works too, with x, d, u or q for the form. " +
				"Under each word of the data ROM stands what the source wrote.",
			(*Debugger).examine, nil},
		{names("signals"), "[NAME]", looking, "List the signals and how this frame's values start, or show all of one. signals/x, /u or /q picks the form.",
			(*Debugger).signals, nil},
		{names("disasm disassemble"), "[LOCATION] [COUNT]", looking, "Disassemble the ROM.", (*Debugger).disassemble, nil},
		{names("list l"), "[LOCATION|PLACE]", looking, "Show the source around a location, or that of a table or variable.", (*Debugger).list, nil},
		{names("backtrace bt where"), "", looking, "Show the calls and interrupts that led here.", (*Debugger).backtrace, nil},
		{names("assert"), "EXPR", looking, "Fail, with exit status 1, if the expression is 0.", (*Debugger).assert, nil},
		{names("trace"), "FILE [FRAMES] | off", looking,
			"Write the next FRAMES frames to a file or, with no count, all from here to trace off. " +
				"A name that ends in .vcd gets the pins, for GTKWave; any other gets both processors' instructions.", (*Debugger).trace, nil},
		{names("profile"), "[FIRST [LAST]]", looking,
			"Count the selected processor's cycles in a range of frames by stage, routine and line, and list the lines never run. " +
				"The default is all the audio, up to two minutes around the present frame.", (*Debugger).profile, nil},

		{names("set"), "PLACE = EXPR", changing, "Change a register, flag or word of RAM. What followed this moment is forgotten.", (*Debugger).set, nil},
		{names("raise"), "int|siak|soak", changing,
			"Pulse the 7720's INT pin, or raise a serial port's flag; set siak = 0 lowers it. What followed this moment is forgotten.", (*Debugger).raise, nil},
		{names("reload"), "", changing, "Read the firmware again and run back to this frame, keeping the breakpoints.", (*Debugger).reload, nil},

		{names("note"), "TEXT", other, "Attach a note to this frame, for the session log.", (*Debugger).note, (*Remote).note},
		{names("help h ?"), "[COMMAND]", other, "List the commands, or explain one.", (*Debugger).help, (*Remote).help},
		{names("quit q exit"), "", other, "End the script or the console.", (*Debugger).quit, (*Remote).quit},
	}
}

// execute finds the command that a line names and has run carry it out. An empty line does nothing.
func execute(line string, run func(c command, arguments string) error) error {
	if len(line) > MaxLineBytes {
		return fmt.Errorf("a command may have %d characters at most", MaxLineBytes)
	}
	name, arguments := firstWord(StripComment(line))
	if name == "" {
		return nil
	}
	if slash := strings.IndexByte(name, '/'); slash > 0 { // as in x/16
		name, arguments = name[:slash], name[slash:]+" "+arguments
	}
	c, err := findCommand(name)
	if err != nil {
		return err
	}
	err = run(c, strings.TrimSpace(arguments))
	if errors.Is(err, errUsage) {
		return fmt.Errorf("usage: %s", c.synopsis())
	}
	return err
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
		all = append(all, c.names[0])
		if strings.HasPrefix(c.names[0], typed) {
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
