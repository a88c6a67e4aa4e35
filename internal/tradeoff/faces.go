package tradeoff

import (
	"cmp"
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/modular"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A face is efficient exactly if it is optimal for a weight that is positive on each generator
// of the ordering cone: H. Isermann, "Proper efficiency and the linear vector maximum problem"
// (1974). Say that a facet avoids a generator on which its normal is positive. Then a face is
// efficient exactly if, for each generator, it lies on a facet that avoids it.
//
// So the generators of the cone are taken one at a time, starting from the whole image. A face
// that does not yet avoid the generator is replaced by its intersections with the facets that
// do, and only the maximal faces are kept. That needs nothing but incidences, and never lists
// the faces below the maximal ones, whose number is exponential in the dimension.

// A face is given by those of its generators that can belong to an efficient face.
type face struct {
	members []int32 // increasing, and starting with a vertex
	facets  []int32 // some of those that it lies on: the ones that were used to cut it out
	isNew   bool    // it may lie in another face of its list
}

// efficientFaces returns the maximal efficient faces, for the generators of an ordering cone.
func (im *image) efficientFaces(ctx context.Context, cone rat.Matrix) ([]model.EfficientFace, error) {
	markings, err := im.markings(ctx, cone)
	if err != nil {
		return nil, err
	}
	var whole face
	for g, facets := range im.facetsAt {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		isDominated := func(m marking) bool { return !slices.ContainsFunc(facets, func(f int) bool { return m.avoids[f] }) }
		if !slices.ContainsFunc(markings, isDominated) {
			whole.members = append(whole.members, int32(g))
		} else if g < len(im.Vertices) {
			return nil, errOtherProblem
		}
	}
	faces := []face{whole}
	for _, m := range markings {
		if faces, err = im.cutAll(ctx, faces, m.avoids); err != nil {
			return nil, err
		}
	}
	efficient := make([]model.EfficientFace, len(faces))
	err = parallel.Chunks(ctx, len(faces), 16, func(ctx context.Context, lo, hi int) (err error) {
		for k := lo; k < hi && err == nil; k++ {
			efficient[k], err = im.describe(ctx, faces[k])
		}
		return err
	})
	if err == nil {
		err = parallel.Sort(ctx, efficient, func(a, b model.EfficientFace) int {
			return cmp.Or(slices.Compare(a.Vertices, b.Vertices), slices.Compare(a.Rays, b.Rays))
		})
	}
	if err != nil {
		return nil, err
	}
	return efficient, nil
}

// A marking says which facets avoid one generator of the cone, and how many.
type marking struct {
	avoids []bool
	count  int
}

// markings puts first the generators that few facets avoid, which keeps the lists of faces short.
func (im *image) markings(ctx context.Context, cone rat.Matrix) ([]marking, error) {
	markings := make([]marking, len(cone))
	for k, ray := range cone {
		m := &markings[k]
		m.avoids = make([]bool, len(im.Inequalities))
		for f, row := range im.Inequalities {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			sign := row[1:].Dot(ray).Sign()
			if sign < 0 {
				return nil, errOtherProblem
			}
			m.avoids[f], m.count = sign > 0, m.count+sign
		}
	}
	slices.SortStableFunc(markings, func(a, b marking) int { return a.count - b.count })
	return markings, nil
}

// cutAll returns the maximal faces that lie in one of the given ones, and on a marked facet.
func (im *image) cutAll(ctx context.Context, faces []face, marked []bool) ([]face, error) {
	pieces := make([][]face, len(faces))
	err := parallel.Chunks(ctx, len(faces), max(64, len(faces)/16), func(ctx context.Context, lo, hi int) (err error) {
		c := cutter{image: im, marked: marked, nodeOf: make([]int32, len(marked))}
		for k := lo; k < hi && err == nil; k++ {
			pieces[k], err = c.cut(ctx, faces[k])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return maximal(ctx, slices.Concat(pieces...), len(im.generators))
}

// A cutter intersects a face with all marked facets at once. Each intersection is a path in
// a trie, so equal ones cost nothing, and only the leaves can be maximal.
type cutter struct {
	*image
	marked []bool
	nodeOf []int32 // for each facet, where its path has got to; between cuts the root, 0
	nodes  []node
}

type node struct {
	parent, place int32 // place is that of the last member of the path, in the face
	child         int32 // the latest one, or 0
	facet, depth  int32
}

func (c *cutter) cut(ctx context.Context, whole face) ([]face, error) {
	const incidenceCost = 4
	if whole.isNew = false; slices.ContainsFunc(whole.facets, func(f int32) bool { return c.marked[f] }) {
		return []face{whole}, ctx.Err()
	}
	c.nodes = append(c.nodes[:0], node{})
	var touched []int
	for place, g := range whole.members {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		firstNew := int32(len(c.nodes))
		for _, f := range c.facetsAt[g] {
			at := c.nodeOf[f]
			if !c.marked[f] || at == 0 && int(g) >= len(c.Vertices) { // a face needs a vertex
				continue
			}
			if at == 0 {
				touched = append(touched, f)
			}
			if c.nodes[at].child < firstNew {
				c.nodes[at].child = int32(len(c.nodes))
				c.nodes = append(c.nodes, node{parent: at, place: int32(place), facet: int32(f), depth: c.nodes[at].depth + 1})
			}
			c.nodeOf[f] = c.nodes[at].child
		}
		work.Add(ctx, incidenceCost*int64(len(c.facetsAt[g])))
	}
	for _, f := range touched {
		c.nodeOf[f] = 0
	}
	if k := slices.IndexFunc(c.nodes, func(n node) bool { return int(n.depth) == len(whole.members) }); k >= 0 {
		whole.facets = append(slices.Clip(whole.facets), c.nodes[k].facet)
		return []face{whole}, nil
	}
	pieces, err := maximal(ctx, c.leaves(), len(whole.members))
	for k := range pieces {
		pieces[k].facets = append(pieces[k].facets, whole.facets...)
		for i, place := range pieces[k].members {
			pieces[k].members[i] = whole.members[place]
		}
	}
	return pieces, err
}

// leaves returns the intersections at the leaves of the trie, with places for members.
func (c *cutter) leaves() (pieces []face) {
	for _, leaf := range c.nodes[1:] {
		if leaf.child != 0 {
			continue
		}
		places := make([]int32, leaf.depth)
		for at := leaf; at.depth > 0; at = c.nodes[at.parent] {
			places[at.depth-1] = at.place
		}
		pieces = append(pieces, face{places, []int32{leaf.facet}, true})
	}
	return pieces
}

// maximal keeps the faces that lie in no other, and one of equals. Members are below n.
func maximal(ctx context.Context, faces []face, n int) ([]face, error) {
	// A holder is a kept face, with a bit for each of its members modulo 64.
	type holder struct {
		bits  uint64
		index int
	}
	slices.SortStableFunc(faces, func(a, b face) int { return len(b.members) - len(a.members) })
	holders, kept := make([][]holder, n), faces[:0]
	for _, f := range faces {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		bits, rarest := uint64(0), f.members[0]
		for _, g := range f.members {
			if bits |= 1 << (g % 64); len(holders[g]) < len(holders[rarest]) {
				rarest = g
			}
		}
		if f.isNew && slices.ContainsFunc(holders[rarest], func(h holder) bool { return bits&^h.bits == 0 && isSubset(f.members, kept[h.index].members) }) {
			continue
		}
		for _, g := range f.members {
			holders[g] = append(holders[g], holder{bits, len(kept)})
		}
		kept = append(kept, f)
	}
	return kept, nil
}

// isSubset is for increasing lists.
func isSubset(small, large []int32) bool {
	for _, g := range small {
		at, found := slices.BinarySearch(large, g)
		if !found {
			return false
		}
		large = large[at+1:]
	}
	return true
}

// describe fills in a maximal efficient face. The normals of the facets that cut it out add up
// to a weight for which an efficient face around it is optimal, and that can only be itself.
func (im *image) describe(ctx context.Context, f face) (e model.EfficientFace, err error) {
	for _, g := range f.members {
		if ray := int(g) - len(im.Vertices); ray >= 0 {
			e.Rays = append(e.Rays, ray)
		} else {
			e.Vertices = append(e.Vertices, int(g))
		}
	}
	u := make(rat.Vec, im.Dim)
	for _, facet := range f.facets {
		u = u.Add(im.Inequalities[facet][1:])
	}
	e.Weight = im.weight(u)
	if e.Dimension, err = im.faceDimension(ctx, f); e.Dimension == 1 && im.Dim == 2 && !u[1].IsZero() {
		e.Rate = new(u[0].Quo(u[1]).Neg())
	}
	return e, err
}

func (im *image) faceDimension(ctx context.Context, f face) (int, error) {
	if slices.ContainsFunc(f.facets, func(facet int32) bool { return len(im.onFacet[facet]) == len(f.members) }) {
		return im.dimension() - 1, nil
	}
	rows := make(rat.Matrix, len(f.members))
	for k, g := range f.members {
		rows[k] = im.generators[g].Vec()
	}
	pivots, err := modular.FirstPrime.Pivots(ctx, rows.Sparse(), im.Dim+1)
	if err != nil || len(pivots) == len(rows) {
		return len(rows) - 1 + len(im.Lines), err
	}
	basis, err := rows.RowBasisContext(ctx)
	return len(basis) - 1 + len(im.Lines), err
}
