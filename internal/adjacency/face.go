package adjacency

import (
	"context"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/rat"
)

// A face is the cone, or a facet of a face. Its dimension is the number of its columns.
// Its vectors and the normals of its facets are 0 outside those, so a facet has one normal.
type face struct {
	cone      *Cone
	members   []int32      // the items on the face, increasing
	vectors   []rat.IntVec // by item
	columns   []int
	equations []rat.IntVec // one for each other coordinate, in which it ends; it is 0 in those of the later ones
	group     *group.Group // keeps the face; for the whole of a growing cone, see symmetries
	isWhole   bool
}

func (c *Cone) whole() *face {
	return &face{cone: c, members: c.numbers, vectors: c.reduced, columns: c.columns, equations: c.equations, group: c.group, isWhole: true}
}

// first returns the cone as it was with so many items.
func (c *Cone) first(items int) *Cone {
	return &Cone{c.setting, c.items[:items:items], c.reduced[:items:items], c.numbers[:items:items]}
}

func (f *face) symmetries(ctx context.Context) (*group.Group, error) {
	if f.isWhole {
		return f.cone.Group(ctx)
	}
	return f.group, nil
}

// face returns the face at the end of a path of normals, each of a facet of the face before.
func (c *Cone) face(ctx context.Context, path []rat.IntVec) (*face, error) {
	if len(path) == 0 {
		return c.whole(), nil
	}
	return c.cached(len(c.items), path, func() (*face, error) {
		parent, err := c.face(ctx, path[:len(path)-1])
		if err != nil {
			return nil, err
		}
		return parent.facet(ctx, path[len(path)-1])
	})
}

func (f *face) facet(ctx context.Context, normal rat.IntVec) (*face, error) {
	dependent := lastEntry(normal)
	sub := &face{
		cone: f.cone, members: f.tight(ctx, normal), vectors: make([]rat.IntVec, len(f.vectors)),
		columns:   slices.DeleteFunc(slices.Clone(f.columns), func(j int) bool { return j == dependent }),
		equations: append([]rat.IntVec{normal}, f.equations...),
	}
	for _, i := range sub.members {
		sub.vectors[i] = restrict(f.vectors[i], sub.columns)
	}
	g, err := f.symmetries(ctx)
	if err == nil && !g.IsTrivial() {
		sub.group, err = g.Stabiliser(ctx, group.Set(sub.members))
	}
	return sub, err
}

// A lazyFace is built by the first thread that needs it.
type lazyFace struct {
	sync.Mutex
	face *face
}

// mostFaces is how many faces are kept for the tasks to come.
const mostFaces = 64

func (s *setting) cached(items int, path []rat.IntVec, build func() (*face, error)) (*face, error) {
	var key strings.Builder
	key.WriteString(strconv.Itoa(items) + " ")
	for _, normal := range path {
		key.WriteString(keyOf(normal))
	}
	s.mutex.Lock()
	lazy := s.faces[key.String()]
	if lazy == nil {
		if s.faces == nil || len(s.faces) >= mostFaces {
			s.faces = map[string]*lazyFace{}
		}
		lazy = new(lazyFace)
		s.faces[key.String()] = lazy
	}
	s.mutex.Unlock()
	lazy.Lock()
	defer lazy.Unlock()
	if lazy.face == nil {
		built, err := build()
		if err != nil {
			return nil, err
		}
		lazy.face = built
	}
	return lazy.face, nil
}

// tight returns the items of the face on which a row is 0.
func (f *face) tight(ctx context.Context, row rat.IntVec) []int32 {
	return f.tightAmong(ctx, row, f.members)
}

func (f *face) tightAmong(ctx context.Context, row rat.IntVec, items []int32) (set []int32) {
	for _, i := range items {
		if row.DotSign(f.vectors[i]) == 0 {
			set = append(set, i)
		}
	}
	work.Add(ctx, int64(len(items))*signWork(row))
	return set
}

// normalOf returns the normal of the facet that has the given items.
func (f *face) normalOf(ctx context.Context, set []int32) rat.IntVec {
	rows := units(f.cone.items[0].Len(), f.columns)
	for k := 0; len(rows) > 1 && ctx.Err() == nil; k++ {
		rows = annihilate(ctx, rows, f.vectors[set[k]])
	}
	for _, i := range f.members {
		if sign := rows[0].DotSign(f.vectors[i]); sign != 0 {
			if sign < 0 {
				return rows[0].Neg()
			}
			break
		}
	}
	return rows[0]
}

// describe returns the facet with the given normal and items.
func (f *face) describe(ctx context.Context, normal rat.IntVec, set []int32) (Facet, error) {
	facet := Facet{Normal: normal, Items: len(set), Orbit: rat.Int(1)}
	var err error
	switch {
	case f.isWhole && f.cone.axes != nil: // its items may yet grow, and its key must not change
		normal, facet.Orbit, err = f.cone.Representative(ctx, normal)
	case !f.group.IsTrivial():
		var image []group.Mark
		image, facet.Orbit, err = f.group.Canonical(ctx, group.Set(set))
		facet.Key = group.Key(image)
		return facet, err
	}
	facet.Key = keyOf(normal)
	return facet, err
}

// ridges returns the cone whose rays are the facets of the cone of some items, by the double
// description method.
func (f *face) ridges(ctx context.Context, set []int32, guides []rat.IntVec) (*dd.Cone, error) {
	order := f.insertionOrder(ctx, set, guides)
	rows := make([]rat.IntVec, len(order))
	for k, i := range order {
		rows[k] = f.vectors[i]
	}
	return f.cutOut(ctx, rows)
}

// cutOut returns the cone that some rows cut out, or after an error as far as it got.
func (f *face) cutOut(ctx context.Context, rows []rat.IntVec) (cone *dd.Cone, err error) {
	cone = dd.NewCone(f.cone.items[0].Len(), 1)
	for k := 0; k < len(rows) && err == nil; k++ {
		_, err = cone.Add(ctx, rows[k])
	}
	return cone, err
}

func raysOf(ctx context.Context, cone *dd.Cone) (rays []rat.IntVec, err error) {
	for handle := range cone.Handles() {
		promise, _ := cone.Promise(handle)
		ray, err := promise.Vector(ctx)
		if err != nil {
			return nil, err
		}
		rays = append(rays, ray)
	}
	return rays, nil
}

// A hinge is a valid row of a face, with the items on it and off it.
type hinge struct {
	*face
	normal  rat.IntVec
	on, off []int32 // those off it in random order
}

func (f *face) hinge(ctx context.Context, normal rat.IntVec) hinge {
	h := hinge{face: f, normal: normal, on: f.tight(ctx, normal)}
	h.off = make([]int32, 0, len(f.members)-len(h.on))
	rest := h.on
	for _, i := range f.members {
		if len(rest) > 0 && rest[0] == i {
			rest = rest[1:]
		} else {
			h.off = append(h.off, i)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	random.Shuffle(len(h.off), func(i, j int) { h.off[i], h.off[j] = h.off[j], h.off[i] })
	return h
}

// rotate adds to a row the least multiple of the hinge's normal that makes it valid off
// the hinge. It returns that row, and the items off the hinge on which it is 0. The row
// moves whenever an item violates it, which in random order happens about log n times.
func (h *hinge) rotate(ctx context.Context, row rat.IntVec) (_ rat.IntVec, met []int32) {
	spent := int64(len(h.off)) * signWork(row)
	for k, i := range h.off {
		switch sign := row.DotSign(h.vectors[i]); {
		case sign < 0 || k == 0:
			row, met = h.vectors[i].Meet(h.normal, row), append(met[:0], i)
			spent += meetWork(row)
		case sign == 0:
			met = append(met, i)
		}
	}
	work.Add(ctx, spent)
	return row, met
}

// distinct returns one of some ridges for each orbit under the symmetries of the facet.
// Those orbits are small, and cost far less to list than their neighbours to recognise.
func (h *hinge) distinct(ctx context.Context, ridges []rat.IntVec) ([]rat.IntVec, error) {
	const few = 24
	if h.group.IsTrivial() || len(ridges) < few {
		return ridges, nil
	}
	stabiliser, err := h.group.Stabiliser(ctx, group.Set(h.on))
	if err != nil || stabiliser.IsTrivial() {
		return ridges, err
	}
	seen := make(map[string]bool, len(ridges))
	return slices.DeleteFunc(ridges, func(ridge rat.IntVec) bool {
		set := h.tightAmong(ctx, ridge, h.on)
		if ctx.Err() != nil || seen[group.Key(group.Set(set))] {
			return true
		}
		for image := range stabiliser.Images(set) {
			seen[group.Key(group.Set(image))] = true
			work.Add(ctx, int64(len(stabiliser.Generators())*(100+15*len(set))))
		}
		return false
	}), ctx.Err()
}

// cross returns the neighbours of a facet beyond some of its ridges, one of each orbit.
// It reports false if a row is not valid on the facet, which has gained an item since.
func (h *hinge) cross(ctx context.Context, ridges []rat.IntVec) (neighbours []Facet, ok bool, err error) {
	seen := make(map[string]bool)
	for _, ridge := range ridges {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		normal, set := h.rotate(ctx, ridge)
		for _, i := range h.on {
			switch ridge.DotSign(h.vectors[i]) {
			case -1:
				return nil, false, nil
			case 0:
				set = append(set, i)
			}
		}
		work.Add(ctx, 300+int64(len(h.on))*signWork(ridge))
		neighbour, err := h.describe(ctx, normal, set)
		if err != nil {
			return nil, false, err
		}
		// Of a growing cone, each neighbour may be cut off by an item of its own.
		if !seen[neighbour.Key] || h.isWhole && h.cone.axes != nil {
			seen[neighbour.Key], neighbours = true, append(neighbours, neighbour)
		}
	}
	return neighbours, true, nil
}
