package sessions

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"sync"
	"time"

	"lab7720/hw"
	"lab7720/hw/emu7720"
)

const (
	flushInterval = 200 * time.Millisecond
	syncInterval  = 2 * time.Second
	// recordFrames bounds what one damaged record costs.
	recordFrames = 32
	writeSize    = 64 << 10
)

// Writer appends to a new log, and hands what it has to the system every
// 200 ms and to the disk every two seconds. After an error it drops everything; Err tells. It is safe for concurrent use.
type Writer struct {
	file    *os.File
	started time.Time
	closing chan struct{}
	closed  func() error

	mu          sync.Mutex
	err         error
	out         []byte
	audio, rows run
	registers   []hw.Register // of the last row in the open record
	readings    readings      // of the open record
	heardFirst  int64         // with heardEnd, the audio that is in the log
	heardEnd    int64
	firmware    emu7720.Firmware
	firmwares   uint16
}

// run is a record of consecutive frames that is still growing.
type run struct {
	head
	payload []byte
}

// Create starts a log. It never replaces a file.
func Create(path string, header Header) (*Writer, error) {
	flags := os.O_WRONLY | os.O_CREATE | os.O_EXCL
	if info, err := os.Stat(path); err == nil && info.Mode()&fs.ModeDevice != 0 {
		flags = os.O_WRONLY
	}
	payload, err := marshalHeader(header)
	if err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, flags, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%s already exists, and a log never replaces a file; choose another name or remove it", path)
	} else if err != nil {
		return nil, err
	}
	w := &Writer{file: file, started: time.Now(), closing: make(chan struct{})}
	w.audio.kind, w.rows.kind, w.closed = audioKind, rowsKind, sync.OnceValue(w.close)
	version := uint16(formatVersion)
	if header.Bare {
		version, w.audio.kind = bareVersion, pcmKind
	}
	w.out = little.AppendUint16([]byte(magic), version)
	w.add(head{kind: headerKind}, payload)
	w.flush()
	go w.every(flushInterval, w.lockAndFlush)
	go w.every(syncInterval, func() { _ = file.Sync() }) // without the lock, so that a slow disk holds up no frame
	return w, nil
}

func (w *Writer) every(interval time.Duration, do func()) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-w.closing:
			return
		case <-ticker.C:
			do()
		}
	}
}

func (w *Writer) lockAndFlush() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.flush()
}

func (w *Writer) add(h head, payload []byte) {
	h.elapsed = uint32(min(time.Since(w.started).Milliseconds(), math.MaxUint32))
	if w.out = appendRecord(w.out, h, payload); len(w.out) >= writeSize {
		w.write()
	}
}

func (w *Writer) write() {
	if w.err == nil && len(w.out) > 0 {
		_, w.err = w.file.Write(w.out)
	}
	w.out = w.out[:0]
}

func (w *Writer) end(r *run) {
	if r.count > 0 {
		if r == &w.rows { // so that no cut leaves results without their audio
			w.end(&w.audio)
			r.payload, w.readings = append(r.payload, w.readings.encoded...), readings{}
		}
		w.add(r.head, r.payload)
		*r = run{head{kind: r.kind}, r.payload[:0]}
	}
}

func (w *Writer) flush() {
	w.end(&w.audio)
	w.end(&w.rows)
	w.write()
}

// extend makes room for a frame in a run, ending the record first if need be.
func (w *Writer) extend(r *run, frame int64) {
	if r.count == recordFrames || frame != r.position+int64(r.count) {
		w.end(r)
	}
	if r.count == 0 {
		r.position = frame
	}
	r.count++
}

// Audio records a frame that the target heard, unless the log has it already.
func (w *Writer) Audio(audio *hw.Audio) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if audio.Frame >= w.heardFirst && audio.Frame < w.heardEnd {
		return
	}
	if w.heardEnd == 0 {
		w.heardFirst = audio.Frame
	}
	w.heardEnd = max(w.heardEnd, audio.Frame+1)
	if w.audio.kind == pcmKind {
		w.addPCM(audio.Frame, audio.Linear())
		return
	}
	w.extend(&w.audio, audio.Frame)
	w.audio.payload = append(w.audio.payload, audio.Codes[:]...)
}

// Row records a result.
func (w *Writer) Row(row *Row) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.extend(&w.rows, row.Frame)
	if w.rows.count == 1 {
		w.registers = nil
	}
	w.rows.payload = appendRow(w.rows.payload, row, w.registers)
	w.readings.add(row)
	if registers := registersOf(row); len(registers) > 0 {
		w.registers = registers
	}
	if row.Troubled() {
		w.rows.flags |= flagged
	}
}

// Revise records a header that takes the place of the earlier ones.
func (w *Writer) Revise(header Header) {
	w.mu.Lock()
	defer w.mu.Unlock()
	payload, err := marshalHeader(header)
	if err != nil {
		w.flush()
		w.err = errors.Join(w.err, err)
		return
	}
	w.add(head{kind: headerKind}, payload)
}

// Event records an event.
func (w *Writer) Event(event hw.Event) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.add(head{kind: eventKind, position: max(event.Frame, 0)}, appendText(appendText(nil, string(event.Kind)), event.Text))
}

// Rewind voids the results recorded for a frame and all later ones.
func (w *Writer) Rewind(frame int64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.end(&w.rows)
	w.add(head{kind: rewindKind, position: frame}, nil)
}

// Checkpoint records the emulated board, and its firmware if that is new. It
// voids the checkpoints recorded for the same moment and later ones.
func (w *Writer) Checkpoint(checkpoint Checkpoint) {
	w.mu.Lock()
	defer w.mu.Unlock()
	payload, err := checkpoint.State.MarshalBinary()
	if err == nil && checkpoint.Firmware != w.firmware {
		var stored []byte
		if stored, err = encodeFirmware(checkpoint.Firmware); len(stored) > maxPayload {
			err = errors.New("the firmware's source is too large for a log")
		}
		w.firmware, w.firmwares = checkpoint.Firmware, w.firmwares+1
		if err == nil {
			w.add(head{kind: firmwareKind, count: w.firmwares}, stored)
		}
	}
	if err != nil {
		w.flush()
		w.err = errors.Join(w.err, err)
		return
	}
	flags := byte(partIf(checkpoint.Edited, flagged))
	w.add(head{kind: checkpointKind, flags: flags, count: w.firmwares, position: int64(checkpoint.State.Now())}, payload)
}

// Err returns the error that stopped the recording, if any.
func (w *Writer) Err() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.err
}

// Close marks the log as whole and closes it. A second call only repeats the answer.
func (w *Writer) Close() error { return w.closed() }

func (w *Writer) close() error {
	close(w.closing)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.flush()
	w.add(head{kind: endKind}, nil)
	w.write()
	_ = w.file.Sync() // not every file system can; a full one fails in Close too
	if err := w.file.Close(); w.err == nil {
		w.err = err
	}
	return w.err
}
