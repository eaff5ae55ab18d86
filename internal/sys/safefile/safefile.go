// Package safefile writes output files whole or not at all, and never over an
// input. Data goes to a hidden file beside the target, which takes the target's
// name on Commit. Devices and pipes cannot be replaced, so they are written
// directly.
package safefile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"syscall"
)

// maxLinks is how many symbolic links in a row are followed.
const maxLinks = 40

// pending holds the files that are neither committed nor aborted. Its lock also
// orders Commit against AbortAll.
var pending = struct {
	sync.Mutex
	files map[*File]bool
}{files: map[*File]bool{}}

// File is an output being written. End it with Commit or Abort.
type File struct {
	file   *os.File
	name   string // as the user gave it, for messages
	target string // what Commit replaces; empty when written directly
}

// Write replaces path with data, unless path is one of the inputs.
func Write(path string, data []byte, inputs ...string) error {
	f, err := Create(path, inputs...)
	if err != nil {
		return err
	}
	defer f.Abort()
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Commit()
}

// Check returns an error if path is a folder or a session log, or is one of the inputs under any
// name. The input "-" stands for standard input; empty ones are ignored.
func Check(path string, inputs ...string) error {
	if path == "" {
		return errors.New("the output file's name is empty")
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return failure(path, err)
	case info.IsDir():
		return failure(path, errors.New("it is a folder"))
	case !info.Mode().IsRegular():
		return nil
	}
	for _, input := range inputs {
		if input == "-" && isOpenAs(info, os.Stdin) {
			return failure(path, errors.New("it is also the standard input; choose another name"))
		}
		if other, err := os.Stat(input); err == nil && os.SameFile(info, other) {
			return failure(path, fmt.Errorf("it is the same file as the input %s; choose another name", input))
		}
	}
	if holdsLog(path) {
		return failure(path, errors.New("it is a session log, which no output replaces; choose another name or remove it"))
	}
	return nil
}

// Create starts an output that will replace path, unless Check objects. A
// symbolic link is followed, and an existing file keeps its permissions.
func Create(path string, inputs ...string) (*File, error) {
	if err := Check(path, inputs...); err != nil {
		return nil, err
	}
	f := &File{name: path}
	direct, existing, err := openDirect(path)
	if err != nil {
		return nil, failure(path, err)
	}
	pending.Lock()
	defer pending.Unlock()
	f.file = direct
	if direct == nil {
		if err := f.openTemporary(existing); err != nil {
			return nil, failure(path, err)
		}
	}
	pending.files[f] = true
	return f, nil
}

// openDirect opens path if it must be written in place. Otherwise it returns
// the file to be replaced, if there is one.
func openDirect(path string) (direct *os.File, existing fs.FileInfo, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, nil, nil
	}
	// Replacing the file behind /dev/stdout would lose what ">>" appends to.
	for _, standard := range []*os.File{os.Stdout, os.Stderr} {
		if isOpenAs(info, standard) {
			return standard, nil, nil
		}
	}
	// Opening a regular file too shows whether it is write-protected.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil || !info.Mode().IsRegular() {
		return file, nil, err
	}
	return nil, info, file.Close()
}

func (f *File) openTemporary(existing fs.FileInfo) error {
	f.target = followLinks(f.name)
	dir, _ := filepath.Split(f.target)
	file, err := os.OpenFile(fmt.Sprintf("%s.lab7720-%016x.tmp", dir, rand.Uint64()),
		os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the folder %s does not exist", filepath.Clean(dir))
	}
	if err != nil {
		return err
	}
	if existing != nil {
		_ = file.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	f.file = file
	return nil
}

// followLinks is like filepath.EvalSymlinks, but the end need not exist yet.
func followLinks(path string) string {
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			dir, _ := filepath.Split(path)
			next = dir + next // not Join, which would resolve ".." by name alone
		}
		path = next
	}
	return path
}

func isOpenAs(info fs.FileInfo, file *os.File) bool {
	other, err := file.Stat()
	return err == nil && os.SameFile(info, other)
}

// failure names the user's path instead of the temporary one.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Seekable reports whether Seek and WriteAt may be used: not on a device or pipe.
func (f *File) Seekable() bool { return f.target != "" }

// Write appends p. It is not buffered.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, failure(f.name, err)
}

// WriteAt writes p at an offset.
func (f *File) WriteAt(p []byte, offset int64) (int, error) {
	n, err := f.file.WriteAt(p, offset)
	return n, failure(f.name, err)
}

// Seek sets the offset of the next Write.
func (f *File) Seek(offset int64, whence int) (int64, error) {
	n, err := f.file.Seek(offset, whence)
	return n, failure(f.name, err)
}

// Commit closes the file and gives it its name. It is on the disk before that,
// or a power cut could leave an empty file in place of the old one.
func (f *File) Commit() error {
	syncErr := f.sync()
	pending.Lock()
	defer pending.Unlock()
	if !pending.files[f] {
		return failure(f.name, fs.ErrClosed)
	}
	err := f.close()
	if f.target == "" {
		return failure(f.name, err)
	}
	err = cmp.Or(syncErr, err)
	if err == nil {
		err = os.Rename(f.file.Name(), f.target)
	}
	if err != nil {
		_ = os.Remove(f.file.Name())
	}
	return failure(f.name, err)
}

func (f *File) sync() error {
	if f.target == "" {
		return nil
	}
	if err := f.file.Sync(); !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) { // not every file system can
		return err
	}
	return nil
}

// Abort discards the file and leaves the target as it was. After Commit it does
// nothing, so it can be deferred.
func (f *File) Abort() {
	pending.Lock()
	defer pending.Unlock()
	if pending.files[f] {
		f.discard()
	}
}

// AbortAll discards every unfinished file. Any goroutine may call it.
func AbortAll() {
	pending.Lock()
	defer pending.Unlock()
	for f := range pending.files {
		f.discard()
	}
}

func (f *File) discard() {
	_ = f.close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

func (f *File) close() error {
	delete(pending.files, f)
	if f.file == os.Stdout || f.file == os.Stderr {
		return nil
	}
	return f.file.Close()
}
