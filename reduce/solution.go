package reduce

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// ErrNoSolution reports that L ∩ C ≠ {0}, so that the problem has no minimizer.
var ErrNoSolution = errors.New("the problem has no solution: a line of its image meets the ordering cone")

var errNoPoint = errors.New("a solution has at least one point")

// FromSolution is Theorem 5. Given any solution of the projection problem
// [VLPToProjection] of p, it returns a solution of p: the x of the points (x, y)
// with y ∉ 𝒫 + C∖{0}, and of the directions with y ∉ 0⁺𝒫 + C∖{0}. If p has no
// solution, the error is [ErrNoSolution].
func FromSolution(ctx context.Context, p *model.Problem, projected *model.Solution) (*model.Solution, error) {
	s, err := splitSolution(ctx, p, projected)
	if err != nil {
		return nil, err
	}
	image, err := dd.Convert(ctx, &s.y, model.ByGenerators)
	if err != nil {
		return nil, err
	}
	if s.linesMeetCone(image) {
		return nil, ErrNoSolution
	}
	solution := new(model.Solution)
	for i, y := range s.y.Vertices {
		if s.isMinimal(image, append(rat.Ints(1), y...)) {
			solution.Points = append(solution.Points, s.x.Points[i])
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	for i, y := range s.y.Rays {
		if s.isMinimal(image, append(rat.Ints(0), y...)) {
			solution.Directions = append(solution.Directions, s.x.Directions[i])
		}
	}
	return solution, nil
}

// FromIrredundantSolution is Theorem 7. Given an irredundant solution of the
// projection problem [VLPToProjection] of p, it returns a solution of p: the x
// of all points (x, y), and of the directions with y ∉ L + C∖{0}. If p has no
// solution, the error is [ErrNoSolution].
func FromIrredundantSolution(ctx context.Context, p *model.Problem, projected *model.Solution) (*model.Solution, error) {
	s, err := splitSolution(ctx, p, projected)
	if err != nil {
		return nil, err
	}
	recession, err := dd.Convert(ctx, &model.Polyhedron{Dim: s.y.Dim, Vertices: s.ordering.Vertices, Rays: s.y.Rays}, model.ByGenerators)
	if err != nil {
		return nil, err
	}
	if s.linesMeetCone(recession) {
		return nil, ErrNoSolution
	}
	// Outside L, y is extreme modulo L. So it lies in L + C only if it is a
	// generator of C modulo L.
	form := recession.NormalForm()
	solution := &model.Solution{Points: s.x.Points}
	for i, y := range s.y.Rays {
		y = form.Direction(y)
		if !slices.ContainsFunc(s.ordering.Rays, func(c rat.Vec) bool { return form.Direction(c).Equal(y) }) {
			solution.Directions = append(solution.Directions, s.x.Directions[i])
		}
	}
	return solution, nil
}

// Irredundant returns a subset of a solution of p that is a solution too, and
// from which nothing more can be dropped. Its point i maps to vertex i of the
// canonical image, modulo the lines. p may be a projection problem.
func Irredundant(ctx context.Context, p *model.Problem, solution *model.Solution) (*model.Solution, error) {
	ordering, err := dd.OrderingCone(ctx, p)
	if err != nil {
		return nil, err
	}
	if err := checkSolution(solution, len(p.ColumnBounds)); err != nil {
		return nil, err
	}
	var points, directions rat.Matrix
	for _, x := range solution.Points {
		points = append(points, p.Evaluate(x))
	}
	for _, x := range solution.Directions {
		directions = append(directions, p.Apply(x))
	}
	generators := &model.Polyhedron{Dim: ordering.Dim, Vertices: points, Rays: slices.Concat(directions, ordering.Rays)}
	image, err := dd.Convert(ctx, generators, model.ByGenerators)
	if err != nil {
		return nil, err
	}
	selection, err := dd.Select(ctx, image, points, directions, ordering.Rays)
	if err != nil {
		return nil, err
	}
	irredundant := new(model.Solution)
	for _, i := range selection.Points {
		irredundant.Points = append(irredundant.Points, solution.Points[i])
	}
	for _, i := range selection.Directions {
		irredundant.Directions = append(irredundant.Directions, solution.Directions[i])
	}
	return irredundant, nil
}

func checkSolution(solution *model.Solution, variables int) error {
	if err := solution.Validate(variables); err != nil {
		return err
	}
	if len(solution.Points) == 0 {
		return errNoPoint
	}
	return nil
}

// A split is a solution of the projection problem of a VLP, taken apart.
type split struct {
	x        model.Solution
	y        model.Polyhedron // the images of the points and directions
	ordering *model.Polyhedron
}

func splitSolution(ctx context.Context, p *model.Problem, projected *model.Solution) (*split, error) {
	ordering, err := dd.OrderingCone(ctx, p)
	if err != nil {
		return nil, err
	}
	n := len(p.ColumnBounds)
	if err := checkSolution(projected, n+ordering.Dim); err != nil {
		return nil, err
	}
	s := &split{y: model.Polyhedron{Dim: ordering.Dim}, ordering: ordering}
	for _, v := range projected.Points {
		s.x.Points, s.y.Vertices = append(s.x.Points, v[:n:n]), append(s.y.Vertices, v[n:])
	}
	for _, v := range projected.Directions {
		if !v[n:].IsZero() { // Definition 1 does not count the others as directions
			s.x.Directions, s.y.Rays = append(s.x.Directions, v[:n:n]), append(s.y.Rays, v[n:])
		}
	}
	return s, nil
}

// linesMeetCone reports whether L ∩ C ≠ {0}. L is a face of the recession cone,
// which holds C, so it then holds a generator of C.
func (s *split) linesMeetCone(image *model.Polyhedron) bool {
	form := image.NormalForm()
	return slices.ContainsFunc(s.ordering.Rays, func(c rat.Vec) bool { return form.Point(c).IsZero() })
}

// isMinimal reports whether no step along −C∖{0} from the generator [t, y…] stays
// in the image, or for t = 0 in its recession cone. That is so when each
// generator of C is blocked by an inequality that is tight at y.
func (s *split) isMinimal(image *model.Polyhedron, generator rat.Vec) bool {
	weight := make(rat.Vec, image.Dim)
	for _, row := range image.Inequalities {
		if row.Dot(generator).IsZero() {
			weight = weight.Add(row[1:])
		}
	}
	return !slices.ContainsFunc(s.ordering.Rays, func(c rat.Vec) bool { return weight.Dot(c).IsZero() })
}
