package adjacency

import (
	"context"
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Not every facet needs to be expanded. Suppose that some are closed, and call the other
// known ones the remainder. If a facet is missing, the known ones cut out too large a
// cone, which then has an extreme ray x outside the true one. No closed facet has x,
// since within its hyperplane its neighbours cut out just the facet itself. So x is an
// extreme ray of the cone of the remainder alone, and strictly inside all closed facets.
// There is no such ray in three cases:
//
//   - All facets of the remainder share an item. That item is the only candidate.
//   - Their normals leave a plane free, so that there is no candidate. This is Balinski's
//     theorem on the connectivity of polytopes.
//   - Each extreme ray of their cone is an item, or is cut off by a closed facet.
//
// "Item" here means one outside the lineality space, and "ray" and "plane" count modulo that.

const (
	// mostWeighed is how many of the heaviest facets have a say in the choice of the pivot.
	mostWeighed = 1000

	// richOrder is the order of a group from which a walk finds the rays sooner than a double description.
	richOrder = 48
)

// A remainder is the state of one such test. Its facets come with the heaviest first.
type remainder struct {
	*face
	group        *group.Group
	open, closed []rat.IntVec
	least        []int32 // of each item's orbit
	orbitSize    []int   // by least item
	inLines      []int32
}

func (f *face) remainder(ctx context.Context, open, closed []rat.IntVec) (*remainder, error) {
	g, err := f.symmetries(ctx)
	if err != nil {
		return nil, err
	}
	r := &remainder{face: f, group: g, open: open, closed: closed, orbitSize: make([]int, len(f.vectors))}
	r.least = group.Orbits(len(f.vectors), g.Generators())
	for _, i := range f.members {
		r.orbitSize[r.least[i]]++
	}
	// A closed facet and its neighbours meet in the lineality space.
	r.inLines = r.shared(ctx, r.shared(ctx, f.members, open), closed)
	return r, ctx.Err()
}

// shared returns those of some items that lie on all images of the facets.
func (r *remainder) shared(ctx context.Context, items []int32, facets []rat.IntVec) []int32 {
	for k := 0; k < len(facets) && len(items) > 0 && ctx.Err() == nil; k++ {
		items = r.tightAmong(ctx, facets[k], items)
	}
	count := make(map[int32]int)
	for _, i := range items {
		count[r.least[i]]++
	}
	work.Add(ctx, int64(40*len(items)))
	return slices.DeleteFunc(slices.Clone(items), func(i int32) bool { return count[r.least[i]] < r.orbitSize[r.least[i]] })
}

func (r *remainder) isInLines(item int32) bool {
	_, found := slices.BinarySearch(r.inLines, item)
	return found
}

// pivot returns the orbit of items that would spare the most work, if only those facets
// were expanded that lack one of them. It is empty if none spares any.
func (r *remainder) pivot(ctx context.Context) (orbit []rat.IntVec) {
	const steepness = 6 // the work on a facet grows with about this power of its spare items
	spared := make([]float64, len(r.vectors))
	for _, facet := range r.open[:min(len(r.open), mostWeighed)] {
		set := r.tight(ctx, facet)
		weight := math.Pow(float64(len(set)-len(r.columns)+4), steepness)
		for _, i := range r.shared(ctx, set, nil) {
			if !r.isInLines(i) {
				spared[i] += weight
			}
		}
	}
	best := slices.Index(spared, slices.Max(spared))
	for _, i := range r.members {
		if spared[best] > 0 && r.least[i] == r.least[best] {
			orbit = append(orbit, r.vectors[i])
		}
	}
	return orbit
}

// hasNoRay decides the second and the third case. Under a group it finds the rays by a walk
// of their own, and returns its proof too.
func (r *remainder) hasNoRay(ctx context.Context, worker Worker) (_ bool, proof []model.Facet, err error) {
	var cuts []cut
	if err := r.eachImage(ctx, r.open, func(c cut) bool { cuts = append(cuts, c); return true }); err != nil {
		return false, nil, err
	}
	slices.SortFunc(cuts, func(a, b cut) int { return a.normal.Cmp(b.normal) })
	size := r.cone.items[0].Len()
	rows, lines, lineality := make([]rat.IntVec, len(cuts)), units(size, r.columns), units(size, nil)
	for k := 0; k < len(cuts) && ctx.Err() == nil; k++ {
		rows[k], lines = cuts[k].normal, annihilate(ctx, lines, cuts[k].normal)
	}
	for _, i := range r.inLines {
		lineality = annihilate(ctx, lineality, r.vectors[i])
	}
	var candidates []rat.IntVec
	switch free := len(lines) - (size - len(lineality)); {
	case ctx.Err() != nil || free > 1:
		return ctx.Err() == nil, nil, ctx.Err()
	case free == 1:
		for _, line := range lines {
			candidates = append(candidates, line, line.Neg())
		}
	case !worker.isOnDual && !r.group.IsTrivial() && (r.group.Order().Cmp(rat.Int(richOrder)) >= 0 || worker.HardWork > 0):
		proof, err = r.walkOnDual(ctx, cuts, rows, worker)
		for k := range proof {
			candidates = append(candidates, proof[k].Normal)
		}
		r.restoreColumns(proof)
	default:
		var cone *dd.Cone
		if cone, err = r.cutOut(ctx, rows); err == nil {
			candidates, err = raysOf(ctx, cone)
		}
	}
	if err != nil {
		return false, nil, err
	}
	ruledOut, err := r.rulesOut(ctx, candidates, rows)
	return ruledOut, proof, err
}

// walkOnDual returns the proof of a walk on the cone that the normals span. Its facets are
// the extreme rays of the cone that they cut out.
func (r *remainder) walkOnDual(ctx context.Context, cuts []cut, rows []rat.IntVec, worker Worker) ([]model.Facet, error) {
	number := make(map[string]int32)
	for k, c := range cuts {
		number[group.Key(group.Set(c.set))] = int32(k)
	}
	var generators []group.Perm
	for _, p := range r.group.Generators() {
		moved := make(group.Perm, len(cuts))
		for k, c := range cuts {
			moved[k] = number[group.Key(group.Set(slices.Sorted(slices.Values(p.Images(c.set)))))]
		}
		generators = append(generators, moved)
	}
	cone, err := NewCone(ctx, rows, generators)
	if err != nil {
		return nil, err
	}
	walk := New(cone, Options{Prove: true, HardWork: worker.HardWork})
	worker.isOnDual = true
	if err := walk.Run(parallel.WithThreads(ctx, 1), []Worker{worker}, func() {}); err != nil {
		return nil, err
	}
	return walk.top.proof(), nil
}

// restoreColumns moves vectors that are 0 outside the columns into the span of the face. No normal tells the difference.
func (r *remainder) restoreColumns(proof []model.Facet) {
	for k := range proof {
		for _, equation := range r.equations {
			unit := rat.Unit(equation.Len(), lastEntry(equation)).Primitive()
			if equation.DotSign(unit) < 0 {
				unit = unit.Neg()
			}
			proof[k].Normal = equation.Meet(unit, proof[k].Normal)
		}
		r.restoreColumns(proof[k].Facets)
	}
}

// rulesOut reports whether each candidate is an item, or is not strictly inside the closed
// facets. A candidate is an item, up to the lines and a factor, if it lies on the same rows as one.
func (r *remainder) rulesOut(ctx context.Context, candidates, rows []rat.IntVec) (bool, error) {
	pattern := func(v rat.IntVec) string {
		signs := make([]byte, len(rows))
		for k, row := range rows {
			signs[k] = byte(row.DotSign(v))
		}
		work.Add(ctx, 50+int64(len(rows))*signWork(v))
		return string(signs)
	}
	ofItems := make(map[string]bool)
	for _, i := range r.members {
		if !r.isInLines(i) && ctx.Err() == nil {
			ofItems[pattern(r.vectors[i])] = true
		}
	}
	candidates = slices.DeleteFunc(candidates, func(x rat.IntVec) bool { return ctx.Err() == nil && ofItems[pattern(x)] })
	err := r.eachImage(ctx, r.closed, func(c cut) bool {
		work.Add(ctx, int64(len(candidates))*signWork(c.normal))
		candidates = slices.DeleteFunc(candidates, func(x rat.IntVec) bool { return c.normal.DotSign(x) <= 0 })
		return len(candidates) > 0
	})
	return err == nil && len(candidates) == 0, err
}

// A cut is an image of a facet. It has its set of items only under a group.
type cut struct {
	normal rat.IntVec
	set    []int32
}

// eachImage visits each image of the facets, until visit returns false.
func (r *remainder) eachImage(ctx context.Context, facets []rat.IntVec, visit func(cut) bool) error {
	for _, facet := range facets {
		if r.group.IsTrivial() {
			if ctx.Err() != nil || !visit(cut{normal: facet}) {
				break
			}
			continue
		}
		for set := range r.group.Images(r.tight(ctx, facet)) {
			if normal := r.normalOf(ctx, set); ctx.Err() != nil || !visit(cut{normal, set}) {
				return ctx.Err()
			}
		}
	}
	return ctx.Err()
}
