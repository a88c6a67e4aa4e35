package oracle

import (
	"context"

	"github.com/exactvlp/exactvlp/internal/presolve"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// A Program minimises any weighted sum of the objectives of a problem, after a presolve.
// Its Reduction translates the witnesses back.
type Program struct {
	*simplex.Solver
	Reduction *presolve.Reduction
}

// NewProgram returns the program of p, whose ordering cone and senses it ignores.
func NewProgram(ctx context.Context, p *model.Problem, exactOnly bool) (Program, error) {
	reduction, err := presolve.Reduce(ctx, &model.Problem{
		Objectives: p.Objectives, Rows: p.Rows, RowBounds: p.RowBounds, ColumnBounds: p.ColumnBounds,
		Cone: model.Cone{Kind: model.ConeGenerators},
	})
	if err != nil {
		return Program{}, err
	}
	r := reduction.Problem
	solver, err := simplex.NewContext(ctx,
		simplex.Problem{Objectives: r.Objectives, Rows: r.Rows, RowBounds: r.RowBounds, ColumnBounds: r.ColumnBounds},
		simplex.Options{ExactOnly: exactOnly})
	return Program{solver, reduction}, err
}

// Optimum returns a positive multiple of a point that minimises the one objective of p,
// which must be bounded. It returns nil if p is infeasible.
func Optimum(ctx context.Context, p *model.Problem, exactOnly bool) (rat.Vec, error) {
	lp, err := NewProgram(ctx, p, exactOnly)
	if err != nil {
		return nil, err
	}
	result, err := lp.Minimize(ctx, rat.Ints(1))
	switch {
	case err != nil || result.Status == simplex.Infeasible:
		return nil, err
	case result.Status != simplex.Optimal:
		return nil, unexpected(result)
	}
	x, t := result.ScaledPoint()
	return lp.Reduction.ScaledPoint(x.Sparse(), t).Dense(len(p.ColumnBounds)), nil
}
