package benson

import (
	"context"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// testInequality is the oracle of inner approximation. Is b + w·y ≥ 0 on the
// image? The cone holds only weights w that are non-negative on C, so this is
// the weighted sum
//
//	minimise w·Px subject to x ∈ S.
//
// A value below −b gives a point that violates the inequality, and an unbounded
// ray a direction that does.
func (o *oracle) testInequality(ctx context.Context, q question) (answer, error) {
	row := q.vector.Vec()
	weight := row[1:]
	if weight.IsZero() {
		return answer{}, nil
	}
	lp, err := o.weightedSums()
	if err != nil {
		return answer{}, err
	}
	lp.SetBasis(q.start)
	claimed := row[0].Add(weight.Dot(o.offset)).Neg()
	var allowance rat.Rat
	if !q.exact {
		allowance = o.allowance(weight)
	}
	var result *simplex.Result
	if allowance.IsZero() {
		result, err = lp.Reach(ctx, weight, simplex.Goal{Value: claimed, Strict: true})
	} else {
		// If the bound misses the allowance, the point is still half of it below the claim.
		result, err = lp.Bracket(ctx, weight, allowance.Mul(half()))
	}
	if err != nil {
		return answer{}, err
	}
	switch status := result.Status; {
	case status == simplex.OutOfReach && !o.keepMultipliers:
		return answer{fact: fact{Vector: q.vector}}, nil
	case status == simplex.OutOfReach:
		return answer{fact: o.inequality(weight, claimed, result)}, nil
	case status == simplex.Bracketed && result.Bound.Add(allowance).Cmp(claimed) >= 0:
		return answer{fact: o.inequality(weight, result.Bound, result)}, nil
	case status == simplex.Reached, status == simplex.Bracketed:
		return answer{fact: o.generator(1, result.Image, result.Point), cuts: true, basis: lp.Basis()}, nil
	case status == simplex.Unbounded:
		return answer{fact: o.generator(0, result.Image, result.Ray), cuts: true}, nil
	}
	return answer{}, unexpected(result)
}
