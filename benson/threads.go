package benson

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/parallel"
)

// This file shares one side among threads. Nothing in it changes the image.
//
// The threads solve their linear programs and prepare their cuts at the same time,
// and change the cone one at a time, under a lock. An answer is dropped if its ray
// has been cut off meanwhile, so a race costs only time. Four rules keep that cost low.
//
//   - A thread whose linear programs are short takes several rays at once, each
//     from another part of the cone, so that they seldom cut each other off.
//   - A thread that has taken a single ray has a long linear program. That program
//     is cancelled if the ray is cut off.
//   - A cut is held back until no open ray comes before its own. So the cuts come
//     in the order of a single thread, wherever the queue has a reason for an order.
//   - While each cut removes a large share of the open rays, a second program would
//     mostly be wasted. Half of the threads then rest, which lets the others solve
//     each of their programs with two threads.

const (
	// batchTime is how long a thread should solve between two visits to the cone.
	batchTime = 100 * time.Microsecond
	// maxBatch is the most rays that it takes at once.
	maxBatch = 4

	// highRisk is the share of the open rays, removed by an average answer, from
	// which threads rest.
	highRisk = 0.15
)

// A schedule is what the threads share while they work on a side.
type schedule struct {
	*side
	pause func() bool // reports that no more rays should be taken

	lock        parallel.Lock
	threads     []*thread
	paused      bool    // pause has reported true
	waitingCuts []reply // cuts that wait for their turn
}

// A reply is a ray with its answer.
type reply struct {
	openRay
	oracle.Answer
	step *dd.Step // the cut, if it has been prepared
}

// A thread is the agenda of one goroutine. It is also its oracle, so that it can
// cancel a linear program.
type thread struct {
	oracle.Oracle
	*schedule
	id int

	taken   []openRay // guarded by the lock, like abandon
	replies []reply   // to the first of those
	began   time.Time // when they were taken

	wanted  context.Context // nil, or ends when the one taken ray is cut off
	abandon context.CancelFunc
}

// run refines a side on so many threads, until it is the image or pause reports true.
// Lines need a single thread.
func (s *side) run(ctx context.Context, threads int, pause func() bool) error {
	for len(s.oracles) < threads {
		s.oracles = append(s.oracles, s.oracles[0].Clone())
	}
	shared := &schedule{side: s, pause: pause}
	for id, o := range s.oracles[:threads] {
		shared.threads = append(shared.threads, &thread{Oracle: o, schedule: shared, id: id, abandon: func() {}})
	}
	defer shared.putAllBack()
	work := func(ctx context.Context, id int) error { return refine(ctx, shared.threads[id], shared.threads[id]) }
	if threads == 1 {
		return work(ctx, 0)
	}
	return parallel.Workers(ctx, work)
}

// putAllBack reopens the rays that were taken and not settled.
func (s *schedule) putAllBack() {
	for _, t := range s.threads {
		t.abandon()
		for _, r := range t.taken {
			s.putBack(r)
		}
	}
	for _, r := range s.waitingCuts {
		s.putBack(r.openRay)
	}
}

// Separate answers as the thread's oracle does. For a ray that has been cut off it
// may return an empty answer, which is then dropped like any other.
func (t *thread) Separate(ctx context.Context, q oracle.Question) (oracle.Answer, error) {
	if t.wanted == nil {
		return t.Oracle.Separate(ctx, q)
	}
	answer, err := t.Oracle.Separate(t.wanted, q)
	if errors.Is(err, context.Canceled) && errors.Is(context.Cause(t.wanted), errCutOff) {
		return oracle.Answer{}, nil
	}
	return answer, err
}

var errCutOff = errors.New("the ray has been cut off")

func (t *thread) confirm(r openRay, a oracle.Answer) { t.replies = append(t.replies, reply{r, a, nil}) }
func (t *thread) cut(r openRay, a oracle.Answer)     { t.replies = append(t.replies, reply{r, a, nil}) }

func (t *thread) next(ctx context.Context) (openRay, bool, error) {
	if len(t.replies) == len(t.taken) {
		if err := t.visitCone(ctx); err != nil || len(t.taken) == 0 {
			return openRay{}, false, err
		}
	}
	r := t.taken[len(t.replies)]
	var err error
	if r.ray != 0 {
		r.Vector, err = r.promise.Vector(ctx)
	}
	return r, err == nil, err
}

// visitCone hands in the replies, and takes new rays.
func (t *thread) visitCone(ctx context.Context) error {
	batch := 1
	if len(t.threads) > 1 {
		asked := time.Duration(len(t.replies))
		batch = int(max(1, min(2*asked, maxBatch, batchTime*asked/(time.Since(t.began)+1))))
		for i, r := range t.replies {
			if r.Cuts && r.rank == (rank{}) { // a cut that has to wait its turn would seldom fit by then
				t.replies[i].step = t.cone.Prepare(ctx, r.Fact.Vector, r.ray, t.lock.Reader())
			}
		}
		t.lock.Enter(ctx)
		defer t.lock.Unlock()
	}
	if err := t.handIn(ctx); err != nil {
		return err
	}
	if err := t.takeBatch(ctx, batch); err != nil || len(t.threads) == 1 {
		return err
	}
	t.abandon()
	if t.began, t.wanted = time.Now(), nil; len(t.taken) == 1 {
		wanted, cancel := context.WithCancelCause(ctx)
		t.wanted, t.abandon = wanted, func() { cancel(errCutOff) }
	}
	return nil
}

// handIn applies the confirmations of a thread, and all cuts whose turn has come.
func (t *thread) handIn(ctx context.Context) error {
	replies := t.replies
	t.taken, t.replies = t.taken[:0], t.replies[:0]
	for _, r := range replies {
		if r.Cuts {
			t.waitingCuts = append(t.waitingCuts, r)
		} else {
			t.confirmIfAlive(r)
		}
	}
	for len(t.waitingCuts) > 0 {
		first := 0
		for i, r := range t.waitingCuts {
			if r.rank.compare(t.waitingCuts[first].rank) < 0 {
				first = i
			}
		}
		if t.mustWait(t.waitingCuts[first].rank) {
			break
		}
		if err := t.cutIfAlive(ctx, t.waitingCuts[first]); err != nil {
			return err
		}
		t.waitingCuts = slices.Delete(t.waitingCuts, first, first+1)
	}
	for _, other := range t.threads {
		if len(other.taken) == 1 && !t.holds(other.taken[0]) {
			other.abandon()
		}
	}
	if len(replies) > 0 {
		t.solver.report()
	}
	return ctx.Err()
}

// mustWait reports whether an open ray comes before the given rank.
func (s *schedule) mustWait(r rank) bool {
	leads := func(other openRay) bool { return other.rank.compare(r) < 0 && s.holds(other) }
	return len(s.threads) > 1 &&
		(s.open.leads(r) || slices.ContainsFunc(s.threads, func(t *thread) bool { return slices.ContainsFunc(t.taken, leads) }))
}

func (s *schedule) confirmIfAlive(r reply) {
	if s.holds(r.openRay) {
		s.confirm(r.openRay)
		s.record(r.Answer)
		s.risk -= s.risk / 4
	}
}

func (s *schedule) cutIfAlive(ctx context.Context, r reply) error {
	if !s.holds(r.openRay) {
		return nil
	}
	open, removed := s.numOpen(), s.removed
	if err := s.cut(ctx, r.openRay, r.Answer, r.step); err != nil {
		return err
	}
	s.record(r.Answer)
	others := max(s.removed-removed-1, 0)
	s.risk += (float64(others)/float64(max(open-1, others, 1)) - s.risk) / 4
	return nil
}

// takeBatch takes up to so many rays. It waits while other threads may still open
// some, and takes none when the work has ended.
func (t *thread) takeBatch(ctx context.Context, batch int) error {
	for !t.isPaused() {
		for lane := t.id * maxBatch; !t.rests() && len(t.taken) < batch; lane++ {
			r, ok := t.take(lane)
			if !ok {
				break
			}
			t.taken = append(t.taken, r)
		}
		if len(t.taken) > 0 || t.isFinished() {
			break
		}
		if err := t.lock.Await(ctx, func() bool { return !t.rests() && t.open.len() > 0 || t.isFinished() || t.paused }); err != nil {
			return err
		}
	}
	return nil
}

func (s *schedule) isPaused() bool {
	s.paused = s.paused || s.pause()
	return s.paused
}

func (t *thread) rests() bool { return t.risk > highRisk && t.id >= (len(t.threads)+1)/2 }

func (s *schedule) isFinished() bool {
	return s.open.len() == 0 && !slices.ContainsFunc(s.threads, func(t *thread) bool { return len(t.taken) > 0 })
}
