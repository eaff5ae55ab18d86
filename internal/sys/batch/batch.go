// Package batch works through many files on all cores.
package batch

import (
	"cmp"
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
)

// gcPercent spares a small heap the frequent collections that stop every core.
const gcPercent = 300

// Each calls work with the index of every path, several at a time, until ctx ends.
func Each(ctx context.Context, paths []string, work func(index int)) error {
	defer debug.SetGCPercent(debug.SetGCPercent(gcPercent))
	queue := make(chan int, len(paths))
	for _, index := range largestFirst(paths) {
		queue <- index
	}
	close(queue)
	var workers sync.WaitGroup
	for range min(len(paths), runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for index := range queue {
				if ctx.Err() == nil {
					work(index)
				}
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}

// largestFirst orders the files so that no core is left alone with a long one at the end.
func largestFirst(paths []string) []int {
	order, sizes := make([]int, len(paths)), make([]int64, len(paths))
	for index, path := range paths {
		order[index] = index
		if info, err := os.Stat(path); err == nil { // the work reports what is wrong
			sizes[index] = info.Size()
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	return order
}
