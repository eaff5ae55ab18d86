package rom

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lab7720/hw/emu7720/asm"
	"lab7720/internal/sys/textfile"
)

// includeFinder reads the files that one source includes.
type includeFinder struct {
	folders []string // searched after that of the including file
	seen    []seenFile
}

type seenFile struct {
	path    string
	info    fs.FileInfo
	content []byte
}

func newIncludeFinder(main file, folders []string) *includeFinder {
	f := &includeFinder{folders: slices.Concat([]string{filepath.Dir(main.name)}, folders, []string{"."})}
	if info, err := os.Stat(main.name); err == nil {
		f.seen = append(f.seen, seenFile{main.name, info, main.content})
	}
	return f
}

// open takes names as DOS and CP/M sources write them too: with backslashes, in any letter case.
func (f *includeFinder) open(from, name string) (string, []byte, error) {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	var folders []string
	for _, folder := range append([]string{filepath.Dir(from)}, f.folders...) {
		if !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	if filepath.IsAbs(name) {
		return f.read(name)
	}
	for _, join := range []func(folder, name string) string{joinExactly, joinInAnyCase} {
		for _, folder := range folders {
			path := join(folder, name)
			if _, err := os.Lstat(path); err == nil {
				return f.read(path)
			}
		}
	}
	return "", nil, fmt.Errorf("no such file in %s; -I adds a folder", strings.Join(folders, " or "))
}

func joinExactly(folder, name string) string { return filepath.Join(folder, name) }

// joinInAnyCase corrects each part of name that just one entry of its folder matches.
func joinInAnyCase(folder, name string) string {
	for part := range strings.SplitSeq(name, string(filepath.Separator)) {
		entries, _ := os.ReadDir(folder)
		entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return !strings.EqualFold(entry.Name(), part) })
		if len(entries) == 1 {
			part = entries[0].Name()
		}
		folder = filepath.Join(folder, part)
	}
	return folder
}

// read gives a file one path however it is reached, so that a cycle through a link is seen.
func (f *includeFinder) read(path string) (string, []byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", nil, errors.Unwrap(err)
	}
	if !info.Mode().IsRegular() { // reading a pipe or a terminal might never end
		return "", nil, fmt.Errorf("%s is not a regular file", path)
	}
	for _, seen := range f.seen {
		if os.SameFile(seen.info, info) {
			return seen.path, seen.content, nil
		}
	}
	content, err := textfile.ReadBytes(path, asm.MaxSourceBytes)
	if err == nil {
		f.seen = append(f.seen, seenFile{path, info, content})
	}
	return path, content, err
}
