package oracle

import (
	"context"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// WeightedSums is the oracle of inner approximation. It is asked whether
// b + w·y ≥ 0 on the image, for a weight w that is not negative on the ordering
// cone. So it solves the weighted sum
//
//	minimise w·Px subject to x ∈ S.
//
// A value below −b gives a point that violates the inequality, and an unbounded
// ray a direction that does. Only the objective changes from one question to the
// next, so the primal simplex starts warm.
type WeightedSums struct {
	*Problem
	lp *simplex.Solver

	// rounds is set when an approximation takes short points near the vertices of the image.
	// Those are in general position, and in high dimension their hull has far more facets.
	// So there it takes the vertices themselves, until it meets a long one.
	rounds bool
}

const (
	roundingDimension = 3  // the number of objectives up to which an approximation always rounds
	shortVertexBits   = 64 // the length up to which a vertex is better than a rounded point
)

// WeightedSums returns a new oracle of inner approximation.
func (p *Problem) WeightedSums(ctx context.Context) (*WeightedSums, error) {
	lp, err := simplex.NewContext(ctx, p.presolved, simplex.Options{ExactOnly: p.options.ExactOnly, TieBreak: p.generic})
	if err != nil {
		return nil, err
	}
	return &WeightedSums{p, lp, !p.options.Eps.IsZero() && p.ordering.Dim <= roundingDimension}, nil
}

// Clone implements [Oracle].
func (o *WeightedSums) Clone() Oracle { return o.clone() }

func (o *WeightedSums) clone() *WeightedSums { return &WeightedSums{o.Problem, o.lp.Clone(), o.rounds} }

// Exact returns a clone that allows no error, whatever Options.Eps is.
func (o *WeightedSums) Exact() *WeightedSums {
	p := *o.Problem
	p.options.Eps = rat.Rat{}
	return &WeightedSums{&p, o.lp.Clone(), false}
}

// FirstPoint returns a point of the image, a vertex if that is easy. If there is
// none, it returns the multipliers that prove the problem infeasible.
func (o *WeightedSums) FirstPoint(ctx context.Context) (point *Answer, farkas rat.Sparse, err error) {
	result, err := o.minimize(ctx, o.generic)
	if err == nil && result.Status == simplex.Unbounded {
		result, err = o.lp.Minimize(ctx, make(rat.Vec, len(o.generic)))
	}
	if err != nil {
		return nil, nil, err
	}
	if result.Status == simplex.Infeasible {
		return nil, o.reduction.Multipliers(nil, result.Multipliers()), nil
	}
	return &Answer{Fact: o.pointOf(ctx, result.Image, result), Basis: o.lp.Basis()}, nil, nil
}

// minimize solves a weighted sum to within half of the allowed error.
func (o *WeightedSums) minimize(ctx context.Context, weight rat.Vec) (*simplex.Result, error) {
	o.lp.SetThreads(parallel.Threads(ctx))
	if !o.rounds {
		if result, err := o.lp.Bracket(ctx, weight, rat.Rat{}); err != nil || !o.startsRounding(result) {
			return result, err
		}
	}
	return o.lp.Bracket(ctx, weight, half(o.allowance(weight)))
}

// reach decides whether a weighted sum has a value below the goal, or else is minimize.
func (o *WeightedSums) reach(ctx context.Context, weight rat.Vec, goal rat.Rat, exactly bool) (*simplex.Result, error) {
	if exactly || !o.rounds {
		o.lp.SetThreads(parallel.Threads(ctx))
		result, err := o.lp.Reach(ctx, weight, simplex.Goal{Value: goal, Strict: true})
		if err != nil || exactly || !o.startsRounding(result) {
			return result, err
		}
	}
	return o.minimize(ctx, weight)
}

// startsRounding reports whether an approximation has met a long vertex.
func (o *WeightedSums) startsRounding(result *simplex.Result) bool {
	hasVertex := result.Status == simplex.Reached || result.Status == simplex.Bracketed
	o.rounds = hasVertex && !o.options.Eps.IsZero() && homogeneous.Point(result.Image).BitLen() > shortVertexBits
	return o.rounds
}

// Separate implements [Oracle].
func (o *WeightedSums) Separate(ctx context.Context, q Question) (Answer, error) {
	work.Add(ctx, questionWork(q.Vector))
	row := q.Vector.Vec()
	weight := row[1:]
	if weight.IsZero() {
		return Answer{}, nil
	}
	claimed := row[0].Add(weight.Dot(o.offset)).Neg()
	goal := claimed
	if !q.Exact {
		goal = claimed.Sub(o.allowance(weight))
	}
	o.lp.SetBasis(q.Start)
	exactly := goal.Equal(claimed)
	result, err := o.reach(ctx, weight, goal, exactly)
	if err != nil {
		return Answer{}, err
	}
	// If the bound of a bracket misses the goal, its point is still half the allowance below the claim.
	switch status := result.Status; {
	case status == simplex.OutOfReach && exactly && !o.options.Multipliers:
		return Answer{Fact: Fact{Vector: q.Vector}}, nil
	case status == simplex.OutOfReach && exactly:
		return Answer{Fact: o.inequalityOf(ctx, weight, claimed, result)}, nil
	case status == simplex.OutOfReach, status == simplex.Bracketed && result.Bound.Cmp(goal) >= 0:
		return Answer{Fact: o.inequalityOf(ctx, weight, result.Bound, result)}, nil
	case status == simplex.Reached && o.keepsWeights:
		return Answer{Fact: Fact{Vector: o.imagePoint(result.Image), Weight: new(q.Vector)}, Cuts: true, Basis: o.lp.Basis()}, nil
	case status == simplex.Reached, status == simplex.Bracketed:
		return Answer{Fact: o.pointOf(ctx, result.Image, result), Cuts: true, Basis: o.lp.Basis()}, nil
	case status == simplex.Unbounded:
		return Answer{Fact: o.direction(result.Image, result.Ray), Cuts: true}, nil
	}
	return Answer{}, unexpected(result)
}
