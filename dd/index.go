package dd

import "slices"

// An index tells, for each row, which rays lie on it. Bitsets suit a cone whose
// rays lie on a good share of its rows, as in high dimension; lists suit the rest.
type index interface {
	addRow()
	// insert records that the ray in slot lies on the given rows.
	insert(c *Cone, slot int32, rows []int32)
	// remove forgets the ray in slot, which lay on the given rows.
	remove(slot int32, rows []int32)
	// candidates appends to w.candidates, once each, at least those other rays
	// that share need > 0 rows with the ray in slot. It does not modify the index.
	candidates(c *Cone, w *worker, slot int32, need int)
}

// lowRank is the largest ridge rank at which few rays lie on a typical row.
const lowRank = 4

func (c *Cone) isSparse() bool {
	sparseness := 512
	if c.dim-len(c.equations)-2 <= lowRank {
		sparseness = 16
	}
	return c.incidences*sparseness < len(c.rows)*c.NumRays()
}

// chooseIndex moves from bitsets to lists once the incidence has become sparse.
func (c *Cone) chooseIndex() {
	if _, dense := c.index.(*bitIndex); dense && c.isSparse() {
		c.rebuildIndex()
	}
}

func (c *Cone) rebuildIndex() {
	if c.index = new(bitIndex); c.isSparse() {
		c.index = new(listIndex)
	}
	for range c.rows {
		c.index.addRow()
	}
	for r := range c.Rays() {
		c.index.insert(c, r.slot(), c.rays[r.slot()].tight)
	}
}

// A listIndex lists the rays on each row. Rays that were cut off stay listed
// until their list is full.
type listIndex struct{ lists [][]Ray }

func (x *listIndex) addRow() { x.lists = append(x.lists, nil) }

func (x *listIndex) remove(int32, []int32) {}

func (x *listIndex) insert(c *Cone, slot int32, rows []int32) {
	for _, row := range rows {
		list := x.lists[row]
		if len(list) == cap(list) {
			list = slices.DeleteFunc(list, func(r Ray) bool { return !c.holds(r) })
			list = slices.Grow(list, max(len(list)/2, 8-len(list)))
		}
		x.lists[row] = append(list, c.handle(slot))
	}
}

// candidates skips the need-1 longest lists: a ray on need of the lists is also
// on one of the others.
func (x *listIndex) candidates(c *Cone, w *worker, slot int32, need int) {
	w.byCount = w.byCount[:0]
	for _, row := range c.rays[slot].tight {
		w.byCount = append(w.byCount, uint64(len(x.lists[row]))<<32|uint64(row))
	}
	slices.Sort(w.byCount)
	w.seen = grown(w.seen, len(c.rays))
	w.seen[slot] = true
	for _, key := range w.byCount[:max(0, len(w.byCount)-(need-1))] {
		for _, r := range x.lists[uint32(key)] {
			if !w.seen[r.slot()] && c.holds(r) {
				w.seen[r.slot()] = true
				w.candidates = append(w.candidates, r.slot())
			}
		}
	}
	w.seen[slot] = false
	for _, other := range w.candidates {
		w.seen[other] = false
	}
}
