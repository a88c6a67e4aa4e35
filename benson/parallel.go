package benson

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

// With several threads, each runs the loop of settleRays. They take turns at the
// cone, under one lock, and solve their linear programs at the same time. An
// answer stays true when its ray is cut off meanwhile, so a race costs only time.

// A worker is one thread's oracle, and the questions that it has taken.
type worker struct {
	oracle  *oracle
	pending []question
	abandon context.CancelFunc // ends the work on them
}

// turnLength is how long a worker should solve between two turns at the cone.
const turnLength = time.Millisecond

// scanLimit is the number of rays up to which a cut whose ray has gone is still
// tried on the others.
const scanLimit = 2000

type crew struct {
	*Solver
	mutex   sync.Mutex
	changed *sync.Cond // rays were opened, or a worker finished its questions
}

func (s *Solver) settleInParallel(ctx context.Context) error {
	for len(s.workers) < s.options.Threads {
		s.workers = append(s.workers, &worker{oracle: s.workers[0].oracle.clone()})
	}
	c := &crew{Solver: s}
	c.changed = sync.NewCond(&c.mutex)
	group, ctx := errgroup.WithContext(ctx)
	for i := range s.workers {
		group.Go(func() error { return c.work(ctx, i) })
	}
	return group.Wait()
}

func (c *crew) work(ctx context.Context, id int) error {
	w := c.workers[id]
	c.mutex.Lock()
	defer func() {
		for _, q := range w.pending {
			c.open.push(q.worker, q.ray)
		}
		w.pending = nil
		c.changed.Broadcast()
		c.mutex.Unlock()
	}()
	for batch := 1; c.take(id, batch); {
		began, asked := time.Now(), time.Duration(len(w.pending))
		answers, err := c.askUnlocked(ctx, w)
		if err != nil {
			return err
		}
		batch = int(max(1, min(2*asked, turnLength*asked/(time.Since(began)+1))))
		if err := c.applyAll(ctx, w, answers); err != nil {
			return err
		}
		c.changed.Broadcast()
	}
	return nil
}

// take gives a worker up to batch questions. It waits while others may still
// open rays, and reports false when all work is done.
func (c *crew) take(id, batch int) bool {
	w := c.workers[id]
	for {
		for len(w.pending) < batch {
			q, ok := c.nextQuestion(id)
			if !ok {
				break
			}
			w.pending = append(w.pending, q)
		}
		if len(w.pending) > 0 {
			return true
		}
		if !slices.ContainsFunc(c.workers, func(other *worker) bool { return len(other.pending) > 0 }) {
			return false
		}
		c.changed.Wait()
	}
}

// askUnlocked answers the pending questions while others use the cone. One that
// an earlier answer cuts off gets nil, as do those left when the work is abandoned.
func (c *crew) askUnlocked(parent context.Context, w *worker) ([]*answer, error) {
	ctx, abandon := context.WithCancel(parent)
	defer abandon()
	w.abandon = abandon
	c.mutex.Unlock()
	defer c.mutex.Lock()

	answers := make([]*answer, len(w.pending))
	var cuts []*answer
	for i, q := range w.pending {
		if slices.ContainsFunc(cuts, func(a *answer) bool { return a.Vector.DotSign(q.vector) < 0 }) {
			continue
		}
		a, err := c.ask(ctx, w.oracle, q)
		if errors.Is(err, context.Canceled) && parent.Err() == nil {
			break
		}
		if err != nil {
			return nil, err
		}
		if answers[i] = &a; a.cuts {
			cuts = append(cuts, &a)
		}
	}
	return answers, nil
}

func (c *crew) applyAll(ctx context.Context, w *worker, answers []*answer) error {
	for _, a := range answers {
		q := w.pending[0]
		alive := c.isAlive(q.ray)
		switch {
		case a != nil && (alive || c.cone.NumRays() < scanLimit):
			if err := c.apply(ctx, q, *a); err != nil {
				return err
			}
		case alive: // the cut that was to remove it has been dropped
			c.open.push(q.worker, q.ray)
		}
		w.pending = w.pending[1:]
	}
	for _, other := range c.workers {
		if len(other.pending) == 1 && !c.isAlive(other.pending[0].ray) {
			other.abandon() // a batch of one is a long program
		}
	}
	c.report(c.phase())
	return nil
}
