package score

import (
	"math"
	"slices"
	"strings"
	"testing"

	"lab7720/algos/pitch"
)

var sample = []pitch.Frame{{Time: 0}, {Time: 0.01, Hz: 120.5}, {Time: 0.02, Hz: 121}, {Time: 0.03}, {Time: 0.04, Hz: 99}, {Time: 0.05}}

var sampleForms = map[string]string{
	"plain":          "time_s,f0_hz\n0,0\n0.01,120.5\n0.02,121\n0.03,0\n0.04,99\n0.05,0\n",
	"no header":      "0,0\n0.01, 120.5\n0.02,121\n0.03,\n0.04,99\n0.05,0",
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
}

func TestEveryFormGivesTheSameTrack(t *testing.T) {
	for name, text := range sampleForms {
		if got, err := parseTrack(name, text); err != nil || !slices.Equal(got, sample) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestBadTracksNameThePlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "t: no rows",
		"120\n121\n":                         "t:1: one column",
		"0,01,120,5\n":                       "t:1: 4 columns",
		"time,f0\n0,01,120\n":                "t:2: 3 values under 2",
		"time,f0\n0,1\n\n0.1,high\n":         `t:4: "high" is not a pitch`,
		"time,f0\nsoon,1\n":                  `t:2: "soon" is not a time`,
		"time,f0\n#REF!,100\n":               `t:2: "#REF!" is not a time`,
		"time,f0\n0,\n1,\n":                  "t: the pitch column is empty",
		"0,1e9\n":                            "t:1: a pitch of 1e+09",
		"\"ooTextFile\"\n\"Pitch 1\"\n":      "no PitchTier",
		"\"ooTextFile\"\n\"PitchTier\"\n0 1": "cut short",
	} {
		if _, err := parseTrack("t", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestMeasures(t *testing.T) {
	truth := []pitch.Frame{{Time: 0, Hz: 100}, {Time: 0.008, Hz: 100}, {Time: 0.016, Hz: 100}, {Time: 0.03, Hz: 100}, {Time: 9}}
	s := Tracks(truth, []pitch.Frame{{Time: 0, Hz: 100 * math.Pow(2, 1.0/120)}, {Time: 0.016, Hz: 200}, {Time: 0.032}})
	got := []float64{s.GPE(), s.VDE(), s.FFE(), s.Cents(), s.RPA()}
	for i, want := range []float64{100.0 / 3, 20, 40, 10, 50} {
		if !(math.Abs(got[i]-want) < 1e-9) {
			t.Errorf("measure %d is %v, want %v", i, got[i], want)
		}
	}
}

func FuzzParseTrack(f *testing.F) {
	for _, text := range sampleForms {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		frames, _ := parseTrack("t", text)
		for i, frame := range frames {
			if !(frame.Hz >= 0 && frame.Hz <= maxHz) || i > 0 && !(frame.Time >= frames[i-1].Time) {
				t.Fatalf("frame %d is %v", i, frame)
			}
		}
	})
}
