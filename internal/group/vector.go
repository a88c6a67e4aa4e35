package group

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// Move returns the vector that has entry i of v in place p[i].
func (p Perm) Move(v rat.IntVec) rat.IntVec {
	moved := make(rat.Vec, v.Len())
	for i, j := range p {
		moved[j] = v.At(i)
	}
	return moved.Primitive()
}

// A Subspace is a linear subspace, held by an orthogonal basis. Permuting coordinates
// keeps right angles, so the part of a vector that is orthogonal to an invariant
// subspace stands for the vector modulo that subspace, in a way that the group respects.
type Subspace []rat.IntVec

// Span returns the subspace that some vectors span. It is incomplete if ctx ends.
func Span(ctx context.Context, vectors []rat.IntVec) (s Subspace) {
	for i := 0; i < len(vectors) && ctx.Err() == nil; i++ {
		if v := s.remove(vectors[i]); !v.IsZero() {
			s = append(s, v)
		}
	}
	return s
}

func (s Subspace) remove(v rat.IntVec) rat.IntVec {
	for _, e := range s {
		if e.DotSign(v) != 0 {
			v = e.Meet(e, v)
		}
	}
	return v
}

// CanonicalVector is [Group.Canonical] for a group that permutes coordinates, and a
// vector that counts modulo a subspace which the group keeps.
func (g *Group) CanonicalVector(ctx context.Context, v rat.IntVec, modulo Subspace) (_ rat.IntVec, orbit rat.Rat, err error) {
	entries := modulo.remove(v).Vec()
	values := slices.CompactFunc(slices.SortedFunc(slices.Values(entries), rat.Rat.Cmp), rat.Rat.Equal)
	marks := make([]Mark, len(entries))
	for i, x := range entries {
		colour, _ := slices.BinarySearchFunc(values, x, rat.Rat.Cmp)
		marks[i] = NewMark(int32(i), uint32(colour))
	}
	if marks, orbit, err = g.Canonical(ctx, marks); err != nil {
		return rat.IntVec{}, orbit, err
	}
	for _, m := range marks {
		entries[m.Point()] = values[m.Colour()]
	}
	return entries.Primitive(), orbit, nil
}
