package loader

import (
	"bytes"
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"

	"lab7720/hw/emu7720"
	"lab7720/hw/emu7720/asm"
)

// Watcher notices when the files no longer hold the firmware that is running.
// It is not safe for concurrent use.
type Watcher struct {
	files   Files
	running emu7720.Firmware
	stamps  []stamp
	changed string
}

// stamp tells cheaply that a file may have changed. A missing file counts as the newest.
type stamp struct {
	path           string
	size, modified int64
}

// Watcher returns nil if the firmware comes from no file that can be read again.
func (f Files) Watcher() *Watcher {
	f.Warn = nil
	w := &Watcher{files: f}
	for _, path := range w.named() {
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return nil
		}
	}
	if len(w.named()) == 0 {
		return nil
	}
	return w
}

func (w *Watcher) named() []string {
	f := w.files
	if _, builtIn := f.BuiltIn(); builtIn {
		f.DSP = ""
	}
	return slices.DeleteFunc([]string{f.DSP, f.DataROM, f.Host, f.HostData}, func(path string) bool { return path == "" })
}

// Changed names a file that differs from what the running firmware was made of, or
// returns "". Saving a file as it was is no change. It reads the files only when
// their sizes or times, or the firmware, are new.
func (w *Watcher) Changed(running emu7720.Firmware) string {
	if running.DSP == nil || running.Host == nil {
		return ""
	}
	var stamps []stamp
	for _, path := range slices.Concat(w.named(), Included(running.DSP), Included(running.Host)) {
		s := stamp{path: path, modified: math.MaxInt64}
		if info, err := os.Stat(path); err == nil {
			s.size, s.modified = info.Size(), info.ModTime().UnixNano()
		}
		stamps = append(stamps, s)
	}
	if slices.Equal(stamps, w.stamps) && running == w.running {
		return w.changed
	}
	w.stamps, w.running, w.changed = stamps, running, ""
	newest := slices.MaxFunc(stamps, func(a, b stamp) int { return cmp.Compare(a.modified, b.modified) })
	if path := w.compare(newest.path); path != "" {
		w.changed = filepath.Base(path)
	}
	return w.changed
}

// compare loads the files. If they will not load, the suspect is to blame.
func (w *Watcher) compare(suspect string) string {
	saved, err := w.files.Load()
	if err != nil {
		return suspect
	}
	path := ""
	if w.files.DSP != "" {
		path = differingFile(w.running.DSP, saved.DSP, w.files.DataROM)
	}
	if w.files.Host != "" {
		path = cmp.Or(path, differingFile(w.running.Host, saved.Host, ""))
	}
	if old, now := w.running.Bare, saved.Bare; old != nil && now != nil && !bytes.Equal(old.HostData, now.HostData) {
		path = cmp.Or(path, w.files.HostData)
	}
	return path
}

func differingFile(running, saved *asm.Program, dataROM string) string {
	if !slices.Equal(running.Lines, saved.Lines) {
		return saved.Name
	}
	for i, include := range saved.Includes {
		if i >= len(running.Includes) || !bytes.Equal(include.Content, running.Includes[i].Content) {
			return include.Path
		}
	}
	if running.DSP.Data != saved.DSP.Data {
		return cmp.Or(dataROM, saved.Name)
	}
	if running.DSP != saved.DSP || !bytes.Equal(running.Z80, saved.Z80) {
		return saved.Name
	}
	return ""
}
