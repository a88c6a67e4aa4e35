package verify

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A crew spreads loops over threads, watches the context and reports progress.
// Loops may be nested. Invariant: a goroutine works only while it holds a seat.
type crew struct {
	ctx      context.Context
	threads  int
	seats    chan struct{} // one element for each seat that is taken
	progress func(Progress)
	mutex    sync.Mutex // held while progress runs

	choice *choice // nil unless only some pieces are checked: see part.go

	cancel context.CancelFunc
	crash  atomic.Pointer[crash] // the first
}

// newCrew gives the first seat to its caller.
func newCrew(ctx context.Context, o Options) *crew {
	threads := runtime.GOMAXPROCS(0)
	if o.Threads > 0 {
		threads = min(threads, o.Threads)
	}
	c := &crew{threads: threads, seats: make(chan struct{}, threads), progress: o.Progress}
	c.ctx, c.cancel = context.WithCancel(ctx)
	c.seats <- struct{}{}
	return c
}

// each calls body for 0 ≤ i < n, in batches of the given size. Calls with the
// same worker number never overlap, and come with increasing i. Batches are begun
// in order, and each runs to its end or its first error. So the error is that of
// the lowest i, and no report depends on the number of threads.
func (c *crew) each(n, batch int, body func(worker, i int) error) (err error) {
	var next atomic.Int64
	failures := make([]error, (n+batch-1)/batch)
	doBatch := func(worker int) (more bool) {
		k := int(next.Add(1)) - 1
		for i := k * batch; i < min(n, (k+1)*batch); i++ {
			poll(c.ctx)
			if failures[k] = body(worker, i); failures[k] != nil {
				next.Store(int64(len(failures)))
				return false
			}
		}
		return k+1 < len(failures)
	}
	var helpers sync.WaitGroup
	help := func(worker int) {
		defer func() { <-c.seats }()
		c.guard(func() {
			for more := true; more; {
				more = doBatch(worker)
			}
		})
	}
	workers := 1
	defer func() {
		if workers > 1 {
			<-c.seats
			helpers.Wait()
			c.seats <- struct{}{}
		}
		// A worker that did not finish has ended the context, so no gap passes for a success.
		err = cmp.Or(c.ctx.Err(), cmp.Or(failures...))
	}()
	c.guard(func() {
		for more := true; more; more = doBatch(0) {
			// Another loop may have ended and left seats since the last batch.
			for ; workers < min(c.threads, len(failures)-int(next.Load())) && c.takeFreeSeat(); workers++ {
				worker := workers
				helpers.Go(func() { help(worker) })
			}
		}
	})
	return nil
}

func (c *crew) takeFreeSeat() bool {
	select {
	case c.seats <- struct{}{}:
		return true
	default:
		return false
	}
}

// counter returns a function to call once for each of total finished items.
func (c *crew) counter(claim Claim, total int) func() {
	if c.progress == nil {
		return func() {}
	}
	done := 0
	return func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		if done++; c.ctx.Err() == nil {
			c.guard(func() { c.progress(Progress{claim, done, total}) })
		}
	}
}
