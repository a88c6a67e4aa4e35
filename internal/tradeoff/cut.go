package tradeoff

// Intersections of faces with facets, of which only the maximal ones are wanted.

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/work"
)

// cutAll returns the maximal faces that lie in one of the given ones, and on a marked facet.
// The given faces lie in whole.
func (im *image) cutAll(ctx context.Context, whole face, faces []face, marked []bool) ([]face, error) {
	isDone := func(f face) bool {
		return slices.ContainsFunc(f.facets, func(facet int32) bool { return marked[facet] })
	}
	if !slices.ContainsFunc(faces, func(f face) bool { return !isDone(f) }) {
		return faces, ctx.Err()
	}
	// A facet that holds less of the whole than another holds less of each face too.
	var all []face
	for f, generators := range im.onFacet {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if marked[f] {
			all = append(all, face{among(generators, whole.members), []int32{int32(f)}, true})
		}
	}
	knives, err := maximal(ctx, slices.DeleteFunc(all, im.lacksVertex), len(im.generators))
	if err != nil {
		return nil, err
	}
	knivesAt := make([][]int32, len(im.generators))
	for k, knife := range knives {
		for _, g := range knife.members {
			knivesAt[g] = append(knivesAt[g], int32(k))
		}
	}
	pieces := make([][]face, len(faces))
	err = parallel.Chunks(ctx, len(faces), max(64, len(faces)/16), func(ctx context.Context, lo, hi int) (err error) {
		c := cutter{image: im, knives: knives, knivesAt: knivesAt, shares: make([]uint64, len(knives))}
		for k := lo; k < hi && err == nil; k++ {
			if faces[k].isNew = false; isDone(faces[k]) {
				pieces[k] = faces[k : k+1]
			} else {
				pieces[k], err = c.cut(ctx, faces[k])
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return maximal(ctx, slices.Concat(pieces...), len(im.generators))
}

// among returns the generators that are members.
func among(generators []int, members []int32) (common []int32) {
	for _, g := range generators {
		if _, found := slices.BinarySearch(members, int32(g)); found {
			common = append(common, int32(g))
		}
	}
	return common
}

func (im *image) lacksVertex(f face) bool {
	return len(f.members) == 0 || int(f.members[0]) >= len(im.Vertices)
}

// A cutter intersects one face after another with some facets, its knives.
type cutter struct {
	*image
	knives   []face
	knivesAt [][]int32 // for each generator

	shares  []uint64 // for each knife, what it has of the face; 0 between cuts
	touched []int32  // the knives that have something
}

// cut returns the maximal intersections of f with the knives.
func (c *cutter) cut(ctx context.Context, f face) (pieces []face, err error) {
	const incidenceCost = 3
	if c.touched = c.touched[:0]; len(f.members) <= 64 {
		pieces = c.cutByBits(f)
	} else {
		pieces, err = c.cutByLists(ctx, f)
	}
	for _, k := range c.touched {
		c.shares[k] = 0
	}
	work.Add(ctx, incidenceCost*int64(len(f.members)*len(c.touched)))
	for k, piece := range pieces {
		pieces[k].facets, pieces[k].isNew = slices.Concat(piece.facets, f.facets), len(piece.members) < len(f.members)
	}
	return slices.DeleteFunc(pieces, c.lacksVertex), cmp.Or(err, ctx.Err())
}

// cutByBits gives each member a bit of the shares. That is by far the most common case.
func (c *cutter) cutByBits(f face) (pieces []face) {
	for place, g := range f.members {
		for _, k := range c.knivesAt[g] {
			if c.shares[k] == 0 {
				c.touched = append(c.touched, k)
			}
			c.shares[k] |= 1 << place
		}
	}
	var best []int32
	for _, k := range c.touched {
		share := c.shares[k]
		at := slices.IndexFunc(best, func(other int32) bool { return share&^c.shares[other] == 0 })
		if at < 0 {
			best = append(slices.DeleteFunc(best, func(other int32) bool { return c.shares[other]&^share == 0 }), k)
		} else {
			best[at], best[at/2] = best[at/2], best[at] // what held one share is likely to hold more
		}
	}
	for _, k := range best {
		piece := face{members: make([]int32, 0, bits.OnesCount64(c.shares[k])), facets: c.knives[k].facets}
		for rest := c.shares[k]; rest != 0; rest &= rest - 1 {
			piece.members = append(piece.members, f.members[bits.TrailingZeros64(rest)])
		}
		pieces = append(pieces, piece)
	}
	return pieces
}

// cutByLists keeps in the shares the numbers of the pieces, from 1.
func (c *cutter) cutByLists(ctx context.Context, f face) (pieces []face, err error) {
	for place, g := range f.members {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, k := range c.knivesAt[g] {
			if c.shares[k] == 0 {
				c.touched, pieces = append(c.touched, k), append(pieces, face{facets: c.knives[k].facets, isNew: true})
				c.shares[k] = uint64(len(pieces))
			}
			piece := &pieces[c.shares[k]-1]
			piece.members = append(piece.members, int32(place))
		}
	}
	pieces, err = maximal(ctx, pieces, len(f.members))
	for _, piece := range pieces {
		for i, place := range piece.members {
			piece.members[i] = f.members[place]
		}
	}
	return pieces, err
}

// maximal keeps the faces that lie in no other, and one of equals. Members are below n.
func maximal(ctx context.Context, faces []face, n int) ([]face, error) {
	// A holder is a kept face, with a bit for each of its members modulo 64.
	type holder struct {
		bits  uint64
		index int
	}
	slices.SortFunc(faces, func(a, b face) int { return len(b.members) - len(a.members) })
	holders, kept := make([][]holder, n), faces[:0]
	for _, f := range faces {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		own, rarest := uint64(0), f.members[0]
		for _, g := range f.members {
			if own |= 1 << (g % 64); len(holders[g]) < len(holders[rarest]) {
				rarest = g
			}
		}
		holdsIt := func(h holder) bool { return own&^h.bits == 0 && isSubset(f.members, kept[h.index].members) }
		if f.isNew && slices.ContainsFunc(holders[rarest], holdsIt) {
			continue
		}
		for _, g := range f.members {
			holders[g] = append(holders[g], holder{own, len(kept)})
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
