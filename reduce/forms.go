package reduce

import (
	"errors"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// StandardForm writes the constraints of p as Ax ≥ b, with dense rows. Each
// finite bound gives a row: those of B first and then those of the variables,
// a lower bound before an upper one. [model.NewProblem] is the way back.
func StandardForm(p *model.Problem) (a rat.Matrix, b rat.Vec, err error) {
	if err := p.Validate(); err != nil {
		return nil, nil, err
	}
	add := func(row rat.Vec, bounds rat.Interval) {
		if bounds.HasLo {
			a, b = append(a, row), append(b, bounds.Lo)
		}
		if bounds.HasHi {
			a, b = append(a, row.Neg()), append(b, bounds.Hi.Neg())
		}
	}
	n := len(p.ColumnBounds)
	for i, row := range p.Rows {
		add(row.Dense(n), p.RowBounds[i])
	}
	for j, bounds := range p.ColumnBounds {
		add(rat.Unit(n, j), bounds)
	}
	return a, b, nil
}

// NewProjection returns the problem (PP) of computing
//
//	Y = {y : Gx + Hy ≥ rhs for some x}.
//
// Its variables are x and then y. There must be at least one row.
func NewProjection(g, h rat.Matrix, rhs rat.Vec) (*model.Problem, error) {
	if len(h) == 0 || len(g) != len(h) {
		return nil, fmt.Errorf("the matrices G and H need the same positive number of rows, and have %d and %d", len(g), len(h))
	}
	n, q := len(g[0]), len(h[0])
	var objectives, rows rat.Matrix
	for k := range q {
		objectives = append(objectives, rat.Unit(n+q, n+k))
	}
	for i := range g {
		if len(g[i]) != n || len(h[i]) != q {
			return nil, fmt.Errorf("row %d of G or H differs in length from row 1", i+1)
		}
		rows = append(rows, slices.Concat(g[i], h[i]))
	}
	p, err := model.NewProblem(objectives, rows, rhs)
	if err != nil {
		return nil, err
	}
	return p.Projection(nil)
}

// ProjectionForm writes the constraints of a projection problem as Gx + Hy ≥ rhs.
// Its objectives must be its last variables y, as they are after [NewProjection]
// and [VLPToProjection].
func ProjectionForm(projection *model.Problem) (g, h rat.Matrix, rhs rat.Vec, err error) {
	a, rhs, err := StandardForm(projection)
	if err != nil {
		return nil, nil, nil, err
	}
	variables := len(projection.ColumnBounds)
	n := variables - len(projection.Objectives)
	for k, objective := range projection.Objectives {
		if n < 0 || !objective.Dense(variables).Equal(rat.Unit(variables, n+k)) || !projection.Offset.IsZero() {
			return nil, nil, nil, errors.New("the objectives are not the last variables")
		}
	}
	for _, row := range a {
		g, h = append(g, row[:n:n]), append(h, row[n:])
	}
	return g, h, rhs, nil
}
