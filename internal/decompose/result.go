package decompose

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/symmetry"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// result reads the result off a finished walk.
func (s *Solver) result(ctx context.Context) (*model.Result, error) {
	image, err := s.image(ctx)
	if err != nil {
		return nil, err
	}
	var orbits *model.Orbits
	if image != nil {
		if orbits, err = s.source.orbits(ctx, image); err != nil {
			return nil, err
		}
	}
	if orbits != nil {
		return s.resultUpToSymmetry(ctx, image, orbits)
	}
	result, err := s.source.explain(ctx, image, s.options.Options)
	if err == nil && image != nil && result.Certificate != nil {
		s.addWalk(result.Certificate)
	}
	return result, err
}

func (s *Solver) resultUpToSymmetry(ctx context.Context, image *model.Polyhedron, orbits *model.Orbits) (*model.Result, error) {
	found := model.ByInequalities
	if s.from == found {
		found = model.ByGenerators
	}
	o := s.options.Options
	o.Solution = false
	result, err := s.source.explain(ctx, symmetry.Representatives(*image, orbits, found), o)
	if err != nil {
		return nil, err
	}
	result.Image, result.Orbits = nil, orbits
	if c := result.Certificate; c != nil {
		c.Orbits = orbits
		s.addWalk(c)
		if err := s.source.proveSymmetric(ctx, c); err != nil {
			return nil, err
		}
	}
	if s.options.Expand {
		result.Image, err = symmetry.Expand(ctx, orbits)
	}
	if err == nil && s.options.Solution {
		var whole *model.Result
		if whole, err = s.source.explain(ctx, result.Image, certify.Options{Solution: true, ExactOnly: o.ExactOnly, Found: o.Found}); err == nil {
			result.Solution = whole.Solution
		}
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// addWalk makes the checker take the solver's steps, with the items in the same order.
func (s *Solver) addWalk(c *model.Certificate) {
	items := listed(c.Image, s.from)
	order := make([]int, len(items))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return homogeneous.Lexicographic(items[i], items[j]) })
	c.Replay, c.Walk = model.Replay{From: s.from, Order: order}, s.walk.Proof()
}

// listed returns the inequalities of p, or its vertices and then its rays.
func listed(p *model.Polyhedron, of model.Description) []rat.IntVec {
	if of == model.ByInequalities {
		return lifted(p.Inequalities, rat.Vec.Primitive)
	}
	return append(lifted(p.Vertices, homogeneous.Point), lifted(p.Rays, homogeneous.Direction)...)
}

// flats returns the equations of p, or its lines.
func flats(p *model.Polyhedron, of model.Description) []rat.IntVec {
	if of == model.ByInequalities {
		return lifted(p.Equations, rat.Vec.Primitive)
	}
	return lifted(p.Lines, homogeneous.Direction)
}

func lifted(list rat.Matrix, lift func(rat.Vec) rat.IntVec) []rat.IntVec {
	vectors := make([]rat.IntVec, len(list))
	for i, v := range list {
		vectors[i] = lift(v)
	}
	return vectors
}

func (s *Solver) normals() (normals []rat.IntVec) {
	for _, f := range s.walk.Facets() {
		normals = append(normals, f.Normal)
	}
	return normals
}

// image returns the canonical image, or nil if it is empty. Of the facets of the cone it
// has one for each orbit.
func (s *Solver) image(ctx context.Context) (*model.Polyhedron, error) {
	generators, lines, err := s.walk.Extreme(ctx)
	if err != nil {
		return nil, err
	}
	inequalities, equations := s.normals(), s.walk.Cone().Equations()
	if s.from == model.ByInequalities {
		generators, lines, inequalities, equations = inequalities, equations, generators, lines
	}
	if !slices.ContainsFunc(generators, func(v rat.IntVec) bool { return !v.At(0).IsZero() }) {
		return nil, nil
	}
	p := &model.Polyhedron{Dim: generators[0].Len() - 1}
	_, p.Lines = homogeneous.Split(lines)
	for _, equation := range equations {
		p.Equations = append(p.Equations, equation.Vec())
	}
	form, err := homogeneous.NewForm(ctx, p)
	if err != nil {
		return nil, err
	}
	p.Lines, p.Equations = form.Lines, form.Equations
	for i := 0; i < len(generators) && ctx.Err() == nil; i++ {
		if y, isPoint := homogeneous.Affine(form.Generator(generators[i])); isPoint {
			p.Vertices = append(p.Vertices, y)
		} else {
			p.Rays = append(p.Rays, y)
		}
	}
	for i := 0; i < len(inequalities) && ctx.Err() == nil; i++ {
		if row := form.Inequality(inequalities[i]).Vec(); !row[1:].IsZero() {
			p.Inequalities = append(p.Inequalities, row)
		}
	}
	for _, list := range [...]*rat.Matrix{&p.Vertices, &p.Rays, &p.Inequalities} {
		if err := parallel.Sort(ctx, *list, homogeneous.Compare); err != nil {
			return nil, err
		}
		*list = slices.CompactFunc(*list, rat.Vec.Equal)
	}
	return p, ctx.Err()
}
