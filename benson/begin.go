package benson

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// Every run begins with the inner side, as one point plus the ordering cone. The
// lines of that side are the equations of its affine hull. Once they are settled,
// the hull is that of the image, and the outer side can begin as the whole hull.

// begin presolves the problem and sets up the inner side, or else returns the
// result for an infeasible problem.
func (s *Solver) begin(ctx context.Context) (*model.Result, error) {
	if s.inner == nil {
		s.reportPhase("finding a feasible point")
	}
	if err := s.makeOracle(ctx); err != nil {
		return nil, err
	}
	if s.inner != nil { // the run has begun before
		return nil, nil
	}
	point, farkas, err := s.sums.FirstPoint(ctx)
	if err != nil {
		return nil, err
	}
	if point == nil {
		return s.builder().Infeasible(farkas), nil
	}
	rows := []rat.IntVec{point.Vector}
	for _, ray := range s.ordering.Rays {
		rows = append(rows, homogeneous.Direction(ray))
	}
	inner := s.newSide(false)
	if err := inner.add(ctx, rows...); err != nil {
		return nil, err
	}
	s.inner, inner.bases = inner, []simplex.Basis{point.Basis}
	inner.record(oracle.Answer{Fact: point.Fact, Cuts: true})
	if s.outer == nil {
		s.outer = s.newSide(true)
	}
	return nil, nil
}

func (s *Solver) makeOracle(ctx context.Context) error {
	if s.sums != nil {
		return nil
	}
	o := s.options
	p, err := oracle.New(ctx, s.problem, s.ordering, oracle.Options{
		ExactOnly: o.ExactOnly, Eps: o.Eps, Direction: o.Direction, Multipliers: o.Certificate,
		Points: o.Solution || o.Certificate || !o.Eps.IsZero(), // those of an approximation could not be found again

		Patterns: o.ShortCertificate && !o.Solution && o.Eps.IsZero(),
	})
	if err != nil {
		return err
	}
	sums, err := p.WeightedSums(ctx)
	if err == nil {
		s.sums = sums
	}
	return err
}

// prepare gives a side its first oracle, and the outer side its first rows.
func (s *side) prepare(ctx context.Context) error {
	solver := s.solver
	switch {
	case s.oracles != nil:
		return nil
	case !s.isOuter:
		s.oracles = []oracle.Oracle{s.memory.Before(solver.sums)}
		return nil
	}
	inner := solver.inner
	if err := inner.prepare(ctx); err != nil {
		return err
	}
	if err := inner.run(ctx, 1, func() bool { _, open := inner.openLine(); return !open }); err != nil {
		return err
	}
	// With only the first rows, the centre is the same in a race as when this side runs alone.
	hull := oracle.Hull{Generators: slices.Clone(inner.cone.Rows()[:inner.spanning]), Equations: inner.cone.Lines()}
	var rows []rat.IntVec
	for _, equation := range hull.Equations {
		rows = append(rows, equation, equation.Neg())
	}
	if err := s.add(ctx, append(rows, homogeneous.Trivial(solver.ordering.Dim))...); err != nil {
		return err
	}
	sums := solver.sums
	if solver.options.Auto {
		sums = sums.Exact()
	}
	s.oracles = []oracle.Oracle{s.memory.Before(sums.Shooter(hull))}
	s.heard.inequalities = len(solver.facts.Inequalities) // those so far need not be facets
	return nil
}
