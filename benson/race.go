package benson

import (
	"context"
	"errors"
	"math"

	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
)

// Nobody knows beforehand which method suits a problem. Inner approximation wins if
// the image has few vertices, and outer approximation if it has few facets. The
// loser can be slower by any factor, since its cone swells with rays that will all
// be cut off. So the methods run by turns until one has the image. The turns go by
// work, which package work counts without a clock, so a run on one thread repeats.
//
// The two sides need the same linear programs, one for each vertex and facet, and
// they share the answers. Of the two, the turn goes to the one with the lower
//
//	work that may prove wasted × √(open rays for each row of its cone).
//
// So the side that holds less gets more of the work, and neither is ever given up.
//
// The conversions of package lpfree need no linear programs, and can foresee their
// work. One gets the turn when the leading side has already done more than that.
// What the other conversion has done counts against it, so that seldom both run long.

const (
	// leanRays is the number of rays for each row up to which the inner side runs
	// without the outer one. Its work is then in proportion to the size of the image.
	leanRays = 12

	// outerHandicap allows for the larger linear programs of the outer side, and
	// conversionHandicap for a foresight that is too hopeful.
	outerHandicap      = 2
	conversionHandicap = 1.4

	// orderedHandicap takes the place of outerHandicap under an ordering cone. Its rays
	// multiply the facets of the image and not the vertices, so the inner side seldom loses.
	orderedHandicap = 6

	// firstTurn is the least work of a turn, and what a method counts as having done at the start.
	firstTurn = 200_000
)

// A method computes the image in turns.
type method interface {
	// advance works until pause reports true, and reports whether it has finished.
	advance(ctx context.Context, pause func() bool) (finished bool, err error)
	result(ctx context.Context) (*model.Result, error)

	progress() model.Progress
	spent() *effort
}

// An effort is the work that a method has done. Its exported fields are saved in checkpoints.
type effort struct {
	Work     int64
	ConeWork int64 // the part of it that went into the cone
	Answers  int   // of the oracle

	turn *work.Meter // not nil during a turn, whose work is not yet in Work
}

func (e *effort) spent() *effort { return e }
func (e *effort) total() int64   { return e.Work + e.turn.Used() }

// race runs the methods by turns, and returns the one that finishes.
func (s *Solver) race(ctx context.Context) (method, error) {
	for {
		next := s.choose()
		finished, err := s.turn(ctx, next)
		if err != nil || finished {
			return next, err
		}
	}
}

// choose returns the method that has the turn.
func (s *Solver) choose() method {
	var best method = s.inner
	if !s.options.Eps.IsZero() && s.inner.isLean() { // its rivals are exact: see approximation.go
		return best
	}
	handicap := float64(outerHandicap)
	if len(s.ordering.Rays) > 0 {
		handicap = orderedHandicap
	}
	if !s.inner.isLean() && handicap*s.outer.score() < s.inner.score() {
		best = s.outer
	}
	least, converted := float64(max(s.inner.total(), s.outer.total())), s.conversionWork()
	for _, c := range s.conversions {
		if needed := conversionHandicap * (c.foreseen() + 2*float64(converted-c.total())); needed < least {
			best, least = c, needed
		}
	}
	return best
}

func (s *Solver) conversionWork() (sum int64) {
	for _, c := range s.conversions {
		sum += c.total()
	}
	return sum
}

func (s *side) isLean() bool {
	return !s.linesSettled || s.cone.NumRays() <= s.leanRays*(1+len(s.cone.Rows()))
}

// score counts the work in the cone as possibly wasted. For the outer side it also
// counts the linear programs that found cuts, since the inner side's are cheaper.
func (s *side) score() float64 {
	const fewRays = 50 // a cone this small says nothing about a side
	wasted := float64(firstTurn + s.ConeWork)
	if cuts := s.Answers - len(s.confirmed); s.isOuter {
		wasted += float64(s.total()-s.ConeWork) * float64(1+max(cuts, 0)) / float64(1+s.Answers)
	}
	return wasted * math.Sqrt(float64(fewRays+s.numOpen())/float64(1+len(s.cone.Rows())))
}

// turn lets a method work until the turn is another's, but for long enough to make
// the change worthwhile.
//
// A single step can take longer than all before it. One that passes a limit is given
// up, to be tried again later with a higher one. The limit is generous for a lean
// inner side, whose long steps are linear programs that every method would need.
func (s *Solver) turn(ctx context.Context, m method) (finished bool, err error) {
	e, all := m.spent(), s.inner.Work+s.outer.Work+s.conversionWork()
	least, limit := firstTurn+e.Work/8, 8*firstTurn+e.Work+all/8
	if c, ok := m.(*conversion); ok {
		limit += int64(c.workLeft())
	} else if m == method(s.inner) && s.inner.isLean() {
		limit = 100*firstTurn + 4*all
	}
	if s.leader == nil || e.Work > s.leader.spent().Work {
		s.leader = m
	}
	limited, meter, cancel := work.WithLimit(ctx, limit)
	defer cancel()
	e.turn = meter
	finished, err = m.advance(limited, func() bool {
		used := meter.Used()
		return used > limit/2 || used > least && s.choose() != m
	})
	e.Work, e.turn = e.total(), nil
	if err != nil && ctx.Err() == nil && errors.Is(context.Cause(limited), work.ErrLimit) {
		return false, nil
	}
	return finished, err
}
