package batch

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// files makes a file of each size. A negative size is a file that is not there.
func files(t *testing.T, sizes ...int) (paths []string) {
	dir := t.TempDir()
	for i, size := range sizes {
		paths = append(paths, filepath.Join(dir, strconv.Itoa(i)))
		if size < 0 {
			continue
		}
		if err := os.WriteFile(paths[i], make([]byte, size), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

func useCores(t *testing.T, cores int) {
	before := runtime.GOMAXPROCS(cores)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

func TestTheLargestFilesComeFirstAndMissingOnesStillCome(t *testing.T) {
	useCores(t, 1)
	var order []int
	err := Each(t.Context(), files(t, 5, -1, 90, 5, 20), func(index int) { order = append(order, index) })
	if err != nil || !slices.Equal(order, []int{2, 4, 0, 3, 1}) {
		t.Errorf("got %v, %v", order, err)
	}
}

func TestEachCoreTakesOneFileAtATime(t *testing.T) {
	useCores(t, 3)
	synctest.Test(t, func(t *testing.T) {
		var calls [7]atomic.Int32
		start := time.Now()
		err := Each(t.Context(), make([]string, len(calls)), func(index int) {
			time.Sleep(time.Second)
			calls[index].Add(1)
		})
		if took := time.Since(start); err != nil || took != 3*time.Second {
			t.Errorf("seven jobs of a second took %v on three cores; %v", took, err)
		}
		for index := range calls {
			if n := calls[index].Load(); n != 1 {
				t.Errorf("file %d was worked on %d times", index, n)
			}
		}
	})
}

func TestNoWorkStartsAfterACancellation(t *testing.T) {
	useCores(t, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	err := Each(ctx, make([]string, 5), func(int) { calls++; cancel() })
	if err != context.Canceled || calls != 1 {
		t.Errorf("%d calls, %v", calls, err)
	}
}

func TestTheCollectorsSettingIsPutBack(t *testing.T) {
	before := debug.SetGCPercent(77)
	err := Each(t.Context(), nil, func(int) { t.Error("work without a file") })
	after := debug.SetGCPercent(before)
	if err != nil || after != 77 {
		t.Errorf("left at %d; %v", after, err)
	}
}
