package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// CheckOutputs finds, before any work is done, an output that cannot be written,
// is one of the inputs or is named twice. Empty names are ignored, and "-" is
// standard output.
func CheckOutputs(outputs []string, inputs ...string) error {
	for i, path := range outputs {
		if path == "" {
			continue
		}
		for _, earlier := range outputs[:i] {
			if earlier != "" && sameOutput(earlier, path) {
				return fmt.Errorf("%s is named for two outputs", path)
			}
		}
		if path == "-" {
			continue
		}
		if err := probe(path, inputs); err != nil {
			return err
		}
	}
	return nil
}

// probe starts an output and abandons it. A pipe is not opened, since its reader
// would take that for the whole output.
func probe(path string, inputs []string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return Check(path, inputs...)
	}
	file, err := Create(path, inputs...)
	if err == nil {
		file.Abort()
	}
	return err
}

// sameOutput also works for files that do not exist yet. A device may take several outputs.
func sameOutput(a, b string) bool {
	if a == "-" || b == "-" {
		return a == b
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if !errors.Is(errA, fs.ErrNotExist) || !errors.Is(errB, fs.ErrNotExist) {
		return errA == nil && errB == nil && os.SameFile(infoA, infoB) && infoA.Mode().IsRegular()
	}
	dirA, nameA := filepath.Split(followLinks(a))
	dirB, nameB := filepath.Split(followLinks(b))
	folderA, _ := os.Stat(dirA + ".")
	folderB, _ := os.Stat(dirB + ".")
	return nameA == nameB && os.SameFile(folderA, folderB)
}
