package sandwich

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// makeConverter prepares to find the facets of the inner set.
func (s *Solver) makeConverter() (err error) {
	inner := &model.Polyhedron{Dim: s.zero.Dim, Rays: s.recession.Rays, Lines: s.recession.Lines}
	for _, i := range s.chosen {
		inner.Vertices = append(inner.Vertices, s.hull.points[i])
	}
	o := dd.Options{Threads: s.options.Threads}
	if s.options.Progress != nil {
		o.Progress = func(progress model.Progress) {
			progress.Phase, progress.LPs = "converting the inner set", s.lps
			if progress.Open == 0 {
				progress.Phase = "listing the facets of the inner set"
			}
			s.options.Progress(progress)
		}
	}
	s.converter, err = dd.NewConverter(inner, model.ByGenerators, o)
	return err
}

// result completes both polyhedra. Their items are rounded, so each witness of the
// solution and the certificate takes a linear program of its own.
func (s *Solver) result(ctx context.Context) (*model.Result, error) {
	if s.converter == nil {
		if err := s.makeConverter(); err != nil {
			return nil, err
		}
	}
	inner, err := s.converter.Run(ctx)
	if err != nil {
		return nil, err
	}
	s.report("listing the vertices of the outer set")
	outer, err := s.outer.Polyhedron(ctx, model.ByInequalities)
	if err != nil {
		return nil, err
	}
	builder := &certify.Builder{Options: s.options.Options, Problem: s.problem, Ordering: s.zero, Facts: new(oracle.Facts)}
	builder.Found = func() {
		s.lps++
		s.report(certify.Phase)
	}
	result, err := builder.Approximate(ctx, inner, &model.Approximation{Eps: s.options.Eps, Norm: model.MaxNorm, Outer: outer})
	if err != nil || result.Certificate == nil {
		return result, err
	}
	s.report("finding the nearest points")
	if result.Certificate.Replay, err = s.converter.ReplayContext(ctx, inner); err == nil {
		result.Certificate.Nearest, err = s.nearestPoints(ctx, inner, outer)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// nearestPoints returns the Nearest of a certificate.
func (s *Solver) nearestPoints(ctx context.Context, inner, outer *model.Polyhedron) ([]rat.Sparse, error) {
	f := *s.hull.frame
	f.recession = inner
	h := newHull(&f)
	for _, y := range inner.Vertices {
		h.add(y, nil)
	}
	hints, err := s.canonicalHints(ctx, inner, outer)
	if err != nil {
		return nil, err
	}
	nearest := make([]rat.Sparse, len(outer.Vertices))
	return nearest, parallel.Chunks(ctx, len(nearest), 64, func(ctx context.Context, lo, hi int) error {
		for k := lo; k < hi; k++ {
			found, err := h.nearest(ctx, outer.Vertices[k], hints[k])
			if err != nil {
				return err
			}
			if !found.near {
				return fmt.Errorf("%w: the outer vertex %v is not near the inner set", oracle.ErrInternal, outer.Vertices[k])
			}
			nearest[k] = found.weightsOn(inner)
		}
		return nil
	})
}

// canonicalHints lists, for each outer vertex, inner vertices that it was found near to.
func (s *Solver) canonicalHints(ctx context.Context, inner, outer *model.Polyhedron) ([][]int, error) {
	form, err := homogeneous.NewForm(ctx, inner)
	if err != nil {
		return nil, err
	}
	find := func(p *model.Polyhedron, generator rat.IntVec) (int, bool) {
		y, _ := homogeneous.Affine(form.Generator(generator))
		return slices.BinarySearchFunc(p.Vertices, y, rat.Vec.Cmp)
	}
	vertexOf := map[int][]int{} // empty for a point that is no vertex
	for _, i := range s.chosen {
		if k, ok := find(inner, homogeneous.Point(s.hull.points[i])); ok {
			vertexOf[i] = []int{k}
		}
	}
	hints := make([][]int, len(outer.Vertices))
	for ray, generator := range s.outer.Rays() {
		if k, ok := find(outer, generator); ok {
			for _, i := range s.near[ray] {
				hints[k] = append(hints[k], vertexOf[i]...)
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return hints, nil
}

// weightsOn returns the weights of f on the generators of p, from which its hull was made.
func (f *face) weightsOn(p *model.Polyhedron) (weights rat.Sparse) {
	for k, i := range f.points {
		weights = append(weights, rat.Entry{Index: i, Value: f.weights[k]})
	}
	slices.SortFunc(weights, func(a, b rat.Entry) int { return cmp.Compare(a.Index, b.Index) })
	for k, y := range slices.Concat(p.Rays, p.Lines) {
		weight := f.along[k]
		if line := k - len(p.Rays); line >= 0 {
			weight = f.along[k+line].Sub(f.along[k+line+1])
		}
		if !weight.IsZero() {
			weights = append(weights, rat.Entry{Index: len(p.Vertices) + k, Value: weight.Quo(maxNorm(y))})
		}
	}
	return weights
}
