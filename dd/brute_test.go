package dd_test

import (
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// bruteRays returns the extreme rays and the lines of {z : rows·z ≥ 0, equations·z = 0},
// by trying every subset of the rows.
func bruteRays(dim int, rows, equations rat.Matrix) (rays, lines rat.Matrix) {
	lines = slices.Concat(rows, equations).Kernel(dim)
	var try func(from int, chosen rat.Matrix)
	try = func(from int, chosen rat.Matrix) {
		kernel := chosen.Kernel(dim)
		if len(kernel) > 1 {
			for i := from; i < len(rows); i++ {
				if more := append(slices.Clone(chosen), rows[i]); more.Rank() > dim-len(kernel) {
					try(i+1, more)
				}
			}
			return
		}
		for _, z := range bothWays(kernel) {
			violated := slices.ContainsFunc(rows.Apply(z), func(x rat.Rat) bool { return x.Sign() < 0 })
			if !violated && !slices.ContainsFunc(rays, z.Equal) {
				rays = append(rays, z)
			}
		}
	}
	try(0, slices.Concat(equations, lines))
	return rays, lines
}

func bothWays(m rat.Matrix) rat.Matrix {
	both := slices.Clone(m)
	for _, v := range m {
		both = append(both, v.Neg())
	}
	return both
}

func lifted(t int64, m rat.Matrix) rat.Matrix {
	var rows rat.Matrix
	for _, y := range m {
		rows = append(rows, append(rat.Ints(t), y...))
	}
	return rows
}

func generatorsOf(p *model.Polyhedron) rat.Matrix {
	return append(lifted(1, p.Vertices), lifted(0, p.Rays)...)
}

// bruteConvert is the plain twin of dd.Convert.
func bruteConvert(p *model.Polyhedron, from model.Description) *model.Polyhedron {
	dim := p.Dim + 1
	rows, equations := append(slices.Clone(p.Inequalities), rat.Unit(dim, 0)), p.Equations
	if from == model.ByGenerators {
		rows, equations = bruteRays(dim, generatorsOf(p), lifted(0, p.Lines))
	}
	generators, lines := bruteRays(dim, rows, equations)
	result := &model.Polyhedron{Dim: p.Dim}
	result.Inequalities, result.Equations = bruteRays(dim, generators, lines)
	for _, g := range generators {
		if g[0].IsZero() {
			result.Rays = append(result.Rays, g[1:])
		} else {
			result.Vertices = append(result.Vertices, g[1:].Scale(g[0].Inv()))
		}
	}
	if len(result.Vertices) == 0 {
		return nil
	}
	for _, line := range lines {
		result.Lines = append(result.Lines, line[1:])
	}
	result.Canonicalize()
	return result
}

// bruteAdjacency joins two items if the rows that both lie on have rank two less
// than all rows.
func bruteAdjacency(items, rows, equations rat.Matrix) [][]int {
	adjacency := make([][]int, len(items))
	rank := slices.Concat(rows, equations).Rank()
	for i, a := range items {
		adjacency[i] = []int{}
		for j, b := range items {
			shared := slices.DeleteFunc(slices.Clone(rows), func(row rat.Vec) bool { return !row.Dot(a).IsZero() || !row.Dot(b).IsZero() })
			if i != j && append(shared, equations...).Rank() == rank-2 {
				adjacency[i] = append(adjacency[i], j)
			}
		}
	}
	return adjacency
}
