package dd

import "slices"

// A listIndex lists the rays on each row. Rays that were cut off stay listed
// until their list is full.
type listIndex struct{ lists [][]Ray }

func newListIndex(c *Cone) *listIndex {
	x := &listIndex{lists: make([][]Ray, len(c.rows))}
	for r := range c.Rays() {
		x.place(c, r.slot())
	}
	return x
}

func (x *listIndex) addRow() { x.lists = append(x.lists, nil) }

func (x *listIndex) remove(*Cone, int32) {}

func (x *listIndex) place(c *Cone, slot int32) {
	for _, row := range c.rays[slot].tight {
		x.insert(c, slot, int(row))
	}
}

func (x *listIndex) touch(c *Cone, slot int32) { x.insert(c, slot, len(x.lists)-1) }

func (x *listIndex) insert(c *Cone, slot int32, row int) {
	list := x.lists[row]
	if len(list) == cap(list) {
		list = slices.DeleteFunc(list, func(r Ray) bool { return !c.holds(r) })
		list = slices.Grow(list, max(len(list)/2, 8-len(list)))
	}
	x.lists[row] = append(list, c.handle(slot))
}

// neighbours looks only at the slack+1 shortest lists: a neighbour is on one of them.
func (x *listIndex) neighbours(c *Cone, w *worker, slot int32, slack int) {
	tight := c.rays[slot].tight
	w.keys = w.keys[:0]
	for _, row := range tight {
		w.keys = append(w.keys, uint64(len(x.lists[row]))<<32|uint64(row))
	}
	slices.Sort(w.keys)
	w.startCandidates(len(tight) + 1)
	w.seen = grown(w.seen, len(c.rays))
	for _, key := range w.keys[:slack+1] {
		for _, r := range x.lists[uint32(key)] {
			if other := r.slot(); other != slot && !w.seen[other] && c.holds(r) {
				w.seen[other] = true
				w.addCandidate(other)
			}
		}
	}
	for _, other := range w.candidates {
		w.seen[other] = false
	}
	w.markMisses(c, tight)
	w.keepMinimal(slack)
}

// markMisses fills in the masks from the tight lists. Places count from 1 here,
// so that place 0 can take all the rows outside tight without a branch.
func (w *worker) markMisses(c *Cone, tight []int32) {
	w.position = grown(w.position, len(c.rows))
	for place, row := range tight {
		w.position[row] = int32(place + 1)
	}
	for k, other := range w.candidates {
		mask, rows := w.mask(k), c.rays[other].tight
		if len(rows) > lopsided*len(tight) {
			w.shared = intersect(w.shared[:0], tight, rows)
			rows = w.shared
		}
		for i := range mask {
			mask[i] = ^uint64(0)
		}
		mask[0] &^= 1
		mask[len(mask)-1] &= ^uint64(0) >> (63 - len(tight)%64)
		for _, row := range rows {
			place := uint32(w.position[row])
			mask[place/64] &^= 1 << (place % 64)
		}
	}
	for _, row := range tight {
		w.position[row] = 0
	}
}
