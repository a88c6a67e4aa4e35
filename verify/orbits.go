// The orbits claim: the order of the group, and that the orbits are distinct, complete and
// of the stated sizes. In a whole list they are counted. The size of a representative's
// orbit is the order of the group over that of its stabiliser.

package verify

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func (v *checker) checkOrbits() (string, error) {
	o, order := v.c.Orbits, v.group.order()
	if o.Order.Cmp(order.Num()) != 0 {
		return "", reject("the order of the group", "is %v, not %v", order, o.Order)
	}
	vertices := func(y rat.Vec) rat.Vec { return lift(1, y) }
	rays := func(y rat.Vec) rat.Vec { return lift(0, y) }
	if err := cmp.Or(
		v.checkPartition(v.image.generators, slices.Concat(lifted(o.Vertices, vertices), lifted(o.Rays, rays))),
		v.checkPartition(v.image.rows, o.Inequalities),
	); err != nil {
		return "", err
	}
	n := o.Counts()
	return fmt.Sprintf("under a group of order %v, the %v vertices, %v rays and %v inequalities fall into %d, %d and %d orbits, of the stated sizes",
		order, n.Vertices, n.Rays, n.Inequalities, len(o.Vertices), len(o.Rays), len(o.Inequalities)), nil
}

func lifted(orbits []model.Orbit, lift func(rat.Vec) rat.Vec) []model.Orbit {
	orbits = slices.Clone(orbits)
	for k := range orbits {
		orbits[k].Representative = lift(orbits[k].Representative)
	}
	return orbits
}

// checkPartition proves that the stated orbits are those of a side, each once.
func (v *checker) checkPartition(s *side, stated []model.Orbit) error {
	class, sizes := v.orbitsOf(s)
	isStated := make([]bool, s.count)
	isStated[0] = s.isRows // 1 ≥ 0 is not counted, and every affine map keeps it
	for _, orbit := range stated {
		i := s.find(orbit.Representative.Primitive())
		switch {
		case i < 0:
			return reject(fmt.Sprintf("the representative %v", orbit.Representative), "is not listed in the image")
		case isStated[class[i]]:
			return reject(s.spell(i), "represents an orbit that another represents too")
		case orbit.Size.Cmp(sizes[class[i]]) != 0:
			return reject(s.spell(i), "has %v images, not %v", sizes[class[i]], orbit.Size)
		}
		isStated[class[i]] = true
	}
	for i, first := range class {
		if !isStated[first] {
			return reject(s.spell(i), "lies in none of the stated orbits")
		}
	}
	return nil
}

// orbitsOf returns the first item of each item's orbit, and for those the sizes of the orbits.
// Irredundancy has shown that no representative is an image of another.
func (v *checker) orbitsOf(s *side) (class []int32, sizes []*big.Int) {
	class, sizes = classes(s.count, s.moves), make([]*big.Int, s.count)
	if v.isWhole(s) {
		for _, first := range class {
			sizes[first] = new(big.Int).Add(cmp.Or(sizes[first], new(big.Int)), big.NewInt(1))
		}
		return class, sizes
	}
	order := v.group.order()
	for k, image := range v.whole.images {
		poll(v.ctx)
		sizes[v.firstFacet+k] = order.Quo(image.ways).Num()
	}
	return class, sizes
}

// checkOrbitsFit is the premise that all parts of the orbits and of the walk fit the image.
func (v *checker) checkOrbitsFit() error {
	c, q := v.c, len(v.p.Objectives)
	if c.Orbits == nil && c.Walk == nil {
		return nil
	}
	if c.Status != model.Solved && c.Status != model.NoSolution {
		return reject("the status", "%q has neither orbits nor a walk", c.Status)
	}
	var maps int
	if o := c.Orbits; o != nil {
		misfits := func(size int) func(model.Orbit) bool {
			return func(orbit model.Orbit) bool { return orbit.Size == nil || len(orbit.Representative) != size }
		}
		isMisshapen := func(m rat.Matrix) bool {
			return len(m) != q || slices.ContainsFunc(m, func(row rat.Vec) bool { return len(row) != q+1 })
		}
		if maps = len(o.Maps); o.Order == nil || slices.ContainsFunc(o.Maps, isMisshapen) ||
			slices.ContainsFunc(slices.Concat(o.Vertices, o.Rays), misfits(q)) || slices.ContainsFunc(o.Inequalities, misfits(q+1)) ||
			!slices.EqualFunc(o.Lines, c.Image.Lines, rat.Vec.Equal) || !slices.EqualFunc(o.Equations, c.Image.Equations, rat.Vec.Equal) {
			return reject("the orbits", "do not fit the image")
		}
	}
	if c.Walk == nil {
		return nil
	}
	items := len(c.Image.Vertices) + len(c.Image.Rays)
	if c.Replay.From == model.ByInequalities {
		items = 1 + len(c.Image.Inequalities)
	}
	switch {
	case c.Walk.Relabellings != nil && len(c.Walk.Relabellings) != maps:
		return reject("the list of relabellings", "has %d, not one for each of the %d maps", len(c.Walk.Relabellings), maps)
	case slices.ContainsFunc(c.Walk.Combinations, func(weights rat.Sparse) bool { return !weights.Fits(items) }):
		return reject("a combination", badIndices, items, "items")
	case !v.facetsFit(c.Walk.Facets, 2*q+3) || !v.facetsFit(c.Walk.Remainder, 2*q+2):
		return reject("the walk", "has a normal of another dimension, too many levels, or a facet that is both skipped and split")
	}
	return nil
}

// facetsFit watches the context, since lists that share their parts can stand for a huge tree.
func (v *checker) facetsFit(facets []model.Facet, levels int) bool {
	return !slices.ContainsFunc(facets, func(f model.Facet) bool {
		poll(v.ctx)
		return levels == 0 || f.Normal.Len() != 1+len(v.p.Objectives) || f.Skipped && len(f.Facets)+len(f.Remainder) > 0 ||
			!v.facetsFit(f.Facets, levels-1) || !v.facetsFit(f.Remainder, max(levels-2, 0))
	})
}
