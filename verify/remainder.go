// Why a walk may skip facets. Let Q be the cone that all images of the listed facets cut
// out, within the span of the face. If one is missing, Q has an extreme ray x outside the
// face. On a facet that is not skipped, the listed neighbours cut out just that facet, so
// x lies strictly inside all of those. So the skipped facets alone make x an extreme ray:
// they are 0 on no plane, and x is one of the extreme rays or lines of their cone. If they
// share an item, they can only make that item extreme. All this is modulo the flats.

package verify

import (
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// checkRemainder proves that there is no such x. At least one facet is not skipped.
func (f *face) checkRemainder() error {
	var skipped [][]int32
	var closed []int
	for k, facet := range f.facets {
		if facet.Skipped {
			skipped = append(skipped, f.sets[k])
		} else {
			closed = append(closed, k)
		}
	}
	if len(f.onAll(skipped)) > 0 {
		return nil
	}
	var cuts []cut
	for k, facet := range f.facets {
		if facet.Skipped {
			f.eachImage(k, func(c cut) bool { cuts = append(cuts, c); return true })
		}
	}
	slices.SortFunc(cuts, func(a, b cut) int { return a.normal.Cmp(b.normal) })
	candidates, err := f.extremeIn(cuts)
	if err != nil {
		return err
	}
	candidates = slices.DeleteFunc(candidates, func(x rat.IntVec) bool { return f.from.find(x) >= 0 })
	// The facets with the most items tend to cut off the most, and have the fewest images.
	slices.SortStableFunc(closed, func(j, k int) int { return len(f.sets[k]) - len(f.sets[j]) })
	for _, k := range closed {
		if len(candidates) == 0 {
			break
		}
		f.eachImage(k, func(c cut) bool {
			poll(f.ctx)
			candidates = slices.DeleteFunc(candidates, func(x rat.IntVec) bool { return c.normal.DotSign(x) <= 0 })
			return len(candidates) > 0
		})
	}
	if len(candidates) > 0 {
		return reject("the walk", "skips too much: the listed facets do not cut off %v, so one is missing",
			slices.MinFunc(candidates, rat.IntVec.Cmp))
	}
	return nil
}

// A cut is an image of a listed facet.
type cut struct {
	normal rat.IntVec
	set    []int32
}

// extremeIn returns all vectors of the face's span that some cuts can make extreme, or one
// of each orbit. The cuts are closed under the group.
func (f *face) extremeIn(all []cut) (candidates []rat.IntVec, _ error) {
	var cuts []rat.IntVec
	for _, c := range all {
		cuts = append(cuts, c.normal)
	}
	size, equations := cuts[0].Len(), f.orthogonalTo(f.items)
	// With a line left, the rays do not matter, so a look at the rank spares the enumeration.
	first := &enumeration{crew: f.crew}
	first.start(size, slices.Concat(equations, cuts), nil)
	switch free := len(first.lines) - len(f.from.span.basis); {
	case free > 1:
		return nil, nil
	case free == 1:
		for _, line := range first.lines {
			candidates = append(candidates, line, line.Neg())
		}
		return candidates, nil
	case len(f.remainder) > 0:
		for _, ray := range f.remainder {
			candidates = append(candidates, ray.Normal)
		}
		return candidates, f.checkDual(all, cuts, equations)
	}
	cone, err := enumerate(f.crew, size, equations, cuts, func() {})
	if err != nil {
		return nil, err
	}
	for _, r := range cone.rays {
		candidates = append(candidates, r.vector)
	}
	return candidates, nil
}

// checkDual proves that the remainder lists an image of each extreme ray, by a walk on the
// cone that the cuts span. That is pointed, since they are all positive inside the face.
func (f *face) checkDual(cuts []cut, normals, equations []rat.IntVec) error {
	vectors := slices.Concat(normals, equations)
	dual := &side{isRows: true, count: len(cuts), span: span{ctx: f.ctx}}
	dual.name, dual.given = func(int) string { return "the skipped facet" }, func(i int) rat.Vec { return vectors[i].Vec() }
	dual.prepare(len(vectors))
	number := make(map[string]int32)
	for i, c := range cuts {
		number[setKey(c.set)] = int32(i)
	}
	if len(number) < len(cuts) {
		return reject("the walk", "skips one orbit twice")
	}
	moves := make([]permutation, len(f.group.generators))
	for g, p := range f.group.generators {
		for _, c := range cuts {
			poll(f.ctx)
			moves[g] = append(moves[g], number[setKey(p.move(c.set))])
		}
	}
	sub := &face{
		walk:  &walk{crew: f.crew, from: dual, flats: equations, place: make([]int, len(cuts)), tick: f.tick},
		items: identity(len(cuts)), rank: f.rank, group: newChain(f.ctx, moves), facets: f.remainder,
		name: func(k int) string { return nth("the remainder's ray", k) }, firstPiece: f.pieces[len(f.facets)] + 1,
	}
	if err := sub.checkListed(); err != nil {
		return err
	}
	return sub.checkComplete()
}

// eachImage visits each image of facet k, until visit returns false.
func (f *face) eachImage(k int, visit func(cut) bool) {
	f.group.eachImage(f.ctx, f.sets[k], func(set []int32) bool {
		if slices.Equal(set, f.sets[k]) {
			return visit(cut{f.facets[k].Normal, set})
		}
		// Of all that is orthogonal to the facet, whatever is not 0 on the face will do.
		outside := f.from.vectors[f.items[slices.IndexFunc(f.items, func(i int32) bool {
			_, isOn := slices.BinarySearch(set, i)
			return !isOn
		})]]
		lines := f.orthogonalTo(set)
		normal := lines[slices.IndexFunc(lines, func(line rat.IntVec) bool { return line.DotSign(outside) != 0 })]
		if normal.DotSign(outside) < 0 {
			normal = normal.Neg()
		}
		return visit(cut{normal, set})
	})
}
