package adjacency

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/rat"
)

// The order of insertion decides how large the cones of a double description get. A face
// has no more facets than the cone, so an order is good if it completes one face after
// another. Lexicographic order does that for the faces that the coordinates happen to give.
// Known facets give better ones: first come the items of the largest, and then the others,
// each part in such an order again.

// insertionOrder returns the items of a set in that order. The guides are valid rows.
func (f *face) insertionOrder(ctx context.Context, set []int32, guides []rat.IntVec) []int32 {
	order := slices.Clone(set)
	slices.SortFunc(order, func(i, j int32) int { return homogeneous.Lexicographic(f.cone.items[i], f.cone.items[j]) })
	if len(guides) == 0 {
		return order
	}
	on := make(map[int32][]int32, len(set)) // the guides that each item lies on
	for k := 0; k < len(guides) && ctx.Err() == nil; k++ {
		for _, i := range f.tightAmong(ctx, guides[k], set) {
			on[i] = append(on[i], int32(k))
		}
	}
	counts := make([]int, len(guides))
	for parts := [][]int32{order}; len(parts) > 0 && ctx.Err() == nil; parts = parts[1:] {
		part, best := parts[0], int32(-1)
		clear(counts)
		for _, i := range part {
			for _, k := range on[i] {
				counts[k]++
			}
			work.Add(ctx, int64(30+len(on[i])))
		}
		for k, count := range counts {
			if 0 < count && count < len(part) && (best < 0 || count > counts[best]) {
				best = int32(k)
			}
		}
		if best < 0 || len(part) <= 2 {
			continue
		}
		isOff := func(i int32) bool { _, found := slices.BinarySearch(on[i], best); return !found }
		off := slices.DeleteFunc(slices.Clone(part), func(i int32) bool { return !isOff(i) })
		copy(part[len(slices.DeleteFunc(part, isOff)):], off)
		parts = append(parts, part[:counts[best]], part[counts[best]:])
	}
	return order
}
