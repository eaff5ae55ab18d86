package truth

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"lab7720/algos"
	"lab7720/algos/pitch"
	"lab7720/internal/audio/synth"
	"lab7720/internal/bench/check/score"
)

var sample = []pitch.Frame{{Time: 0}, {Time: 0.01, Hz: 120.5}, {Time: 0.02, Hz: 121}, {Time: 0.03}, {Time: 0.04, Hz: 99}, {Time: 0.05}}

var sampleForms = map[string]string{
	"plain":          "time_s,f0_hz\n0,0\n0.01,120.5\n0.02,121\n0.03,0\n0.04,99\n0.05,0\n",
	"no header":      "0,0\n0.01, 120.5\n0.02,121\n0.03,\n0.04,99\n0.05,0",
	"strange header": "Zeit,F0\n0,0\n0.01,120.5\n0.02,121\n0.03,0\n0.04,99\n0.05,0\n",
	"pitch as title": "Pitch\n0,0\n0.01,120.5\n0.02,121\n0.03,0\n0.04,99\n0.05,0\n",
	"tabs":           "0\t\n0.01\t120.5\n0.02\t121\n0.03\tNaN\n0.04\t99\n0.05\t-1\n",
	"Praat listing":  "Time_s   F0_Hz\n0 --undefined--\n0.01  120.5\n0.02 121\n0.03 --undefined--\n0.04 99\n0.05 --undefined--\n",
	"spreadsheet":    "Take 3;\n\nTime (s);F0 (Hz)\n0;0\n0,01;120,5\n;\n0,02;121\n0,03;\n0,04;99\n0,05;0\n",
	"spaces, commas": "2024 take\n0,00 0\n0,01 120,5\n0,02 121\n0,03 0\n0,04 99\n0,05 0\n",
	"quoted":         "\"F0\",\"conf\",\"TIME\"\n0,1,0\n\"120,5\",1,\"0,01\"\n121,1,0.02\n,1,0.03\n99,1,0.04\n0,1,0.05\n",
	"units":          "time,pitch\nms,Hz\n0,0\n10 ms,120.5 Hz\n20,121hz\n30,0\n40,99\n50,0\n",
	"milliseconds":   "# time_ms pitch\n10 120.5\n0 0\n20 121\n30 0\n40 99\n50 0\n",
	"PitchTier":      string(PitchTier(sample)),
	"short tier":     "File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\n0\n0.05\n3\n0.01\n120.5\n0.02\n121\n0.04\n99\n",
	"sheet tier":     "\"ooTextFile\"\n\"PitchTier\"\n0 0.05 3\n0.01\t120.5\n0.02\t121\n0.04\t99\n",
	"Pitch": "File type = \"ooTextFile\"\nObject class = \"Pitch 1\"\n\nxmin = 0\nxmax = 0.06\nnx = 6\ndx = 0.01\nx1 = 0\nceiling = 600\n" +
		"maxnCandidates = 2\nframes []:\n  frames [1]:\n    intensity = 0\n    nCandidates = 1\n    candidates []:\n      candidates [1]:\n" +
		"        frequency = 0\n        strength = 0\n1 2 120.5 1 0 0\n1 1 121 1\n1 2 4000 1 110 1\n1 1 99 1\n0 1 0 0\n",
	"REAPER": "EST_File Track\nDataType ascii\nNumFrames 6\nVoicingEnabled true\nEST_Header_End\n" +
		"0 0 -1\n0.01 1 120.5\n0.02 1 121\n0.03 0 -1\n0.04 1 99\n0.05 0 -1\n",
	"CREPE":     "time,frequency,confidence\n0,80,0.1\n0.01,120.5,0.5\n0.02,121,0.9\n0.03,300,0.49\n0.04,99,0.8\n0.05,70,0\n",
	"percent":   "time,pitch,confidence (%)\n0,80,10\n0.01,120.5,50\n0.02,121,90\n0.03,300,49\n0.04,99,80\n0.05,70,0\n",
	"librosa":   ",time,f0,voiced_flag,voiced_prob\n0,0,,False,0\n1,0.01,120.5,True,0.2\n2,0.02,121,True,0.9\n3,0.03,130,False,0.9\n4,0.04,99,True,0.1\n5,0.05,,False,0\n",
	"decided":   "time,f0,voiced_prob\n0,nan,0\n0.01,120.5,0.2\n0.02,121,0.9\n0.03,nan,0.1\n0.04,99,0.8\n0.05,nan,0\n",
	"bare flag": "0 0 110\n0.01 1 120.5\n0.02 1 121\n0.03 0 110\n0.04 1 99\n0.05 0 110\n",
	"PTDB-TUG":  "0.0 0.0 31.5 0.3\n120.5 1.0 900 0.9\n121 1.0 910 0.9\n0.0 0.0 40 0.4\n99 1.0 700 0.8\n0.0 0.0 20 0.2\n",
}

func TestEveryFormGivesTheSameTrack(t *testing.T) {
	for name, text := range sampleForms {
		if got, err := decode(name, []byte(text), Options{}, Recording{}); err != nil || !slices.Equal(got.Frames, sample) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	for _, text := range []string{
		"0\n120.5\n121\n0\n99\n0\n", "f0\nnan\n120.5\n121\n\"NaN\"\n99\n--undefined--\n", "F0 (Hz)\n\n120.5\n121\n\n99\n\n\n",
		"0,0\n120,5\n121,0\n0,0\n99,0\n0,0\n", "frame,f0\n1,0\n2,120.5\n3,121\n4,0\n5,99\n6,0\n", "f0,vuv\n80,0\n120.5,1\n121,1\n80,0\n99,1\n80,0\n",
	} {
		got, err := decode("t", []byte(text), Options{Step: 10 * time.Millisecond}, Recording{})
		if err != nil || !slices.Equal(got.Frames[:5], sample[:5]) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

var badForms = map[string]string{
	"":                                      "t: no rows",
	"120\n121\n":                            "--truth-step",
	"0,01,120,5\n":                          "t:1: 4 columns",
	"time,f0\n0,01,120\n":                   "t:2: 3 values under 2",
	"time,f0\n0,1\n\n0.1,high\n":            `t:4: "high" is not a pitch`,
	"time,f0\nsoon,1\n":                     `t:2: "soon" is not a time`,
	"time,f0\n#REF!,100\n":                  `t:2: "#REF!" is not a time`,
	"time,f0\n0,\n1,\n":                     "t: the pitch column is empty",
	"time,f0,voiced\n0,100,maybe\n":         `t:2: "maybe" is neither`,
	"0,100\n0.01,100\n0.02,1e9\n":           "a pitch of 1e+09",
	"0.2\t0.25\t\n0.3\t0.43\t\n":            "start and end times",
	"200 250 a\n300 430 b\n":                "start and end times",
	"0.2\t0.25\n":                           "are no pitches",
	"0,45\n0.01,46\n":                       "--truth-unit midi or hz",
	"Time_s F0_st\n0 83\n":                  "does not give their origin",
	"time,f0,confidence\n0,100,\n":          `"confidence" is empty`,
	"ooBinaryFile\x07Pitch 1":               "Save as text",
	"EST_File Track\nDataType binary\n\x00": "reaper -a",
	"EST_File Track\nNumFrames 2\nEST_Header_End\n0 1 99":  "cut short",
	"EST_File Track\nEST_Header_End\n0.1 1 0.0\n":          "pitch marks",
	"LHD: V4.0\n100\nten\n":                                `t:3: "ten" is not a period`,
	"10 100\n=\n20\n":                                      `t:3: "20" is neither`,
	"\"ooTextFile\"\n\"TextGrid\"\n":                       "TextGrid is neither",
	"\"ooTextFile\"\n\"Pitch 1\"\n0 1 2 1 0 600 1 0 1 0 0": "cut short",
	"\"ooTextFile\"\n\"PitchTier\"\n0 1":                   "cut short",
}

func TestBadTracksNameThePlaceAndCause(t *testing.T) {
	for text, want := range badForms {
		if _, err := decode("t", []byte(text), Options{}, Recording{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

const speechRate, speechSeconds = 8000, 2

// speechPitch has two rising stretches, with silence around them.
func speechPitch(t float64) float64 {
	if phase := math.Mod(t, 1); phase > 0.2025 && phase < 0.8025 {
		return 110 + 60*phase + 20*math.Floor(t)
	}
	return 0
}

var speechSamples = sync.OnceValue(func() []float32 { return synth.Voice(speechRate, speechSeconds, speechPitch, synth.A) })

func recordingOf(samples []float32) Recording {
	listener, _ := algos.Find("viterbi")
	return Recording{Audio: &memory{samples}, NewDetector: listener.New}
}

type memory struct{ rest []float32 }

func (m *memory) Rate() int     { return speechRate }
func (m *memory) Length() int64 { return speechRate * speechSeconds }
func (m *memory) Close() error  { return nil }

func (m *memory) Read(dst []float32) (int, error) {
	if len(m.rest) == 0 {
		return 0, io.EOF
	}
	n := copy(dst, m.rest)
	m.rest = m.rest[n:]
	return n, nil
}

// listing writes a row for each step of the speech, up to a time.
func listing(header string, step, end float64, row func(t, hz float64) string) string {
	for i := 0.0; i*step < end; i++ {
		header += row(i*step, speechPitch(i*step))
	}
	return header
}

// scaled lists times and pitches in other units.
func scaled(header string, perSecond float64, convert func(hz float64) float64) string {
	return listing(header, 0.01, speechSeconds, func(t, hz float64) string {
		if hz > 0 {
			hz = convert(hz)
		}
		return fmt.Sprintf("%.6g\t%.6g\n", t*perSecond, hz)
	})
}

func TestTracksAreHeldAgainstTheAudio(t *testing.T) {
	same := func(hz float64) float64 { return hz }
	note := func(hz float64) float64 { return 69 + 12*math.Log2(hz/440) }
	st100 := func(hz float64) float64 { return 12 * math.Log2(hz/100) }
	mel := func(hz float64) float64 { return 550 * math.Log(1+hz/550) }
	bare := func(_, hz float64) string { return fmt.Sprintln(hz) }
	plain := func(t, hz float64) string { return fmt.Sprintln(t, hz) }
	voicedOnly := func(format string, perSecond float64, pause string) func(t, hz float64) string {
		return func(t, hz float64) string {
			if hz == 0 {
				return pause
			}
			return fmt.Sprintf(format, t*perSecond, hz)
		}
	}
	cycles := "XMG\t1\nLines\t2\n\f\n"
	for t := 0.0; t < speechSeconds; t += 1 / max(speechPitch(t), 100) {
		cycles += voicedOnly("%.2f %.2f\n", 1000, "=\n")(t, speechPitch(t))
	}
	const refused, pitchOnly, doubted = 1, 2, 3
	for _, c := range []struct {
		name, text string
		options    Options
		says       string
		outcome    int
	}{
		{name: "plain", text: scaled("", 1, same)},
		{name: "ms", text: scaled("time\tf0\n", 1000, same), says: "milliseconds"},
		{name: "samples", text: scaled("", speechRate, same), says: "samples"},
		{name: "frames", text: scaled("", 100, same), says: "--truth-step 10ms would", outcome: refused},
		{name: "frames, step", text: scaled("", 100, same), options: Options{Step: 10 * time.Millisecond}},
		{name: "HTK times", text: scaled("", 1e7, same), says: "--truth-step", outcome: refused},
		{name: "minutes", text: scaled("", 1.0/60, same), says: "not seconds", outcome: refused},
		{name: "bare", text: listing("", 0.015, 2, bare), says: "--truth-step 15ms would", outcome: refused},
		{name: "bare, step", text: listing("", 0.015, 2, bare), options: Options{Step: 15 * time.Millisecond}},
		{name: "wrong step", text: listing("", 0.015, 2, bare), options: Options{Step: 10 * time.Millisecond}, says: "--truth-step 15ms", outcome: refused},
		{name: "notes", text: scaled("", 1, note), says: "MIDI"},
		{name: "notes as semitones", text: scaled("time\tpitch (semitones)\n", 1, note), says: "MIDI"},
		{name: "notes as Hz", text: scaled("time\tf0_hz\n", 1, note), says: "--truth-unit midi", outcome: refused},
		{name: "semitones", text: scaled("Time_s\tF0_st\n", 1, st100), says: "--truth-unit st100", outcome: refused},
		{name: "semitones, unit", text: scaled("Time_s\tF0_st\n", 1, st100), options: Options{Unit: "st100"}},
		{name: "semitones, origin", text: scaled("time\tF0 (semitones re 100 Hz)\n", 1, st100), says: "above 100 Hz"},
		{name: "mel", text: scaled("Time_s\tF0_mel\n", 1, mel), says: "mel"},
		{name: "unnamed mel", text: scaled("", 1, mel), says: "--truth-unit mel", outcome: refused},
		{name: "periods", text: scaled("", 1, func(hz float64) float64 { return 1000 / hz }), says: "--truth-unit ms", outcome: refused},
		{name: "another voice", text: scaled("", 1, func(hz float64) float64 { return 370 - hz }), says: "this recording's track?", outcome: doubted},
		{name: "longer", text: listing("", 0.01, 4, plain), says: "rest of the track is not scored"},
		{name: "longer, another", text: scaled("", 2.6, same), says: "another recording's", outcome: refused},
		{name: "pYIN", text: listing("", 0.0058, 2, voicedOnly("%.3f,%.2f\n", 1, "")), says: "voiced frames only"},
		{name: "x.fx", text: cycles},
		{name: "x.pv", text: listing("", 0.02, 1.97, func(t, _ float64) string { return fmt.Sprintln(max(note(speechPitch(t+0.02)), 0)) }), says: "MIR-1K"},
		{name: "Keele", text: listing("LHD: V4.0\nLBD:\n-1\n", 0.01, 1.99, func(t, _ float64) string {
			return fmt.Sprintln(math.Mod(math.Round(20000/max(speechPitch(t+0.01), 1)), 20000))
		}) + "ELF:\n", says: "uncertain"},
		{name: "no voicing", text: listing("", 0.01, 2, func(t, hz float64) string { return plain(t, max(hz, 100)) }), says: "pitch alone", outcome: pitchOnly},
		{name: "stylised", text: "\"ooTextFile\"\n\"PitchTier\"\n0 2 4\n0.2 122\n0.8 158\n1.2 142\n1.8 178\n", says: "pitch alone", outcome: pitchOnly},
	} {
		track, err := decode(c.name, []byte(c.text), c.options, recordingOf(speechSamples()))
		if (err != nil) != (c.outcome == refused) || err != nil && !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.says)
		}
		if err != nil {
			continue
		}
		if notes := strings.Join(track.Notes, "\n"); !strings.Contains(notes, c.says) || (notes == "") != (c.says == "") {
			t.Errorf("%s: the notes are %q, want %q", c.name, notes, c.says)
		}
		var s score.Score
		for _, frame := range track.Frames {
			s.Add(frame.Hz, speechPitch(frame.Time))
		}
		whole := s.FFE() <= 1 && track.Frames[0].Time < 0.03 && math.Abs(track.End()-speechSeconds) < 0.03
		if track.PitchOnly != (c.outcome == pitchOnly) || c.outcome != doubted && !(s.GPE() == 0 && s.Cents() < 5 && (whole || track.PitchOnly)) {
			t.Errorf("%s: FFE %.1f, %.1f cents, to %g s, pitch only %t", c.name, s.FFE(), s.Cents(), track.End(), track.PitchOnly)
		}
	}
}

func TestASteadyToneKeepsItsVoicing(t *testing.T) {
	tone := synth.Voice(speechRate, speechSeconds, func(float64) float64 { return 60 }, synth.A)
	text := listing("", 0.01, 2, func(t, _ float64) string { return fmt.Sprintln(t, 60) })
	track, err := decode("t", []byte(text), Options{}, recordingOf(tone))
	if err != nil || track.PitchOnly || track.At(1) != 60 || len(track.Notes) > 0 {
		t.Errorf("got %+v, %v", track, err)
	}
}

func TestAFolderIsSearchedAsCorporaNameTheirFiles(t *testing.T) {
	root := t.TempDir()
	for _, name := range strings.Fields(`a.f0.csv a.csv deep/a.f0.csv REF/F01/ref_F01_sa1.f0 Lyrics/amy_1.txt PitchLabel/amy_1.pv RL001.FX
		b_vamp_pyin_pyin_smoothedpitchtrack.csv c.wav.f0 bdl/d.f0 slt/d.f0 e.txt e.pev`) {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte("Some words.\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var finder Finder
	for recording, want := range map[string]string{
		"a.wav": root + "/a.f0.csv", "MIC/F01/mic_F01_sa1.wav": "ref_F01_sa1.f0", "amy_1.wav": "amy_1.pv", "rl001.sig": "RL001.FX", "b.flac": "track.csv",
		"c.wav": "c.wav.f0", "slt/wav/d.wav": "slt/d.f0", "e.pes": "e.pev", "d.wav": "folder of one", "z.wav": "such as z.f0.csv",
	} {
		got, err := finder.Find(root, recording, strings.TrimSuffix(filepath.Base(recording), filepath.Ext(recording)))
		if err != nil {
			got = err.Error()
		}
		if !strings.HasSuffix(filepath.ToSlash(got), filepath.ToSlash(want)) {
			t.Errorf("%s: got %s, want %s", recording, got, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, text := range sampleForms {
		f.Add(text, uint8(0))
	}
	for text := range badForms {
		f.Add(text, uint8(len(text)))
	}
	heard := sync.OnceValue(func() *hearing { return hear(recordingOf(speechSamples())) })
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		c, err := parse([]string{"t", "t.pv", "t.fx", "t.pev"}[choice%4], []byte(text))
		if err != nil {
			return
		}
		options := Options{Step: time.Duration(choice>>2&1) * time.Millisecond, Unit: append(make([]string, 2), Units()...)[choice>>4]}
		track, err := c.fit(options, []*hearing{{}, heard()}[choice>>3&1])
		if err != nil {
			return
		}
		track.At(0)
		for i, frame := range track.Frames {
			if !(frame.Hz >= 0 && frame.Hz <= maxHz && math.Abs(frame.Time) <= maxSeconds+1) || i > 0 && !(frame.Time >= track.Frames[i-1].Time) {
				t.Fatalf("frame %d is %v", i, frame)
			}
		}
	})
}
