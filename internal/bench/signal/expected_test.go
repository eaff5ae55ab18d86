package signal

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"lab7720/internal/audio"
)

func fileOf(t testing.TB, content string) File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "y.txt")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return File{Signal: "y", Path: path}
}

func valuesIn(t testing.TB, file File, rules Rules) ([]float64, error) {
	t.Helper()
	e, err := readExpected(file, rules)
	if err != nil {
		return nil, err
	}
	defer e.close()
	return e.values.read(nil, 0, int(e.values.len()))
}

func wide(text string) string {
	encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	return encoded
}

var savedForms = map[string]string{
	"a number a line":       "12\n-3\n0\n32767\n-32768\n5",
	"savetxt":               "1.200000000000000000e+01\n-3.000000000000000000e+00\n-0.000000000000000000e+00\n3.276700000000000000e+04\n-3.276800000000000000e+04\n5.000000000000000000e+00\n",
	"savetxt with a header": "# y\n12\n-3\n0\n32767\n-32768\n5\n",
	"savetxt of columns":    "# x y\n1 12\n1 -3\n1 0\n1 32767\n1 -32768\n1 5\n",
	"savetxt of frames":     "12 -3 0\n32767 -32768 5\n",
	"nearly whole":          "11.999999999999998\n-3.0000000000000004\n1e-17\n32767\n-32768\n5\n",
	"writematrix of a row":  "12,-3,0,32767,-32768,5\r\n",
	"save -ascii":           "   1.2000000e+01  -3.0000000e+00   0.0000000e+00   3.2767000e+04  -3.2768000e+04   5.0000000e+00\n",
	"save -ascii -tabs":     "   1.2000000e+01\t  -3.0000000e+00\t   0.0000000e+00\t   3.2767000e+04\t  -3.2768000e+04\t   5.0000000e+00\t\n",
	"Octave's text":         "# Created by Octave\n# name: y\n# type: matrix\n# rows: 1\n# columns: 6\n 12 -3 0 32767 -32768 5\n\n\n",
	"writetable":            "Var1\n12\n-3\n0\n32767\n-32768\n5\n",
	"pandas":                ",0\n0,12\n1,-3\n2,0\n3,32767\n4,-32768\n5,5\n",
	"a printed list":        "[12, -3, 0,\n 32767, -32768, 5]\n",
	"a printed array":       "[    12.     -3.      0.  32767.\n -32768.      5.]\n",
	"an assignment":         "y = [12 -3 0 32767 -32768 5]; % counts\n",
	"hexadecimal":           "0x000C, 0xFFFD, 0x0, 0x7FFF, 0x8000, 0x5,\n",
	"--signal":              "frame,index,value\n0,0,12\n0,1,-3\n0,2,0\n1,0,32767\n1,1,-32768\n1,2,5\n",
	"a row of units":        "frame,value\n(n),(counts)\n0,12\n0,-3\n0,0\n1,32767\n1,-32768\n1,5\n",
	"a spreadsheet":         "\ufeffsep=;\r\nMy filter;;\r\n\"Frame\";\"Index\";\"Value\"\r\n0;0;12,0\r\n0;1;\u22123,0\r\n;;\r\n0;2;0\r\n1;0;32767\r\n1;1;-32768\r\n1;2;\"5\"\r\n",
	"UTF-16":                wide("y\r\n12\r\n-3\r\n0\r\n32767\r\n-32768\r\n5\r\n"),
}

func TestValuesAreReadAsPeopleSaveThem(t *testing.T) {
	for name, content := range savedForms {
		got, err := valuesIn(t, fileOf(t, content), Rules{})
		if want := []float64{12, -3, 0, 32767, -32768, 5}; err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestBadValuesAreRefusedWithTheirPlaceAndCause(t *testing.T) {
	for content, want := range map[string]string{
		"":                          "holds no numbers",
		"y\n":                       "holds no numbers",
		"1\n2\nthree\n":             `line 3: "three" is not a number`,
		"nan\n1\n":                  `line 1: "nan" is not a number`,
		"1\n#N/A\n2\n":              `line 2: "#N/A" is not a number`,
		"1\n50%\n":                  `line 2: "50%" is not a number`,
		"frame,value\nn/a,1\n":      "line 2: \"n/a\" is not a frame's number",
		"frame,index\n0,0\n":        "no column is headed",
		"frame;value\n0;1.234\n":    "thousands or decimals",
		"1,,2\n":                    "line 1: a value is missing",
		"1\n32768\n":                "line 2: 32768 is past 16 bits",
		"1\n-32769\n":               "line 2: -32769 is past 16 bits",
		"65535\n":                   "subtract 65536",
		"0x10000\n":                 "not a 16-bit word",
		"100\n12.5\n":               "line 2: 12.5 is not a whole number",
		"0.25\n-1.1\n":              "multiply them by 32768",
		"12,5\n13,5\n":              "two columns, or decimal commas",
		"\"1,234\"\n":               "thousands or decimals",
		"[1 2 ... 9]\n":             "were not printed",
		" (1.0e+00+0.0e+00j)\n":     "complex",
		"n,a,b\n0,1,2\n":            `no column is headed "y" or "value"; there are n, a, b`,
		"frame,index,value\n0,0\n":  "line 2: it has 2 cells, and the header 3",
		"frame,value\n0,1\n0,1,5\n": "line 3: it has 3 cells, and the header 2",
		"frame,value\n-1,0\n":       "not a frame's number",
		"\x93NUMPY\x01\x00":         "numpy.savetxt",
		"MATLAB 5.0 MAT-file":       "writematrix",
		"\x00\x01\x02\x03\x04":      "not a text file",
		"RIFF\x00\x00":              "y.txt: ",
	} {
		file := fileOf(t, content)
		if _, err := valuesIn(t, file, Rules{}); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), file.Path) {
			t.Errorf("%q: %v, want %q", content, err, want)
		}
	}
}

func TestFractionsNeedAToleranceOrAFieldAndQ15IsNeverTakenForCounts(t *testing.T) {
	if got, err := valuesIn(t, fileOf(t, "100.5\n32767.5\n"), Rules{Tolerance: 1}); err != nil || got[1] != 32767.5 {
		t.Errorf("with a tolerance: %v, %v", got, err)
	}
	if _, err := valuesIn(t, fileOf(t, "0.5\n-0.25\n"), Rules{Tolerance: 1}); err == nil {
		t.Error("Q15 fractions would let a mute program pass")
	}
	if got, err := valuesIn(t, fileOf(t, "0.5\n70000\n"), Rules{Fields: true}); err != nil || !slices.Equal(got, []float64{0.5, 70000}) {
		t.Errorf("a field: %v, %v", got, err)
	}
}

func TestALongFileIsReadInPiecesAndKeptOnDisk(t *testing.T) {
	const count = 400000
	for name, separator := range map[string]string{"a row": ",", "a column": "\r\n", "a row with spaces": ", "} {
		var text strings.Builder
		for i := range count {
			fmt.Fprint(&text, i%30000-15000, separator)
		}
		e, err := readExpected(fileOf(t, text.String()), Rules{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		got, err := e.values.read(nil, 1, count)
		if err != nil || len(got) != count-1 || len(e.values.tail) > spoolMemory || text.Len() < wholeTextBytes {
			t.Fatalf("%s: %d values, %d bytes in memory, %v", name, len(got), len(e.values.tail), err)
		}
		for i, value := range got {
			if value != float64((i+1)%30000-15000) {
				t.Fatalf("%s: value %d is %g", name, i+1, value)
			}
		}
		if err := e.close(); err != nil {
			t.Error(err)
		}
	}
}

func TestStereoIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "two.wav")
	wav, _ := audio.CreateWAV(path, 8000, 2)
	_ = wav.Write(make([]float32, 4))
	_ = wav.Commit()
	if _, err := valuesIn(t, File{Signal: "y", Path: path}, Rules{}); err == nil || !strings.Contains(err.Error(), "2 channels") {
		t.Error(err)
	}
}

func FuzzExpected(f *testing.F) {
	for _, content := range savedForms {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		e := &expected{File: File{Signal: "y"}}
		defer e.close()
		if e.read(strings.NewReader(content)) != nil {
			return
		}
		values, _ := e.values.read(nil, 0, int(e.values.len()))
		if len(values) == 0 || slices.ContainsFunc(values, func(v float64) bool { return v != float64(int16(v)) }) {
			t.Fatalf("accepted %v", values)
		}
	})
}
