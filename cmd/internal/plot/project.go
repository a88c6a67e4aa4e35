package plot

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// NewFigure returns the figure of a result that has an image. With a problem, it
// has its names and its ordering cone, and objectives with the signs of its file.
func NewFigure(ctx context.Context, p *model.Problem, r *model.Result) (Figure, error) {
	if p == nil {
		return Figure{Image: r.Image, Approximation: r.Approximation}, nil
	}
	p, r = readable.AsWritten(p, r)
	f := Figure{Image: r.Image, Approximation: r.Approximation, Senses: p.Senses()}
	cone, err := dd.OrderingCone(ctx, p)
	if err != nil {
		return Figure{}, err
	}
	f.Cone, f.Maximize, f.Names = cone.Rays, p.Maximize, p.ObjectiveNames
	return f, f.checkCone()
}

// Subject returns the Noun and Projected of the figure of p under a reading.
func Subject(p *model.Problem, reading model.Reading) (noun string, projected bool) {
	kept := reading.Kept(p)
	if reading.Coordinates != nil {
		return "feasible set", len(kept) < len(p.ColumnBounds) || slices.ContainsFunc(kept, func(c model.Coordinate) bool { return !c.Variable })
	}
	if p.Cone.IsOrigin() {
		noun = "polyhedron"
	}
	return noun, len(kept) < len(p.Objectives)
}

func (f Figure) checkCone() error {
	for _, c := range f.Cone {
		if !recedes(f.Image, c) {
			return ErrOtherCone
		}
	}
	return nil
}

func recedes(p *model.Polyhedron, direction rat.Vec) bool {
	for _, row := range p.Inequalities {
		if row[1:].Dot(direction).Sign() < 0 {
			return false
		}
	}
	for _, row := range p.Equations {
		if !row[1:].Dot(direction).IsZero() {
			return false
		}
	}
	return true
}

// Project returns the exact projection of f onto the given distinct coordinates.
// It has a cone only if the projection of the cone is pointed.
func (f Figure) Project(ctx context.Context, keep []int) (Figure, error) {
	g := Figure{Maximize: f.Maximize, Noun: f.Noun, Kept: keep, Projected: len(keep) < f.Image.Dim}
	if f.Senses != nil {
		g.Senses = Pick(f.Senses, keep)
	}
	if f.Names != nil {
		g.Names = Pick(f.Names, keep)
	}
	var err error
	if g.Image, err = shadow(ctx, f.Image, keep); err != nil {
		return Figure{}, err
	}
	if g.Unlisted = len(g.Image.Lines) > 0; !g.Unlisted {
		g.Rows = firstAbove(f.Image.Vertices, g.Image.Vertices, keep)
	}
	if a := f.Approximation; a != nil {
		g.Approximation = &model.Approximation{Eps: a.Eps, Norm: a.Norm}
		if a.Norm == "" {
			g.Approximation.Direction = Pick(a.Direction, keep)
		}
		if g.Approximation.Outer, err = shadow(ctx, a.Outer, keep); err != nil {
			return Figure{}, err
		}
	}
	if g.Cone, _, err = ProjectCone(ctx, f.Cone, keep); err != nil {
		return Figure{}, err
	}
	return g, g.checkCone()
}

// firstAbove returns, for each of the sorted vertices of a projection, the first of the
// vertices that project onto it.
func firstAbove(vertices, projected rat.Matrix, keep []int) []int {
	first := make([]int, len(projected))
	for v, y := range slices.Backward(vertices) {
		if k, found := slices.BinarySearchFunc(projected, Pick(y, keep), rat.Vec.Cmp); found {
			first[k] = v
		}
	}
	return first
}

// ProjectCone returns the extreme rays of the projection of a cone, if that is pointed.
func ProjectCone(ctx context.Context, generators rat.Matrix, keep []int) (rays rat.Matrix, pointed bool, err error) {
	if len(generators) == 0 {
		return nil, true, nil
	}
	origin := make(rat.Vec, len(generators[0]))
	cone, err := shadow(ctx, &model.Polyhedron{Vertices: rat.Matrix{origin}, Rays: generators}, keep)
	if err != nil || len(cone.Lines) > 0 {
		return nil, false, err
	}
	return cone.Rays, true, nil
}

func shadow(ctx context.Context, p *model.Polyhedron, keep []int) (*model.Polyhedron, error) {
	project := func(m rat.Matrix) rat.Matrix {
		projected := make(rat.Matrix, len(m))
		for k, v := range m {
			projected[k] = Pick(v, keep)
		}
		return projected
	}
	return dd.Convert(ctx, &model.Polyhedron{
		Dim: len(keep), Vertices: project(p.Vertices), Rays: project(p.Rays), Lines: project(p.Lines),
	}, model.ByGenerators)
}

// Pick returns the entries of v at the given indices.
func Pick[S ~[]E, E any](v S, indices []int) S {
	picked := make(S, len(indices))
	for k, i := range indices {
		picked[k] = v[i]
	}
	return picked
}
