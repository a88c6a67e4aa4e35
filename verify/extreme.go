// Irredundancy and minimality after a walk, which keeps no incidences for the plain
// checks. It has shown that the listed facets are facets, and that the cone is pointed.

package verify

import (
	"slices"
)

// checkExtreme proves that nothing can be left out of either description. An item is
// extreme exactly if no other lies on all facets that it lies on.
func (v *checker) checkExtreme() error {
	from, to := v.sides()
	if err := from.checkDistinct(); err != nil {
		return err
	}
	if err := to.checkDistinct(); err != nil {
		return err
	}
	for k, image := range v.whole.images {
		if first := v.whole.listed[setKey(image.set)]; first != k {
			return reject(to.spell(v.firstFacet+k), "is an image of %s", to.spell(v.firstFacet+first))
		}
	}
	for i, companions := range v.whole.companions() {
		if k := slices.IndexFunc(companions, func(j int32) bool { return int(j) != i }); k >= 0 && (i > 0 || !from.isRows) {
			return reject(from.name(i), "is not extreme: %s lies on all that it lies on", from.spell(int(companions[k])))
		}
	}
	return nil
}

// companions returns, for each item, those that lie on all facets that it lies on. The
// listed facets narrow them down, and the group passes on what is known of one item.
func (f *face) companions() [][]int32 {
	all := slices.Repeat([][]int32{f.items}, len(f.items))
	for _, set := range f.sets {
		// Items that share a list go on sharing it. Else a facet of n items would cost n² entries.
		narrowed := make(map[*int32][]int32)
		for _, i := range set {
			poll(f.ctx)
			list := &all[i][0]
			if narrowed[list] == nil {
				narrowed[list] = common(all[i], set)
			}
			all[i] = narrowed[list]
		}
	}
	// The shortest lists go first, and through their whole orbit, so that few long ones are copied.
	news := slices.SortedFunc(slices.Values(f.items), func(i, j int32) int { return len(all[j]) - len(all[i]) })
	for len(news) > 0 {
		i := news[len(news)-1]
		news = news[:len(news)-1]
		for _, p := range f.group.generators {
			if poll(f.ctx); len(all[i]) == len(all) {
				break
			}
			if both := common(all[p[i]], p.move(all[i])); len(both) < len(all[p[i]]) {
				all[p[i]], news = both, append(news, p[i])
			}
		}
	}
	return all
}

// common returns a new list of what two increasing lists share.
func common(a, b []int32) (both []int32) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for _, i := range a {
		if _, found := slices.BinarySearch(b, i); found {
			both = append(both, i)
		}
	}
	return both
}

// checkUndominated is Minimality for an irredundant solution. If y − k lies in the image for
// some k in the ordering cone, then y is the middle of y − k and y + k. So at a vertex, k
// runs along the lines. On an extreme ray it does that too, or lies on that ray, which is
// then no direction's own. The lines are a face, so they would hold a generator of the cone.
func (v *checker) checkUndominated() (string, error) {
	for _, g := range v.cone.generators {
		if v.image.generators.span.contains(g) {
			return "", reject("every point", "is dominated: the direction %v of %s runs along a line of the image", coordinates(g), v.cone.name)
		}
	}
	return "every point and direction is a " + v.optimizer(), nil
}
