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
// cone, under one lock, and solve their linear programs and prepare their cuts at
// the same time. An answer is dropped if its ray has been cut off meanwhile, so a
// race costs only time. Three rules keep that cost low.
//
//   - A worker whose programs are short takes several questions in a turn, each
//     from another lane, so that they seldom cut each other off.
//   - A cut is held back until no open ray comes before its own. So the cuts come
//     in the order of a single thread, wherever the queue has a reason for one.
//   - While cuts remove a large share of the open rays, a second program would
//     mostly be wasted. Half of the workers then rest, and the others solve each
//     of their programs with two threads.

const (
	// turnLength is how long a worker should solve between two turns at the cone.
	turnLength = 100 * time.Microsecond
	// lanesPerWorker is the most questions that it takes in a turn.
	lanesPerWorker = 4

	// highRisk is the share of the open rays, removed by an average answer, from
	// which workers rest.
	highRisk = 0.15
)

// A worker is one thread's oracle, and the questions that it has taken with their answers.
type worker struct {
	oracle  *oracle
	pending []question
	replies []reply
	abandon context.CancelFunc // ends the work on them
}

// A reply is a question with its answer.
type reply struct {
	question
	answer
}

type crew struct {
	*Solver
	gate    gate
	changed *sync.Cond // a worker has ended a turn
	failed  bool       // a worker has met an error
	risk    float64    // a moving average of the share of open rays that an answer removes
}

func (s *Solver) settleInParallel(ctx context.Context) error {
	c := &crew{Solver: s, risk: 1}
	c.changed = sync.NewCond(&c.gate)
	for len(s.workers) < s.options.Threads {
		s.workers = append(s.workers, &worker{oracle: s.workers[0].oracle.clone()})
	}
	group, ctx := errgroup.WithContext(ctx)
	for id := range s.workers {
		group.Go(func() error { return c.work(ctx, id) })
	}
	err := group.Wait()
	for _, q := range s.taken() {
		s.open.push(q.lane, q.ray)
	}
	for _, w := range s.workers {
		w.pending, w.oracle.threads = nil, s.options.Threads
	}
	s.held = nil
	return err
}

// taken returns the questions that have left the queue and are not yet settled.
func (s *Solver) taken() (questions []question) {
	for _, w := range s.workers {
		questions = append(questions, w.pending...)
	}
	for _, r := range s.held {
		questions = append(questions, r.question)
	}
	return questions
}

func (c *crew) work(ctx context.Context, id int) (err error) {
	w := c.workers[id]
	c.gate.Lock()
	defer c.gate.Unlock()
	defer func() {
		c.failed = c.failed || err != nil
		c.changed.Broadcast()
	}()
	for batch := 1; c.take(id, batch); {
		asked := time.Duration(len(w.pending))
		took, err := c.askUnlocked(ctx, w)
		if err == nil {
			err = c.settle(ctx, w)
		}
		if err != nil {
			return err
		}
		batch = int(max(1, min(2*asked, lanesPerWorker, turnLength*asked/(took+1))))
		c.report(c.phase())
		c.changed.Broadcast()
	}
	return nil
}

// take gives a worker up to batch questions. It waits while others may still
// open rays, and reports false when the work has ended.
func (c *crew) take(id, batch int) bool {
	w := c.workers[id]
	for ; !c.failed; c.changed.Wait() {
		busy, allowed := c.busy(), len(c.workers)
		if c.risk > highRisk {
			allowed /= 2
		}
		for lane := id * lanesPerWorker; id < allowed && len(w.pending) < batch; lane++ {
			q, ok := c.nextQuestion(lane)
			if !ok {
				break
			}
			w.pending = append(w.pending, q)
		}
		if len(w.pending) > 0 {
			w.oracle.threads = len(c.workers) / min(allowed, busy+1+c.open.len())
			return true
		}
		if busy == 0 && c.open.len() == 0 {
			break
		}
	}
	return false
}

func (c *crew) busy() (count int) {
	for _, w := range c.workers {
		if len(w.pending) > 0 {
			count++
		}
	}
	return count
}

// askUnlocked answers the pending questions, until that work is abandoned, while
// others use the cone.
func (c *crew) askUnlocked(parent context.Context, w *worker) (time.Duration, error) {
	ctx, abandon := context.WithCancel(parent)
	w.abandon, w.replies = abandon, w.replies[:0]
	c.gate.Unlock()
	defer c.gate.Lock()
	defer abandon()

	began := time.Now()
	for _, q := range w.pending {
		a, err := c.ask(ctx, w.oracle, q)
		if errors.Is(err, context.Canceled) && parent.Err() == nil {
			break
		}
		if err != nil {
			return 0, err
		}
		w.replies = append(w.replies, reply{q, a})
	}
	for i, r := range w.replies {
		if r.cuts && r.rank == (rank{}) { // a cut that has to wait its turn would seldom fit by then
			w.replies[i].step = c.cone.Prepare(ctx, r.Vector, r.ray, (*readingGate)(&c.gate))
		}
	}
	return time.Since(began), nil
}

// settle applies the confirmations of a worker, and all cuts whose turn has come.
func (c *crew) settle(ctx context.Context, w *worker) error {
	for _, r := range w.replies {
		if r.cuts {
			c.held = append(c.held, r)
		} else if err := c.applyAlive(ctx, r); err != nil {
			return err
		}
	}
	w.pending = w.pending[:0] // one that has no reply has been cut off
	for len(c.held) > 0 {
		first := 0
		for i, r := range c.held {
			if r.rank.compare(c.held[first].rank) < 0 {
				first = i
			}
		}
		if c.mustWait(c.held[first].question) {
			break
		}
		if err := c.applyAlive(ctx, c.held[first]); err != nil {
			return err
		}
		c.held = slices.Delete(c.held, first, first+1)
	}
	for _, other := range c.workers {
		if len(other.pending) == 1 && !c.isAlive(other.pending[0].ray) {
			other.abandon() // a batch of one is a long program
		}
	}
	return nil
}

// mustWait reports whether an open ray comes before that of q.
func (c *crew) mustWait(q question) bool {
	leads := func(other question) bool { return other.rank.compare(q.rank) < 0 && c.isAlive(other.ray) }
	return c.open.leads(q.rank) || slices.ContainsFunc(c.workers, func(w *worker) bool { return slices.ContainsFunc(w.pending, leads) })
}

// applyAlive applies a reply unless its ray has been cut off, and updates the risk.
func (c *crew) applyAlive(ctx context.Context, r reply) error {
	if !c.isAlive(r.ray) {
		return nil
	}
	open, removed := c.cone.NumRays()-c.confirmedRays, c.removedRays
	err := c.apply(ctx, r.question, r.answer)
	others := max(c.removedRays-removed-1, 0)
	c.risk += (float64(others)/float64(max(open-1, others, 1)) - c.risk) / 4
	return err
}
