package dd

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"sync"

	"github.com/exactvlp/exactvlp/rat"
)

// A Cone is {z : row·z ≥ 0 for every row added}, held together with its minimal
// generators: a basis of its lines, and its extreme rays modulo those.
//
// A Cone is for one goroutine at a time, but see [Cone.Prepare]. A call that
// returns an error leaves it unchanged.
type Cone struct {
	dim int

	// Invariant: every ray's tight list names exactly the rows that it lies on,
	// and index holds the same relation by row.
	rows      []rat.IntVec // the rows that changed the cone when they were added
	equations []rat.IntVec // independent; the rows act within their kernel
	lines     []rat.IntVec
	rays      []ray   // by slot
	free      []int32 // the slots without a ray
	index     index

	incidences int // the total length of the tight lists

	split       split      // the memory and the threads of a step
	spareSplits *sync.Pool // for Prepare
	restores    int        // how often the state was replaced, which gives the handles new meanings
}

// A ray lives in a slot, which is reused after the ray is cut off.
type ray struct {
	vector     rat.IntVec
	tight      []int32 // increasing
	generation uint32  // odd while the slot is in use
}

func (r *ray) alive() bool { return r.generation&1 == 1 }

// A Ray names an extreme ray of one Cone, for as long as it is one. No ray is 0.
type Ray uint64

func (r Ray) slot() int32 { return int32(uint32(r)) }

func (c *Cone) handle(slot int32) Ray { return Ray(c.rays[slot].generation)<<32 | Ray(slot) }

func (c *Cone) holds(r Ray) bool {
	return int(uint32(r)) < len(c.rays) && c.rays[r.slot()].alive() && c.handle(r.slot()) == r
}

// NewCone returns the whole space of the given dimension. Large steps use up to
// threads goroutines; 0 means one for each core.
func NewCone(dim, threads int) *Cone {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	c := &Cone{dim: dim, spareSplits: &sync.Pool{New: func() any { return new(split) }}}
	c.split.threads = threads
	c.buildIndex()
	for i := range dim {
		c.lines = append(c.lines, rat.Unit(dim, i).Primitive())
	}
	return c
}

// Lines returns a basis of the lines. Adding a row that is orthogonal to a basis
// vector leaves that vector in the basis.
func (c *Cone) Lines() []rat.IntVec { return slices.Clone(c.lines) }

// Rows returns the inequalities that changed the cone, in the order of adding.
// The caller must not modify the slice.
func (c *Cone) Rows() []rat.IntVec { return c.rows }

// NumRays returns the number of extreme rays.
func (c *Cone) NumRays() int { return len(c.rays) - len(c.free) }

// Rays yields the extreme rays.
func (c *Cone) Rays() iter.Seq2[Ray, rat.IntVec] {
	return func(yield func(Ray, rat.IntVec) bool) {
		for slot := range c.rays {
			if r := &c.rays[slot]; r.alive() && !yield(c.handle(int32(slot)), r.vector) {
				return
			}
		}
	}
}

// Vector returns the ray r, or false if it has been cut off. When the cone loses
// a line, its rays move along that line.
func (c *Cone) Vector(r Ray) (rat.IntVec, bool) {
	if !c.holds(r) {
		return rat.IntVec{}, false
	}
	return c.rays[r.slot()].vector, true
}

// Tight yields the rows on which r lies, as indices into [Cone.Rows], the newest first.
func (c *Cone) Tight(r Ray) iter.Seq[int] {
	return func(yield func(int) bool) {
		if !c.holds(r) {
			return
		}
		for _, row := range slices.Backward(c.rays[r.slot()].tight) {
			if !yield(int(row)) {
				return
			}
		}
	}
}

// Add intersects the cone with {z : row·z ≥ 0}, and returns the new rays.
func (c *Cone) Add(ctx context.Context, row rat.IntVec) ([]Ray, error) {
	change, err := c.add(ctx, row, noSlot)
	return change.created, err
}

// Cut is [Cone.Add] for a row that the given ray is known to violate. It looks
// only near that ray, so in low dimension its time does not grow with the cone.
func (c *Cone) Cut(ctx context.Context, row rat.IntVec, violated Ray) ([]Ray, error) {
	if !c.violates(violated, row) {
		return nil, errors.New("the row does not cut off the given ray")
	}
	change, err := c.add(ctx, row, violated.slot())
	return change.created, err
}

func (c *Cone) violates(r Ray, row rat.IntVec) bool {
	vector, ok := c.Vector(r)
	return ok && row.Len() == c.dim && row.DotSign(vector) < 0
}

const noSlot = -1

// A change tells what a row did to the rays. Its slots are valid until the next row.
type change struct {
	created          []Ray
	removed, touched []int32 // slots: cut off, and lying on the row
}

func (c *Cone) add(ctx context.Context, row rat.IntVec, violated int32) (change, error) {
	if row.Len() != c.dim {
		return change{}, fmt.Errorf("the row has %d entries, not %d", row.Len(), c.dim)
	}
	if err := ctx.Err(); err != nil {
		return change{}, err
	}
	if line, ok := c.removeLine(row); ok {
		return c.keepHalfLine(row, line), nil
	}
	return c.cut(ctx, row, violated)
}

// crossingLine returns the index of a line that is not orthogonal to row, or -1.
func (c *Cone) crossingLine(row rat.IntVec) int {
	return slices.IndexFunc(c.lines, func(line rat.IntVec) bool { return row.DotSign(line) != 0 })
}

// removeLine takes out a line that crosses the hyperplane of row, if there is
// one, and slides all other generators along it onto the hyperplane. It returns
// the line's direction on which row is positive.
func (c *Cone) removeLine(row rat.IntVec) (rat.IntVec, bool) {
	k := c.crossingLine(row)
	if k < 0 {
		return rat.IntVec{}, false
	}
	line := c.lines[k]
	if row.DotSign(line) < 0 {
		line = line.Neg()
	}
	c.lines = slices.Delete(c.lines, k, k+1)
	slide := func(v *rat.IntVec) {
		if row.DotSign(*v) != 0 {
			*v = row.Meet(line, *v)
		}
	}
	for i := range c.lines {
		slide(&c.lines[i])
	}
	for slot := range c.rays {
		if r := &c.rays[slot]; r.alive() {
			slide(&r.vector)
		}
	}
	return line, true
}

// keepHalfLine completes removeLine for an inequality: every old ray now lies on
// the row, and the half-line is a ray that lies on every other row.
func (c *Cone) keepHalfLine(row, line rat.IntVec) change {
	halfLine := ray{vector: line, tight: make([]int32, len(c.rows))}
	for i := range halfLine.tight {
		halfLine.tight[i] = int32(i)
	}
	change := c.commit(row, nil, c.usedSlots(), nil)
	change.created = []Ray{c.place(halfLine)}
	return change
}

func (c *Cone) usedSlots() []int32 {
	slots := make([]int32, 0, c.NumRays())
	for r := range c.Rays() {
		slots = append(slots, r.slot())
	}
	return slots
}

// addEquation intersects a cone that has no rows yet with {z : row·z = 0}.
func (c *Cone) addEquation(row rat.IntVec) {
	if _, ok := c.removeLine(row); ok {
		c.equations = append(c.equations, row)
	}
}

// commit records a row and its effect. The created rays lie on the row, which
// their tight lists do not yet say.
func (c *Cone) commit(row rat.IntVec, removed, touched []int32, created []ray) change {
	newest := int32(len(c.rows))
	c.rows = append(roomy(c.rows), row)
	c.index.addRow()
	for _, slot := range removed {
		r := &c.rays[slot]
		c.index.remove(c, slot)
		c.incidences -= len(r.tight)
		*r = ray{generation: r.generation + 1}
		c.free = append(c.free, slot)
	}
	for _, slot := range touched {
		r := &c.rays[slot]
		r.tight = append(r.tight, newest)
		c.index.touch(c, slot)
	}
	c.incidences += len(touched)
	handles := make([]Ray, len(created))
	for i, r := range created {
		r.tight = append(r.tight, newest)
		handles[i] = c.place(r)
	}
	c.chooseIndex()
	return change{created: handles, removed: removed, touched: touched}
}

func (c *Cone) place(r ray) Ray {
	slot := int32(len(c.rays))
	if n := len(c.free); n > 0 {
		slot, c.free = c.free[n-1], c.free[:n-1]
	} else {
		c.rays = append(roomy(c.rays), ray{})
	}
	r.generation = c.rays[slot].generation + 1
	c.rays[slot] = r
	c.index.place(c, slot)
	c.incidences += len(r.tight)
	return c.handle(slot)
}

// ridgeRank is the rank of the rows that two adjacent rays share.
func (c *Cone) ridgeRank() int { return c.dim - len(c.equations) - len(c.lines) - 2 }
