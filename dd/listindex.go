package dd

import (
	"context"
	"math/bits"
	"slices"
)

// A listIndex lists the rays on each row. Rays that were cut off stay listed
// until their list is full.
type listIndex struct {
	lists [][]Ray

	// A signature has one bit for each row that the ray lies on; rows share the 64 bits.
	// It rules out most rays of a list without a look at them.
	signatures []uint64 // by slot
}

func newListIndex(ctx context.Context, c *Cone) (*listIndex, error) {
	x := &listIndex{lists: make([][]Ray, len(c.rows)), signatures: make([]uint64, len(c.rays))}
	return x, c.eachIncidence(ctx, func(slot, row int32) { x.insert(c, slot, row) })
}

func (x *listIndex) suits(*Cone, int) bool { return true }

func (x *listIndex) remove(_ *Cone, slots []int32) {
	for _, slot := range slots {
		x.signatures[slot] = 0
	}
}

func (x *listIndex) addRow(c *Cone, touched []int32, created []Ray) {
	x.lists, x.signatures = append(reserved(x.lists, 1), nil), grown(x.signatures, len(c.rays))
	for _, slot := range touched {
		x.insert(c, slot, int32(len(c.rows)-1))
	}
	for _, r := range created {
		for _, row := range c.rays[r.slot()].tight {
			x.insert(c, r.slot(), row)
		}
	}
}

func (x *listIndex) insert(c *Cone, slot, row int32) {
	list := x.lists[row]
	if len(list) == cap(list) {
		list = slices.DeleteFunc(list, func(r Ray) bool { return !c.holds(r) })
		list = slices.Grow(list, max(len(list)/2, 8-len(list)))
	}
	x.lists[row] = append(list, c.handle(slot))
	x.signatures[slot] |= 1 << (row % 64)
}

// neighbours counts on how many of the ray's lists each other ray is. A neighbour
// misses at most slack rows, so it is on one of the slack+1 shortest lists, and
// lists that are much longer than those are not read.
func (x *listIndex) neighbours(c *Cone, w *worker, slot int32, slack int) {
	tight := c.rays[slot].tight
	w.keys = w.keys[:0]
	for _, row := range tight {
		w.keys = append(w.keys, uint64(len(x.lists[row]))<<32|uint64(row))
	}
	slices.Sort(w.keys)
	if slack == 1 {
		x.simpleNeighbours(c, w, slot, int32(uint32(w.keys[0])), int32(uint32(w.keys[1])))
		return
	}
	counted := slack + 1
	for counted < len(tight) && w.keys[counted]>>32 <= 4*(w.keys[slack]>>32) {
		counted++
	}
	w.candidates, w.counts = w.candidates[:0], grown(w.counts, len(c.rays))
	for _, key := range w.keys[:counted] {
		w.spend(50 + 15*len(x.lists[uint32(key)]))
		for _, r := range x.lists[uint32(key)] {
			if other := r.slot(); other != slot && c.holds(r) {
				if w.counts[other]++; w.counts[other] == 1 {
					w.candidates = append(w.candidates, other)
				}
			}
		}
	}
	for _, other := range w.candidates {
		misses := counted - int(w.counts[other])
		if w.counts[other] = 0; misses <= slack && !w.stopped && (misses == 1 && counted == len(tight) || x.adjacent(c, w, slot, other, slack)) {
			w.found = append(w.found, other)
		}
	}
}

// simpleNeighbours is neighbours for a non-degenerate ray, given two of its rows. It has one
// neighbour for each row, which misses just that. So all but one lie on the first row.
func (x *listIndex) simpleNeighbours(c *Cone, w *worker, slot, first, second int32) {
	tight, signature, before := c.rays[slot].tight, x.signatures[slot], len(w.found)
	for k, row := range [...]int32{first, second} {
		w.spend(200 + 8*len(x.lists[row]))
		for _, r := range x.lists[row] {
			other := r.slot()
			if bits.OnesCount64(signature&^x.signatures[other]) > 1 || !c.holds(r) || slices.Contains(w.found[before:], other) {
				continue
			}
			if w.shared = intersect(w.shared[:0], tight, c.rays[other].tight); len(w.shared) == len(tight)-1 {
				if w.found = append(w.found, other); len(w.found)-before == len(tight)-1+k {
					break
				}
			}
		}
	}
}

// adjacent tests one pair, of which the first may miss slack rows.
func (x *listIndex) adjacent(c *Cone, w *worker, a, b int32, slack int) bool {
	w.shared = intersect(w.shared[:0], c.rays[a].tight, c.rays[b].tight)
	misses := len(c.rays[a].tight) - len(w.shared)
	return misses == 1 || misses <= slack && !x.hasThirdRay(c, w, a, b)
}

// hasThirdRay reports whether a ray other than a and b lies on all of w.shared.
func (x *listIndex) hasThirdRay(c *Cone, w *worker, a, b int32) bool {
	rows := w.shared
	shortest := slices.MinFunc(rows, func(i, j int32) int { return len(x.lists[i]) - len(x.lists[j]) })
	w.spend(50 + 15*len(x.lists[shortest]))
	return slices.ContainsFunc(x.lists[shortest], func(r Ray) bool {
		if r.slot() == a || r.slot() == b || !c.holds(r) {
			return false
		}
		return !slices.ContainsFunc(rows, func(row int32) bool {
			_, found := slices.BinarySearch(c.rays[r.slot()].tight, row)
			return !found
		})
	})
}
