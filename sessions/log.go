package sessions

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"sync"
	"time"

	"lab7720/hw"
	"lab7720/hw/emu7720"
)

// Log is an open session log. It holds an index in memory, about 50 bytes for
// each record, and reads the rest as asked. It is safe for concurrent use.
type Log struct {
	// Header is empty if its record is lost.
	Header Header

	name  string
	file  io.ReaderAt
	index *index

	mu        sync.Mutex
	firmwares map[uint16]emu7720.Firmware
}

// Open reads as much of a log as is whole. Damage tells of the rest.
func Open(path string) (*Log, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: a session log must be an ordinary file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	log, err := read(path, file, info.Size())
	if err != nil {
		file.Close()
	}
	return log, err
}

func read(name string, file io.ReaderAt, size int64) (*Log, error) {
	start := readStart(file)
	badMagic, err := checkMagic(name, start)
	if err != nil {
		return nil, err
	}
	index, err := scan(file, size)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	l := &Log{name: name, file: file, index: index, firmwares: map[uint16]emu7720.Firmware{}}
	var stored storedHeader
	if len(index.header) > 0 {
		stored.Format = formatVersion
		err = l.parse(index.header[len(index.header)-1], func(payload []byte) error { return json.Unmarshal(payload, &stored) })
	}
	version, badVersion, versionErr := checkVersion(name, start, stored.Format)
	if badMagic || badVersion {
		index.damage = slices.Insert(index.damage, 0, Damage{Length: int64(preambleSize)})
	}
	l.Header = stored.Header
	l.Header.Bare = version == bareVersion
	return l, cmp.Or(versionErr, err)
}

// Close releases the file.
func (l *Log) Close() error {
	if closer, ok := l.file.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// parse reads a record's payload again and hands it to use.
func (l *Log) parse(e entry, use func(payload []byte) error) error {
	data := make([]byte, e.length+crcSize)
	_, err := l.file.ReadAt(data, e.offset+headSize)
	if payload, ok := checked(data); ok && (err == nil || err == io.EOF) {
		err = use(payload)
	} else if err == nil {
		err = errors.New("it has changed since the log was opened")
	}
	if err != nil {
		return fmt.Errorf("%s: the record at byte %d: %w", l.name, e.offset, err)
	}
	return nil
}

// Damage lists what could not be read, in the order of the file.
func (l *Log) Damage() []Damage { return slices.Clone(l.index.damage) }

// Elapsed returns the time from the first record to the last.
func (l *Log) Elapsed() time.Duration { return l.index.elapsed }

func span(entries []entry) (first, end int64) {
	if len(entries) == 0 {
		return 0, 0
	}
	return entries[0].position, entries[len(entries)-1].end()
}

// Span returns the first frame with a result, and the one after the last.
func (l *Log) Span() (first, end int64) { return span(l.index.rows) }

// AudioSpan is Span for the audio.
func (l *Log) AudioSpan() (first, end int64) { return span(l.index.audio) }

// ReadRows returns a few consecutive rows, starting with the first at or after
// a frame. It returns none after the last.
func (l *Log) ReadRows(from int64) (rows []Row, err error) {
	i := holding(l.index.rows, from)
	if i == len(l.index.rows) {
		return nil, nil
	}
	e := l.index.rows[i]
	err = l.parse(e, func(payload []byte) (err error) {
		if rows, err = parseRows(payload, e.position, int(e.count)); err == nil {
			rows = rows[max(from-e.position, 0):]
		}
		return err
	})
	return rows, err
}

// ReadAudio is ReadRows for the audio.
func (l *Log) ReadAudio(from int64) (frames []hw.Audio, err error) {
	i := holding(l.index.audio, from)
	if i == len(l.index.audio) {
		return nil, nil
	}
	e := l.index.audio[i]
	err = l.parse(e, func(payload []byte) error {
		frames = make([]hw.Audio, 0, e.count)
		for frame := max(from, e.position); frame < e.end(); frame++ {
			frames = append(frames, audioIn(e, payload, frame))
		}
		return nil
	})
	return frames, err
}

// Rows yields every row in order, and stops after an error.
func (l *Log) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for _, e := range l.index.rows {
			rows, err := l.ReadRows(e.position)
			if err != nil {
				yield(Row{}, err)
				return
			}
			for _, row := range rows {
				if !yield(row, nil) {
					return
				}
			}
		}
	}
}

// FindTrouble returns the nearest troubled frame after from or, if step is -1, before it.
func (l *Log) FindTrouble(from int64, step int) (frame int64, found bool) {
	entries := l.index.rows
	for i := min(holding(entries, from), len(entries)-1); i >= 0 && i < len(entries); i += step {
		if entries[i].flags&flagged == 0 {
			continue
		}
		rows, _ := l.ReadRows(entries[i].position) // what cannot be read cannot be shown either
		if step < 0 {
			slices.Reverse(rows)
		}
		for _, row := range rows {
			if (row.Frame-from)*int64(step) > 0 && row.Troubled() {
				return row.Frame, true
			}
		}
	}
	return 0, false
}

// Events yields the notes, commands and link events in the order they happened.
func (l *Log) Events() iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		for _, e := range l.index.events {
			event := Event{hw.Event{Frame: e.position}, time.Duration(e.elapsed) * time.Millisecond}
			err := l.parse(e, func(payload []byte) error {
				f := fields{rest: payload}
				event.Kind, event.Text = hw.EventKind(f.text()), f.text()
				return nil
			})
			if !yield(event, err) || err != nil {
				return
			}
		}
	}
}
