// Package parallel spreads independent jobs over the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls job(0)…job(n-1) on every core. If jobs panic, it panics as the first of them did.
func Each(n int, job func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	panics := make([]any, n)
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			i := 0
			defer func() {
				if r := recover(); r != nil {
					panics[i] = r
					next.Store(int64(n))
				}
			}()
			for i = int(next.Add(1) - 1); i < n; i = int(next.Add(1) - 1) {
				job(i)
			}
		})
	}
	workers.Wait()
	for _, r := range panics {
		if r != nil {
			panic(r)
		}
	}
}
