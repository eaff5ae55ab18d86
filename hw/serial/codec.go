package serial

import (
	"fmt"
	"time"

	"lab7720/hw"
)

const (
	// rateTrial is how long the stream is timed before its rate is judged.
	rateTrial = 3 * time.Second
	// leastRate allows for the jitter of timing it.
	leastRate = hw.SampleRate * 9 / 10
)

// codecReader cuts a bare stream of mu-law bytes into frames.
type codecReader struct {
	*engine
	codes  hw.Frame
	filled int

	trialStart time.Time
	trialBytes int
	judged     bool
}

func newCodecReader(e *engine) *codecReader {
	e.draft.Mode = "streams codec bytes to the emulated board"
	return &codecReader{engine: e}
}

func (r *codecReader) advance() {}

func (r *codecReader) interrupt() {}

func (r *codecReader) receive(bytes arrival) {
	away := r.noteAlive()
	if away > 0 {
		r.markGap(r.frame, framesIn(away), "no audio came, and the frames count on without it")
	}
	if away > 0 || r.trialStart.IsZero() {
		r.trialStart, r.trialBytes = r.now, 0
	}
	r.judgeRate(len(bytes.data))
	for data := bytes.data; len(data) > 0; {
		n := copy(r.codes[r.filled:], data)
		data, r.filled = data[n:], r.filled+n
		if r.filled == len(r.codes) {
			r.log(Incoming, fmt.Sprint("audio ", r.frame), r.codes[:])
			r.emitAudio(r.frame, &r.codes)
			r.filled, r.draft.Frames = 0, r.draft.Frames+1
		}
	}
}

// judgeRate makes the one check there is, for any bytes are valid audio.
func (r *codecReader) judgeRate(bytes int) {
	r.trialBytes += bytes
	elapsed := r.now.Sub(r.trialStart)
	if r.judged || elapsed < rateTrial {
		return
	}
	r.judged = true
	if rate := float64(r.trialBytes) / elapsed.Seconds(); rate < leastRate {
		r.notify(fmt.Sprintf("only %.0f bytes come each second, and a codec gives %d: the baud rate is likely wrong or too low, at %v",
			rate, hw.SampleRate, r.options.Settings))
	}
}
