// The order in which the enumeration takes the items of a side. Any permutation
// gives the same cone; the order decides only how large the cones on the way are.

package verify

import (
	"context"
	"math/rand/v2"
	"slices"
)

// insertionOrder returns a permutation of the items of from. The hint is empty, or
// a permutation of the listed ones, which do not include 1 ≥ 0.
func insertionOrder(ctx context.Context, from, to *side, hint []int) []int {
	const samples = 32
	order := upTo(from.count)
	if dimension := from.vectors[0].Len() - 1; dimension > 5 || dimension > 2 && len(hint) > 0 {
		unlisted := len(order) - len(hint)
		for k, i := range hint {
			order[unlisted+k] = unlisted + i
		}
		return order
	}
	// Up to dimension 3 a random order makes the fewest rays, up to a constant, and a
	// little above it still beats the listed one. Sorting within rounds of doubling
	// size spares the cache.
	random := rand.New(rand.NewPCG(1, 1))
	random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	for end := len(order); end > 0; end /= 2 {
		slices.Sort(order[end/2 : end])
	}
	// An item that touches much of the other side would upset everything if it came late.
	touches := make([]int, from.count)
	for range samples {
		x := to.vectors[random.IntN(to.count)]
		for i := range touches {
			poll(ctx)
			if from.vectors[i].DotSign(x) == 0 {
				touches[i]++
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return touches[j] - touches[i] })
	return order
}

// insertionOrder returns the items of a facet as the replay suggests. But where they are many,
// and there is no group, it completes one listed face after another, which keeps the cones small.
func (f *face) insertionOrder(set []int32) []int32 {
	ordered := slices.SortedStableFunc(slices.Values(set), func(i, j int32) int { return f.place[i] - f.place[j] })
	if len(set) < 3*f.rank || f.group.next != nil {
		return ordered
	}
	return f.byFaces(ordered, f.largest)
}

// byFaces puts first the items of the set that holds the most of them but not all, and
// orders each of the two parts in the same way.
func (f *face) byFaces(items []int32, sets [][]int32) []int32 {
	var splitting [][]int32
	var most []int32
	for _, set := range sets {
		poll(f.ctx)
		on := slices.DeleteFunc(slices.Clone(items), func(i int32) bool { _, isOn := slices.BinarySearch(set, i); return !isOn })
		if 0 < len(on) && len(on) < len(items) {
			if splitting = append(splitting, slices.Sorted(slices.Values(on))); len(on) > len(most) {
				most = on
			}
		}
	}
	if most == nil || len(items) <= 2 {
		return items
	}
	isOn := make(map[int32]bool, len(most))
	for _, i := range most {
		isOn[i] = true
	}
	return slices.Concat(f.byFaces(most, splitting), f.byFaces(slices.DeleteFunc(items, func(i int32) bool { return isOn[i] }), splitting))
}
