package lines

import (
	"slices"
	"strings"
	"testing"
)

func pitches(field, text string) (found []float64) {
	parser := New(field)
	for line := range strings.SplitSeq(text, "\n") {
		if hz, ok := parser.Parse(line); ok {
			found = append(found, hz)
		}
	}
	return found
}

func TestLinesAsSketchesPrintThem(t *testing.T) {
	for _, c := range []struct {
		field, text string
		want        []float64
	}{
		{"", "\ufeff123.4\n 98 Hz \n0\n-1\nnan", []float64{123.4, 98, 0, 0, 0}},
		{"", "123,4\n98,25", nil}, // a decimal comma, or two columns
		{"", "F0 = 123.4 Hz, voiced = 1\nf0=99 voiced=false", []float64{123.4, 0}},
		{"", "Pitch: 123,4\tenergy: 3\nenergy:3,pitch:110", []float64{123.4, 110}},
		{"", "I (312) app: f0=120", []float64{120}},
		{"", "time;F0 (Hz);voiced\n0,016;123,4;1\n\n0,032;99;0", []float64{123.4, 0}},
		{"", "frame,time_s,f0_hz\n0,0.0,100\nrebooting\nframe,time_s,f0_hz\n0,0.0,101", []float64{100, 101}},
		{"", "t\tpitch\n1\t100\nthe pitch detector is ready\n2\t101", []float64{100, 101}},
		{"", `{"Pitch": 123.4, "voiced": true}` + "\n" + `{"f0":nan}`, []float64{123.4, 0}},
		{"yin.hz", `{"f0":1,"yin":{"hz":220}}`, []float64{220}},
		{"Note", "f0=1 note=440\n17", []float64{440}},
		{"2", "ms,a,b\n16,220,3", []float64{220}},
		{"", "CPU freq: 240 MHz\nrst:0x1 (POWERON_RESET),boot:0x13\n115200\nfreq: 80 MHz\nv1.2\n1,2,3\n12\x003", nil},
	} {
		if got := pitches(c.field, c.text); !slices.Equal(got, c.want) {
			t.Errorf("%q gives %v, want %v", c.text, got, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("", "t,f0\n1,100\nf0=1,5 Hz voiced=1\n{\"a\":{\"f0\":1}}")
	f.Add("2", "1;2\n1")
	f.Fuzz(func(t *testing.T, field, text string) {
		for _, hz := range pitches(field, text) {
			if hz != 0 && !(hz >= minHz && hz <= maxHz) {
				t.Errorf("%v Hz", hz)
			}
		}
	})
}
