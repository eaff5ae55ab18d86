package serial

import (
	"math"

	"lab7720/hw"
	"lab7720/hw/serial/internal/lines"
)

// maxLine is the longest line that is read, in bytes.
const maxLine = 4096

// textReader takes each line with a pitch as the next frame.
type textReader struct {
	*engine
	parser *lines.Parser
	text   []byte
	broken bool // the line lacks its start, or is too long
}

func newTextReader(e *engine) *textReader {
	e.draft.Mode = "prints a line for each frame"
	return &textReader{engine: e, parser: lines.New(e.options.Field)}
}

func (r *textReader) advance() {}

func (r *textReader) interrupt() { r.text, r.broken = r.text[:0], false }

func (r *textReader) receive(bytes arrival) {
	r.broken = r.broken || bytes.startMissed // "123.4" must not pass for 3.4 Hz
	for _, b := range bytes.data {
		switch {
		case b == '\n' || b == '\r':
			r.endLine()
		case len(r.text) < maxLine:
			r.text = append(r.text, b)
		default:
			r.broken = true
		}
	}
}

func (r *textReader) endLine() {
	defer r.interrupt()
	if len(r.text) == 0 {
		return
	}
	text := string(r.text)
	if r.broken {
		r.draft.Damaged++
		r.log(Damage, text, r.text)
		return
	}
	hz, found := r.parser.Parse(text)
	if found {
		r.log(Incoming, text, r.text)
		r.take(hz)
	} else {
		r.log(Remark, text, r.text)
	}
}

func (r *textReader) take(hz float64) {
	frame := r.frame
	away := r.noteAlive()
	if away > 0 {
		lost := framesIn(away)
		frame += lost
		r.markGap(frame, lost, "no lines came")
	}
	if source := r.options.Audio; source != nil {
		var codes hw.Frame
		for range frame - r.frame + 1 {
			var err error
			if codes, err = source.ReadFrame(r.ctx); err != nil {
				r.end(err)
				return
			}
		}
		r.emitAudio(frame, &codes)
	}
	result := hw.Result{Frame: frame, Hz: hz}
	if hz > 0 {
		result.Period = max(int(math.Round(hw.SampleRate/hz)), 1)
		result.RawPeriod = result.Period
	}
	r.emitResult(result)
}
