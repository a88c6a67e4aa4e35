package dd

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
)

const (
	// pollEvery is how many cheap steps pass between looks at the context.
	pollEvery = 4096
	// chunkCost is the work, in nanoseconds, that is worth handing to a goroutine.
	chunkCost = 100_000
)

// inChunks runs work over [0, n), where an item takes about cost nanoseconds, and
// returns what it appended, in order. work must only read the cone.
func inChunks[T edge | ray | []int](
	ctx context.Context, c *Cone, n, cost int, work func(w *worker, lo, hi int, out []T) []T,
) ([]T, error) {
	size := max(1, chunkCost/max(cost, 1))
	chunks := (n + size - 1) / size
	if c.threads == 1 || chunks < 2 {
		out := make([]T, 0, n)
		for lo := 0; lo < n && ctx.Err() == nil; lo += size {
			out = work(c.worker(0), lo, min(lo+size, n), out)
		}
		return out, ctx.Err()
	}
	parts := make([][]T, chunks)
	var next atomic.Int64
	run := func(w *worker) {
		for k := int(next.Add(1) - 1); k < chunks && ctx.Err() == nil; k = int(next.Add(1) - 1) {
			parts[k] = work(w, k*size, min((k+1)*size, n), nil)
		}
	}
	var group sync.WaitGroup
	for i := 1; i < min(c.threads, chunks); i++ {
		w := c.worker(i)
		group.Go(func() { run(w) })
	}
	run(c.worker(0))
	group.Wait()
	return slices.Concat(parts...), ctx.Err()
}

func (c *Cone) worker(i int) *worker {
	for len(c.workers) <= i {
		c.workers = append(c.workers, new(worker))
	}
	return c.workers[i]
}

// grown returns s with at least n elements; the added ones are zero.
func grown[T side | int32 | uint64 | bool](s []T, n int) []T {
	if len(s) < n {
		s = append(s, make([]T, n-len(s))...)
	}
	return s
}
