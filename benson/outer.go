package benson

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// testGenerator is the oracle of outer approximation. Is the point v in the
// image? With G the generators of C, it finds how far v must be shifted:
//
//	minimise Σz subject to Px + offset + Gλ = v + Σ zᵢcᵢ,  x ∈ S,  λ, z ≥ 0.
//
// The shifts cᵢ reach the image from everywhere (see shifts). If the minimum is
// positive, the multipliers of the q equations are, up to sign, the normal of a
// supporting hyperplane that separates v. A direction is tested in the same way
// on the homogeneous problem.
func (o *oracle) testGenerator(ctx context.Context, q question) (answer, error) {
	v, isPoint := affine(q.vector)
	if !isPoint {
		return o.testDirection(ctx, v)
	}
	var allowance rat.Rat
	if eps := o.options.Eps; !eps.IsZero() && !q.exact {
		if o.shiftsAlongDirection() {
			allowance = eps
		} else {
			v = v.AddScaled(eps, o.options.Direction) // what separates this separates v too
		}
	}
	target := v.Sub(o.offset)
	result, err := o.shift(ctx, 1, target, q.start, allowance)
	if err != nil {
		return answer{}, err
	}
	if result.Status != simplex.OutOfReach && result.Value.Cmp(allowance) <= 0 {
		return answer{fact: o.generator(1, result.Image[:len(v)], result.Point)}, nil
	}
	weight := o.normal(result)
	cut := o.inequality(weight, result.Bound.Add(weight.Dot(target)), result)
	return answer{fact: cut, cuts: true, basis: o.shifted[1].Basis()}, nil
}

func (o *oracle) testDirection(ctx context.Context, v rat.Vec) (answer, error) {
	result, err := o.shift(ctx, 0, v, simplex.Basis{}, rat.Rat{})
	if err != nil {
		return answer{}, err
	}
	if result.Status == simplex.Reached {
		return answer{fact: o.generator(0, result.Image[:len(v)], result.Point)}, nil
	}
	// The normal is bounded on the image; a weighted sum moves it up to the image.
	weight := o.normal(result).Primitive().Vec()
	lp, err := o.weightedSums()
	if err != nil {
		return answer{}, err
	}
	if result, err = lp.Bracket(ctx, weight, o.allowance(weight).Mul(half())); err != nil {
		return answer{}, err
	}
	if result.Status != simplex.Bracketed {
		return answer{}, unexpected(result)
	}
	return answer{fact: o.inequality(weight, result.Bound, result), cuts: true}, nil
}

// shift solves the program of testGenerator for a point (t = 1) or a direction
// (t = 0). The status is Reached or OutOfReach for the goal 0, or Bracketed to
// within half of a positive allowance.
func (o *oracle) shift(ctx context.Context, t int, target rat.Vec, start simplex.Basis, allowance rat.Rat) (result *simplex.Result, err error) {
	if o.shifted[t] == nil {
		if o.shifted[t], err = simplex.New(o.shiftProgram(t), simplex.Options{ExactOnly: o.options.ExactOnly}); err != nil {
			return nil, err
		}
	}
	lp := o.shifted[t]
	lp.SetThreads(o.threads)
	lp.SetBasis(start)
	for k, value := range target {
		if err := lp.SetRowBounds(len(o.origin)+k, rat.Exactly(value)); err != nil {
			return nil, err
		}
	}
	distance := rat.Unit(len(target)+1, len(target))
	if allowance.IsZero() {
		result, err = lp.Reach(ctx, distance, simplex.Goal{})
	} else {
		result, err = lp.Bracket(ctx, distance, allowance.Mul(half()))
	}
	if err == nil && (result.Status == simplex.Infeasible || result.Status == simplex.Unbounded) {
		err = unexpected(result)
	}
	return result, err
}

func (o *oracle) normal(result *simplex.Result) rat.Vec {
	weight := make(rat.Vec, o.ordering.Dim)
	for k := range weight {
		weight[k] = result.Multiplier(len(o.origin) + k).Neg()
	}
	return weight
}

// shiftProgram states the program of testGenerator. Its objectives are P and then Σz.
func (p *programs) shiftProgram(t int) simplex.Problem {
	lp := simplex.Problem{
		Rows:         slices.Clone(p.presolved.Rows),
		RowBounds:    slices.Clone(p.presolved.RowBounds),
		ColumnBounds: slices.Clone(p.presolved.ColumnBounds),
	}
	if t == 0 {
		for _, bounds := range [...][]rat.Interval{lp.RowBounds, lp.ColumnBounds} {
			for i := range bounds {
				bounds[i] = bounds[i].Recession()
			}
		}
	}
	for _, objective := range p.presolved.Objectives {
		lp.Rows, lp.RowBounds = append(lp.Rows, slices.Clone(objective)), append(lp.RowBounds, rat.Exactly(rat.Rat{}))
	}
	addColumn := func(column rat.Vec) int {
		j := len(lp.ColumnBounds)
		lp.ColumnBounds = append(lp.ColumnBounds, rat.AtLeast(rat.Rat{}))
		for _, e := range column.Sparse() {
			row := &lp.Rows[len(p.origin)+e.Index]
			*row = append(*row, rat.Entry{Index: j, Value: e.Value})
		}
		return j
	}
	for _, generator := range p.ordering.Rays {
		addColumn(generator)
	}
	var distance rat.Sparse
	for _, c := range p.shifts() {
		distance = append(distance, rat.Entry{Index: addColumn(c.Neg()), Value: rat.Int(1)})
	}
	lp.Objectives = append(slices.Clone(p.presolved.Objectives), distance)
	return lp
}

// shifts returns vectors whose cone, minus C, is the whole space. If C has an
// interior, one vector in it will do, and then every cut is a facet.
func (p *programs) shifts() rat.Matrix {
	if p.shiftsAlongDirection() {
		return rat.Matrix{p.options.Direction}
	}
	q := p.ordering.Dim
	summands := p.ordering.Rays
	var axes rat.Matrix
	if len(p.ordering.Equations) > 0 {
		axes = rat.Matrix(nil).Kernel(q)
		summands = rat.Matrix{slices.Repeat(rat.Ints(-1), q)}
	}
	sum := make(rat.Vec, q)
	for _, v := range summands {
		sum = sum.Add(v)
	}
	return append(axes, sum)
}

// shiftsAlongDirection reports whether the direction of the error bound lies in
// the interior of C, so that the shift measures the error itself.
func (p *programs) shiftsAlongDirection() bool {
	return !p.options.Eps.IsZero() && len(p.ordering.Equations) == 0 &&
		!slices.Contains(signsOn(p.ordering.Inequalities, p.options.Direction), 0)
}
