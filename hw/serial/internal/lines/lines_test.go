package lines

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func pitches(field, text string) (found []float64) {
	parser := New(field, "")
	for line := range strings.SplitSeq(text, "\n") {
		for _, reading := range parser.Parse(line) {
			if reading.HasPitch {
				found = append(found, reading.Hz)
			}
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
		{"", "\x1b[0;32mI (1000) tuner: Frequency: 220.50 Hz\x1b[0m\nI (1016) tuner: 221 Hz\nI (1032) pitch: 222\nI (1048) temp: 21.5", []float64{220.5, 221, 222}},
		{"", "[00:00:01.016,000] <inf> yin: f0=220\n[  12][I][a.cpp:7] loop(): pitch: 221\n12:00:01.250 -> 222\n[INFO] Pitch 223 Hz", []float64{220, 221, 222, 223}},
		{"", ">pitch:1000:220.5\n>pitch:221§Hz\n>pitch:1032:222;1048:0|np\n>level:1000:3\n>pitch:223,level:3\n>pitch:1:2|xy", []float64{220.5, 221, 222, 0, 223}},
		{"", "No pitch detected\nI (9) app: no signal\nunvoiced\nFrequency: -- Hz\npitch: N/A\n(silence)", []float64{0, 0, 0, 0, 0, 0}},
		{"", "---\nsilence threshold is low\npiano note tuner\nerror: 3\nINFO 2\npitch: 440 A", []float64{440}},
		{"", "CPU freq: 240 MHz\nrst:0x1 (POWERON_RESET),boot:0x13\n115200\nfreq: 80 MHz\nv1.2\n1,2,3\n12\x003", nil},
	} {
		if got := pitches(c.field, c.text); !slices.Equal(got, c.want) {
			t.Errorf("%q gives %v, want %v", c.text, got, c.want)
		}
	}
}

func TestFieldsAndStamps(t *testing.T) {
	for _, c := range []struct{ timeField, text, want string }{
		{"", "temp=21.5 vbat=3.7", "[{temp 21.5} {vbat 3.7}]"},
		{"", "Temp (C): 21.5 C, Battery level: 80%, state: ok", "[{Temp_C 21.5} {Battery_level 80}]"},
		{"", "temp=21.5 C vbat=3.7V =cmd|x=1", "[{temp 21.5} {vbat 3.7} {x 1}]"},
		{"", "millis,temp\nready now\nmillis,temp\n16,21", "[{millis 16} {temp 21}] the field millis 16 1ms"},
		{"", "1,2.5", "[{1 1} {2 2.5}]"},
		{"1:us", "1,2.5", "[{1 1} {2 2.5}] the field 1 1 1µs"},
		{"when", "when=7 ms t=3", "[{when 7} {t 3}] the field when 7 1ms"},
		{"", `{"ts":1.5,"imu":{"x":-2},"name":"a"}`, "[{imu.x -2} {ts 1.5}] the field ts 1.5 0s"},
		{"", "I (1048) env: temp=21.5", "[{temp 21.5}] ESP-IDF's stamps 1048 1ms"},
		{"", "[00:01:01.016,500] <inf> env: temp=21.5", "[{temp 21.5}] the log's stamps 61.0165 1s"},
		{"", "time=01:00:00.5 f0=100", "[{f0 100}] the field time 3600.5 1s"},
		{"", ">temp:1000:21.5§C", "[{temp 21.5}] Teleplot's stamps 1000 1ms"},
		{"", "load:0x3fff0030,len:1184\nets Jun  8 2016 00:22:57", ""},
	} {
		parser, got := New("", c.timeField), ""
		for line := range strings.SplitSeq(c.text, "\n") {
			for _, reading := range parser.Parse(line) {
				got += fmt.Sprint(reading.Fields)
				for _, stamp := range reading.Stamps {
					got += fmt.Sprintf(" %s %v %v", stamp.Source, stamp.Value, stamp.Unit)
				}
			}
		}
		if got != c.want {
			t.Errorf("%q gives %q, want %q", c.text, got, c.want)
		}
	}
}

func FuzzReadings(f *testing.F) {
	f.Add("", "\x1b[0;32mI (1000) tuner: Frequency: 220.50 Hz\x1b[0m\n>pitch:1:2;3:4§Hz|np\nNo pitch\n[00:00:01.016,000] <inf> a: t=1ms x=1e9")
	f.Add("1:ms", "ms;a b\n1;2,5\n12:00:01.250 -> 222\nINFO: x=1")
	f.Fuzz(func(t *testing.T, timeField, text string) {
		parser := New("", timeField)
		for line := range strings.SplitSeq(text, "\n") {
			for _, reading := range parser.Parse(line) {
				for _, field := range reading.Fields {
					if math.IsNaN(field.Value-field.Value) || field.Name == "" || strings.ContainsAny(field.Name, "=+-@,\"\x1b ") {
						t.Errorf("%+v", field)
					}
				}
				for _, stamp := range reading.Stamps {
					if math.IsNaN(stamp.Value - stamp.Value) {
						t.Errorf("%+v", stamp)
					}
				}
			}
		}
	})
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
