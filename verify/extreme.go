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
	narrow := func(i int32, set []int32) (changed bool) {
		poll(f.ctx)
		if isSubset(all[i], set) {
			return false
		}
		var both []int32
		for _, j := range set {
			if _, found := slices.BinarySearch(all[i], j); found {
				both = append(both, j)
			}
		}
		all[i] = both
		return true
	}
	for _, set := range f.sets {
		for _, i := range set {
			narrow(i, set)
		}
	}
	for news := slices.Clone(f.items); len(news) > 0; news = news[1:] {
		for _, p := range f.group.generators {
			if i := news[0]; len(all[i]) < len(f.items) && narrow(p[i], p.move(all[i])) {
				news = append(news, p[i])
			}
		}
	}
	return all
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
