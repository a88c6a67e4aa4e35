package dd

import (
	"context"
	"runtime"
	"sync/atomic"
)

// A step of the cone is a quick succession of loops that only read it. Waking a
// thread for each would take longer than most of them, so helpers are started
// once a step has proved long, and spin between its loops. Whatever chunk they
// do not claim, the caller does itself.

const (
	// pollEvery is how many cheap steps pass between looks at the context.
	pollEvery = 4096

	// The work, in nanoseconds, that makes a chunk, and that is worth a helper.
	chunkCost  = 10_000
	helperCost = 100_000

	spinsPerYield = 1 << 12
)

// A loop hands out its items in chunks.
type loop struct {
	work       func(w *worker, lo, hi int)
	n, size    int64
	next, done atomic.Int64
}

// share works on the loop until all its chunks are claimed.
func (l *loop) share(ctx context.Context, w *worker) {
	for lo := l.next.Add(l.size) - l.size; lo < l.n; lo = l.next.Add(l.size) - l.size {
		hi := min(lo+l.size, l.n)
		if ctx.Err() == nil {
			l.work(w, int(lo), int(hi))
		}
		l.done.Add(hi - lo)
	}
}

// A crew is the helpers of one step. They leave when it has no current loop.
type crew struct {
	current atomic.Pointer[loop]
	helpers int
}

func (crew *crew) help(ctx context.Context, w *worker) {
	for l := crew.current.Load(); l != nil; l = crew.current.Load() {
		l.share(ctx, w)
		spinWhile(func() bool { return crew.current.Load() == l })
	}
}

func spinWhile(waiting func() bool) {
	for spins := 1; waiting(); spins++ {
		if spins%spinsPerYield == 0 {
			runtime.Gosched()
		}
	}
}

// inChunks calls work on ranges that make up [0, n), where an item takes about
// cost nanoseconds. work must not modify the cone. The step must end with dismiss.
func (c *Cone) inChunks(ctx context.Context, n, cost int, work func(w *worker, lo, hi int)) error {
	c.stepCost += int64(n) * int64(cost)
	size, helpers := max(1, chunkCost/cost), int(min(int64(c.threads-1), c.stepCost/helperCost))
	if helpers == 0 || n <= size {
		for lo := 0; lo < n && ctx.Err() == nil; lo += size {
			work(c.worker(0), lo, min(lo+size, n))
		}
		return ctx.Err()
	}
	if c.crew == nil {
		c.crew = new(crew)
	}
	l := &loop{work: work, n: int64(n), size: int64(max(size, n/(64*c.threads)))}
	for c.crew.current.Store(l); c.crew.helpers < helpers; c.crew.helpers++ {
		go c.crew.help(ctx, c.worker(c.crew.helpers+1))
	}
	l.share(ctx, c.worker(0))
	spinWhile(func() bool { return l.done.Load() < l.n })
	return ctx.Err()
}

// dismiss ends a step, and lets its helpers go.
func (c *Cone) dismiss() {
	if c.crew != nil {
		c.crew.current.Store(nil)
	}
	c.crew, c.stepCost = nil, 0
}

func (c *Cone) worker(i int) *worker {
	for len(c.workers) <= i {
		c.workers = append(c.workers, new(worker))
	}
	return c.workers[i]
}
