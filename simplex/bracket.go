package simplex

import (
	"context"

	"github.com/exactvlp/exactvlp/simplex/internal/exact"
)

// Short witnesses for Bracket: floating point solves with margins, its solution
// is rounded, and the exact engine repairs and checks that. A side that fails is
// taken from the optimal basis, as in any other call.

// round returns the short witnesses that it can find, which may be none.
func (s *Solver) round(ctx context.Context, j *job) (v exact.Verdict, err error) {
	if !s.large() || j.limit.Num.IsZero() {
		return v, nil
	}
	point, multipliers := s.proposer.MinimizeInside(ctx, j.weights, j.limit)
	s.engine.SetBasis(s.proposer.Basis())
	if point != nil {
		v.Point, err = s.engine.RoundedPoint(ctx, point)
	}
	switch {
	case err != nil:
	case multipliers != nil:
		v.Proof, err = s.engine.RoundedProof(ctx, j.weights, multipliers)
	case v.Point != nil:
		v.Proof, err = s.proposedProof(ctx, j) // tighter rows leave a basis dual feasible
	}
	return v, err
}

// encloses reports whether the witnesses are both there and within the gap.
func (s *Solver) encloses(j *job, v exact.Verdict) bool {
	return v.Point != nil && v.Proof != nil && s.cost(j, v.Point).Sub(v.Proof.Bound).Cmp(j.limit) <= 0
}

// complete fills in the witnesses that v lacks from the proposed basis. If the
// gap is then too wide, it takes both from there.
func (s *Solver) complete(ctx context.Context, j *job, v exact.Verdict) (_ exact.Verdict, settled bool, err error) {
	rounded := v.Point != nil || v.Proof != nil
	if v.Point == nil {
		if v.Point, err = s.proposedPoint(ctx); v.Point == nil {
			return v, false, err
		}
	}
	if v.Proof == nil {
		if v.Proof, err = s.proposedProof(ctx, j); v.Proof == nil {
			return v, false, err
		}
	}
	if settled = s.encloses(j, v); !settled && rounded {
		return s.complete(ctx, j, exact.Verdict{})
	}
	return v, settled, nil
}
