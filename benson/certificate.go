package benson

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func (s *Solver) certificate(
	ctx context.Context, result *model.Result, bound *model.Polyhedron, points, directions []fact,
) (*model.Certificate, error) {
	c := &model.Certificate{
		Digest: s.problem.Digest(), Status: result.Status, Image: result.Image, Approximation: result.Approximation,
	}
	return c, s.together(
		func() (err error) { c.Multipliers, err = s.multipliers(ctx, bound); return err },
		func() (err error) { c.Points, err = s.pointSteps(ctx, result.Image.Vertices, points); return err },
		func() (err error) { c.Directions, err = s.witnesses(ctx, directions); return err },
	)
}

// multipliers proves the inequalities of p, and then its equations both ways.
func (s *Solver) multipliers(ctx context.Context, p *model.Polyhedron) ([]rat.Sparse, error) {
	known := slices.DeleteFunc(slices.Clone(s.inequalities), func(f fact) bool { return !f.HasWitness })
	slices.SortFunc(known, func(a, b fact) int { return a.Vector.Cmp(b.Vector) })
	var proofs []fact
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
		proofs = append(proofs, proof)
	}
	return s.witnesses(ctx, proofs)
}

func (s *Solver) witnesses(ctx context.Context, facts []fact) ([]rat.Sparse, error) {
	all := slices.Grow([]rat.Sparse(nil), len(facts))[:len(facts)]
	return all, s.inParts(len(facts), func(lo, hi int) (err error) {
		for i := lo; i < hi && err == nil; i++ {
			err = errors.Join(all[i].UnmarshalBinary(facts[i].Witness), ctx.Err())
		}
		return err
	})
}

// pointSteps lists the points as differences, in an order that keeps those small.
func (s *Solver) pointSteps(ctx context.Context, vertices rat.Matrix, points []fact) ([]model.PointStep, error) {
	order, steps := neighbourly(vertices), make([]model.PointStep, len(vertices))
	return steps, s.inParts(len(order), func(lo, hi int) error {
		var previous, x, changed rat.Sparse
		for k := max(lo-1, 0); k < hi; k++ {
			if err := errors.Join(x.UnmarshalBinary(points[order[k]].Witness), ctx.Err()); err != nil {
				return err
			}
			if k >= lo {
				changed = appendChanges(changed[:0], previous, x)
				steps[k] = model.PointStep{Vertex: order[k], Changes: append(rat.Sparse(nil), changed...)}
			}
			previous, x = x, previous
		}
		return nil
	})
}

// appendChanges appends the entries of next that differ from previous, zeros included.
func appendChanges(changed, previous, next rat.Sparse) rat.Sparse {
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
