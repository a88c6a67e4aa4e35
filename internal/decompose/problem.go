package decompose

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/adjacency"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/symmetry"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A problem is the source of a cone that grows: weighted sums find its generators.
type problem struct {
	certify.Builder
	symmetry *symmetry.Problem
	farkas   rat.Sparse
}

// ForProblem prepares to solve p. Its ordering cone is as dd.OrderingCone returns it,
// and its symmetry may be nil.
func ForProblem(p *model.Problem, ordering *model.Polyhedron, s *symmetry.Problem, o Options) *Solver {
	source := &problem{Builder: certify.Builder{Options: o.Options, Problem: p, Ordering: ordering, Facts: new(oracle.Facts)}, symmetry: s}
	return &Solver{source: source, from: model.ByGenerators, options: o, facts: source.Facts}
}

func (p *problem) makeOracle(ctx context.Context) error {
	if p.Sums != nil {
		return nil
	}
	presolved, err := oracle.New(ctx, p.Problem, p.Ordering, oracle.Options{
		ExactOnly: p.ExactOnly, Multipliers: p.Certificate, Points: p.Solution || p.Certificate, Patterns: p.Short && !p.Solution,
	})
	if err == nil {
		p.Sums, err = presolved.WeightedSums(ctx)
	}
	return err
}

// cone adds generators to the known ones until every equation that they satisfy holds on the image.
func (p *problem) cone(ctx context.Context, known []rat.IntVec) (*adjacency.Cone, error) {
	if slices.ContainsFunc(known, func(v rat.IntVec) bool { return v.Len() != 1+p.Ordering.Dim }) {
		return nil, adjacency.ErrMisfit
	}
	if err := p.makeOracle(ctx); err != nil {
		return nil, err
	}
	if len(known) == 0 {
		point, farkas, err := p.Sums.FirstPoint(ctx)
		if p.farkas = farkas; err != nil || point == nil {
			return nil, err
		}
		p.Facts.Add(point.Fact, true)
		known = []rat.IntVec{point.Vector}
	}
	var axes *group.Group
	if p.symmetry != nil {
		axes = p.symmetry.Axes
	}
	seen, holds := make(map[string]bool), make(map[string]bool)
	items := adjacency.Images(axes, slices.Concat(known, lifted(p.Ordering.Rays, homogeneous.Direction)), seen)
	for {
		cone, err := adjacency.NewGrowingCone(ctx, items, axes)
		if err != nil {
			return nil, err
		}
		beyond, err := p.beyond(ctx, cone.Equations(), holds)
		if err != nil || len(beyond) == 0 {
			return cone, err
		}
		items = append(items, adjacency.Images(axes, beyond, seen)...)
	}
}

// beyond returns generators that violate some of the equations, or none if those all hold.
func (p *problem) beyond(ctx context.Context, equations []rat.IntVec, holds map[string]bool) (found []rat.IntVec, _ error) {
	for _, equation := range equations {
		for _, half := range [...]rat.IntVec{equation, equation.Neg()} {
			if holds[half.String()] || slices.ContainsFunc(found, func(v rat.IntVec) bool { return half.DotSign(v) != 0 }) {
				continue
			}
			answer, err := p.Sums.Separate(ctx, oracle.Question{Vector: half})
			if err != nil {
				return nil, err
			}
			if p.Facts.Add(answer.Fact, answer.Cuts); answer.Cuts {
				found = append(found, answer.Vector)
			} else {
				holds[half.String()] = true
			}
		}
	}
	return found, nil
}

func (p *problem) oracle() oracle.Oracle { return p.Sums.Clone() }

func (p *problem) explain(ctx context.Context, image *model.Polyhedron, o certify.Options) (*model.Result, error) {
	b := p.Builder
	if b.Options = o; image == nil {
		return b.Infeasible(p.farkas), nil
	}
	return b.Exact(ctx, image)
}

func (p *problem) orbits(ctx context.Context, image *model.Polyhedron) (*model.Orbits, error) {
	if p.symmetry == nil {
		return nil, nil
	}
	return p.symmetry.Orbits(ctx, image)
}

func (p *problem) proveSymmetric(_ context.Context, c *model.Certificate) error {
	c.Walk.Relabellings = p.symmetry.Relabellings
	return nil
}
