package signal

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"lab7720/hw"
	"lab7720/internal/audio"
	"lab7720/internal/sys/safefile"
)

// csvHeader starts the CSV of a signal.
const csvHeader = "frame,index,value\n"

// Outputs writes signals to their files as the results come, in flat memory.
// End it with Commit or Abort.
type Outputs struct {
	outputs []*output
	target  *hw.Info
	warn    func(string)
	frames  int
	values  []float64
}

type output struct {
	File
	format format
	count  int64
}

type format interface {
	write(result *hw.Result, values []float64) error
	commit(warn func(string)) error
	abort()
}

// CheckOutputs finds, before any work is done, a file that cannot be written.
func CheckOutputs(files []File, otherOutputs, inputs []string) error {
	for _, file := range files {
		if !slices.Contains([]string{".wav", ".csv", ".txt", ""}, extension(file.Path)) {
			return fmt.Errorf("cannot write %s: a signal is written as WAV or CSV, so end the name with .wav or .csv", file.Path)
		}
	}
	return safefile.CheckOutputs(append(Paths(files), otherOutputs...), inputs...)
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// Create starts the files: WAV if the name says so, and otherwise CSV. The path
// "-" is stdout. The target's signals may grow during the run.
func Create(files []File, target *hw.Info, stdout io.Writer, warn func(string)) (*Outputs, error) {
	o := &Outputs{target: target, warn: warn}
	for _, file := range files {
		out := &output{File: file}
		switch {
		case extension(file.Path) == ".wav":
			out.format = &wavFormat{File: file, meter: NewMeter(*target)}
		case file.Path == "-":
			out.format = newCSVFormat(stdout, nil)
		default:
			to, err := safefile.Create(file.Path)
			if err != nil {
				o.Abort()
				return nil, err
			}
			out.format = newCSVFormat(to, to)
		}
		o.outputs = append(o.outputs, out)
	}
	return o, nil
}

// Add writes one result's values.
func (o *Outputs) Add(result *hw.Result) error {
	const patience = 100 // frames, after which a device that may run for hours is doubted
	o.frames++
	for _, out := range o.outputs {
		if o.frames == patience && out.count == 0 {
			if _, unknown := Find(out.Signal, o.target.Signals); unknown != nil {
				o.warn("warning: so far " + unknown.Error())
			}
		}
		o.values = Append(o.values[:0], result.Detail, out.Signal)
		out.count += int64(len(o.values))
		if err := out.format.write(result, o.values); err != nil {
			return err
		}
	}
	return nil
}

// Commit completes each file whose signal had values.
func (o *Outputs) Commit() (err error) {
	defer o.Abort()
	for _, out := range o.outputs {
		if out.count > 0 {
			err = errors.Join(err, out.format.commit(o.warn))
		} else if _, unknown := Find(out.Signal, o.target.Signals); unknown != nil {
			err = errors.Join(err, unknown)
		} else {
			err = errors.Join(err, fmt.Errorf("%s had no values in this run, so %s was not written", out.Signal, out.Path))
		}
	}
	return err
}

// Abort discards the files. After Commit it does nothing, so it can be deferred.
func (o *Outputs) Abort() {
	for _, out := range o.outputs {
		out.format.abort()
	}
}

type csvFormat struct {
	out  *bufio.Writer
	file *safefile.File // nil for standard output
}

func newCSVFormat(to io.Writer, file *safefile.File) *csvFormat {
	out := bufio.NewWriterSize(to, 64<<10)
	_, _ = out.WriteString(csvHeader) // an error stays with the writer
	return &csvFormat{out, file}
}

func (c *csvFormat) write(result *hw.Result, values []float64) error {
	for index, value := range values {
		line := append(strconv.AppendInt(c.out.AvailableBuffer(), result.Frame, 10), ',')
		line = append(strconv.AppendInt(line, int64(index), 10), ',')
		if whole := int32(value); float64(whole) == value {
			line = strconv.AppendInt(line, int64(whole), 10)
		} else {
			line = strconv.AppendFloat(line, value, 'g', -1, 64)
		}
		if _, err := c.out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	if c.file == nil && len(values) > 0 { // its reader may be waiting
		return c.out.Flush()
	}
	return nil
}

func (c *csvFormat) commit(func(string)) error {
	if err := c.out.Flush(); err != nil || c.file == nil {
		return err
	}
	return c.file.Commit()
}

func (c *csvFormat) abort() {
	if c.file != nil {
		c.file.Abort()
	}
}

// wavFormat holds the first values back until it knows their rate.
type wavFormat struct {
	File
	meter   Meter
	wav     *audio.Writer // nil until then
	held    []float32
	next    int64 // the frame that is due; 0 before the first
	gaps    bool
	rounded bool
}

func (w *wavFormat) write(result *hw.Result, values []float64) error {
	w.gaps, w.next = w.gaps || w.next > 0 && result.Frame != w.next, result.Frame+1
	w.meter.Add(result, len(values))
	for _, value := range values {
		if !fits(value) {
			return fmt.Errorf("cannot write %s: %s is %g in frame %d, which is past 16 bits; a .csv holds any value", w.Path, w.Signal, value, result.Frame)
		}
		w.rounded = w.rounded || value != math.Trunc(value)
		w.held = append(w.held, float32(value/fullScale))
	}
	if !w.meter.Settled() {
		return nil
	}
	return w.flush()
}

func fits(value float64) bool { return value >= math.MinInt16-0.5 && value < math.MaxInt16+0.5 }

func (w *wavFormat) flush() (err error) {
	if w.wav == nil {
		w.wav, err = w.Depth.CreateWAV(w.Path, max(int(math.Round(w.meter.Rate())), 1), 1)
		if err != nil {
			return err
		}
	}
	err = w.wav.Write(w.held)
	w.held = w.held[:0]
	return err
}

func (w *wavFormat) commit(warn func(string)) error {
	if err := w.flush(); err != nil {
		return err
	}
	switch {
	case w.gaps || !w.meter.Steady():
		warn(fmt.Sprintf("warning: %s does not come at a steady rate; %s joins its values at %.0f Hz, and a .csv keeps their frames",
			w.Signal, w.Path, math.Round(w.meter.Rate())))
	case w.meter.Guessed():
		warn(fmt.Sprintf("warning: %s is too short to show its rate, so %s has the sample rate", w.Signal, w.Path))
	}
	if w.rounded && w.Depth == audio.Bits16 {
		warn(fmt.Sprintf("warning: %s holds %s rounded to whole numbers; a .csv keeps the fractions", w.Path, w.Signal))
	}
	return w.wav.Commit()
}

func (w *wavFormat) abort() {
	if w.wav != nil {
		w.wav.Abort()
	}
}
