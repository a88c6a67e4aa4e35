package model

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/exactvlp/exactvlp/rat"
)

var errNoObjective = errors.New("the problem has no objective")

// Validate checks that the parts of p fit together. It solves nothing: empty
// bounds make a problem infeasible, not invalid.
func (p *Problem) Validate() error {
	if p == nil {
		return errors.New("the problem is nil")
	}
	q, m, n := len(p.Objectives), len(p.Rows), len(p.ColumnBounds)
	if q == 0 {
		return errNoObjective
	}
	if len(p.RowBounds) != m {
		return fmt.Errorf("the problem has %d rows, but %d row bounds", m, len(p.RowBounds))
	}
	return cmp.Or(
		checkSparse("objective", p.Objectives, n),
		checkSparse("row", p.Rows, n),
		checkOptional("offset", p.Offset, q),
		checkOptional("duality parameter", p.DualityParameter, q),
		checkOptional("list of objective names", p.ObjectiveNames, q),
		checkOptional("list of row names", p.RowNames, m),
		checkOptional("list of column names", p.ColumnNames, n),
		p.Cone.validate(q),
	)
}

func (c Cone) validate(dim int) error {
	switch c.Kind {
	case ConeOrthant:
		if len(c.Vectors) > 0 {
			return errors.New("the ordering cone has vectors, but its kind is ConeOrthant")
		}
		return nil
	case ConeGenerators, ConeInequalities:
		return checkWidth("cone vector", c.Vectors, dim)
	}
	return fmt.Errorf("unknown kind of cone %d", c.Kind)
}

// Validate checks that every vector of p has the right length.
func (p *Polyhedron) Validate() error {
	if p == nil {
		return errors.New("the polyhedron is nil")
	}
	if p.Dim < 1 {
		return fmt.Errorf("the polyhedron's space has dimension %d, and needs at least 1", p.Dim)
	}
	return cmp.Or(
		checkWidth("vertex", p.Vertices, p.Dim),
		checkWidth("ray", p.Rays, p.Dim),
		checkWidth("line", p.Lines, p.Dim),
		checkWidth("inequality", p.Inequalities, p.Dim+1),
		checkWidth("equation", p.Equations, p.Dim+1),
	)
}

// Validate checks that every point and direction has one entry for each of the
// given number of variables.
func (s *Solution) Validate(variables int) error {
	if s == nil {
		return errors.New("the solution is nil")
	}
	return cmp.Or(checkWidth("point", s.Points, variables), checkWidth("direction", s.Directions, variables))
}

func checkWidth(what string, rows rat.Matrix, width int) error {
	for i, row := range rows {
		if len(row) != width {
			return fmt.Errorf("%s %d has %d entries, not %d", what, i+1, len(row), width)
		}
	}
	return nil
}

func checkSparse(what string, rows []rat.Sparse, width int) error {
	for i, row := range rows {
		if !row.Fits(width) {
			return fmt.Errorf("%s %d: its indices must increase and name one of the %d variables", what, i+1, width)
		}
	}
	return nil
}

func checkOptional[E rat.Rat | string](what string, items []E, want int) error {
	if items != nil && len(items) != want {
		return fmt.Errorf("the %s has %d entries, not %d", what, len(items), want)
	}
	return nil
}
