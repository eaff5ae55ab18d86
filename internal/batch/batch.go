// Package batch works through many files on all cores.
package batch

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work with every index below count, several at a time, until ctx ends.
func Each(ctx context.Context, count int, work func(index int)) error {
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for index := int(taken.Add(1) - 1); index < count && ctx.Err() == nil; index = int(taken.Add(1) - 1) {
				work(index)
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}
