package dd

// An index tells, for each row, which rays lie on it. Bitsets suit a cone whose
// rays lie on a good share of its rows, as in high dimension; lists suit the rest.
type index interface {
	addRow()
	// place records the ray that has just been put in slot.
	place(c *Cone, slot int32)
	// touch records that the ray in slot lies on the newest row too.
	touch(c *Cone, slot int32)
	// remove forgets the ray in slot, before it leaves the cone.
	remove(c *Cone, slot int32)
	// neighbours appends to w.found the slots adjacent to slot, which miss at
	// most slack of its rows and not all of them. It does not modify the index.
	neighbours(c *Cone, w *worker, slot int32, slack int)
}

// lowRank is the largest ridge rank at which few rays lie on a typical row.
const lowRank = 4

// isSparse reports whether the bitsets would be nearly empty.
func (c *Cone) isSparse() bool {
	sparseness := 1024
	if c.dim-len(c.equations)-2 <= lowRank {
		sparseness = 128
	}
	return len(c.rows) > sparseness && c.incidences*sparseness < len(c.rows)*c.NumRays()
}

// chooseIndex moves from bitsets to lists once the incidence has become sparse.
func (c *Cone) chooseIndex() {
	if _, dense := c.index.(*bitIndex); dense && c.isSparse() {
		c.index = newListIndex(c)
	}
}

func (c *Cone) buildIndex() {
	if c.isSparse() {
		c.index = newListIndex(c)
	} else {
		c.index = newBitIndex(c, c.usedSlots())
	}
}
