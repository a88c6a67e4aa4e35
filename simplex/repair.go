package simplex

import (
	"context"
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
)

// Repair of a proposal that proved nothing. The exact simplex always has the last
// word. Its pivots are dear on a large problem, so there it takes turns with
// floating point, which is shown the exact errors. The exact turns grow without
// limit, so one of them finishes whatever floating point does.

const (
	// largeFrom is the number of rows and of columns from which exact solves are
	// dear enough for refining and rounding to pay.
	largeFrom = 16

	refinements = 4 // in one turn; each costs about one exact pivot
)

func (s *Solver) large() bool { return min(s.form.M, s.form.N) >= largeFrom }

func (s *Solver) repair(ctx context.Context, j *job) (exact.Verdict, error) {
	hint := s.proposer.Culprit
	if !s.large() {
		return s.engine.Minimize(ctx, j.weights, exact.Run{Tie: s.tie, Hint: hint, Limit: math.MaxInt})
	}
	for limit := 2; ; limit, hint = 3*limit, -1 {
		// With a hint, floating point claims that the problem is infeasible or unbounded.
		for round := 0; round < refinements && hint < 0; round++ {
			offsets, err := s.engine.Offsets(ctx, j.weights)
			if err != nil {
				return exact.Verdict{}, err
			}
			if offsets == nil {
				break
			}
			s.proposer.Refine(ctx, s.engine.Basis(), offsets, round > 0)
			s.engine.SetBasis(s.proposer.Basis())
			hint = s.proposer.Culprit
		}
		if v, err := s.engine.Minimize(ctx, j.weights, exact.Run{Hint: hint, Limit: limit}); err != nil || v.Outcome != basis.Failed {
			return v, err
		}
	}
}
