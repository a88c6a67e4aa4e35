package sandwich

import (
	"context"
	"fmt"

	"github.com/exactvlp/exactvlp/internal/enclose"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// A support is the answer to a weighted sum w·y over the projection.
type support struct {
	Status simplex.Status
	Point  rat.Vec // with w·Point close to Bound
	Error  rat.Rat // a point of the projection is so close to Point in each coordinate
	Bound  rat.Rat // w·y ≥ Bound on the projection
	Gap    rat.Rat // w·Point − Bound for an enclosure, and else 0; it is not saved
}

// An accuracy is what a weighted sum must reach.
type accuracy struct {
	gap, enclosedGap rat.Rat // between the point and the bound: of an exact solve, and of an enclosure
	pointError       rat.Rat // 0 asks for an exact solve
}

// sums solves the weighted sums of one thread.
type sums struct {
	lp     *simplex.Solver
	prover *enclose.Prover // nil if exact solves are cheap, or nothing can be proved without them
	offset rat.Vec
	solved int // since the count was last collected
}

func (s *sums) clone() *sums { return &sums{lp: s.lp.Clone(), prover: s.prover, offset: s.offset} }

// minimize tries an enclosure, and then solves exactly.
func (s *sums) minimize(ctx context.Context, w rat.Vec, wanted accuracy) (support, error) {
	if s.solved++; s.prover != nil && !wanted.pointError.IsZero() {
		x, multipliers, err := s.lp.Estimate(ctx, w)
		if err != nil {
			return support{}, err
		}
		if answer, ok := s.enclose(ctx, w, x, multipliers); ok && answer.Error.Cmp(wanted.pointError) <= 0 && answer.Gap.Cmp(wanted.enclosedGap) <= 0 {
			return s.shifted(w, answer), nil
		}
	}
	result, err := s.lp.Bracket(ctx, w, wanted.gap)
	if err != nil {
		return support{}, err
	}
	if result.Status != simplex.Bracketed {
		return support{Status: result.Status}, nil
	}
	return s.shifted(w, support{Status: simplex.Bracketed, Point: result.Image, Bound: result.Bound}), nil
}

func (s *sums) enclose(ctx context.Context, w rat.Vec, x, multipliers []float64) (_ support, ok bool) {
	if x == nil {
		return support{}, false
	}
	e := s.prover.Enclose(ctx, w, x, multipliers)
	if e == nil {
		return support{}, false
	}
	return support{simplex.Bracketed, e.Image, e.Error, e.Bound, w.Dot(e.Image).Sub(e.Bound)}, true
}

// shifted adds the offset.
func (s *sums) shifted(w rat.Vec, answer support) support {
	if !s.offset.IsZero() {
		answer.Point, answer.Bound = answer.Point.Add(s.offset), answer.Bound.Add(w.Dot(s.offset))
	}
	return answer
}

// bounded passes on the answer to a weighted sum that is known to have a minimum.
func bounded(s support, err error) (support, error) {
	if err == nil && s.Status != simplex.Bracketed {
		err = fmt.Errorf("%w: a weighted sum ended with the status %v", oracle.ErrInternal, s.Status)
	}
	return s, err
}
