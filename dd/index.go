package dd

import (
	"context"
	"slices"
)

// An index tells, for each row, which rays lie on it. Bitsets suit a cone whose
// rays lie on a good share of its rows, as in high dimension; lists suit the rest.
//
// A commit cannot be abandoned, so it must be quick. Where updating the index would
// not be, the commit drops it, and the next cut builds a new one, which can be abandoned.
type index interface {
	// suits reports whether the index should be kept for so many new rays.
	suits(c *Cone, created int) bool
	// remove forgets rays, before they leave the cone.
	remove(c *Cone, slots []int32)
	// addRow records the newest row, the old rays that lie on it, and the new rays.
	addRow(c *Cone, touched []int32, created []Ray)
	// neighbours appends to w.found the slots adjacent to slot, which miss at
	// most slack of its rows and not all of them. It does not modify the index.
	neighbours(c *Cone, w *worker, slot int32, slack int)
}

const (
	// lowRank is the largest edge rank at which few rays lie on a typical row.
	lowRank = 4
	// longUpdate is a number of incidences that an index records in some 50 ms.
	longUpdate = 1 << 23
)

// isSparse reports whether the bitsets would be nearly empty.
func (c *Cone) isSparse() bool {
	sparseness := 1024
	if c.dim-len(c.equations)-2 <= lowRank+1 {
		sparseness = 128
	}
	return len(c.rows) > sparseness && c.incidences*sparseness < len(c.rows)*c.NumRays()
}

// dropIndex leaves the cone without an index. It keeps the order of the rays in
// bitsets, on which their speed depends.
func (c *Cone) dropIndex() {
	if x, ok := c.index.(*bitIndex); ok {
		c.unindexed = x.order
	} else {
		c.unindexed = c.handles(c.usedSlots())
	}
	c.index = nil
}

// ensureIndex builds the index if there is none.
func (c *Cone) ensureIndex(ctx context.Context) (err error) {
	if c.index != nil {
		return nil
	}
	c.unindexed = slices.DeleteFunc(c.unindexed, func(r Ray) bool { return !c.holds(r) })
	var built index
	if c.isSparse() {
		built, err = newListIndex(ctx, c)
	} else {
		built, err = newBitIndex(ctx, c, c.unindexed)
	}
	if err == nil {
		c.index, c.unindexed = built, nil
	}
	return err
}

// eachIncidence calls visit for each ray and each row that it lies on, in the order
// of the slots and on one thread.
func (c *Cone) eachIncidence(ctx context.Context, visit func(slot, row int32)) error {
	c.team.Scratch().run(ctx, 0, len(c.rays), func(w *worker, slot int) {
		for _, row := range c.rays[slot].tight {
			visit(int32(slot), row)
		}
		w.spend(incidenceCost * len(c.rays[slot].tight))
	})
	return ctx.Err()
}
