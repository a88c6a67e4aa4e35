package testkit

import (
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// closure returns some vectors with all their images under some maps, which generate a finite group.
func closure(vectors rat.Matrix, maps []func(rat.Vec) rat.Vec) (all rat.Matrix) {
	for queue := slices.Clone(vectors); len(queue) > 0; queue = queue[1:] {
		if !slices.ContainsFunc(all, queue[0].Equal) {
			all = append(all, queue[0])
			for _, m := range maps {
				queue = append(queue, m(queue[0]))
			}
		}
	}
	return all
}

// SymmetricPolyhedron returns a polyhedron that some signed permutations of the coordinates
// keep, in sheared coordinates. Both descriptions are filled in, of two different sets. They
// may be redundant, flat, empty or unbounded.
func (s *Source) SymmetricPolyhedron() *model.Polyhedron {
	dim := 1 + s.IntN(4)
	var maps []func(rat.Vec) rat.Vec
	for range 1 + s.IntN(2) {
		to, signs := s.Perm(dim), s.IntN(2)*s.IntN(1<<dim)
		maps = append(maps, func(v rat.Vec) rat.Vec {
			w := slices.Clone(v)
			for i, j := range to {
				w[len(v)-dim+j] = v[len(v)-dim+i].Mul(rat.Int(int64(1 - 2*(signs>>i&1))))
			}
			return w
		})
	}
	draw := func(count, size int) rat.Matrix {
		all := closure(s.Matrix(count, size), maps)
		if len(all) > 40 {
			return nil
		}
		return all
	}
	rarely := func() int { return s.IntN(5) / 4 }
	p := &model.Polyhedron{
		Dim: dim, Vertices: draw(1+s.IntN(3), dim), Rays: draw(rarely(), dim), Lines: draw(rarely()*s.IntN(2), dim),
		Inequalities: draw(1+s.IntN(4), dim+1), Equations: draw(rarely()*s.IntN(2), dim+1),
	}
	for _, row := range p.Inequalities {
		row[0] = row[0].Abs() // so that most sets are not empty
	}
	if i, j := s.IntN(dim), s.IntN(dim); i != j {
		for _, y := range slices.Concat(p.Vertices, p.Rays, p.Lines) {
			y[i] = y[i].Add(y[j])
		}
		for _, row := range slices.Concat(p.Inequalities, p.Equations) {
			row[1+j] = row[1+j].Sub(row[1+i])
		}
	}
	return p
}

// SymmetricProblem returns a problem that a cyclic shift of its objectives keeps, together
// with one of its blocks of variables.
func (s *Source) SymmetricProblem() *model.Problem {
	q, block := 2+s.IntN(3), 1+s.IntN(2)
	shifted := func(v rat.Vec, by int) rat.Vec { return slices.Concat(v[by:], v[:by]) }
	p := &model.Problem{Maximize: s.IntN(4) == 0}
	objective, offset := s.Matrix(1, q*block)[0], s.Number()
	var bounds []rat.Interval
	for range block {
		bounds = append(bounds, s.bounds(s.IntN(3) > 0))
	}
	for k := range q {
		p.Objectives, p.Offset = append(p.Objectives, shifted(objective, k*block).Sparse()), append(p.Offset, offset)
		p.ColumnBounds = append(p.ColumnBounds, bounds...)
	}
	for _, row := range s.Matrix(s.IntN(3), q*block) {
		bounds := s.bounds(false)
		for k := range q {
			p.Rows, p.RowBounds = append(p.Rows, shifted(row, k*block).Sparse()), append(p.RowBounds, bounds)
		}
	}
	if s.IntN(2) == 0 {
		p.Cone.Kind = model.ConeGenerators
	}
	return p
}
