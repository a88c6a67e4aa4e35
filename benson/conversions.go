package benson

import (
	"context"
	"errors"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/lpfree"
	"github.com/exactvlp/exactvlp/model"
)

// A conversion lets a method of package lpfree take part in the race.
type conversion struct {
	effort
	solver *Solver
	by     model.Description

	problem    *model.Problem
	estimate   lpfree.Estimate
	projection *lpfree.Projection // nil before its first turn

	latest   model.Progress
	marks    [2]mark // two earlier moments; the work has about doubled between them
	afterRow func()
}

// A mark is a moment in the insertion of rows.
type mark struct {
	work     int64
	rowsLeft int
}

// enterConversions adds the conversions to the race. For a list of generators the
// two would do the same.
func (s *Solver) enterConversions() {
	isHull := lpfree.IsHull(s.problem)
	if s.conversions == nil {
		s.conversions = []*conversion{{solver: s, by: model.ByGenerators}}
		if !isHull {
			s.conversions = append(s.conversions, &conversion{solver: s, by: model.ByInequalities})
		}
	}
	for _, c := range s.conversions {
		if c.problem = s.problem; !isHull {
			c.problem = s.sums.Presolved()
		}
		c.estimate = lpfree.Foresee(c.problem, c.by)
	}
}

func (c *conversion) isSecond() bool { return c.projection != nil && c.projection.IsSecond() }

// workLeft estimates from below the work that c still needs. Unlike a side, it
// knows how many rows are left, and each will take no less than the recent ones.
func (c *conversion) workLeft() float64 {
	left := max(0, c.estimate.SetUp-float64(c.total()))
	if since := c.marks[0]; since.rowsLeft > c.latest.Open {
		left += float64(c.total()-since.work) / float64(since.rowsLeft-c.latest.Open) * float64(c.latest.Open)
	}
	if !c.isSecond() {
		left += c.estimate.PerRay * float64(c.latest.Vertices)
	}
	return left
}

// foreseen returns the work that c is taken to need in all. Until the first
// conversion has ended, its output may yet explode.
func (c *conversion) foreseen() float64 {
	all := float64(firstTurn+c.total()) + c.workLeft()
	if degree := float64(c.estimate.Degree); !c.isSecond() {
		all *= 1 + degree*degree/3
	}
	return all
}

func (c *conversion) options() dd.Options {
	return dd.Options{Threads: c.solver.options.Threads, Progress: func(p model.Progress) {
		if now := (mark{c.total(), p.Open}); p.Open >= c.latest.Open { // a conversion has begun
			c.marks = [2]mark{now, now}
		} else if now.work > 2*c.marks[1].work {
			c.marks = [2]mark{c.marks[1], now}
		}
		c.latest = p
		c.afterRow()
	}}
}

var (
	errPaused   = errors.New("the turn has ended")
	errFinished = errors.New("the last row is in the cone")
)

// advance leaves the canonical form of the image to result, where no limit cuts it short.
func (c *conversion) advance(parent context.Context, pause func() bool) (finished bool, err error) {
	if c.projection == nil {
		if c.projection, err = lpfree.New(c.problem, c.by, c.solver.ordering, c.options()); err != nil {
			return false, err
		}
	}
	ctx, stop := context.WithCancelCause(parent)
	defer stop(nil)
	c.afterRow = func() {
		c.solver.report()
		if c.isSecond() && c.latest.Open == 0 {
			stop(errFinished)
		} else if pause() {
			stop(errPaused)
		}
	}
	_, err = c.projection.Run(ctx)
	switch cause := context.Cause(ctx); {
	case err == nil || errors.Is(cause, errFinished):
		return true, nil
	case errors.Is(cause, errPaused):
		return false, nil
	}
	return false, err
}

func (c *conversion) progress() model.Progress { return c.latest }

func (c *conversion) result(ctx context.Context) (*model.Result, error) {
	image, err := c.projection.Run(ctx)
	if err != nil {
		return nil, err
	}
	if !c.solver.options.Eps.IsZero() {
		return c.solver.resultBetween(ctx, image, image, c.projection.Replay)
	}
	return c.solver.exactResult(ctx, image, c.projection.Replay)
}
