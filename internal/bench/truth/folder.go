package truth

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"lab7720/internal/sys/textfile"
)

// maxFolderEntries bounds the search of a folder and those under it.
const maxFolderEntries = 500_000

// endings follow a recording's name in that of its track, in order of preference.
var endings = []string{
	".f0.csv", ".csv", ".tsv", ".txt", ".pitchtier", ".f0", ".f0ref", ".pv", ".fx", ".pev", ".pitch", ".est", ".lf0",
	".f0.txt", ".f0.tsv", ".pitch.csv", ".pitch.txt", "_f0.csv", "_f0.txt", "_pitch.csv", "_pitch.txt", "ref.txt",
	"_vamp_pyin_pyin_smoothedpitchtrack.csv",
}

// Finder finds the tracks of recordings in one folder, which it lists once. It is
// safe for concurrent use.
type Finder struct {
	once  sync.Once
	paths map[string][]string // by name in lower case
	err   error
}

// Find returns the track for a recording, whose name has no extension. A place
// that is no folder is the track itself.
func (f *Finder) Find(place, recording, name string) (string, error) {
	if info, err := os.Stat(place); err != nil || !info.IsDir() {
		return place, nil
	}
	f.once.Do(func() { f.err = f.list(place) })
	var found []candidate
	for _, stem := range stems(recording, name) {
		for rank, ending := range endings {
			for _, path := range f.paths[stem+ending] {
				found = append(found, newCandidate(place, path, recording, name, rank))
			}
		}
	}
	slices.SortStableFunc(found, candidate.compare)
	if len(found) > 1 { // corpora keep transcripts and lyrics under the same names
		if tracks := slices.DeleteFunc(slices.Clone(found), candidate.isNoTrack); len(tracks) > 0 {
			found = tracks
		}
	}
	switch {
	case len(found) == 0 && f.err != nil:
		return "", f.err
	case len(found) == 0:
		return "", fmt.Errorf("%s: %s has no track for it, such as %s.f0.csv", cmp.Or(recording, name), place, name)
	case len(found) > 1 && found[0].compare(found[1]) == 0:
		return "", fmt.Errorf("%s: both %s and %s may be its track; give --truth the folder of one", cmp.Or(recording, name), found[0].path, found[1].path)
	}
	return found[0].path, nil
}

// stems returns the names that a recording's track may start with, in lower case.
func stems(recording, name string) []string {
	name = strings.ToLower(name)
	names := []string{name}
	if whole := strings.ToLower(filepath.Base(recording)); whole != name && recording != "" {
		names = append(names, whole)
	}
	if strings.HasPrefix(name, "mic_") || strings.HasPrefix(name, "lar_") { // PTDB-TUG
		names = append(names, "ref_"+name[len("mic_"):])
	}
	return names
}

// list goes level by level, so that the limit costs only the deepest files.
func (f *Finder) list(root string) error {
	f.paths = map[string][]string{}
	seen := 0
	for folders := []string{root}; len(folders) > 0; folders = folders[1:] {
		if seen > maxFolderEntries {
			return fmt.Errorf("%s holds over %d files; give --truth the folder with the tracks", root, maxFolderEntries)
		}
		entries, err := os.ReadDir(folders[0])
		if err != nil && folders[0] == root {
			return err
		}
		seen += len(entries)
		for _, entry := range entries {
			path, name := filepath.Join(folders[0], entry.Name()), strings.ToLower(entry.Name())
			if entry.IsDir() && !strings.HasPrefix(name, ".") {
				folders = append(folders, path)
			} else if entry.Type()&^fs.ModeSymlink == 0 {
				f.paths[name] = append(f.paths[name], path)
			}
		}
	}
	return nil
}

// candidate is a file that may be a recording's track. Lower numbers are better.
type candidate struct {
	path      string
	strangers int // folders on the way to it that are not on the way to the recording
	depth     int
	ending    int
	otherCase int
}

func newCandidate(root, path, recording, name string, ending int) candidate {
	c := candidate{path: path, ending: ending}
	if !strings.HasPrefix(filepath.Base(path), name) {
		c.otherCase = 1
	}
	absolute, _ := filepath.Abs(recording) // without it, fewer folders match
	known := strings.Split(absolute, string(filepath.Separator))
	below, _ := filepath.Rel(root, filepath.Dir(path)) // the path was made from the root
	for folder := range strings.SplitSeq(below, string(filepath.Separator)) {
		if folder == "." {
			continue
		}
		c.depth++
		if !slices.Contains(known, folder) {
			c.strangers++
		}
	}
	return c
}

func (c candidate) compare(other candidate) int {
	return cmp.Or(c.strangers-other.strangers, c.depth-other.depth, c.otherCase-other.otherCase, c.ending-other.ending)
}

// isNoTrack is true of plain text that holds no track. A file with a more telling
// name is not passed over, so that its fault is reported.
func (c candidate) isNoTrack() bool {
	if endings[c.ending] != ".txt" {
		return false
	}
	content, err := textfile.ReadBytes(c.path, maxBytes)
	if err == nil {
		_, err = parse(c.path, content)
	}
	return err != nil
}
