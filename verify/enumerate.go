// The double description method. It starts from the simplicial cone of the first
// independent cuts, and adds the others one at a time. Invariant: modulo the
// lines, the living rays are exactly the extreme rays of the cone so far, and each
// knows all the cuts so far that it is tight on.
//
// A cut removes the rays that violate it, and puts a new ray on each edge from one
// of those to a ray that satisfies it strictly. The violators are connected by
// edges, and if there are any, each ray that is tight on the cut has one as a
// neighbour. So it is enough to find one violator and walk on from there.

package verify

import (
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// Steps number the cuts in the order in which they are added. Step 0 belongs to
// the first cone and removes nothing, so 0 can stand for "never".
type ray struct {
	vector  rat.IntVec
	tight   []int32 // steps, increasing
	slot    int32   // its place in enumeratioothers while it lives
	seen    int32   // the last step whose walk reached it
	removed int32   // the step that removed it
}

type enumeration struct {
	lines []rat.IntVec
	rays  []*ray // by slot; a free slot is nil, and none is left at the end
	order []int  // for each step, the position of its cut in the input

	crew     *crew
	rank     int // the dimension of the first cone, modulo the lines
	free     []int32
	index    index
	searches []search // one a worker

	// history[s] holds the rays that were tight on cut s when it was added, and
	// history[0] the first cone. It is nil if the cuts are few enough to scan for.
	history [][]*ray
}

// enumerate returns the lines and extreme rays of the cone of those vectors of the
// given size that are orthogonal to the flats and non-negative on the cuts. It
// calls tick once for each cut.
func enumerate(c *crew, size int, flats, cuts []rat.IntVec, tick func()) (*enumeration, error) {
	e := &enumeration{crew: c, searches: make([]search, c.threads)}
	first, err := e.start(size, flats, cuts)
	if err != nil {
		return nil, err
	}
	// Bitsets pay where a fair share of the rays lies on each cut.
	if e.rank > 16 || len(cuts) <= 16<<e.rank {
		e.index = &bitsets{onCut: make([][]uint64, len(cuts)), population: make([]int, len(cuts))}
	} else {
		e.index = &lists{onCut: make([][]*ray, len(cuts)), population: make([]int, len(cuts))}
		e.history = make([][]*ray, len(cuts))
		e.history[0] = first
	}
	for _, r := range first {
		e.add(r)
	}
	for step, k := range e.order {
		if step >= e.rank {
			if err := e.cut(int32(step), cuts[k]); err != nil {
				return nil, err
			}
		}
		tick()
	}
	e.rays = slices.DeleteFunc(e.rays, func(r *ray) bool { return r == nil })
	return e, nil
}

// start finds the lines, moves independent cuts to the front of the order, and
// returns the rays of their cone: ray i is tight on all of them but the i-th.
func (e *enumeration) start(size int, flats, cuts []rat.IntVec) ([]*ray, error) {
	for k := range size {
		e.lines = append(e.lines, unit(size, k))
	}
	var first []*ray
	var later []int
	for k, h := range slices.Concat(flats, cuts) {
		if err := e.crew.ctx.Err(); err != nil {
			return nil, err
		}
		pivot, independent := e.takeLine(h)
		switch k -= len(flats); {
		case k >= 0 && independent:
			step := int32(len(first))
			fresh := &ray{vector: pivot}
			for i, r := range first {
				r.vector, r.tight = h.Meet(pivot, r.vector), append(r.tight, step)
				fresh.tight = append(fresh.tight, int32(i))
			}
			first, e.order = append(first, fresh), append(e.order, k)
		case k >= 0:
			later = append(later, k)
		}
	}
	e.rank, e.order = len(first), append(e.order, later...)
	return first, nil
}

// takeLine removes a line that is not orthogonal to h, if there is one, and makes
// the others orthogonal. It returns that line, pointing to the positive side.
func (e *enumeration) takeLine(h rat.IntVec) (rat.IntVec, bool) {
	k := slices.IndexFunc(e.lines, func(line rat.IntVec) bool { return h.DotSign(line) != 0 })
	if k < 0 {
		return rat.IntVec{}, false
	}
	pivot := e.lines[k]
	if h.DotSign(pivot) < 0 {
		pivot = pivot.Neg()
	}
	e.lines = slices.Delete(e.lines, k, k+1)
	for i, line := range e.lines[k:] {
		e.lines[k+i] = h.Meet(pivot, line)
	}
	return pivot, true
}

func (e *enumeration) add(r *ray) {
	if last := len(e.free) - 1; last >= 0 {
		r.slot, e.free = e.free[last], e.free[:last]
	} else {
		r.slot, e.rays = int32(len(e.rays)), append(e.rays, nil)
	}
	e.rays[r.slot] = r
	for _, step := range r.tight {
		e.index.enter(r, step)
	}
}

// A visit is what the walk finds around one violator.
type visit struct {
	violators, tight, fresh []*ray
}

func (e *enumeration) cut(step int32, h rat.IntVec) error {
	var all visit
	if violator := e.findViolator(h); violator != nil {
		violator.seen, all.violators = step, []*ray{violator}
	} else {
		all.tight = slices.DeleteFunc(slices.Clone(e.rays), func(r *ray) bool { return r == nil || h.DotSign(r.vector) != 0 })
	}
	unseen := func(list, found []*ray) []*ray {
		for _, r := range found {
			if r.seen != step {
				r.seen, list = step, append(list, r)
			}
		}
		return list
	}
	for done := 0; done < len(all.violators); {
		wave := all.violators[done:]
		visits := make([]visit, len(wave))
		err := e.crew.each(len(wave), 8, func(worker, i int) error {
			visits[i] = e.visit(&e.searches[worker], wave[i], step, h)
			return nil
		})
		if err != nil {
			return err
		}
		done += len(wave)
		for _, found := range visits {
			all = visit{unseen(all.violators, found.violators), unseen(all.tight, found.tight), append(all.fresh, found.fresh...)}
		}
	}
	for _, r := range all.violators {
		r.removed, e.rays[r.slot], e.free = step, nil, append(e.free, r.slot)
		e.index.leave(r)
	}
	for _, r := range all.tight {
		r.tight = append(r.tight, step)
		e.index.enter(r, step)
	}
	for _, r := range all.fresh {
		e.add(r)
	}
	if e.history != nil {
		e.history[step] = append(all.fresh, all.tight...)
	}
	return e.crew.ctx.Err()
}

// visit changes nothing but s, so that many can run at once.
func (e *enumeration) visit(s *search, violator *ray, step int32, h rat.IntVec) (found visit) {
	for _, n := range s.neighbours(e, violator) {
		other := e.rays[n.slot]
		if other.seen == step {
			continue
		}
		switch h.DotSign(other.vector) {
		case -1:
			found.violators = append(found.violators, other)
		case 0:
			found.tight = append(found.tight, other)
		default:
			tight := s.sharedSteps(violator, n, step)
			found.fresh = append(found.fresh, &ray{vector: h.Meet(other.vector, violator.vector), tight: tight})
		}
	}
	return found
}

// findViolator returns a living ray that violates h, or nil if there is none.
// When a violator is removed and others remain, one of them lies on the cut that
// removed it, so the history leads to a living one. That is only a shortcut: nil
// is returned after a look at every ray.
func (e *enumeration) findViolator(h rat.IntVec) *ray {
	among := func(rays []*ray) *ray {
		for _, r := range slices.Backward(rays) {
			if r != nil && h.DotSign(r.vector) < 0 {
				return r
			}
		}
		return nil
	}
	for step, budget := int32(0), len(e.rays); e.history != nil && budget > 0; {
		r := among(e.history[step])
		if r == nil {
			break
		}
		if r.removed == 0 {
			return r
		}
		step, budget = r.removed, budget-len(e.history[step])
	}
	return among(e.rays)
}
