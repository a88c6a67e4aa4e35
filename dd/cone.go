package dd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/rat"
)

// ErrNotViolated reports that the ray given to [Cone.Cut], or that of a step given to
// [Cone.Commit], is no longer a ray of the cone, or satisfies the row.
var ErrNotViolated = errors.New("the row does not cut off the given ray")

// A Cone is {z : row·z ≥ 0 for every row added}, held together with its minimal
// generators: a basis of its lines, and its extreme rays modulo those.
//
// A Cone is for one goroutine at a time, but see [Cone.Prepare]. A call that
// returns an error leaves it unchanged.
type Cone struct {
	dim int

	rows      []rat.IntVec // the rows that changed the cone when they were added
	equations []rat.IntVec // independent; the rows act within their kernel
	lines     []rat.IntVec
	rays      []ray   // by slot
	free      []int32 // the slots without a ray

	incidences int   // the total length of the tight lists
	index      index // the tight lists transposed; nil until a cut needs it
	unindexed  []Ray // while there is no index: the rays, oldest first, and some that are gone

	ledger       *ledger
	team         team
	partition    partition  // kept for its memory
	preparations *sync.Pool // likewise, for Prepare
	restores     int        // how often the state was replaced, which gives the handles new meanings
}

// A ray lives in a slot, which is reused after the ray is cut off. A [Ray] holds the
// generation and the slot, and so does not name the next ray there.
type ray struct {
	vector     Promise
	tight      []int32 // its zero set: exactly the rows that it lies on, increasing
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

// NewCone returns the whole space of the given dimension. Large cuts use up to
// threads goroutines; 0 means one for each core.
func NewCone(dim, threads int) *Cone {
	c, _ := wholeSpace(context.Background(), dim, threads) // only the context can fail it
	return c
}

func wholeSpace(ctx context.Context, dim, threads int) (*Cone, error) {
	c := blankCone(dim, threads)
	for unit := make(rat.Vec, dim); len(c.lines) < dim && ctx.Err() == nil; clear(unit) {
		unit[len(c.lines)] = rat.Int(1)
		c.lines = append(c.lines, unit.Primitive())
	}
	return c, c.ensureIndex(ctx)
}

// blankCone returns a cone whose rows and generators the caller fills in.
func blankCone(dim, threads int) *Cone {
	c := &Cone{dim: dim, ledger: new(ledger), preparations: &sync.Pool{New: func() any { return new(preparation) }}}
	c.team.Limit = threads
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
		for r := range c.Handles() {
			if vector, _ := c.Vector(r); !yield(r, vector) {
				return
			}
		}
	}
}

// Handles is [Cone.Rays] without the vectors, which may be costly to compute.
func (c *Cone) Handles() iter.Seq[Ray] {
	return func(yield func(Ray) bool) {
		for slot := range c.rays {
			if c.rays[slot].alive() && !yield(c.handle(int32(slot))) {
				return
			}
		}
	}
}

// Vector returns the ray r, or false if it has been cut off. When the cone loses
// a line, its rays move along that line.
func (c *Cone) Vector(r Ray) (rat.IntVec, bool) {
	promise, ok := c.Promise(r)
	vector, _ := promise.Vector(context.Background()) // only the context can fail it
	return vector, ok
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
	if !c.violates(ctx, violated, row) {
		return nil, cmp.Or(ctx.Err(), ErrNotViolated)
	}
	change, err := c.add(ctx, row, violated.slot())
	return change.created, err
}

// violates reports whether r is a ray that row cuts off. It may miss that if ctx ends.
func (c *Cone) violates(ctx context.Context, r Ray, row rat.IntVec) bool {
	vector, ok := c.Promise(r)
	w := worker{ctx: ctx}
	return ok && row.Len() == c.dim && w.sign(row, &vector) < 0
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
	defer c.team.Dismiss()
	if k := c.crossingLine(row); k >= 0 {
		return c.halveLine(ctx, row, k)
	}
	return c.cut(ctx, row, violated)
}

// makeRoom allocates for a large commit beforehand, while that can be abandoned.
func (c *Cone) makeRoom(ctx context.Context, touched []int32, moreRays int) error {
	if len(touched)+max(moreRays, 0) <= longestBatch {
		return nil
	}
	c.rays = reserved(c.rays, moreRays-len(c.free))
	return c.team.each(ctx, len(touched), rayCost, func(_ *worker, i int) {
		c.rays[touched[i]].tight = slices.Grow(c.rays[touched[i]].tight, 1)
	})
}

// commit records a row and its effect. The touched rays are the old ones on the row.
func (c *Cone) commit(ctx context.Context, row rat.IntVec, removed, touched []int32, created []ray) change {
	lost, gained := c.incidencesOf(removed), len(touched)
	for i := range created {
		gained += len(created[i].tight)
	}
	work.Add(ctx, int64(incidenceCost*(lost+gained)+rayCost*(len(removed)+len(created))))
	if c.index != nil && (lost+gained > longUpdate || !c.index.suits(c, len(created))) {
		c.dropIndex()
	}
	if c.index != nil {
		c.index.remove(c, removed)
	}
	for _, slot := range removed {
		c.rays[slot] = ray{generation: c.rays[slot].generation + 1}
	}
	c.free = append(c.free, removed...)
	c.ledger.created += int64(len(created))
	for _, slot := range touched {
		c.rays[slot].tight = append(c.rays[slot].tight, int32(len(c.rows)))
	}
	c.rows, c.incidences = append(reserved(c.rows, 1), row), c.incidences+gained-lost
	c.rays = reserved(c.rays, len(created)-len(c.free))
	handles := make([]Ray, len(created))
	for i, r := range created {
		handles[i] = c.place(r)
	}
	if c.index != nil {
		c.index.addRow(c, touched, handles)
	} else {
		c.unindexed = append(c.unindexed, handles...)
	}
	return change{created: handles, removed: removed, touched: touched}
}

// place puts a ray in a free slot, or in a new one.
func (c *Cone) place(r ray) Ray {
	slot := int32(len(c.rays))
	if n := len(c.free); n > 0 {
		slot, c.free = c.free[n-1], c.free[:n-1]
	} else {
		c.rays = append(c.rays, ray{})
	}
	r.generation = c.rays[slot].generation + 1
	c.rays[slot] = r
	return c.handle(slot)
}

func (c *Cone) usedSlots() []int32 {
	slots := make([]int32, 0, c.NumRays())
	for r := range c.Handles() {
		slots = append(slots, r.slot())
	}
	return slots
}

func (c *Cone) handles(slots []int32) []Ray { return collect(slots, c.handle) }

// vectors returns the exact vectors of some rays. It uses the cone's team.
func (c *Cone) vectors(ctx context.Context, slots []int32) ([]rat.IntVec, error) {
	if !c.hasDeferred() {
		return collect(slots, func(slot int32) rat.IntVec { return c.rays[slot].vector.known }), nil
	}
	vectors := make([]rat.IntVec, len(slots))
	err := c.team.each(ctx, len(slots), itemCost*c.dim, func(w *worker, i int) { vectors[i] = w.exact(c.rays[slots[i]].vector) })
	return vectors, err
}

func (c *Cone) incidencesOf(slots []int32) (count int) {
	for _, slot := range slots {
		count += len(c.rays[slot].tight)
	}
	return count
}
