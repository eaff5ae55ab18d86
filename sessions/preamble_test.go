package sessions

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lab7720/internal/sys/safefile"
)

func TestAFlippedBitInThePreambleLosesNothing(t *testing.T) {
	whole, err := os.ReadFile("testdata/v1.lab")
	if err != nil {
		t.Fatal(err)
	}
	sound, _ := read("a.lab", bytes.NewReader(whole), int64(len(whole)))
	_, frames := sound.Span()
	path := filepath.Join(t.TempDir(), "a.lab")
	for bit := range 8 * preambleSize {
		flipped := bytes.Clone(whole)
		flipped[bit/8] ^= 1 << (bit % 8)
		if err := os.WriteFile(path, flipped, 0o666); err != nil {
			t.Fatal(err)
		}
		log, err := Open(path)
		if err != nil || !IsLog(path) {
			t.Fatalf("bit %d: %v", bit, err)
		}
		_, end := log.Span()
		if damage := log.Damage(); end != frames || len(damage) != 1 || !strings.Contains(damage[0].String(), "no record is lost") {
			t.Fatalf("bit %d: %d frames, %v", bit, end, damage)
		}
		log.Close()
		if err := safefile.Check(path); err == nil || !strings.Contains(err.Error(), "session log") {
			t.Fatalf("bit %d: an output may replace it: %v", bit, err)
		}
	}
}

func TestALaterFormatIsNotTakenForDamage(t *testing.T) {
	later := appendRecord([]byte(magic+"\x09\x00"), head{kind: headerKind}, []byte(`{"format":9}`))
	if _, err := read("a.lab", bytes.NewReader(later), int64(len(later))); err == nil || !strings.Contains(err.Error(), "format 9") {
		t.Errorf("got %v", err)
	}
}

func TestAWriterMayBeClosedTwice(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.lab")
	w, err := Create(path, Header{})
	if err != nil {
		t.Fatal(err)
	}
	first := w.Close()
	w.Row(new(Row))
	if second := w.Close(); first != nil || second != nil {
		t.Errorf("got %v and %v", first, second)
	}
}
