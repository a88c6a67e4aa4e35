package verify

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A crew spreads loops over threads, watches the context and reports progress.
type crew struct {
	ctx      context.Context
	threads  int
	progress func(Progress)
	claim    Claim // the one being checked

	mutex sync.Mutex
}

func newCrew(ctx context.Context, o Options) *crew {
	threads := runtime.GOMAXPROCS(0)
	if o.Threads > 0 {
		threads = min(threads, o.Threads)
	}
	return &crew{ctx: ctx, threads: threads, progress: o.Progress}
}

// each calls body for 0 ≤ i < n, in batches of the given size. Calls with the
// same worker number never overlap, and come with increasing i. The error is
// that of the lowest i, so no report depends on the number of threads.
func (c *crew) each(n, batch int, body func(worker, i int) error) error {
	var next, firstFailed atomic.Int64
	var failure error
	firstFailed.Store(int64(n))
	work := func(worker int) {
		for {
			end := next.Add(int64(batch))
			for i := end - int64(batch); i < end; i++ {
				if i >= firstFailed.Load() {
					return
				}
				err := c.ctx.Err()
				if err == nil {
					err = body(worker, int(i))
				}
				if err != nil {
					c.mutex.Lock()
					if i < firstFailed.Load() {
						firstFailed.Store(i)
						failure = err
					}
					c.mutex.Unlock()
				}
			}
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < c.threads && worker*batch < n; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	return failure
}

// counter returns a function to call once for each of total finished items.
func (c *crew) counter(total int) func() {
	if c.progress == nil {
		return func() {}
	}
	done := 0
	return func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		done++
		c.progress(Progress{c.claim, done, total})
	}
}
