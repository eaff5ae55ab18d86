package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"lab7720/internal/sys/batch"
)

// stem returns a file's name without its folder and extension.
func stem(path string) string {
	switch path {
	case "":
		return "demo"
	case "-":
		return "stdin"
	}
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// eachFile does some work for every file, on all cores and with a progress bar.
// A file that fails is reported, and the rest go on.
func eachFile(cmd *cobra.Command, paths []string, work func(index int, warn func(string)) error) error {
	bar := newProgress(cmd, "file")
	defer bar.done()
	var done, failed atomic.Int64
	err := batch.Each(cmd.Context(), paths, func(index int) {
		err := work(index, func(warning string) { bar.tell("warning: " + warning) })
		if err != nil && !errors.Is(err, context.Canceled) {
			failed.Add(1)
			bar.tell(err.Error())
		}
		bar.set(done.Add(1), int64(len(paths)))
	})
	if err == nil && failed.Load() > 0 {
		return fmt.Errorf("%d of %d files failed", failed.Load(), len(paths))
	}
	return err
}
