package testkit

import (
	"math/rand/v2"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Source draws small, degenerate data: few distinct values, many zeros, and
// now and then a number that float64 or int64 cannot hold.
type Source struct {
	*rand.Rand
	wild bool
}

// NewSource returns the source for a seed.
func NewSource(seed int) *Source {
	s := &Source{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	s.wild = s.IntN(8) == 0
	return s
}

// Number draws a number.
func (s *Source) Number() rat.Rat {
	x := rat.Int([]int64{0, 0, 0, 1, 1, -1, -1, 2, -2, 3}[s.IntN(10)])
	if !s.wild || s.IntN(3) > 0 {
		return x
	}
	extremes := []string{"1e-30", "-1e-30", "1/3", "9223372036854775807", "-9223372036854775808", "1e40", "0.001"}
	return x.Add(rat.MustParse(extremes[s.IntN(len(extremes))]))
}

// Matrix draws a matrix.
func (s *Source) Matrix(rows, columns int) rat.Matrix {
	var m rat.Matrix
	for range rows {
		row := make(rat.Vec, columns)
		for j := range row {
			row[j] = s.Number()
		}
		m = append(m, row)
	}
	return m
}

// bounds draws bounds that mostly hold 0, so that most problems are feasible.
func (s *Source) bounds(boxed bool) rat.Interval {
	lo, hi := s.Number().Abs().Neg(), s.Number().Abs()
	if s.IntN(8) == 0 {
		lo = s.Number()
	}
	switch kind := s.IntN(10); {
	case kind < 1:
		return rat.Exactly(lo)
	case kind < 4 || boxed:
		return rat.Between(lo, hi.Add(rat.Int(s.Int64N(2))))
	case kind < 7:
		return rat.AtLeast(lo)
	case kind < 8:
		return rat.AtMost(hi)
	}
	return rat.Interval{}
}

// Problem draws a problem of up to 4 objectives, 5 variables and 5 rows, with a
// pointed ordering cone of any kind.
func (s *Source) Problem() *model.Problem {
	q, n, m := 1+s.IntN(4), 1+s.IntN(5), s.IntN(6)
	p := &model.Problem{Maximize: s.IntN(4) == 0, Objectives: s.Matrix(q, n).Sparse(), Rows: s.Matrix(m, n).Sparse(), Cone: s.cone(q)}
	for range m {
		p.RowBounds = append(p.RowBounds, s.bounds(false))
	}
	boxed := s.IntN(4) == 0
	for range n {
		p.ColumnBounds = append(p.ColumnBounds, s.bounds(boxed))
	}
	if s.IntN(3) == 0 {
		p.Offset = s.Matrix(1, q)[0]
	}
	return p
}

func (s *Source) cone(q int) model.Cone {
	switch s.IntN(3) {
	case 0:
		// Vectors on one side of a hyperplane generate a pointed cone.
		cone, side := model.Cone{Kind: model.ConeGenerators}, s.Matrix(1, q)[0]
		for _, v := range s.Matrix(s.IntN(q+3), q) {
			if sign := side.Dot(v).Sign(); sign != 0 || v.IsZero() {
				cone.Vectors = append(cone.Vectors, v.Scale(rat.Int(int64(sign))))
			}
		}
		return cone
	case 1:
		if z := s.Matrix(q+s.IntN(3), q); z.Rank() == q {
			return model.Cone{Kind: model.ConeInequalities, Vectors: z}
		}
	}
	return model.Cone{}
}

// Polyhedron draws both descriptions, unrelated to each other, in up to 4 dimensions.
func (s *Source) Polyhedron() *model.Polyhedron {
	dim := 1 + s.IntN(4)
	p := &model.Polyhedron{
		Dim: dim, Vertices: s.Matrix(s.IntN(8), dim), Rays: s.Matrix(s.IntN(4), dim), Lines: s.Matrix(s.IntN(5)/3, dim),
		Inequalities: s.Matrix(s.IntN(9), dim+1), Equations: s.Matrix(s.IntN(7)/4, dim+1),
	}
	for _, row := range p.Inequalities {
		if s.IntN(6) > 0 {
			row[0] = row[0].Abs()
		}
	}
	return p
}

// Zonotope returns the problem of Example 10 with entries from -k to k: the
// objectives' columns are all triples of those, and the variables lie in [0, 1].
func Zonotope(k int) *model.Problem {
	p := &model.Problem{Objectives: make([]rat.Sparse, 3)}
	side := 2*k + 1
	for j := range side * side * side {
		for axis, digit := range [...]int{j / side / side, j / side % side, j % side} {
			p.Objectives[axis] = append(p.Objectives[axis], rat.Entry{Index: j, Value: rat.Int(int64(digit - k))})
		}
		p.ColumnBounds = append(p.ColumnBounds, rat.Between(rat.Int(0), rat.Int(1)))
	}
	return p
}
