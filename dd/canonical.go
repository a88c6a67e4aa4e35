package dd

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Between the homogeneous integer vectors of a cone and a polyhedron in the form
// of [model.Polyhedron.Canonicalize].

// A description is one of the two of a polyhedron, in homogeneous coordinates:
// generators and lines, or inequalities and equations.
type description struct{ items, subspace []rat.IntVec }

// describe returns one description of p. The generators are the vertices and then
// the rays. The inequalities end with an added 1 ≥ 0.
func (t *team) describe(ctx context.Context, p *model.Polyhedron, of model.Description) (description, error) {
	all := func(list rat.Matrix, convert func(rat.Vec) rat.IntVec) []rat.IntVec {
		return mapped(ctx, t, list, func(w *worker, y rat.Vec) rat.IntVec {
			v := convert(y)
			w.spend(meetCost(v))
			return v
		})
	}
	if of == model.ByGenerators {
		generators := append(all(p.Vertices, homogeneous.Point), all(p.Rays, homogeneous.Direction)...)
		return description{generators, all(p.Lines, homogeneous.Direction)}, ctx.Err()
	}
	inequalities := append(all(p.Inequalities, rat.Vec.Primitive), homogeneous.Trivial(p.Dim))
	return description{inequalities, all(p.Equations, rat.Vec.Primitive)}, ctx.Err()
}

// assemble returns the canonical polyhedron that has the two descriptions, or nil
// if it has no point.
func (c *Cone) assemble(ctx context.Context, generators, inequalities description) (*model.Polyhedron, error) {
	if slices.ContainsFunc(generators.subspace, isPoint) {
		return nil, errors.New("the cone does not lie in the half-space [1, 0…]")
	}
	directions, points := byKind(generators.items)
	if len(points) == 0 {
		return nil, nil
	}
	var form homogeneous.Form
	all := func(list []rat.IntVec, convert func(rat.IntVec) rat.Vec) rat.Matrix {
		return mapped(ctx, &c.team, list, func(w *worker, v rat.IntVec) rat.Vec {
			w.spend(formCost(form, v))
			return convert(v)
		})
	}
	form, err := homogeneous.NewForm(ctx, &model.Polyhedron{
		Dim: c.dim - 1, Lines: all(generators.subspace, affine), Equations: all(inequalities.subspace, rat.IntVec.Vec),
	})
	if err != nil {
		return nil, err
	}
	generator := func(v rat.IntVec) rat.Vec { return affine(form.Generator(v)) }
	inequality := func(v rat.IntVec) rat.Vec { return form.Inequality(v).Vec() }
	isTrivial := func(row rat.Vec) bool { return row[0].Sign() >= 0 && row[1:].IsZero() }
	p := &model.Polyhedron{
		Dim: c.dim - 1, Vertices: all(points, generator), Rays: all(directions, generator), Lines: form.Lines,
		Inequalities: slices.DeleteFunc(all(inequalities.items, inequality), isTrivial), Equations: form.Equations,
	}
	c.team.Dismiss() // sorting needs the threads
	for _, list := range []*rat.Matrix{&p.Vertices, &p.Rays, &p.Inequalities} {
		if err := cmp.Or(ctx.Err(), sortVectors(parallel.WithThreads(ctx, c.team.Limit), *list)); err != nil {
			return nil, err
		}
		if *list = slices.CompactFunc(*list, rat.Vec.Equal); len(*list) == 0 {
			*list = nil
		}
	}
	return p, nil
}

// sortVectors sorts lexicographically. Where a vector begins with short integers, they are
// kept beside it, which spares most comparisons a visit to distant memory.
func sortVectors(ctx context.Context, list rat.Matrix) error {
	type keyed struct {
		head  [3]int32
		known int32
		*rat.Vec
	}
	unsorted, keys := slices.Clone(list), make([]keyed, len(list))
	for i, v := range list {
		key := keyed{Vec: &unsorted[i]}
		for _, x := range v[:min(len(v), len(key.head))] {
			n, den, short := x.Words()
			if !short || den != 1 || n != int64(int32(n)) {
				break
			}
			key.head[key.known], key.known = int32(n), key.known+1
		}
		keys[i] = key
	}
	err := parallel.Sort(ctx, keys, func(a, b keyed) int {
		for k := range min(a.known, b.known) {
			if a.head[k] != b.head[k] {
				return cmp.Compare(a.head[k], b.head[k])
			}
		}
		return homogeneous.Compare(*a.Vec, *b.Vec)
	})
	for i, key := range keys {
		list[i] = *key.Vec
	}
	return err
}

func isPoint(generator rat.IntVec) bool { return generator.BigAt(0).Sign() != 0 }

// byKind separates generators, and keeps their order.
func byKind(generators []rat.IntVec) (directions, points []rat.IntVec) {
	points = make([]rat.IntVec, 0, len(generators))
	for _, v := range generators {
		if isPoint(v) {
			points = append(points, v)
		} else {
			directions = append(directions, v)
		}
	}
	return directions, points
}

func affine(generator rat.IntVec) rat.Vec {
	y, _ := homogeneous.Affine(generator)
	return y
}

// formCost is the cost of bringing v into canonical form.
func formCost(form homogeneous.Form, v rat.IntVec) int {
	return meetCost(v) * (2 + len(form.Lines) + len(form.Equations))
}

// locate returns the place of each vector among the inequalities of a canonical
// polyhedron, or among its vertices and then rays, and -1 for one that is not there.
func (t *team) locate(ctx context.Context, p *model.Polyhedron, of model.Description, vectors []rat.IntVec) ([]int, error) {
	form, err := homogeneous.NewForm(ctx, p)
	if err != nil {
		return nil, err
	}
	search := func(list rat.Matrix, offset int, item rat.Vec) int {
		if i, ok := slices.BinarySearchFunc(list, item, homogeneous.Compare); ok {
			return offset + i
		}
		return -1
	}
	return mapped(ctx, t, vectors, func(w *worker, v rat.IntVec) int {
		switch w.spend(formCost(form, v)); {
		case of == model.ByInequalities:
			return search(p.Inequalities, 0, form.Inequality(v).Vec())
		case isPoint(v):
			return search(p.Vertices, 0, affine(form.Generator(v)))
		}
		return search(p.Rays, len(p.Vertices), affine(form.Generator(v)))
	}), ctx.Err()
}
