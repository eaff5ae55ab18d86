package textfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

const sample = "start: NOP ; 한글 주석 𝄞\n\tHALT\n"

func TestWideEncodings(t *testing.T) {
	for _, wide := range wideEncodings {
		for _, text := range []string{sample, utf8Mark + sample, strings.ReplaceAll(sample, "\n", "\r\n") + ctrlZ} {
			content, _ := wide.NewEncoder().Bytes([]byte(text))
			if got, err := Decode(content); got != sample || err != nil {
				t.Errorf("%v of %q: got %q, %v", wide.Encoding, text, got, err)
			}
		}
	}
}

func TestDecode(t *testing.T) {
	for content, want := range map[string]string{
		"":                                      "",
		"\ufeffa\n\ufeffb":                      "a\nb",
		"a\r\nb\rc\r\r\nd\n\n":                  "a\nb\nc\nd\n\n",
		"a ; caf\xe9\nb":                        "a ; caf\ufffd\nb",
		"a\n\x1a\x1arubbish\x01":                "a\n",
		"a\n\x1a" + strings.Repeat("\x00", 500): "a\n",
	} {
		if got, err := Decode([]byte(content)); got != want || err != nil {
			t.Errorf("%q: got %q, %v", content, got, err)
		}
	}
}

func TestBinaryIsRefused(t *testing.T) {
	for _, content := range []string{
		"RIFF\x24\x00\x00\x00WAVEfmt \x10\x00\x00\x00", "\x00\x00\x00\x00", "a\x1a" + strings.Repeat("more text\n", 20),
	} {
		if _, err := Decode([]byte(content)); !errors.Is(err, ErrBinary) {
			t.Errorf("%q: got %v", content, err)
		}
	}
}

func TestRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "소스 1.asm")
	if _, err := Read(path, 4); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Errorf("missing file: got %v", err)
	}
	if err := os.WriteFile(path, []byte("ab\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got, err := Read(path, 4); got != "ab\n" || err != nil {
		t.Errorf("at the limit: got %q, %v", got, err)
	}
	if _, err := Read(path, 3); err == nil || err.Error() != path+": larger than the limit of 3 bytes" {
		t.Errorf("past the limit: got %v", err)
	}
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("한\tb\n\x1b[2J\u009b\u202e\x7f\xff"), "한 b \ufffd[2J\ufffd\ufffd\ufffd\ufffd"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Fuzz(func(t *testing.T, content []byte) {
		text, _ := Decode(content)
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00\x1a\ufeff") {
			t.Fatalf("%q decodes as %q", content, text)
		}
		if shown := Printable(string(content)); !utf8.ValidString(shown) || strings.ContainsAny(shown, "\x1b\n\a") {
			t.Fatalf("%q is shown as %q", content, shown)
		}
	})
}
