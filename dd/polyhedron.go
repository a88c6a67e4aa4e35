package dd

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Polyhedron reads the cone as a polyhedron in one dimension less, and returns
// both its descriptions, irredundant and canonical, or nil if it is empty.
//
// With from = ByInequalities, the rows are inequalities [b, a…] that imply
// [1, 0…], and the rays are the points [1, y…] and directions [0, y…]. With
// from = ByGenerators, the two trade places.
func (c *Cone) Polyhedron(ctx context.Context, from model.Description) (*model.Polyhedron, error) {
	if c.dim < 2 {
		return nil, errors.New("a cone that stands for a polyhedron has dimension 2 or more")
	}
	defer c.split.dismiss()
	facets, equations, err := c.irredundantRows(ctx)
	if err != nil {
		return nil, err
	}
	rays := make([]rat.IntVec, 0, c.NumRays())
	for _, vector := range c.Rays() {
		rays = append(rays, vector)
	}
	if from == model.ByGenerators {
		return c.assemble(ctx, descriptions{facets, equations, rays, c.lines})
	}
	return c.assemble(ctx, descriptions{rays, c.lines, facets, equations})
}

func vectors(list []rat.IntVec) rat.Matrix {
	m := make(rat.Matrix, len(list))
	for i, v := range list {
		m[i] = v.Vec()
	}
	return m
}

// dehomogenize turns [t, y…] into the point y/t, or the direction y if t is 0.
func dehomogenize(generator rat.IntVec) (y rat.Vec, isPoint bool) {
	y = make(rat.Vec, generator.Len()-1)
	t := generator.At(0)
	for i := range y {
		if y[i] = generator.At(i + 1); !t.IsZero() {
			y[i] = y[i].Quo(t)
		}
	}
	return y, !t.IsZero()
}

// homogenize returns [t, y…] for each y.
func homogenize(t int64, list rat.Matrix) []rat.IntVec {
	rows := make([]rat.IntVec, len(list))
	for i, y := range list {
		rows[i] = append(rat.Ints(t), y...).Primitive()
	}
	return rows
}

func primitives(list rat.Matrix) []rat.IntVec {
	rows := make([]rat.IntVec, len(list))
	for i, row := range list {
		rows[i] = row.Primitive()
	}
	return rows
}

// homogeneous returns one description of p as the rows and equations of a cone.
// By inequalities, the last row is [1, 0…].
func homogeneous(p *model.Polyhedron, of model.Description) (rows, equations []rat.IntVec) {
	if of == model.ByGenerators {
		return append(homogenize(1, p.Vertices), homogenize(0, p.Rays)...), homogenize(0, p.Lines)
	}
	return append(primitives(p.Inequalities), rat.Unit(p.Dim+1, 0).Primitive()), primitives(p.Equations)
}

// facetCost is about the nanoseconds that isFacet takes for each ray on the row.
const facetCost = 100

// irredundantRows returns the rows that define facets, and rows that span the
// equations, which are those that all rays lie on.
func (c *Cone) irredundantRows(ctx context.Context) (facets, equations []rat.IntVec, err error) {
	on, isFacet := c.raysByRow(), make([]bool, len(c.rows))
	err = c.split.inChunks(ctx, len(on), facetCost*(1+c.incidences/(1+len(on))), func(w *worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			isFacet[i] = len(on[i]) < c.NumRays() && w.isFacet(c, on, i)
		}
	})
	facets, equations = make([]rat.IntVec, 0, len(on)), slices.Clone(c.equations)
	for i, row := range c.rows {
		if isFacet[i] {
			facets = append(facets, row)
		} else if len(on[i]) == c.NumRays() {
			equations = append(equations, row)
		}
	}
	return facets, equations, err
}

// isFacet reports whether the set of rays on a row is maximal among those of the
// rows that are no equations. Rows with one such set become equal in canonical form.
func (w *worker) isFacet(c *Cone, on [][]int32, row int) bool {
	slots := on[row]
	if len(slots) == 0 {
		return c.NumRays() == 1 // the one facet is the apex
	}
	leanest := slices.MinFunc(slots, func(a, b int32) int { return len(c.rays[a].tight) - len(c.rays[b].tight) })
	rivals, spare := w.shared[:0], w.may
	for _, j := range c.rays[leanest].tight {
		if n := len(on[j]); len(slots) < n && n < c.NumRays() {
			rivals = append(rivals, j)
		}
	}
	for k := 0; k < len(slots) && len(rivals) > 0; k++ {
		rivals, spare = intersect(spare[:0], rivals, c.rays[slots[k]].tight), rivals
	}
	w.shared, w.may = rivals, spare
	return len(rivals) == 0
}

// raysByRow returns the slots of the rays on each row.
func (c *Cone) raysByRow() [][]int32 {
	counts := make([]int, len(c.rows))
	for slot := range c.rays {
		for _, row := range c.rays[slot].tight {
			counts[row]++
		}
	}
	on, block := make([][]int32, len(c.rows)), make([]int32, c.incidences)
	for row, n := range counts {
		on[row], block = block[:0:n], block[n:]
	}
	for slot := range c.rays {
		for _, row := range c.rays[slot].tight {
			on[row] = append(on[row], int32(slot))
		}
	}
	return on
}

// Replay returns the order in which the cone received the items of p, which is
// what [Cone.Polyhedron] returned for the same description.
func (c *Cone) Replay(p *model.Polyhedron, from model.Description) model.Replay {
	replay := model.Replay{From: from}
	find := finder(p, from)
	listed := make(map[int]bool)
	for _, row := range c.rows {
		if i, ok := find(row); ok && !listed[i] {
			listed[i] = true
			replay.Order = append(replay.Order, i)
		}
	}
	return replay
}

// finder returns a function that looks up a homogeneous vector among the
// inequalities of a canonical polyhedron, or among its vertices and then rays.
func finder(p *model.Polyhedron, of model.Description) func(rat.IntVec) (int, bool) {
	form := p.NormalForm()
	return func(v rat.IntVec) (int, bool) {
		if of == model.ByInequalities {
			return slices.BinarySearchFunc(p.Inequalities, form.Inequality(v.Vec()), rat.Vec.Cmp)
		}
		y, isPoint := dehomogenize(v)
		if isPoint {
			return slices.BinarySearchFunc(p.Vertices, form.Point(y), rat.Vec.Cmp)
		}
		i, ok := slices.BinarySearchFunc(p.Rays, form.Direction(y), rat.Vec.Cmp)
		return len(p.Vertices) + i, ok
	}
}
