package parallel

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
)

// Workers calls work once on each thread that is free, and waits for them all.
// The ids count from 0, which is the caller, and stay below [Threads]. It returns
// the first error, upon which the others find their context cancelled.
func Workers(ctx context.Context, work func(ctx context.Context, id int) error) error {
	return inGroup(ctx, func(ctx context.Context, g *group) error {
		for id := 1; id < g.budget.size; id++ {
			if !g.tryGo(func() error { return work(ctx, id) }) {
				break
			}
		}
		return work(ctx, 0)
	})
}

// A Lock is a read-write lock for very short turns. Writers go first. The zero
// value is unlocked. Defer the unlocking, or a panic leaves the others waiting.
type Lock struct {
	mutex   sync.RWMutex
	writers atomic.Int32 // how many are waiting
	waiters []waiter     // the goroutines in Await
}

type waiter struct {
	condition func() bool
	wake      chan struct{}
}

// Lock takes the lock for writing.
func (l *Lock) Lock() {
	l.writers.Add(1)
	if !spinUntil(l.mutex.TryLock) {
		l.mutex.Lock()
	}
	l.writers.Add(-1)
}

// Enter is [Lock.Lock] for a worker under ctx. While it has to wait, others may use its
// thread, such as the holder of the lock for a long turn.
func (l *Lock) Enter(ctx context.Context) {
	l.writers.Add(1)
	locked := spinUntil(l.mutex.TryLock)
	if l.writers.Add(-1); !locked {
		_, b := budgeted(ctx)
		b.release()
		l.mutex.RLock()
		l.mutex.RUnlock() //nolint:staticcheck // it only waits for the turn to end
		b.reclaim()
		l.Lock()
	}
}

// Unlock ends a turn of writing, and wakes those whose condition it has made true.
func (l *Lock) Unlock() {
	defer l.mutex.Unlock()
	for i := len(l.waiters) - 1; i >= 0; i-- {
		if l.waiters[i].condition() {
			close(l.waiters[i].wake)
			l.waiters = slices.Delete(l.waiters, i, i+1)
		}
	}
}

// Await gives up the lock, which the caller holds for writing, until the condition
// is true or ctx has ended. It returns with the lock held again. Meanwhile others
// may use the caller's thread.
//
// Nobody has to signal: whoever unlocks evaluates the condition. So that must be
// quick, change nothing, and depend only on what the lock guards.
func (l *Lock) Await(ctx context.Context, condition func() bool) error {
	for ctx.Err() == nil && !condition() {
		wake := make(chan struct{})
		l.waiters = append(l.waiters, waiter{condition, wake})
		l.Unlock()
		if !spinUntil(func() bool { return isClosed(wake) }) {
			_, b := budgeted(ctx)
			b.release()
			select {
			case <-wake:
			case <-ctx.Done():
			}
			b.reclaim()
		}
		l.Lock()
		l.waiters = slices.DeleteFunc(l.waiters, func(w waiter) bool { return w.wake == wake })
	}
	return ctx.Err()
}

// Reader returns the read side of the lock.
func (l *Lock) Reader() sync.Locker { return (*reader)(l) }

type reader Lock

func (r *reader) Lock() {
	if !spinUntil(func() bool { return r.writers.Load() == 0 && r.mutex.TryRLock() }) {
		r.mutex.RLock()
	}
}

func (r *reader) Unlock() { r.mutex.RUnlock() }
