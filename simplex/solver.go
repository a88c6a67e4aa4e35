package simplex

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// A Solver solves related linear programs one after the other. It is for one
// goroutine. The same calls always give the same results. A call whose context
// ends returns the context's error and leaves the solver usable.
type Solver struct {
	*layout
	engine    *exact.Engine
	emptyRows []int

	sum        integer.Sum
	looseImage []integer.Int
}

// New returns a solver for p, of which it keeps no reference.
func New(p Problem, o Options) (*Solver, error) {
	if err := p.validate(o); err != nil {
		return nil, err
	}
	l, bounds := newLayout(&p, o.TieBreak)
	s := &Solver{layout: l, engine: exact.New(&l.form, bounds), looseImage: make([]integer.Int, l.form.Q)}
	for i, in := range p.RowBounds {
		if in.IsEmpty() {
			s.emptyRows = append(s.emptyRows, i)
		}
	}
	return s, nil
}

// Clone returns a solver for another goroutine, with the same bounds and basis.
func (s *Solver) Clone() *Solver {
	return &Solver{layout: s.layout, engine: s.engine.Clone(), emptyRows: slices.Clone(s.emptyRows), looseImage: make([]integer.Int, s.form.Q)}
}

// SetRowBounds changes the bounds of a row. It keeps the basis.
func (s *Solver) SetRowBounds(row int, b rat.Interval) error {
	if row < 0 || row >= s.form.M {
		return fmt.Errorf("there is no row %d among the %d rows", row+1, s.form.M)
	}
	s.emptyRows = slices.DeleteFunc(s.emptyRows, func(i int) bool { return i == row })
	if b.IsEmpty() {
		s.emptyRows = append(s.emptyRows, row)
	}
	s.engine.SetBounds(s.form.N+row, exact.NewBounds(b, s.form.Scale[row]))
	return nil
}

// A Basis is a place to start from. It is immutable. The zero value is no basis.
type Basis struct {
	owner *layout
	state []basis.State
}

// Basis returns the basis at which the last call ended.
func (s *Solver) Basis() Basis { return Basis{s.layout, slices.Clone(s.engine.Basis())} }

// SetBasis suggests where the next call starts. It ignores a basis that is not
// from this solver or one related to it by [Solver.Clone].
func (s *Solver) SetBasis(b Basis) {
	if b.owner != s.layout {
		return
	}
	state := slices.Clone(b.state)
	for v, bounds := range s.engine.Bounds() {
		state[v] = basis.Fit(state[v], bounds.HasLo, bounds.HasHi)
	}
	s.engine.SetBasis(state)
}

// Minimize minimises weights·Px. The status is Optimal, Infeasible or Unbounded.
func (s *Solver) Minimize(ctx context.Context, weights rat.Vec) (*Result, error) {
	if len(weights) != s.form.Q {
		return nil, fmt.Errorf("there are %d objectives, but %d weights", s.form.Q, len(weights))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r := &Result{layout: s.layout, Status: Infeasible}
	if s.emptyColumn || len(s.emptyRows) > 0 {
		return r, nil
	}
	r.weights, r.den = s.scaleWeights(weights)
	v, err := s.engine.Minimize(ctx, r.weights, s.tie, -1)
	if err != nil {
		return nil, err
	}
	image := func(at func(k int) integer.Frac) {
		r.Image = make(rat.Vec, s.form.Q)
		for k := range r.Image {
			r.Image[k] = at(k).Over(s.form.Scale[s.form.M+k]).Rat()
		}
	}
	column, sign := s.loose.Descent(r.weights, &s.sum)
	switch {
	case v.Outcome == basis.Infeasible:
		r.proof = v.Proof
	case v.Outcome == basis.Unbounded:
		r.Status, r.point = Unbounded, v.Point
		image(func(k int) integer.Frac { return integer.Frac{Num: v.Point.Image[k], Den: v.Point.Den} })
	case column != nil:
		r.Status, r.looseRay = Unbounded, rat.Sparse{{Index: column.Index, Value: rat.Int(int64(sign))}}
		image(func(k int) integer.Frac { return integer.Whole(column.Costs[k].Mul(integer.Of(int64(sign)))) })
	default:
		r.Status, r.point, r.proof = Optimal, v.Point, v.Proof
		s.loose.Minimize(s.looseImage, r.weights, &s.sum)
		image(func(k int) integer.Frac {
			return integer.Frac{Num: v.Point.Image[k], Den: v.Point.Den}.Add(integer.Frac{Num: s.looseImage[k], Den: s.loose.Den})
		})
		r.Value = weights.Dot(r.Image)
		r.Bound = r.Value
	}
	return r, nil
}

// A Goal is the condition w·Px ≤ Value, or w·Px < Value if Strict.
type Goal struct {
	Value  rat.Rat
	Strict bool
}

// Reach decides whether a feasible point meets the goal. The status is Reached,
// OutOfReach, Infeasible or Unbounded.
func (s *Solver) Reach(ctx context.Context, weights rat.Vec, goal Goal) (*Result, error) {
	r, err := s.Minimize(ctx, weights)
	if err != nil || r.Status != Optimal {
		return r, err
	}
	if c := r.Value.Cmp(goal.Value); c < 0 || c == 0 && !goal.Strict {
		r.Status, r.Bound, r.proof = Reached, rat.Rat{}, nil
	} else {
		r.Status, r.Value, r.Image, r.point = OutOfReach, rat.Rat{}, nil, nil
	}
	return r, nil
}

// Bracket encloses the minimum within gap. The status is Bracketed, Infeasible or Unbounded.
func (s *Solver) Bracket(ctx context.Context, weights rat.Vec, gap rat.Rat) (*Result, error) {
	if gap.Sign() < 0 {
		return nil, fmt.Errorf("the gap %v is negative", gap)
	}
	r, err := s.Minimize(ctx, weights)
	if err == nil && r.Status == Optimal {
		r.Status = Bracketed
	}
	return r, err
}
