package readable

import (
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// The integers of a ray or a row are left as they are up to coefficientDigits, and
// beside rows that are scaled up to plainDigits.
const coefficientDigits, plainDigits = 4, 2

// A Kind says what a row of the table stands for.
type Kind int

// The kinds, in the order of the table.
const (
	Vertex Kind = iota
	Ray
	Line
	Direction // of the solution; it has no entries for the objectives
)

// A Row is a line of the table of a result.
type Row struct {
	Kind  Kind
	Index int     // among those of its kind
	Y, X  rat.Vec // the objectives and the variables; either may be nil
}

// Rows returns the rows of the table of p: the vertices, each with its point of the
// solution if there is one, the rays unless they are [AlongAxes], the lines, and the
// directions of the solution.
func (s Style) Rows(p *model.Polyhedron, senses []model.Sense, solution *model.Solution) []Row {
	if solution == nil {
		solution = new(model.Solution)
	}
	rows := make([]Row, max(len(p.Vertices), len(solution.Points)))
	for i := range rows {
		if rows[i].Index = i; i < len(p.Vertices) {
			rows[i].Y = p.Vertices[i]
		}
		if i < len(solution.Points) {
			rows[i].X = solution.Points[i]
		}
	}
	if !AlongAxes(p, senses) {
		for i, ray := range s.Directions(p.Rays) {
			rows = append(rows, Row{Kind: Ray, Index: i, Y: ray})
		}
	}
	for i, line := range s.Directions(p.Lines) {
		rows = append(rows, Row{Kind: Line, Index: i, Y: line})
	}
	for i, x := range solution.Directions {
		rows = append(rows, Row{Kind: Direction, Index: i, X: x})
	}
	return rows
}

// AlongAxes reports whether the rays of p are just the directions in which one objective
// gets worse, which a few words say better than a table. Without senses, all are minimised.
func AlongAxes(p *model.Polyhedron, senses []model.Sense) bool {
	if len(p.Rays) != p.Dim || p.Dim < 2 {
		return false
	}
	seen := make([]bool, p.Dim)
	for _, ray := range p.Rays {
		entries := ray.Sparse()
		if len(entries) != 1 {
			return false
		}
		k := entries[0].Index
		if maximised := senses != nil && senses[k] == model.Max; seen[k] || maximised != (entries[0].Value.Sign() < 0) {
			return false
		}
		seen[k] = true
	}
	return true
}

// Vertices returns the objectives of the rows that are vertices. These come first.
func Vertices(rows []Row) (vertices rat.Matrix) {
	for _, row := range rows {
		if row.Kind == Vertex && row.Y != nil {
			vertices = append(vertices, row.Y)
		}
	}
	return vertices
}

// Variables returns the rows' vectors x, and the variables that are not 0 in all of them.
func Variables(rows []Row) (vectors rat.Matrix, used []int) {
	for _, row := range rows {
		if row.X != nil {
			vectors = append(vectors, row.X)
		}
	}
	for j := 0; len(vectors) > 0 && j < len(vectors[0]); j++ {
		if slices.ContainsFunc(vectors, func(x rat.Vec) bool { return !x[j].IsZero() }) {
			used = append(used, j)
		}
	}
	return vectors, used
}

// Directions returns rays or lines that are scaled to be read.
func (s Style) Directions(directions rat.Matrix) rat.Matrix {
	scaled := make(rat.Matrix, len(directions))
	for i, d := range directions {
		if scaled[i] = d; s.needsScaling(d, coefficientDigits) {
			scaled[i] = d.Scale(largest(d).Inv())
		}
	}
	return scaled
}

// needsScaling reports whether a vector whose length does not matter is better read
// with a largest entry of ±1.
func (s Style) needsScaling(v rat.Vec, digits int) bool {
	return !s.Exact && slices.ContainsFunc(v, func(x rat.Rat) bool {
		num, den, ok := words(x)
		return !ok || den != 1 || length(num) > digits
	})
}

func largest(v rat.Vec) rat.Rat {
	return slices.MaxFunc(v, func(a, b rat.Rat) int { return a.Abs().Cmp(b.Abs()) }).Abs()
}

// Relations restates the first n of the rows [b, a…], which mean b + a·y ≥ 0 or = 0, as
// rows [a…, bound] that are scaled to be read: the largest of long coefficients becomes ±1.
// The first coefficient is positive, and a lone one is 1. So some inequalities turn into
// a·y ≤ bound, and atMost says which.
func (s Style) Relations(rows rat.Matrix, n int) (restated rat.Matrix, atMost []bool) {
	digits := coefficientDigits
	if slices.ContainsFunc(rows, func(row rat.Vec) bool { return s.needsScaling(row[1:], digits) && len(row[1:].Sparse()) > 1 }) {
		digits = plainDigits
	}
	for _, row := range rows[:n] {
		factor, entries := rat.Int(1), row[1:].Sparse()
		if len(entries) == 1 || s.needsScaling(row[1:], digits) {
			factor = largest(row[1:]).Inv()
		}
		turned := len(entries) > 0 && entries[0].Value.Sign() < 0
		if turned {
			factor = factor.Neg()
		}
		restated, atMost = append(restated, append(row[1:].Scale(factor), row[0].Mul(factor).Neg())), append(atMost, turned)
	}
	return restated, atMost
}
