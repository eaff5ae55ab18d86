package sessions

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"lab7720/hw"
	"lab7720/hw/emu7720"
	"lab7720/internal/testkit/testenv"
)

type fataler interface{ Fatalf(string, ...any) }

func must[T any](value T, err error) func(fataler) T {
	return func(t fataler) T {
		if err != nil {
			t.Fatalf("%v", err)
		}
		return value
	}
}

func madeRow(frame int64) Row {
	random := rand.New(rand.NewPCG(uint64(frame), 1))
	row := Row{Result: hw.Result{Frame: frame, Period: random.IntN(121), RawPeriod: random.IntN(256), Cycles: random.IntN(70000)}}
	row.Hz, row.Overrun = hw.PeriodHz(row.Period), row.Cycles > hw.CycleBudget
	switch frame % 7 {
	case 1:
		row.Hz, row.Fault = 123.456, "stack overflow at 100h"
	case 2:
		row.Check = Check{true, 50, 51, &Divergence{"acf", 3, -5, 6, false, 0x155}}
	case 3, 4, 5:
		row.Check = Check{Checked: true, ExpectedPeriod: row.Period, ExpectedRaw: row.RawPeriod}
		row.Detail = &hw.Detail{Registers: []hw.Register{
			{Chip: hw.ChipDSP, Name: "A", Value: uint16(frame / 2)}, {Chip: hw.ChipDSP, Name: "B"}, {Chip: hw.ChipHost, Name: "HL", Value: 9},
		}[:2+frame%7/5]}
	}
	return row
}

func madeAudio(frame int64) hw.Audio {
	audio := hw.Audio{Frame: frame}
	_, _ = rand.NewChaCha8([32]byte{byte(frame), byte(frame >> 8)}).Read(audio.Codes[:])
	return audio
}

func write(t *testing.T, fill func(*Writer)) []byte {
	path := filepath.Join(t.TempDir(), "test.lab")
	w := must(Create(path, Header{Target: "test"}))(t)
	fill(w)
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return must(os.ReadFile(path))(t)
}

func writeFrames(w *Writer, from, to int64) {
	for frame := from; frame < to; frame++ {
		row, audio := madeRow(frame), madeAudio(frame)
		w.Audio(&audio)
		w.Row(&row)
	}
}

func open(t fataler, data []byte) *Log {
	return must(read("test.lab", bytes.NewReader(data), int64(len(data))))(t)
}

// contents checks everything that a log gives, and returns the frames that have results and audio.
func contents(t fataler, log *Log) (rows, audio []int64) {
	for row, err := range log.Rows() {
		if want := madeRow(row.Frame); err != nil || !reflect.DeepEqual(row, want) {
			t.Fatalf("got %+v, %v; want %+v", row, err, want)
		}
		rows = append(rows, row.Frame)
	}
	for next := int64(0); ; next = audio[len(audio)-1] + 1 {
		frames := must(log.ReadAudio(next))(t)
		if len(frames) == 0 {
			return rows, audio
		}
		for _, frame := range frames {
			if frame != madeAudio(frame.Frame) {
				t.Fatalf("the audio of frame %d is wrong", frame.Frame)
			}
			audio = append(audio, frame.Frame)
		}
	}
}

// survivors lists the frames of the records that lie wholly outside a stretch of bytes.
func survivors(entries []entry, from, to int) (frames []int64) {
	for _, e := range entries {
		for frame := e.position; frame < e.end() && (int(e.offset)+e.size() <= from || int(e.offset) >= to); frame++ {
			frames = append(frames, frame)
		}
	}
	return frames
}

func TestALogGivesBackWhatWasWritten(t *testing.T) {
	note := hw.Event{Frame: 7, Kind: hw.EventNote, Text: "여기 \x1b[2J"}
	log := open(t, write(t, func(w *Writer) {
		writeFrames(w, 5, 100)
		w.Event(note)
		writeFrames(w, 200, 210)
	}))
	rows, audio := contents(t, log)
	if len(rows) != 105 || !slices.Equal(rows, audio) || len(log.Damage()) != 0 || log.Header.Target != "test" {
		t.Errorf("rows %v, audio %v, damage %v", rows, audio, log.Damage())
	}
	var events []hw.Event
	for event := range log.Events() {
		events = append(events, event.Event)
	}
	if next, _ := log.FindTrouble(100, 1); !slices.Equal(events, []hw.Event{note}) || next < 200 || next > 204 {
		t.Errorf("events %v, next trouble at %d", events, next)
	}
}

func TestACutAtAnyByteLeavesEveryWholeRecord(t *testing.T) {
	data := write(t, func(w *Writer) { writeFrames(w, 0, 70) })
	whole := open(t, data)
	for cut := 1; cut < len(data); cut++ {
		log := open(t, data[:cut])
		rows, audio := contents(t, log)
		if !slices.Equal(rows, survivors(whole.index.rows, cut, len(data))) || !slices.Equal(audio, survivors(whole.index.audio, cut, len(data))) {
			t.Fatalf("cut at %d: rows %v, audio %v", cut, rows, audio)
		}
		if damage := log.Damage(); len(damage) != 1 || !damage[0].Cut {
			t.Fatalf("cut at %d: reported %v", cut, damage)
		}
	}
}

func TestDamageCostsOnlyTheDamagedRecords(t *testing.T) {
	data := write(t, func(w *Writer) { writeFrames(w, 0, 300) })
	whole := open(t, data)
	testenv.Check(t, func(t *rapid.T) {
		from := rapid.IntRange(preambleSize, len(data)-1).Draw(t, "from")
		to := min(from+rapid.IntRange(1, 6000).Draw(t, "length"), len(data))
		broken := slices.Clone(data)
		if rapid.Bool().Draw(t, "flip") {
			for i := from; i < to; i++ {
				broken[i] ^= byte(1 + i%255)
			}
		} else {
			broken = slices.Concat(data[:from], []byte{^data[from], ^data[to-1]}, data[to:])
		}
		log := open(t, broken)
		rows, audio := contents(t, log)
		if !slices.Equal(rows, survivors(whole.index.rows, from, to)) || !slices.Equal(audio, survivors(whole.index.audio, from, to)) {
			t.Fatalf("rows %v, audio %v", rows, audio)
		}
		if damage := log.Damage(); len(damage) != 1 || damage[0].Offset > int64(from) {
			t.Fatalf("reported %v", damage)
		}
	})
}

func TestARewindVoidsLaterResultsButKeepsTheAudio(t *testing.T) {
	log := open(t, write(t, func(w *Writer) {
		writeFrames(w, 50, 150)
		w.Rewind(40)
		writeFrames(w, 40, 90)
		w.Rewind(70)
	}))
	if rows, audio := contents(t, log); len(rows) != 30 || rows[0] != 40 || len(audio) != 110 {
		t.Errorf("rows %v, audio %v", rows, audio)
	}
}

func TestRecordsReachTheFileWithoutAClose(t *testing.T) {
	path := filepath.Join(t.TempDir(), "open.lab")
	w := must(Create(path, Header{}))(t)
	defer w.Close()
	writeFrames(w, 0, 3)
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(flushInterval / 4) {
		if _, end := open(t, must(os.ReadFile(path))(t)).Span(); end == 3 {
			return
		}
	}
	t.Error("the results never came")
}

func TestRefusals(t *testing.T) {
	path := filepath.Join(t.TempDir(), "there.lab")
	for content, want := range map[string]string{"": "not a session log", "RIFF": "not a session log", magic + "\x03\x00": "format 3"} {
		_ = os.WriteFile(path, []byte(content), 0o666)
		if _, err := Open(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", content, err)
		}
		if _, err := Create(path, Header{}); err == nil || string(must(os.ReadFile(path))(t)) != content {
			t.Errorf("%q was replaced", content)
		}
	}
}

// The fixture is a released file. Never remake it; add one for each new format.
func TestFormat1Opens(t *testing.T) {
	log := must(Open("testdata/v1.lab"))(t)
	defer log.Close()
	rows := must(log.ReadRows(20))(t)
	if first, end := log.Span(); first != 0 || end != 30 || len(log.Damage()) > 0 || rows[0].RawPeriod != 99 || len(rows[0].Detail.Registers) != 24 {
		t.Fatalf("frames %d to %d, damage %v, frame 20 %+v", first, end, log.Damage(), rows[0])
	}
	edits := must(log.Edits(0, emu7720.FrameStart(30)))(t)
	if len(edits) != 1 || len(edits[0].Firmware.DSP.Lines) == 0 {
		t.Fatalf("edits %+v", edits)
	}
	// Every saved field must still arrive: the edit, run on, gives the logged results.
	var tape fixtureTape
	for frames := must(log.ReadAudio(0))(t); len(frames) > 0; frames = must(log.ReadAudio(int64(len(tape) / hw.FrameSamples)))(t) {
		for _, frame := range frames {
			tape = append(tape, frame.Codes[:]...)
		}
	}
	board := must(emu7720.NewBoard(edits[0].Firmware, tape, emu7720.Options{}))(t)
	board.Restore(edits[0].State)
	board.RunUntil(emu7720.FrameStart(30))
	results := board.Results()
	for _, result := range results {
		logged := must(log.ReadRows(result.Frame))(t)[0].Result
		logged.Detail = nil
		if result != logged || len(results) != 10 {
			t.Errorf("ran %+v, logged %+v, of %d", result, logged, len(results))
		}
	}
}

type fixtureTape []byte

func (t fixtureTape) Sample(index int64) byte { return t[index] }

// FuzzRecord wraps any payload in sound checksums, so that the parsers are reached.
func FuzzRecord(f *testing.F) {
	fixture := must(os.ReadFile("testdata/v1.lab"))(f)
	x := open(f, fixture).index
	for _, e := range []entry{x.header[0], x.rows[0], x.audio[0], x.events[0], x.checkpoints[1]} {
		f.Add(byte(e.kind), e.count, e.position, fixture[int(e.offset)+headSize:][:e.length], []byte(marker))
	}
	f.Fuzz(func(t *testing.T, kindByte byte, count uint16, position int64, payload, tail []byte) {
		data := appendRecord(slices.Clone(fixture[:x.checkpoints[0].offset]), head{kind: kind(kindByte), count: count, position: position}, payload)
		data = append(data, tail...)
		log, err := read("fuzz", bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return
		}
		first, end := log.Span()
		for row, err := range log.Rows() {
			if err == nil && (row.Frame < first || row.Frame >= end) {
				t.Fatalf("frame %d is outside %d to %d", row.Frame, first, end)
			}
		}
		for range log.Events() {
		}
		_, _ = log.ReadAudio(position + 1)
		if checkpoint, err := log.CheckpointAt(0); err == nil {
			board := must(emu7720.NewBoard(checkpoint.Firmware, silentTape{}, emu7720.Options{Detail: true}))(t)
			board.Restore(checkpoint.State)
			board.RunUntil(board.Now() + emu7720.FrameStart(1))
		}
	})
}

type silentTape struct{}

func (silentTape) Sample(int64) byte { return 0xFF }
