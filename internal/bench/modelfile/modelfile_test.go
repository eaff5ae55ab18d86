package modelfile

import (
	"io"
	"os"
	"strings"
	"testing"

	"lab7720/algos/model"
)

// The fixture is a released file. Never remake it; add one for each new version.
func fixture(t testing.TB, name string) string {
	data, err := os.ReadFile("testdata/" + name + ".jsonl")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// rewrite reads a file, synthesises it, and writes it again.
func rewrite(text string) (string, error) {
	r, err := NewReader(strings.NewReader(text))
	if err != nil {
		return "", err
	}
	var out strings.Builder
	w, _ := NewWriter(&out, r.Method, r.Options)
	synthesizer, _ := r.Options.NewSynthesizer(r.Method)
	for {
		line, err := r.Read()
		if err == io.EOF {
			err = w.Flush()
			return out.String(), err
		} else if err != nil {
			return "", err
		}
		synthesizer.Push(line.Frame)
		if err := w.Write(&model.Result{Frame: line.Frame, Voiced: line.Voiced, Periodicity: line.Periodicity}); err != nil {
			return "", err
		}
	}
}

func TestVersion1IsReadAndWrittenByteForByte(t *testing.T) {
	want := fixture(t, "v1")
	for name, text := range map[string]string{
		"as released":  want,
		"as re-saved":  "\uFEFF" + strings.ReplaceAll(want, "\n", "\r\n\r\n"),
		"unterminated": strings.TrimSpace(want),
	} {
		if got, err := rewrite(text); err != nil || got != want {
			t.Errorf("%s: got %v and\n%s", name, err, got)
		}
	}
}

var version2 = []string{"v2-esprit", "v2-per-harmonic", "v2-as-published"}

func TestVersion2IsReadAndWrittenByteForByte(t *testing.T) {
	for _, name := range version2 {
		if got, err := rewrite(fixture(t, name)); err != nil || got != fixture(t, name) {
			t.Errorf("%s: got %v and\n%s", name, err, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	good := fixture(t, "v1")
	change := func(from, to string) string { return strings.Replace(good, from, to, 1) }
	for _, test := range []struct{ text, want string }{
		{"", "not a file of model parameters"},
		{change(formatName, "other"), "not a file of model parameters"},
		{"RIFF", "line 1: invalid character"},
		{change(`"version":1`, `"version":3`), "line 1: model parameters of version 3"},
		{change("8000", "16000"), "at 16000 Hz"},
		{change(":160", ":80"), "frames of 80 samples"},
		{change("linear-cubic", "cubic"), `no method is called "cubic"`},
		{change("f0_hz", "pitch"), "line 2: a frame needs f0_hz"},
		{change(`"c0":1`, `"c0":-1`), "line 2: a frame needs"},
		{change(`"g0":1`, `"g0":0`), "line 2: a frame needs"},
		{change(`"harmonics":[`, `"harmonics":[`+strings.Repeat("{},", maxHarmonics)), "80 at most"},
		{change("linear-cubic", "esprit"), "line 2: a frame needs a list of sinusoids"},
		{change("linear-cubic", "per-harmonic"), "line 2: a frame needs a g above 0"},
		{good[:len(good)-9], "line 5: unexpected end"},
		{good + strings.Repeat("1", maxLineBytes), "line 6: longer than"},
	} {
		if _, err := rewrite(test.text); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

// FuzzReader holds that whatever is read can be synthesised, and survives being written.
func FuzzReader(f *testing.F) {
	for _, name := range append(version2, "v1") {
		f.Add(fixture(f, name))
	}
	f.Add(`{"format":"lab7720-model","version":1,"method":"joint","rate":8000,"frame_samples":160}
{"f0_hz":1e300,"c0":1,"g0":2,"lpc":[9],"harmonics":[{"amplitude":1}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		once, err := rewrite(text)
		if err != nil {
			return
		}
		if twice, err := rewrite(once); err != nil || twice != once {
			t.Fatalf("%s became %s, %v", once, twice, err)
		}
	})
}
