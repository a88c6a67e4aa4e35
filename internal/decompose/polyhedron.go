package decompose

import (
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/internal/adjacency"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/symmetry"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// An Explainer returns the result for the canonical form of a polyhedron, which is nil if it is empty.
type Explainer func(ctx context.Context, image *model.Polyhedron, o certify.Options) (*model.Result, error)

// A polyhedron is the source of a cone whose items are all given.
type polyhedron struct {
	given     *model.Polyhedron
	from      model.Description
	symmetry  *symmetry.Polyhedron
	explainer Explainer
	exactOnly bool
}

// ForPolyhedron prepares to convert one description of p. Its symmetry may be nil.
func ForPolyhedron(p *model.Polyhedron, from model.Description, s *symmetry.Polyhedron, explain Explainer, o Options) *Solver {
	return &Solver{source: &polyhedron{p, from, s, explain, o.ExactOnly}, from: from, options: o}
}

func (p *polyhedron) cone(ctx context.Context, _ []rat.IntVec) (*adjacency.Cone, error) {
	if p.symmetry != nil {
		return p.symmetry.Cone, nil
	}
	items := listed(p.given, p.from)
	if p.from == model.ByInequalities {
		items = append(items, homogeneous.Trivial(p.given.Dim))
	} else if len(p.given.Vertices) == 0 {
		return nil, nil
	}
	for _, flat := range flats(p.given, p.from) {
		items = append(items, flat, flat.Neg())
	}
	return adjacency.NewCone(ctx, adjacency.Images(nil, items, map[string]bool{}), nil)
}

func (p *polyhedron) oracle() oracle.Oracle { return nil }

func (p *polyhedron) explain(ctx context.Context, image *model.Polyhedron, o certify.Options) (*model.Result, error) {
	return p.explainer(ctx, image, o)
}

func (p *polyhedron) orbits(ctx context.Context, image *model.Polyhedron) (*model.Orbits, error) {
	if p.symmetry == nil {
		return nil, nil
	}
	return p.symmetry.Orbits(ctx, image)
}

// proveSymmetric writes each redundant row of the input as a combination of the listed ones.
func (p *polyhedron) proveSymmetric(ctx context.Context, c *model.Certificate) error {
	form, err := homogeneous.NewForm(ctx, c.Image)
	if err != nil || len(c.Orbits.Maps) == 0 {
		return err
	}
	reduce, items := form.Inequality, slices.Concat(rat.Matrix{rat.Unit(1+c.Image.Dim, 0)}, c.Image.Inequalities)
	if p.from == model.ByGenerators {
		reduce, items = form.Generator, nil
		for k, y := range slices.Concat(c.Image.Vertices, c.Image.Rays) {
			items = append(items, homogeneous.Lift(int64(min(1, max(0, len(c.Image.Vertices)-k))), y))
		}
	}
	isListed := make(map[string]bool)
	for _, item := range items {
		isListed[reduce(item.Primitive()).String()] = true
	}
	var lp *simplex.Solver
	for _, v := range listed(p.given, p.from) {
		if v = reduce(v); v.IsZero() || isListed[v.String()] {
			continue
		}
		if lp == nil {
			if lp, err = simplex.NewContext(ctx, combinations(items), simplex.Options{ExactOnly: p.exactOnly}); err != nil {
				return err
			}
		}
		weights, err := combine(ctx, lp, v)
		if err != nil {
			return err
		}
		c.Walk.Combinations = append(c.Walk.Combinations, weights)
	}
	return ctx.Err()
}

// combinations returns the program whose rows are the entries of a weighted sum of the items.
func combinations(items rat.Matrix) simplex.Problem {
	size := len(items[0])
	lp := simplex.Problem{
		Objectives: []rat.Sparse{nil}, Rows: make([]rat.Sparse, size), RowBounds: make([]rat.Interval, size),
		ColumnBounds: slices.Repeat([]rat.Interval{rat.AtLeast(rat.Rat{})}, len(items)),
	}
	for j, item := range items {
		for _, e := range item.Sparse() {
			lp.Rows[e.Index] = append(lp.Rows[e.Index], rat.Entry{Index: j, Value: e.Value})
		}
	}
	return lp
}

func combine(ctx context.Context, lp *simplex.Solver, v rat.IntVec) (rat.Sparse, error) {
	for i := range v.Len() {
		if err := lp.SetRowBounds(i, rat.Exactly(v.At(i))); err != nil {
			return nil, err
		}
	}
	result, err := lp.Minimize(ctx, make(rat.Vec, 1))
	if err != nil {
		return nil, err
	}
	if result.Status != simplex.Optimal {
		return nil, fmt.Errorf("%w: the given row %v does not follow from the result", oracle.ErrInternal, v)
	}
	return result.Point().Sparse(), nil
}
