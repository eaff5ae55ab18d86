package sessions

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"sort"
	"time"

	"lab7720/hw"
)

const scanSize = 256 << 10

// entry locates a record. For audio and rows, position and count cover only
// the frames that are in force, and first is where the record itself begins.
type entry struct {
	head
	offset, first int64
}

func (e *entry) end() int64 { return e.position + int64(e.count) }

// index is built by one pass over the file, so a log needs no trailer.
type index struct {
	header                           []entry
	audio, rows, events, checkpoints []entry
	firmwares                        map[uint16]entry
	truths                           []entry
	estimates                        map[uint16][]entry // by detector
	damage                           []Damage
	elapsed                          time.Duration
	closed                           bool
	lostSinceCheckpoint              bool
}

// window reads a file through one buffer.
type window struct {
	file        io.ReaderAt
	size, start int64
	buffer      []byte
	err         error
}

// from returns what is buffered from an offset on: at least n bytes, if the file has them.
func (w *window) from(offset int64, n int) []byte {
	if end := min(offset+int64(n), w.size); offset < w.start || end > w.start+int64(len(w.buffer)) {
		length := int(min(int64(max(n, scanSize)), w.size-offset))
		w.buffer, w.start = slices.Grow(w.buffer[:0], length)[:length], offset
		if read, err := w.file.ReadAt(w.buffer, offset); read < length {
			w.buffer, w.size, w.err = w.buffer[:read], offset+int64(read), err
		}
	}
	return w.buffer[offset-w.start:]
}

// nextMarker returns where a record could next begin, after offset.
func (w *window) nextMarker(offset int64) int64 {
	for offset++; offset+int64(len(marker)) <= w.size; {
		data := w.from(offset, len(marker))
		if i := bytes.Index(data, []byte(marker)); i >= 0 {
			return offset + int64(i)
		}
		offset += int64(max(len(data)-len(marker)+1, 1))
	}
	return w.size
}

func scan(file io.ReaderAt, size int64) (*index, error) {
	w, x := window{file: file, size: size}, &index{firmwares: map[uint16]entry{}, estimates: map[uint16][]entry{}}
	good := min(int64(preambleSize), size) // the end of the last whole record
	// Damage rarely leaves a sound head on a bad payload; a file made of those
	// must not be checksummed over and over.
	allowance := 2*size + maxPayload
	for offset := good; offset < w.size; {
		h, ok := parseHead(w.from(offset, headSize))
		if ok = ok && offset+int64(h.size()) <= w.size && allowance > 0; ok {
			record := w.from(offset, h.size())
			if allowance, ok = allowance-int64(h.size()), len(record) >= h.size(); ok {
				_, ok = checked(record[headSize:h.size()])
			}
		}
		if !ok || !h.sensible() {
			offset = w.nextMarker(offset)
			continue
		}
		if offset > good {
			x.damage, x.lostSinceCheckpoint = append(x.damage, Damage{Offset: good, Length: offset - good}), true
		}
		x.add(entry{h, offset, h.position})
		offset += int64(h.size())
		good = offset
	}
	if good < size || !x.closed {
		x.damage = append(x.damage, Damage{Offset: good, Length: size - good, Cut: !x.closed})
	}
	x.orderAudio()
	return x, w.err
}

func (h head) sensible() bool {
	switch h.kind {
	case checkpointKind:
		return h.position >= 0
	case audioKind:
		if int(h.length) != int(h.count)*hw.FrameSamples {
			return false
		}
	case pcmKind:
		if h.length%2 != 0 || int(h.length+pcmFrameBytes-1)/pcmFrameBytes != int(h.count) {
			return false
		}
	}
	return h.position >= 0 && h.position <= maxFrame
}

func (x *index) add(e entry) {
	x.elapsed, x.closed = max(x.elapsed, time.Duration(e.elapsed)*time.Millisecond), e.kind == endKind
	switch e.kind {
	case headerKind:
		x.header = append(x.header, e)
	case firmwareKind:
		x.firmwares[e.count] = e
	case audioKind, pcmKind:
		x.audio = append(x.audio, e)
	case truthKind:
		x.truths = append(x.truths, e)
	case estimatesKind:
		x.estimates[e.count] = append(x.estimates[e.count], e)
	case eventKind:
		x.events = append(x.events, e)
	case rewindKind:
		x.voidRows(e.position)
	case rowsKind:
		x.voidRows(e.position)
		if e.count > 0 {
			x.rows = append(x.rows, e)
		}
	case checkpointKind:
		if x.lostSinceCheckpoint {
			e.flags, x.lostSinceCheckpoint = e.flags|flagged, false
		}
		x.checkpoints = append(x.checkpoints[:startingFrom(x.checkpoints, e.position)], e)
	}
}

// startingFrom returns the index of the first entry at or after a position.
func startingFrom(entries []entry, position int64) int {
	return sort.Search(len(entries), func(i int) bool { return entries[i].position >= position })
}

// holding returns the index of the first entry with a frame at or after this one.
func holding(entries []entry, frame int64) int {
	return sort.Search(len(entries), func(i int) bool { return entries[i].end() > frame })
}

func (x *index) voidRows(frame int64) {
	if last := len(x.rows) - 1; last < 0 || x.rows[last].end() <= frame {
		return
	}
	x.rows = x.rows[:startingFrom(x.rows, frame)]
	if last := len(x.rows) - 1; last >= 0 && x.rows[last].end() > frame {
		x.rows[last].count = uint16(frame - x.rows[last].position)
	}
}

// orderAudio sorts the audio, and trims what was recorded twice.
func (x *index) orderAudio() {
	slices.SortStableFunc(x.audio, func(a, b entry) int { return cmp.Compare(a.position, b.position) })
	kept, end := x.audio[:0], int64(0)
	for _, e := range x.audio {
		if from := max(e.position, end); from < e.end() {
			end = e.end()
			e.position, e.count = from, uint16(end-from)
			kept = append(kept, e)
		}
	}
	x.audio = kept
}
