package loader

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestAWatcherNoticesOnlyARealChange(t *testing.T) {
	dir, when := t.TempDir(), time.Now()
	save := func(name, text string) {
		path := filepath.Join(dir, name)
		when = when.Add(time.Minute)
		if os.WriteFile(path, []byte(text), 0o666) != nil || os.Chtimes(path, when, when) != nil {
			t.Fatal("cannot save", path)
		}
	}
	save("main.asm", " INCLUDE part.inc\n")
	save("part.inc", "wait: JMP wait\n")
	files := Files{DSP: filepath.Join(dir, "main.asm"), Board: BareChip}
	running, err := files.Load()
	if err != nil {
		t.Fatal(err)
	}
	watcher := files.Watcher()
	for _, edit := range []struct{ name, text, want string }{
		{"part.inc", "wait: JMP wait\n", ""},
		{"part.inc", "stay: JMP stay\n", "part.inc"},
		{"part.inc", " not a source\n", "part.inc"},
		{"part.inc", "wait: JMP wait\n", ""},
		{"main.asm", "; more\n INCLUDE part.inc\n", "main.asm"},
	} {
		save(edit.name, edit.text)
		if first, again := watcher.Changed(running), watcher.Changed(running); first != edit.want || again != edit.want {
			t.Errorf("%+v: got %q and then %q", edit, first, again)
		}
	}
	if reloaded, _ := files.Load(); watcher.Changed(reloaded) != "" {
		t.Error("reloaded firmware differs from its files")
	}
	if (Files{DSP: "fir"}).Watcher() != nil {
		t.Error("a built-in program is watched")
	}
}
