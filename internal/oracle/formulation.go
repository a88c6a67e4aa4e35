package oracle

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// A formulation states the feasible set S for a shot, in one of two ways.
//
// The affine one is the presolved problem itself, whose objectives are Px.
//
// The homogenised one is the cone over S. It has one more variable t ≥ 0, by which
// every bound is multiplied, and the objectives (t, Px). So that few bounds turn
// into rows, each variable is measured from one of its bounds, its anchor:
// x = x′ + t·anchor. Only a second bound needs a row of its own.
type formulation struct {
	simplex.Problem
	problem *Problem

	// These are nil in the affine formulation.
	anchor rat.Vec
	origin []int // for the first rows, the row of the presolved problem that each comes from
}

func (p *Problem) affine() *formulation { return &formulation{Problem: p.presolved, problem: p} }

func (f *formulation) isAffine() bool { return f.anchor == nil }

func (p *Problem) homogenised() *formulation {
	given, n := p.presolved, len(p.presolved.ColumnBounds)
	f := &formulation{problem: p, anchor: make(rat.Vec, n)}
	for j, bounds := range given.ColumnBounds {
		if bounds.HasLo {
			f.anchor[j], bounds.HasHi = bounds.Lo, false
		} else if bounds.HasHi {
			f.anchor[j] = bounds.Hi
		}
		f.ColumnBounds = append(f.ColumnBounds, bounds.Recession())
	}
	f.ColumnBounds = append(f.ColumnBounds, rat.AtLeast(rat.Rat{}))

	// shifted returns row·x − t·bound in the variables x′ and t.
	shifted := func(row rat.Sparse, bound rat.Rat) rat.Sparse {
		return append(slices.Clip(row), rat.Entry{Index: n, Value: row.Dot(f.anchor).Sub(bound)})
	}
	add := func(row rat.Sparse, bound rat.Rat, sign rat.Interval) {
		f.Rows, f.RowBounds = append(f.Rows, shifted(row, bound)), append(f.RowBounds, sign)
	}
	for i, row := range given.Rows {
		bounds := given.RowBounds[i]
		isEquation := bounds.HasLo && bounds.HasHi && bounds.Lo.Equal(bounds.Hi)
		if bounds.HasLo {
			add(row, bounds.Lo, rat.Interval{HasLo: true, HasHi: isEquation})
			f.origin = append(f.origin, i)
		}
		if bounds.HasHi && !isEquation {
			add(row, bounds.Hi, rat.Interval{HasHi: true})
			f.origin = append(f.origin, i)
		}
	}
	for j, bounds := range given.ColumnBounds {
		if bounds.HasLo && bounds.HasHi {
			add(rat.Sparse{{Index: j, Value: rat.Int(1)}}, bounds.Hi, rat.Interval{HasHi: true})
		}
	}
	f.Objectives = []rat.Sparse{{{Index: n, Value: rat.Int(1)}}}
	for _, objective := range given.Objectives {
		f.Objectives = append(f.Objectives, shifted(objective, rat.Rat{}))
	}
	return f
}

// lift returns the values of the objectives that stand for [t, y…], where t is 0
// or 1 and y does not include the offset.
func (f *formulation) lift(t int64, y rat.Vec) rat.Vec {
	if f.isAffine() {
		return y
	}
	return homogeneous.Lift(t, y)
}

// generator returns the fact that a feasible solution gives. Its first objectives
// and its first variables are those of f.
func (f *formulation) generator(ctx context.Context, result *simplex.Result) Fact {
	image := result.Image[:len(f.Objectives)]
	switch {
	case f.isAffine():
		return f.problem.pointOf(ctx, image, result)
	case image[0].IsZero():
		return f.problem.direction(image[1:], result.Point)
	}
	return f.problem.point(ctx, image[1:], func() (rat.Vec, rat.Rat) {
		x, t := result.ScaledPoint()
		return x[:len(f.anchor)].AddScaled(t, f.anchor), t
	})
}

// inequality returns the fact that normal·objectives ≥ bound, which the multipliers
// of result on the rows of f prove.
func (f *formulation) inequality(ctx context.Context, normal rat.Vec, bound rat.Rat, result *simplex.Result) Fact {
	if f.isAffine() {
		return f.problem.inequalityOf(ctx, normal, bound, result)
	}
	// A certificate finds the multipliers of the variables' bounds by itself, and
	// those of the two sides of a row can only gain by cancelling.
	return f.problem.inequality(ctx, normal[1:], normal[0].Neg(), func() (rat.Sparse, rat.Rat) {
		y, t := result.ScaledMultipliers()
		merged := make(rat.Vec, len(f.problem.presolved.Rows))
		for _, e := range before(y, len(f.origin)) {
			merged[f.origin[e.Index]] = merged[f.origin[e.Index]].Add(e.Value)
		}
		return merged.Sparse(), t
	})
}

// before returns the entries of v whose index is below end.
func before(v rat.Sparse, end int) rat.Sparse {
	return slices.DeleteFunc(v, func(e rat.Entry) bool { return e.Index >= end })
}
