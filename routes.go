package exactvlp

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/reduce"
)

// solveByProjection follows the paper: from the VLP to a projection problem, on
// to a MOLP, and back by Theorems 3 and 7.
func solveByProjection(ctx context.Context, p *model.Problem, o Options) (*model.Result, error) {
	projection, back := p, keepSolution
	if !p.Cone.IsOrigin() {
		var err error
		if projection, err = reduce.VLPToProjection(ctx, p); err != nil {
			return stoppedOr(ctx, err, new(model.Partial))
		}
		back = func(s *model.Solution) (*model.Solution, error) { return reduce.FromIrredundantSolution(ctx, p, s) }
	}
	molp, err := reduce.ProjectionToMOLP(projection)
	if err != nil {
		return nil, err
	}
	return solveReduced(ctx, p, molp, back, o)
}

func solveClassically(ctx context.Context, p *model.Problem, o Options) (*model.Result, error) {
	molp, err := reduce.Classical(ctx, p)
	if err != nil {
		return stoppedOr(ctx, err, new(model.Partial))
	}
	return solveReduced(ctx, p, molp, keepSolution, o)
}

// A solutionMap turns a solution of a MOLP into one of the original problem.
type solutionMap func(*model.Solution) (*model.Solution, error)

func keepSolution(s *model.Solution) (*model.Solution, error) { return s, nil }

// solveReduced solves the MOLP and translates its result to p.
func solveReduced(ctx context.Context, p *model.Problem, molp *reduce.MOLP, back solutionMap, o Options) (*model.Result, error) {
	reduced := o.whole()
	reduced.Solution, reduced.Certificate = o.Solution || o.Certificate, false
	upper, err := solveDirectly(ctx, molp.Problem, nil, reduced, newMonitor(p, string(o.route()), o))
	if err != nil {
		if upper != nil {
			upper.Partial = molp.Partial(upper.Partial)
		}
		return upper, err
	}
	result, err := translate(ctx, p, molp, upper, back, o)
	if err != nil {
		partial := new(model.Partial)
		if upper.Image != nil {
			partial = molp.Partial(&model.Partial{Inequalities: upper.Image.Inequalities})
		}
		return stoppedOr(ctx, err, partial)
	}
	return result, nil
}

func translate(
	ctx context.Context, p *model.Problem, molp *reduce.MOLP, upper *model.Result, back solutionMap, o Options,
) (*model.Result, error) {
	var image *model.Polyhedron
	var known certify.Witnesses
	var err error
	if upper.Image != nil {
		if image, err = molp.Image(ctx, upper.Image); err != nil {
			return nil, err
		}
	}
	if upper.Solution != nil {
		solution, err := back(upper.Solution)
		if err == nil {
			known.Points, known.Directions = solution.Points.Sparse(), primitiveRows(solution.Directions).Sparse()
		} else if !errors.Is(err, reduce.ErrNoSolution) {
			return nil, err
		}
	}
	options := o.forCertify()
	options.Found = certify.Reporting(newMonitor(p, "", Options{Progress: o.Progress}).hook())
	result, err := certify.Explain(ctx, p, image, known, options)
	if err == nil && result.Certificate != nil && image != nil {
		result.Certificate.Replay = suggestReplay(image)
	}
	return result, err
}

func primitiveRows(m rat.Matrix) rat.Matrix {
	rows := make(rat.Matrix, len(m))
	for i, row := range m {
		rows[i] = row.Primitive().Vec()
	}
	return rows
}

// suggestReplay suggests a side and an order for an image that was not built in one
// piece. In high dimension the shorter description keeps a cone smaller. Of the
// generators, the rays come first, and the vertices are shuffled in low dimension.
func suggestReplay(image *model.Polyhedron) model.Replay {
	const lowDimension = 5
	if image.Dim > lowDimension && len(image.Inequalities) < len(image.Vertices)+len(image.Rays) {
		return model.Replay{From: model.ByInequalities}
	}
	order := make([]int, 0, len(image.Vertices)+len(image.Rays))
	for i := range cap(order) {
		order = append(order, (len(image.Vertices)+i)%cap(order))
	}
	if vertices := order[len(image.Rays):]; image.Dim <= lowDimension {
		rand.New(rand.NewPCG(1, 1)).Shuffle(len(vertices), func(i, j int) { vertices[i], vertices[j] = vertices[j], vertices[i] })
	}
	return model.Replay{From: model.ByGenerators, Order: order}
}
