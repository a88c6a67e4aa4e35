package benson

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func (s *Solver) certificate(
	ctx context.Context, result *model.Result, bound *model.Polyhedron, points, directions []fact,
) (c *model.Certificate, err error) {
	c = &model.Certificate{
		Digest: s.problem.Digest(), Status: result.Status, Image: result.Image, Approximation: result.Approximation,
	}
	if c.Points, err = pointSteps(ctx, result.Image.Vertices, points); err != nil {
		return nil, err
	}
	for _, f := range directions {
		d, err := f.witness()
		if err != nil {
			return nil, err
		}
		c.Directions = append(c.Directions, d)
	}
	c.Multipliers, err = s.multipliers(ctx, bound)
	return c, err
}

// multipliers proves the inequalities of p, and then its equations both ways.
func (s *Solver) multipliers(ctx context.Context, p *model.Polyhedron) ([]rat.Sparse, error) {
	known := slices.DeleteFunc(slices.Clone(s.inequalities), func(f fact) bool { return !f.HasWitness })
	slices.SortFunc(known, func(a, b fact) int { return a.Vector.Cmp(b.Vector) })
	var all []rat.Sparse
	for _, row := range slices.Concat(p.Inequalities, bothWays(p.Equations)) {
		proof, err := fact{Vector: row.Primitive()}, ctx.Err()
		if k, ok := slices.BinarySearchFunc(known, proof.Vector, func(f fact, v rat.IntVec) int { return f.Vector.Cmp(v) }); ok {
			proof = known[k]
		} else {
			proof, err = s.confirm(ctx, proof.Vector, false)
		}
		if err != nil {
			return nil, err
		}
		multipliers, err := proof.witness()
		if err != nil {
			return nil, err
		}
		all = append(all, multipliers)
	}
	return all, nil
}

// pointSteps lists the points as differences, in an order that keeps those small.
func pointSteps(ctx context.Context, vertices rat.Matrix, points []fact) ([]model.PointStep, error) {
	var steps []model.PointStep
	var previous, x rat.Sparse
	for _, i := range neighbourly(vertices) {
		if err := errors.Join(x.UnmarshalBinary(points[i].Witness), ctx.Err()); err != nil {
			return nil, err
		}
		steps = append(steps, model.PointStep{Vertex: i, Changes: changes(previous, x)})
		previous, x = x, previous
	}
	return steps, nil
}

// changes returns the entries of next that differ from previous, zeros included.
func changes(previous, next rat.Sparse) rat.Sparse {
	var changed rat.Sparse
	for len(previous) > 0 || len(next) > 0 {
		switch {
		case len(next) == 0 || len(previous) > 0 && previous[0].Index < next[0].Index:
			changed, previous = append(changed, rat.Entry{Index: previous[0].Index}), previous[1:]
		case len(previous) == 0 || next[0].Index < previous[0].Index:
			changed, next = append(changed, next[0]), next[1:]
		default:
			if !next[0].Value.Equal(previous[0].Value) {
				changed = append(changed, next[0])
			}
			previous, next = previous[1:], next[1:]
		}
	}
	return changed
}

// neighbourly orders points so that consecutive ones tend to be close: it halves
// the set along its widest coordinate, again and again. Any order would be
// correct, so rounded coordinates do.
func neighbourly(points rat.Matrix) []int {
	order, rounded := make([]int, len(points)), make([][]float64, len(points))
	for i, y := range points {
		order[i], rounded[i] = i, make([]float64, len(y))
		for k, value := range y {
			rounded[i][k] = value.Float64()
		}
	}
	halve(order, rounded)
	return order
}

func halve(order []int, points [][]float64) {
	if len(order) <= 2 {
		return
	}
	widest, width := 0, 0.0
	for k := range points[0] {
		lo, hi := points[order[0]][k], points[order[0]][k]
		for _, i := range order {
			lo, hi = min(lo, points[i][k]), max(hi, points[i][k])
		}
		if hi-lo > width {
			widest, width = k, hi-lo
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(points[i][widest], points[j][widest]) })
	halve(order[:len(order)/2], points)
	halve(order[len(order)/2:], points)
}
