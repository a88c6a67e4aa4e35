package adjacency

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// A walk needs one facet to start from. A linear program finds a valid row, and gift
// wrapping turns that into a facet (Chand and Kapur, "An algorithm for convex
// polytopes", 1970): rotate the row about the items that it has, until it meets another.

// firstFacet returns a facet of the face, or none if the face is a subspace.
func (f *face) firstFacet(ctx context.Context, exactOnly bool) ([]Facet, error) {
	normal, found, err := f.validRow(ctx, exactOnly)
	if err != nil || !found {
		return nil, err
	}
	free := units(normal.Len(), f.columns) // a basis of the rows that are 0 on its items
	for ctx.Err() == nil {
		h := f.hinge(ctx, normal)
		for k := 0; k < len(h.on) && len(free) > 1; k++ {
			free = annihilate(ctx, free, f.vectors[h.on[k]])
		}
		if len(free) == 1 {
			facet, err := f.describe(ctx, normal, h.on)
			return []Facet{facet}, err
		}
		other := slices.IndexFunc(free, func(row rat.IntVec) bool { return row.Cmp(normal) != 0 && row.Neg().Cmp(normal) != 0 })
		normal, _ = h.rotate(ctx, free[other])
	}
	return nil, ctx.Err()
}

// validRow finds a row that is not negative on any item, and whose values add up to 1.
func (f *face) validRow(ctx context.Context, exactOnly bool) (_ rat.IntVec, found bool, err error) {
	size := f.cone.items[0].Len()
	lp := simplex.Problem{Objectives: []rat.Sparse{nil}, ColumnBounds: slices.Repeat([]rat.Interval{rat.Exactly(rat.Rat{})}, size)}
	for _, j := range f.columns {
		lp.ColumnBounds[j] = rat.Interval{}
	}
	sum := make(rat.Vec, size)
	for _, i := range f.members {
		v := f.vectors[i].Vec()
		lp.Rows, lp.RowBounds = append(lp.Rows, v.Sparse()), append(lp.RowBounds, rat.AtLeast(rat.Rat{}))
		sum = sum.Add(v)
	}
	lp.Rows, lp.RowBounds = append(lp.Rows, sum.Sparse()), append(lp.RowBounds, rat.Exactly(rat.Int(1)))
	solver, err := simplex.NewContext(ctx, lp, simplex.Options{ExactOnly: exactOnly})
	if err != nil {
		return rat.IntVec{}, false, err
	}
	result, err := solver.Minimize(ctx, make(rat.Vec, 1))
	if err != nil || result.Status == simplex.Infeasible {
		return rat.IntVec{}, false, err
	}
	return result.Point().Primitive(), true, nil
}
