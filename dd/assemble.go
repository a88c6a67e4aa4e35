package dd

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// From integer vectors to a canonical polyhedron. The form of an item depends
// only on the lines and the equations, so each thread treats a share of the
// items, and the sorted shares are merged.

// itemCost is about the nanoseconds that one entry of an item takes.
const itemCost = 300

// descriptions are those of one polyhedron, in homogeneous coordinates.
type descriptions struct {
	generators, lines, inequalities, equations []rat.IntVec
}

// assemble returns the canonical form of d, or nil if it has no point.
func (c *Cone) assemble(ctx context.Context, d descriptions) (*model.Polyhedron, error) {
	frame := model.Polyhedron{Dim: c.dim - 1, Equations: vectors(d.equations).RowBasis()}
	for _, line := range d.lines {
		if !line.At(0).IsZero() {
			return nil, errors.New("the cone does not lie in the half-space [1, 0…]")
		}
		frame.Lines = append(frame.Lines, line.Vec()[1:])
	}
	cost := min(len(d.generators)+len(d.inequalities), 1<<20/c.dim) * c.dim * itemCost
	shares := slices.Repeat([]model.Polyhedron{frame}, max(1, min(c.split.threads, cost/helperCost)))
	err := c.split.inChunks(ctx, len(shares), max(1, cost/len(shares)), func(_ *worker, lo, hi int) {
		for k := lo; k < hi; k++ {
			share := func(all []rat.IntVec) []rat.IntVec { return all[k*len(all)/len(shares) : (k+1)*len(all)/len(shares)] }
			fill(ctx, &shares[k], share(d.generators), share(d.inequalities))
		}
	})
	if err != nil {
		return nil, err
	}
	if p := merge(shares); len(p.Vertices) > 0 {
		return p, nil
	}
	return nil, nil
}

// fill adds the items to p and makes it canonical, unless the context ends first.
func fill(ctx context.Context, p *model.Polyhedron, generators, inequalities []rat.IntVec) {
	p.Vertices = make(rat.Matrix, 0, len(generators))
	for i := 0; i < len(generators) && ctx.Err() == nil; i++ {
		if y, isPoint := dehomogenize(generators[i]); isPoint {
			p.Vertices = append(p.Vertices, y)
		} else {
			p.Rays = append(p.Rays, y)
		}
	}
	// Integer vectors sort much faster here than as rationals in Canonicalize.
	slices.SortFunc(inequalities, rat.IntVec.Cmp)
	if p.Inequalities = vectors(inequalities); ctx.Err() == nil {
		p.Canonicalize()
	}
}

// merge unites canonical polyhedra that have the same lines and equations.
func merge(shares []model.Polyhedron) *model.Polyhedron {
	if len(shares) == 1 {
		return &shares[0]
	}
	p, q := merge(shares[:len(shares)/2]), merge(shares[len(shares)/2:])
	p.Vertices, p.Rays, p.Inequalities = union(p.Vertices, q.Vertices), union(p.Rays, q.Rays), union(p.Inequalities, q.Inequalities)
	return p
}

// union merges two sorted sets.
func union(a, b rat.Matrix) rat.Matrix {
	if len(b) == 0 {
		return a
	}
	both := make(rat.Matrix, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch order := a[0].Cmp(b[0]); {
		case order < 0:
			both, a = append(both, a[0]), a[1:]
		case order > 0:
			both, b = append(both, b[0]), b[1:]
		default:
			a = a[1:]
		}
	}
	return append(append(both, a...), b...)
}
