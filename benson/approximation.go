package benson

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/model"
)

// approximation builds the result of a run with a positive Eps. The cone holds
// one of the two bounding polyhedra, and the facts that confirmed its rays
// describe the other: each confirmed ray is within Eps·Direction of its fact.
func (s *Solver) approximation(ctx context.Context, held *model.Polyhedron) (*model.Result, error) {
	facts := s.Partial()
	other, from := &model.Polyhedron{Dim: held.Dim, Inequalities: facts.Inequalities}, model.ByInequalities
	if s.options.Outer {
		other = &model.Polyhedron{Dim: held.Dim, Vertices: facts.Points, Rays: slices.Concat(facts.Directions, s.ordering.Rays)}
		from = model.ByGenerators
	}
	converter, err := dd.NewConverter(other, from, dd.Options{Threads: s.options.Threads})
	if err != nil {
		return nil, err
	}
	if other, err = converter.Run(ctx); err != nil {
		return nil, err
	}
	inner, outer, replay := held, other, s.cone.Replay(held, s.heldBy())
	if s.options.Outer {
		inner, outer, replay = other, held, converter.Replay(other)
	}
	result := &model.Result{
		Status:        model.Approximate,
		Image:         inner,
		Approximation: &model.Approximation{Eps: s.options.Eps, Direction: s.options.Direction, Outer: outer},
	}
	if err := s.addWitnesses(ctx, result, outer); err != nil {
		return nil, err
	}
	if result.Certificate != nil {
		result.Certificate.Replay = replay
	}
	return result, nil
}
