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
	ended      func() error // of the loop's own context: helpers outlive a loop
	n, size    int64
	next, done atomic.Int64
}

// share works on the loop until all its chunks are claimed.
func (l *loop) share(w *worker) {
	for lo := l.next.Add(l.size) - l.size; lo < l.n; lo = l.next.Add(l.size) - l.size {
		hi := min(lo+l.size, l.n)
		if l.ended() == nil {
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

func (crew *crew) help(w *worker) {
	for l := crew.current.Load(); l != nil; l = crew.current.Load() {
		l.share(w)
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

// A team runs the loops of one step after another. The zero value has one thread.
type team struct {
	threads  int
	workers  []*worker
	crew     *crew // nil while the current step has no helpers
	stepCost int64 // of the current step so far, in nanoseconds
}

// inChunks calls work on ranges that make up [0, n), where an item takes about
// cost nanoseconds. work must not modify the cone. The step must end with dismiss.
func (t *team) inChunks(ctx context.Context, n, cost int, work func(w *worker, lo, hi int)) error {
	t.stepCost += int64(n) * int64(cost)
	size, helpers := max(1, chunkCost/cost), int(min(int64(t.threads-1), t.stepCost/helperCost))
	if helpers <= 0 || n <= size {
		for lo := 0; lo < n && ctx.Err() == nil; lo += size {
			work(t.worker(0), lo, min(lo+size, n))
		}
		return ctx.Err()
	}
	if t.crew == nil {
		t.crew = new(crew)
	}
	l := &loop{work: work, ended: ctx.Err, n: int64(n), size: int64(max(size, min(n/64/t.threads, 64*size)))}
	for t.crew.current.Store(l); t.crew.helpers < helpers; t.crew.helpers++ {
		go t.crew.help(t.worker(t.crew.helpers + 1))
	}
	l.share(t.worker(0))
	spinWhile(func() bool { return l.done.Load() < l.n })
	return ctx.Err()
}

// each is inChunks for a few long parts of a step that can no longer be abandoned.
func (t *team) each(parts int, work func(part int)) {
	_ = t.inChunks(context.Background(), parts, helperCost, func(_ *worker, lo, hi int) { // only the context can fail it
		for part := lo; part < hi; part++ {
			work(part)
		}
	})
}

// dismiss ends a step, and lets its helpers go.
func (t *team) dismiss() {
	if t.crew != nil {
		t.crew.current.Store(nil)
	}
	t.crew, t.stepCost = nil, 0
}

func (t *team) worker(i int) *worker {
	for len(t.workers) <= i {
		t.workers = append(t.workers, new(worker))
	}
	return t.workers[i]
}
