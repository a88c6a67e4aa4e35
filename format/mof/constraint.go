package mof

// From "a function lies in a set" to rows and bounds.

import (
	"slices"
	"strconv"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/assemble"
	"github.com/exactvlp/exactvlp/rat"
)

type constraint struct {
	name     string
	function *function
	set      *set
}

// rowName returns the name of a coordinate, which counts from 1 as in Julia.
func (c constraint) rowName(i int) string {
	if !c.function.vector {
		return c.name
	}
	return c.name + "[" + strconv.Itoa(i+1) + "]"
}

func (p *parser) add(c constraint) error {
	const maxName = 1000 // it is repeated for each coordinate
	f, s := c.function, c.set
	switch shape := map[bool]string{false: "scalar", true: "vector"}; {
	case f.vector != s.vector:
		return p.Src.Errorf("a %s function cannot lie in the %s set %s", shape[f.vector], shape[s.vector], s.kind)
	case len(f.rows) != s.dimension:
		return p.Src.Errorf("the function has %d coordinates, but the set %s has %d", len(f.rows), s.kind, s.dimension)
	case f.vector && len(c.name) > maxName:
		return p.Src.Errorf("the name of this constraint is longer than the limit of %d bytes", maxName)
	case s.kind == normOne || s.kind == normInfinity:
		p.addNorm(c)
	default:
		for i, row := range f.rows {
			if f.variables {
				bounds := &p.problem.ColumnBounds[row[0].Index]
				*bounds = assemble.Intersect(*bounds, s.interval(i))
			} else {
				p.addRow(c.rowName(i), row, f.constants[i], s.interval(i))
			}
		}
	}
	if max(len(p.problem.Rows), len(p.problem.ColumnBounds)) > format.MaxDimension {
		return p.Src.Errorf("there are more rows or variables than the limit of %d", format.MaxDimension)
	}
	return nil
}

// addRow adds the row "terms + constant lies in an interval".
func (p *parser) addRow(name string, terms rat.Sparse, constant rat.Rat, in rat.Interval) {
	if in.HasLo {
		in.Lo = in.Lo.Sub(constant)
	}
	if in.HasHi {
		in.Hi = in.Hi.Sub(constant)
	}
	problem := &p.problem
	problem.RowNames, problem.Rows, problem.RowBounds = append(problem.RowNames, name), append(problem.Rows, terms), append(problem.RowBounds, in)
}

// addNorm states f₁ ≥ ‖(f₂, f₃, …)‖ with added variables: −uᵢ ≤ fᵢ ≤ uᵢ and f₁ ≥ Σuᵢ.
// In the maximum norm, one variable serves all coordinates.
func (p *parser) addNorm(c constraint) {
	f, problem, one := c.function, &p.problem, rat.Int(1)
	with := func(row rat.Sparse, u int, coefficient rat.Rat) rat.Sparse {
		return append(slices.Clip(row), rat.Entry{Index: u, Value: coefficient})
	}
	top, u := len(problem.Rows), 0
	p.addRow(c.rowName(0), f.rows[0], f.constants[0], rat.AtLeast(rat.Rat{}))
	for i := 1; i < len(f.rows); i++ {
		if i == 1 || c.set.kind == normOne {
			name := c.rowName(i) + ".abs"
			if c.set.kind == normInfinity {
				name = c.name + ".max"
			}
			u = len(problem.ColumnBounds)
			problem.ColumnNames, problem.ColumnBounds = append(problem.ColumnNames, name), append(problem.ColumnBounds, rat.Interval{})
			problem.Rows[top] = append(problem.Rows[top], rat.Entry{Index: u, Value: one.Neg()})
		}
		p.addRow(c.rowName(i)+".lower", with(f.rows[i], u, one), f.constants[i], rat.AtLeast(rat.Rat{}))
		p.addRow(c.rowName(i)+".upper", with(f.rows[i], u, one.Neg()), f.constants[i], rat.AtMost(rat.Rat{}))
	}
}
