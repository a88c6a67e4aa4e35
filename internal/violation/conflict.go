package violation

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/internal/modular"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// An irreducible conflict, from a Farkas vector: multipliers with which some constraints add
// up to 0 ≥ gap, for a positive gap. If k constraints take part and their left-hand sides
// have rank k − 1, then no other combination of them cancels, so none can be spared.
//
// Those are the vertices of the polyhedron of all Farkas vectors with gap 1: J. Gleeson and
// J. Ryan, "Identifying minimally infeasible subsystems of inequalities" (1990). The simplex
// method mostly ends at one. If not, one more linear program finds a vertex among the
// constraints that took part. So no constraint needs a linear program of its own.

// Conflict returns an irreducible conflict of p, which must be infeasible.
func Conflict(ctx context.Context, p *model.Problem, exactOnly bool) (*model.Conflict, error) {
	members, err := refute(ctx, p, exactOnly)
	if err != nil {
		return nil, err
	}
	return irreducible(ctx, members, len(p.ColumnBounds), exactOnly)
}

// irreducible returns a conflict among the constraints of a Farkas vector.
func irreducible(ctx context.Context, members []model.Constraint, variables int, exactOnly bool) (*model.Conflict, error) {
	random := rand.New(rand.NewPCG(1, 1))
	for prime := modular.FirstPrime; ; prime = prime.Next() {
		terms := make([]rat.Sparse, len(members))
		for k, c := range members {
			terms[k] = c.Terms
		}
		pivots, err := prime.Pivots(ctx, terms, variables)
		if err != nil {
			return nil, err
		}
		if len(pivots) >= len(members)-1 {
			return conclude(ctx, members, variables)
		}
		if members, err = farkasVertex(ctx, members, variables, random, exactOnly); err != nil {
			return nil, err
		}
	}
}

// side returns the side of bounds that a multiplier of this sign uses.
func side(c model.Constraint, bounds rat.Interval, multiplier rat.Rat) (_ model.Constraint, exists bool) {
	c.Multiplier, c.IsEquation = multiplier, bounds.HasLo && bounds.HasHi && bounds.Lo.Equal(bounds.Hi)
	if c.Limit, exists = bounds.Hi, bounds.HasHi; multiplier.Sign() > 0 {
		c.Limit, exists = bounds.Lo, bounds.HasLo
	}
	return c, exists
}

// A system is a problem in which a row with one entry counts as a bound, as it does for the
// multipliers of a [model.Certificate].
type system struct {
	*model.Problem
	singletons map[int][]int // for a variable, the rows that hold only it
}

func (s system) row(i int, multiplier rat.Rat) (model.Constraint, bool) {
	terms := slices.DeleteFunc(slices.Clone(s.Rows[i]), func(e rat.Entry) bool { return e.Value.IsZero() })
	return side(model.Constraint{Index: i, Terms: terms}, s.RowBounds[i], multiplier)
}

// bound returns the constraint that best bounds coefficient·x[j] from below.
func (s system) bound(j int, coefficient rat.Rat) (best model.Constraint, exists bool) {
	best, exists = side(model.Constraint{IsBound: true, Index: j, Terms: rat.Sparse{{Index: j, Value: rat.Int(1)}}}, s.ColumnBounds[j], coefficient)
	for _, i := range s.singletons[j] {
		entry := s.Rows[i][slices.IndexFunc(s.Rows[i], func(e rat.Entry) bool { return e.Index == j })]
		if c, ok := s.row(i, coefficient.Quo(entry.Value)); ok && (!exists || gap(c).Cmp(gap(best)) > 0) {
			best, exists = c, true
		}
	}
	return best, exists
}

// gap returns the right-hand side of the sum of some constraints.
func gap(members ...model.Constraint) rat.Rat {
	var sum rat.Sum
	for _, c := range members {
		sum.AddProduct(c.Multiplier, c.Limit)
	}
	return sum.Value()
}

// leftSide returns their left-hand side.
func leftSide(ctx context.Context, members []model.Constraint, variables int) (rat.Sparse, error) {
	sums := make([]rat.Sum, variables)
	for _, c := range members {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, e := range c.Terms {
			sums[e.Index].AddProduct(c.Multiplier, e.Value)
		}
	}
	var left rat.Sparse
	for j := 0; j < variables && ctx.Err() == nil; j++ {
		if sums[j].Sign() != 0 {
			left = append(left, rat.Entry{Index: j, Value: sums[j].Value()})
		}
	}
	return left, ctx.Err()
}

// crossed returns the two sides of a row or a variable that contradict each other, or nil.
// It fills in the singletons.
func (s system) crossed(ctx context.Context) []model.Constraint {
	one := rat.Int(1)
	for i := 0; i < len(s.Rows) && ctx.Err() == nil; i++ {
		lower, _ := s.row(i, one)
		if s.RowBounds[i].IsEmpty() {
			upper, _ := s.row(i, one.Neg())
			return []model.Constraint{lower, upper}
		}
		if len(lower.Terms) == 1 {
			s.singletons[lower.Terms[0].Index] = append(s.singletons[lower.Terms[0].Index], i)
		}
	}
	for j := 0; j < len(s.ColumnBounds) && ctx.Err() == nil; j++ {
		lower, hasLower := s.bound(j, one)
		if upper, hasUpper := s.bound(j, one.Neg()); hasLower && hasUpper && gap(lower, upper).Sign() > 0 {
			return []model.Constraint{lower, upper}
		}
	}
	return nil
}

// refute returns constraints with the multipliers of a Farkas vector.
func refute(ctx context.Context, p *model.Problem, exactOnly bool) ([]model.Constraint, error) {
	s := system{p, make(map[int][]int)}
	if pair := s.crossed(ctx); pair != nil {
		return pair, nil
	}
	feasibility := *p
	feasibility.Objectives = make([]rat.Sparse, 1)
	lp, err := oracle.NewProgram(ctx, &feasibility, exactOnly)
	if err != nil {
		return nil, err
	}
	result, err := lp.Minimize(ctx, rat.Ints(0))
	if err != nil {
		return nil, err
	}
	multipliers, _ := result.ScaledMultipliers()
	var members []model.Constraint
	valid := result.Status == simplex.Infeasible
	for _, e := range lp.Reduction.Multipliers(nil, multipliers) {
		if c, exists := s.row(e.Index, e.Value); !e.Value.IsZero() {
			members, valid = append(members, c), valid && exists
		}
	}
	left, err := leftSide(ctx, members, len(p.ColumnBounds))
	for _, e := range left {
		c, exists := s.bound(e.Index, e.Value.Neg())
		members, valid = append(members, c), valid && exists
	}
	if err == nil && !valid {
		err = errNoProof
	}
	return members, err
}

var errNoProof = fmt.Errorf("%w: the multipliers do not prove the problem infeasible", oracle.ErrInternal)

// farkasVertex returns those of the members that a vertex of their Farkas vectors uses. The
// costs are random, so that only a vertex is optimal.
func farkasVertex(ctx context.Context, members []model.Constraint, variables int, random *rand.Rand, exactOnly bool) ([]model.Constraint, error) {
	// There is a row for each variable, which must cancel, and a last one for the gap.
	farkas := &model.Problem{
		Objectives: make([]rat.Sparse, 1), Rows: make([]rat.Sparse, variables+1),
		RowBounds: append(slices.Repeat([]rat.Interval{rat.Exactly(rat.Rat{})}, variables), rat.Exactly(rat.Int(1))),
	}
	for k, c := range members {
		sign := int64(c.Multiplier.Sign())
		for _, e := range append(slices.Clip(c.Terms), rat.Entry{Index: variables, Value: c.Limit}) {
			farkas.Rows[e.Index] = append(farkas.Rows[e.Index], rat.Entry{Index: k, Value: e.Value})
		}
		farkas.ColumnBounds = append(farkas.ColumnBounds, rat.Interval{HasLo: sign > 0, HasHi: sign < 0})
		farkas.Objectives[0] = append(farkas.Objectives[0], rat.Entry{Index: k, Value: rat.Int(sign * (1<<10 + random.Int64N(1<<10)))})
	}
	multipliers, err := oracle.Optimum(ctx, farkas, exactOnly)
	if err == nil && multipliers == nil {
		err = errNoProof
	}
	var used []model.Constraint
	for _, e := range multipliers.Sparse() {
		members[e.Index].Multiplier = e.Value
		used = append(used, members[e.Index])
	}
	return used, err
}

// conclude checks the sum of the members, sorts them, and scales them so that the largest
// multiplier of a row is ±1. The gap is then what that row would have to give way.
func conclude(ctx context.Context, members []model.Constraint, variables int) (*model.Conflict, error) {
	left, err := leftSide(ctx, members, variables)
	if err != nil {
		return nil, err
	}
	total := gap(members...)
	if len(left) > 0 || total.Sign() <= 0 {
		return nil, errNoProof
	}
	rank := map[bool]int{true: 1}
	slices.SortStableFunc(members, func(a, b model.Constraint) int { return cmp.Or(rank[a.IsBound]-rank[b.IsBound], a.Index-b.Index) })
	largest := members[0].Multiplier.Abs()
	for _, c := range members {
		if size := c.Multiplier.Abs(); !c.IsBound && size.Cmp(largest) > 0 {
			largest = size
		}
	}
	for k := range members {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		members[k].Multiplier = members[k].Multiplier.Quo(largest)
	}
	return &model.Conflict{Constraints: members, Gap: total.Quo(largest)}, nil
}
