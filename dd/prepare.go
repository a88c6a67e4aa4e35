package dd

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/exactvlp/exactvlp/rat"
)

// Several goroutines can each work out a cut of one cone, and commit them in turn.
// A cut that was worked out still fits after others if every ray that its walk
// saw is still there. For then the edges at its negative rays have survived, and
// they span the same cone at each of those as before, so there are no others.
// The negative rays must also lie on no new row, or the tight lists would be short.

// A Step is a cut that has been worked out and not yet made.
type Step struct {
	cone     *Cone
	restores int
	row      rat.IntVec
	violated Ray

	seen             []Ray // empty if nothing is worked out
	removed, touched []int32
	incidences       int   // of the removed rays
	created          []ray // their tight lists lack the row itself
}

// Prepare does most of the work of [Cone.Cut], for [Cone.Commit] to finish. It
// reads the cone only while it holds lock, and changes nothing. So with the read
// side of a lock that guards the cone, any number of goroutines may call it.
func (c *Cone) Prepare(ctx context.Context, row rat.IntVec, violated Ray, lock sync.Locker) *Step {
	step := &Step{cone: c, row: row, violated: violated}
	lock.Lock()
	step.restores = c.restores
	s := c.spareSplits.Get().(*split)
	defer c.spareSplits.Put(s)
	ends := step.explore(ctx, s)
	lock.Unlock()

	for i, end := range ends {
		if ctx.Err() != nil {
			step.seen = nil
			break
		}
		step.created[i].vector = row.Meet(end[0], end[1])
	}
	return step
}

// explore fills in the step but for the new vectors, and returns the ends of their edges.
func (step *Step) explore(ctx context.Context, s *split) [][2]rat.IntVec {
	c := step.cone
	if !c.violates(step.violated, step.row) || c.crossingLine(step.row) >= 0 || s.explore(ctx, c, step.row, step.violated.slot()) != nil {
		return nil // Commit will cut afresh, and meet the reason
	}
	step.seen = make([]Ray, len(s.seen))
	for i, slot := range s.seen {
		step.seen[i] = c.handle(slot)
	}
	slots := slices.Concat(s.removed, s.touched)
	step.removed, step.touched, step.incidences = slots[:len(s.removed)], slots[len(s.removed):], c.incidencesOf(s.removed)
	step.created, s.ends = make([]ray, len(s.crossing)), s.ends[:0]
	for i, e := range s.crossing {
		step.created[i].tight = s.worker(0).sharedRows(c, e)
		s.ends = append(s.ends, [2]rat.IntVec{c.rays[e.positive].vector, c.rays[e.negative].vector})
	}
	return s.ends
}

// Commit is [Cone.Cut] with the row and the ray of a step. It repeats the work
// of [Cone.Prepare] only if other cuts have changed that part of the cone since.
func (c *Cone) Commit(ctx context.Context, step *Step) ([]Ray, error) {
	if step == nil {
		return nil, errors.New("there is no step to commit")
	}
	fits := step.cone == c && step.restores == c.restores && len(step.seen) > 0 &&
		!slices.ContainsFunc(step.seen, func(r Ray) bool { return !c.holds(r) })
	if !fits || ctx.Err() != nil || c.incidencesOf(step.removed) != step.incidences {
		return c.Cut(ctx, step.row, step.violated)
	}
	return c.commit(step.row, step.removed, step.touched, step.created).created, nil
}

func (c *Cone) incidencesOf(slots []int32) (count int) {
	for _, slot := range slots {
		count += len(c.rays[slot].tight)
	}
	return count
}
