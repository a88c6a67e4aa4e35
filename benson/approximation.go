package benson

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// With a positive Eps, a side that has finished holds one of the two bounding polyhedra.
// Each of its rays is within Eps·Direction of the fact that confirmed it, so those facts
// describe the other. But they are in general position, however degenerate the image is,
// and in high dimension their second description is far longer than the image's. So they
// are converted only where that cannot be helped, or is cheap:
//
//   - If every ray is itself a fact, the side is the image, and serves as both polyhedra.
//   - The inner side, moved back by Eps·Direction, is an outer polyhedron.
//   - The outer side has no such shortcut, since inner vertices must be images of points.
//
// A race therefore approximates on the inner side alone. The other methods are exact, and
// get a turn only while that side is not lean. They end a run in which the approximation
// has far more facets than the image.

// tightDimension is the number of objectives up to which neither description of a polyhedron
// is much longer than the other, so that the outer one can be made to touch the image.
const tightDimension = 3

// approximateResult is result for a positive Eps.
func (s *side) approximateResult(ctx context.Context, held *model.Polyhedron) (*model.Result, error) {
	solver := s.solver
	isImage, err := s.isImage(ctx, held)
	if err != nil {
		return nil, err
	}
	inner, outer, replayOf := held, held, replayer(s.replay)
	switch {
	case isImage:
	case s.isOuter:
		points, _ := homogeneous.Split(oracle.Vectors(solver.facts.Generators))
		hull := &model.Polyhedron{Dim: held.Dim, Vertices: points, Rays: held.Rays, Lines: held.Lines}
		inner, replayOf, err = solver.convert(ctx, hull, model.ByGenerators, "converting the inner set")
	case held.Dim <= tightDimension:
		cuts := &model.Polyhedron{Dim: held.Dim, Inequalities: solver.Partial().Inequalities}
		outer, _, err = solver.convert(ctx, cuts, model.ByInequalities, "converting the outer set")
	default:
		if outer, err = translated(ctx, held, solver.options.Direction.Scale(solver.options.Eps.Neg())); err == nil && solver.options.Certificate {
			err = solver.weakenFacts(ctx, outer)
		}
	}
	if err != nil {
		return nil, err
	}
	return solver.resultBetween(ctx, inner, outer, replayOf)
}

// resultBetween builds the result for two polyhedra that enclose the image. The replay is the inner one's.
func (s *Solver) resultBetween(ctx context.Context, inner, outer *model.Polyhedron, replayOf replayer) (*model.Result, error) {
	result, err := s.builder().Approximate(ctx, inner, &model.Approximation{Eps: s.options.Eps, Direction: s.options.Direction, Outer: outer})
	if err == nil && result.Certificate != nil {
		result.Certificate.Replay, err = replayOf(ctx, inner)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// isImage reports whether the facts prove all rays of the side with no error. Directions have none.
func (s *side) isImage(ctx context.Context, held *model.Polyhedron) (bool, error) {
	form, err := homogeneous.NewForm(ctx, held)
	if err != nil {
		return false, err
	}
	facts, reduce, items, vectorOf := s.solver.facts.Inequalities, form.Inequality, held.Inequalities, rat.Vec.Primitive
	if s.isOuter {
		facts, reduce, items, vectorOf = s.solver.facts.Generators, form.Generator, held.Vertices, homogeneous.Point
	}
	proved := make(map[string]bool, len(facts))
	for i := 0; i < len(facts) && ctx.Err() == nil; i++ {
		proved[key(reduce(facts[i].Vector))] = true
	}
	return !slices.ContainsFunc(items, func(item rat.Vec) bool { return ctx.Err() != nil || !proved[key(vectorOf(item))] }), ctx.Err()
}

func key(v rat.IntVec) string {
	data, _ := v.MarshalBinary() // it cannot fail
	return string(data)
}

func (s *Solver) convert(ctx context.Context, p *model.Polyhedron, from model.Description, phase string) (*model.Polyhedron, replayer, error) {
	o := dd.Options{Threads: s.options.Threads}
	if s.options.Progress != nil {
		o.Progress = func(progress model.Progress) {
			progress.Phase, progress.LPs = phase, s.lps
			s.options.Progress(progress)
		}
	}
	converter, err := dd.NewConverter(p, from, o)
	if err != nil {
		return nil, nil, err
	}
	p, err = converter.Run(ctx)
	return p, converter.ReplayContext, err
}

// translated returns p + shift in canonical form, for a canonical p whose equations the shift keeps.
func translated(ctx context.Context, p *model.Polyhedron, shift rat.Vec) (*model.Polyhedron, error) {
	form, err := homogeneous.NewForm(ctx, p)
	if err != nil {
		return nil, err
	}
	moved := *p
	moved.Vertices, moved.Inequalities = slices.Clone(p.Vertices), slices.Clone(p.Inequalities)
	across, _ := homogeneous.Affine(form.Generator(homogeneous.Point(shift))) // the lines
	for i := 0; i < len(p.Vertices) && ctx.Err() == nil; i++ {
		moved.Vertices[i] = p.Vertices[i].Add(across)
	}
	for i := 0; i < len(p.Inequalities) && ctx.Err() == nil; i++ {
		row := slices.Clone(p.Inequalities[i])
		row[0] = row[0].Sub(row[1:].Dot(shift))
		moved.Inequalities[i] = row.Primitive().Vec()
	}
	return &moved, parallel.Sort(ctx, moved.Inequalities, homogeneous.Compare)
}

// weakenFacts adds a fact for each inequality of outer that follows from a parallel fact,
// which spares it a linear program.
func (s *Solver) weakenFacts(ctx context.Context, outer *model.Polyhedron) error {
	normalOf := func(row rat.Vec) string { return key(row[1:].Primitive()) }
	rows := make(map[string]rat.Vec, len(outer.Inequalities))
	for i := 0; i < len(outer.Inequalities) && ctx.Err() == nil; i++ {
		rows[normalOf(outer.Inequalities[i])] = outer.Inequalities[i]
	}
	for _, f := range s.facts.Inequalities {
		if err := ctx.Err(); err != nil {
			return err
		}
		normal := normalOf(f.Vector.Vec())
		if row := rows[normal]; row != nil {
			if weaker, ok := f.Weakened(row); ok {
				s.facts.Add(weaker, false)
				delete(rows, normal)
			}
		}
	}
	return ctx.Err()
}
