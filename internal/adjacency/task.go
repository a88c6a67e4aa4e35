package adjacency

import (
	"context"
	"errors"
	"fmt"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Step is a kind of task.
type Step int

// The steps.
const (
	Begin    Step = iota // find a first facet of the face
	Expand               // find the neighbours of the facet Normal; Rows may guide the order of its items
	Cross                // find its neighbours beyond the ridges in Rows
	Confirm              // ask the oracle about Normal
	Conclude             // try to show that the facets in Rows need not be expanded
)

// A Task is a unit of work. Together with the items it is all that a worker needs, and
// doing it changes nothing, so it may be done anywhere and any number of times.
type Task struct {
	ID     int64
	Step   Step
	Items  int          // how many of the cone's items count
	Path   []rat.IntVec // to the face: the normal of a facet of the cone, of a facet of that, and so on
	Normal rat.IntVec
	Rows   []rat.IntVec
	Closed []rat.IntVec // for Conclude
	Limit  int64        // of the work on a double description
}

// An Outcome is what came of a task.
type Outcome struct {
	ID     int64
	Work   int64
	Facets []Facet

	// Failed says that Expand passed its limit, that a ridge of Cross no longer is one, that
	// Confirm found an item beyond the facet, or that Conclude could not conclude.
	Failed bool

	Held  int           // of Expand: the rays of its cone at the end
	Fact  oracle.Fact   // of Confirm: the inequality, or the item beyond it
	Order rat.Rat       // of Begin: the order of the face's group
	Pivot []rat.IntVec  // of Conclude: expand only the facets that lack one of these items
	Rays  []model.Facet // of Conclude: the proof of a walk on the dual cone, if there was one
}

// A Facet is a facet of a face, and stands for its orbit.
type Facet struct {
	Normal rat.IntVec
	Key    string // the same throughout the orbit, and for no other
	Items  int    // how many lie on it
	Orbit  rat.Rat
}

// A Worker does tasks, on one goroutine.
type Worker struct {
	Oracle    oracle.Oracle // for a growing cone
	ExactOnly bool
	HardWork  int64 // as in Options

	isOnDual bool
}

// Do does a task. The cone must have at least the items that the task counts.
func (w Worker) Do(ctx context.Context, c *Cone, t Task) (Outcome, error) {
	ctx, meter := work.WithMeter(ctx)
	outcome := Outcome{ID: t.ID}
	f, err := c.first(t.Items).face(ctx, t.Path)
	if err != nil {
		return outcome, err
	}
	switch t.Step {
	case Begin:
		outcome.Facets, err = f.firstFacet(ctx, w.ExactOnly)
		outcome.Order = f.order()
	case Expand:
		err = f.expand(ctx, t, &outcome)
	case Cross:
		var ok bool
		h := f.hinge(ctx, t.Normal)
		outcome.Facets, ok, err = h.cross(ctx, t.Rows)
		outcome.Failed = !ok
	case Confirm:
		var answer oracle.Answer
		answer, err = w.Oracle.Separate(ctx, oracle.Question{Vector: t.Normal})
		outcome.Fact, outcome.Failed = answer.Fact, answer.Cuts
	case Conclude:
		err = f.conclude(ctx, t, w, &outcome)
	default:
		err = fmt.Errorf("unknown step %d", t.Step)
	}
	outcome.Work = meter.Used()
	return outcome, err
}

func (f *face) order() rat.Rat {
	switch {
	case f.isWhole && f.cone.axes != nil:
		return f.cone.axes.Order()
	case f.group.IsTrivial():
		return rat.Int(1)
	}
	return f.group.Order()
}

func (f *face) expand(ctx context.Context, t Task, outcome *Outcome) error {
	h := f.hinge(ctx, t.Normal)
	var cone *dd.Cone
	ok, err := withLimit(ctx, t.Limit, func(ctx context.Context) (err error) {
		cone, err = f.ridges(ctx, h.on, t.Rows)
		return err
	})
	if outcome.Failed, outcome.Held = !ok, cone.NumRays(); !ok {
		return err
	}
	ridges, err := raysOf(ctx, cone)
	if err == nil {
		ridges, err = h.distinct(ctx, ridges)
	}
	if err == nil {
		outcome.Facets, _, err = h.cross(ctx, ridges)
	}
	return err
}

func (f *face) conclude(ctx context.Context, t Task, w Worker, outcome *Outcome) error {
	r, err := f.remainder(ctx, t.Rows, t.Closed)
	if err != nil {
		return err
	}
	concluded := len(r.shared(ctx, f.members, t.Rows)) > len(r.inLines)
	if !concluded && t.Limit > 0 {
		_, err = withLimit(ctx, t.Limit, func(ctx context.Context) (err error) {
			concluded, outcome.Rays, err = r.hasNoRay(ctx, w)
			return err
		})
	}
	if outcome.Failed = !concluded; outcome.Failed && err == nil {
		outcome.Pivot, outcome.Rays = r.pivot(ctx), nil
	}
	return errors.Join(err, ctx.Err())
}

// withLimit reports whether do has ended without an error, and within a limit of work.
func withLimit(ctx context.Context, limit int64, do func(context.Context) error) (bool, error) {
	limited, _, cancel := work.WithLimit(ctx, limit)
	defer cancel()
	err := do(limited)
	if err != nil && ctx.Err() == nil && errors.Is(context.Cause(limited), work.ErrLimit) {
		return false, nil
	}
	return err == nil, err
}
