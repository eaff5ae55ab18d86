package debugger

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
	"lab7720/internal/sys/safefile"
)

// The longest traces, in frames: about a gigabyte of either kind.
const (
	maxTextFrames = 250
	maxVCDFrames  = 30000
)

// traceRequest is a trace that has begun. It is written when it ends, by
// running its stretch of the timeline again.
type traceRequest struct {
	file  *safefile.File
	path  string
	start emu7720.Moment
}

func (r *traceRequest) isVCD() bool { return strings.EqualFold(filepath.Ext(r.path), ".vcd") }

func (r *traceRequest) limit() int64 {
	if r.isVCD() {
		return maxVCDFrames
	}
	return maxTextFrames
}

func (d *Debugger) trace(arguments string) error {
	if strings.EqualFold(arguments, "off") {
		if d.tracing == nil {
			return errors.New("no trace is on")
		}
		return d.endTrace()
	}
	path, countText := firstWord(arguments)
	if quoted, found := strings.CutPrefix(arguments, `"`); found {
		path, countText, _ = strings.Cut(quoted, `"`)
	}
	if path == "" {
		return errUsage
	}
	request := &traceRequest{path: path, start: d.board.Now()}
	countText = strings.TrimSpace(countText)
	frames, err := d.count(countText)
	if err != nil {
		return fmt.Errorf("%w; a file name with spaces needs quotes", err)
	} else if frames > request.limit() {
		return fmt.Errorf("this kind of trace can hold %d frames at most", request.limit())
	}
	if request.file, err = safefile.Create(path, d.options.Inputs...); err != nil {
		return err
	}
	if countText != "" {
		return d.writeTrace(request, d.framesFrom(request.start, frames))
	}
	earlier := d.endTrace()
	d.tracing = request
	d.printf("Tracing to %s until trace off.", path)
	return earlier
}

// framesFrom returns the moment some frames on; the start-up does not count as one.
func (d *Debugger) framesFrom(start emu7720.Moment, frames int64) emu7720.Moment {
	return max(start, d.frameStart(0)) + d.frameStart(frames-1)
}

// endTrace writes what lies between the trace's start and the present or, if
// the board has not moved, one frame.
func (d *Debugger) endTrace() error {
	request := d.tracing
	if request == nil {
		return nil
	}
	d.tracing = nil
	end := max(request.start, d.board.Now())
	request.start = min(request.start, d.board.Now())
	if end == request.start {
		end = d.framesFrom(end, 1)
	}
	if longest := d.framesFrom(request.start, request.limit()); end > longest {
		end = longest
		d.printf("This kind of trace holds only the first %d frames.", request.limit())
	}
	return d.writeTrace(request, end)
}

func (d *Debugger) writeTrace(request *traceRequest, end emu7720.Moment) error {
	defer request.file.Abort()
	out := bufio.NewWriter(request.file)
	err := d.withoutMoving(func() error {
		if err := d.board.Seek(d.ctx, request.start); err != nil {
			return err
		}
		if request.isVCD() {
			return d.writeVCD(out, end)
		}
		return d.writeInstructions(out, end)
	})
	err = cmp.Or(err, out.Flush())
	if err == nil {
		err = request.file.Commit()
	}
	if err == nil {
		d.printf("Wrote %s.", request.path)
	}
	return err
}

// writeInstructions gives each instruction a line, with the registers after it.
// A wait on one instruction shows once.
func (d *Debugger) writeInstructions(out io.Writer, end emu7720.Moment) error {
	fmt.Fprintln(out, "# frame, tick in the frame, unit, address, instruction, registers after it")
	statements := map[Location]string{}
	lastDSP, wasIdle := -1, false
	return d.walk(end, nil, func(s *step) {
		board, at := d.board, s.location()
		if s.Waiting || s.of(asm.DSP) && !s.Interrupt && int(s.PC) == lastDSP && !d.bare() || s.Idle && wasIdle {
			return
		}
		wasIdle = s.Idle
		fmt.Fprintf(out, "%d %5d ", board.Frame(), s.start.Clock()-d.frameStart(board.Frame()).Clock())
		if s.Unit == emu7720.UnitDMA {
			from, to := s.Accesses[0], s.Accesses[len(s.Accesses)-1]
			fmt.Fprintf(out, "DMA  %04Xh -> %04Xh  %02X\n", from.Address, to.Address, from.Value)
			return
		}
		text, known := statements[at]
		if s.Interrupt {
			text = "(interrupt)"
		} else if !known {
			text, _ = d.instruction(at)
			statements[at] = text
		}
		fmt.Fprintf(out, "%s %-5s %-44s ", cpuName(at.CPU), at.hex(), text)
		if dsp, cpu := &board.DSP, &board.CPU; at.CPU == asm.DSP {
			lastDSP = int(s.PC)
			fmt.Fprintf(out, "A=%04X B=%04X TR=%04X K=%04X L=%04X DP=%02X RP=%03X FA=%02X FB=%02X",
				dsp.A, dsp.B, dsp.TR, dsp.K, dsp.L, dsp.DP, dsp.RP, uint8(dsp.FlagsA), uint8(dsp.FlagsB))
			if d.bare() {
				fmt.Fprintf(out, " SI=%04X SO=%04X DR=%04X", dsp.SI, dsp.SO, dsp.DR)
			}
			fmt.Fprintln(out)
		} else {
			fmt.Fprintf(out, "AF=%04X BC=%04X DE=%04X HL=%04X SP=%04X\n", cpu.AF(), cpu.BC(), cpu.DE(), cpu.HL(), cpu.SP)
		}
	})
}

// writeVCD writes a value change dump in which 1 means active.
func (d *Debugger) writeVCD(out io.Writer, end emu7720.Moment) error {
	const unitsPerTick = 25
	fmt.Fprintln(out, "$version lab7720 $end\n$timescale 10 ns $end\n$scope module board $end")
	names := PinNames(d.board.Firmware())
	for i, name := range names {
		fmt.Fprintf(out, "$var wire 1 %c %s $end\n", 'a'+i, name)
	}
	fmt.Fprintln(out, "$upscope $end\n$enddefinitions $end")
	var watcher pinWatcher
	var shown Pins
	shownAt := int64(-1)
	err := d.walk(end, nil, func(s *step) {
		pins, tick := watcher.after(d.board.Board, s)
		changed := pins ^ shown
		if shownAt < 0 {
			changed = ^Pins(0)
		}
		if changed != 0 && tick > shownAt {
			fmt.Fprintf(out, "#%d\n", tick*unitsPerTick)
			shownAt = tick
		}
		for i := range names {
			if changed>>i&1 != 0 {
				fmt.Fprintf(out, "%d%c\n", pins>>i&1, 'a'+i)
			}
		}
		shown = pins
	})
	fmt.Fprintf(out, "#%d\n", max(d.board.Now().Clock(), shownAt+1)*unitsPerTick)
	return err
}
