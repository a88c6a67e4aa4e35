package model

import (
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// Canonicalize rewrites a valid polyhedron so that irredundant descriptions of
// one set become identical. It removes repeats, and no other redundancy.
//
//   - Lines and equations are the basis of [rat.Matrix.RowBasis].
//   - Vertices and rays are orthogonal to the lines.
//   - Inequalities are 0 in the column where an equation ends.
//   - Rays and inequalities are coprime integers; 1 ≥ 0 is dropped.
//   - Vertices, rays and inequalities are sorted lexicographically.
func (p *Polyhedron) Canonicalize() {
	p.Lines, p.Equations = p.Lines.RowBasis(), p.Equations.RowBasis()
	form := p.NormalForm()
	p.Vertices = sortedSet(p.Vertices, form.Point)
	p.Rays = slices.DeleteFunc(sortedSet(p.Rays, form.Direction), rat.Vec.IsZero)
	p.Inequalities = slices.DeleteFunc(sortedSet(p.Inequalities, form.Inequality), func(row rat.Vec) bool {
		return row[0].Sign() >= 0 && row[1:].IsZero()
	})
	for _, list := range []*rat.Matrix{&p.Rays, &p.Inequalities} {
		if len(*list) == 0 {
			*list = nil
		}
	}
}

func sortedSet(rows rat.Matrix, normalize func(rat.Vec) rat.Vec) rat.Matrix {
	rows = slices.Clone(rows)
	for i, row := range rows {
		rows[i] = normalize(row)
	}
	slices.SortFunc(rows, rat.Vec.Cmp)
	return slices.CompactFunc(rows, rat.Vec.Equal)
}

// A NormalForm brings single vectors into the canonical form of one polyhedron,
// so that they can be looked up in its sorted lists. Its methods may return
// their argument.
type NormalForm struct {
	lines     rat.Matrix // pairwise orthogonal
	equations rat.Matrix // the canonical basis
}

// NormalForm returns the form that belongs to the lines and equations of p.
func (p *Polyhedron) NormalForm() NormalForm {
	form := NormalForm{equations: p.Equations.RowBasis()}
	for _, line := range p.Lines.RowBasis() {
		form.lines = append(form.lines, form.Direction(line))
	}
	return form
}

// Point returns the part of y that is orthogonal to the lines.
func (f NormalForm) Point(y rat.Vec) rat.Vec {
	for _, line := range f.lines {
		y = y.AddScaled(y.Dot(line).Quo(line.Dot(line)).Neg(), line)
	}
	return y
}

// Direction returns the part of y that is orthogonal to the lines, as coprime
// integers.
func (f NormalForm) Direction(y rat.Vec) rat.Vec { return coprime(f.Point(y)) }

// Inequality returns the row [b, a…] reduced by the equations, as coprime integers.
func (f NormalForm) Inequality(row rat.Vec) rat.Vec {
	for _, equation := range f.equations {
		pivot := len(equation) - 1
		for equation[pivot].IsZero() {
			pivot--
		}
		row = row.AddScaled(row[pivot].Quo(equation[pivot]).Neg(), equation)
	}
	return coprime(row)
}

// coprime keeps a vector that is already in form, which saves a copy of it.
func coprime(v rat.Vec) rat.Vec {
	primitive := v.Primitive()
	for i, x := range v {
		if !x.Equal(primitive.At(i)) {
			return primitive.Vec()
		}
	}
	return v
}
