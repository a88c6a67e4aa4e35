package symmetry

import (
	"context"
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A representer returns the one image that stands for the orbit of a generator or an
// inequality, and the size of that orbit.
type representer func(ctx context.Context, v rat.IntVec, is model.Description) (rat.IntVec, rat.Rat, error)

// A kind is one of the three lists of a polyhedron that fall into orbits.
type kind struct {
	is     model.Description
	list   *rat.Matrix
	orbits *[]model.Orbit
	lift   func(rat.Vec) rat.IntVec
	spell  func(rat.IntVec) rat.Vec // in canonical form
}

func kinds(ctx context.Context, p *model.Polyhedron, o *model.Orbits) ([]kind, error) {
	form, err := homogeneous.NewForm(ctx, p)
	generator := func(v rat.IntVec) rat.Vec {
		y, _ := homogeneous.Affine(form.Generator(v))
		return y
	}
	return []kind{
		{model.ByGenerators, &p.Vertices, &o.Vertices, homogeneous.Point, generator},
		{model.ByGenerators, &p.Rays, &o.Rays, homogeneous.Direction, generator},
		{model.ByInequalities, &p.Inequalities, &o.Inequalities, rat.Vec.Primitive, func(v rat.IntVec) rat.Vec { return form.Inequality(v).Vec() }},
	}, err
}

func orbits(ctx context.Context, image *model.Polyhedron, maps []rat.Matrix, order rat.Rat, represent representer) (*model.Orbits, error) {
	o := &model.Orbits{Maps: maps, Order: new(big.Int).Set(order.Num()), Lines: image.Lines, Equations: image.Equations}
	all, err := kinds(ctx, image, o)
	if err != nil {
		return nil, err
	}
	for _, k := range all {
		found := make([]model.Orbit, len(*k.list))
		err := parallel.Chunks(ctx, len(found), 64, func(ctx context.Context, lo, hi int) error {
			for i := lo; i < hi; i++ {
				v, size, err := represent(ctx, k.lift((*k.list)[i]), k.is)
				if err != nil {
					return err
				}
				found[i] = model.Orbit{Representative: k.spell(v), Size: new(big.Int).Set(size.Num())}
			}
			return nil
		})
		compare := func(a, b model.Orbit) int { return homogeneous.Compare(a.Representative, b.Representative) }
		if err == nil {
			err = parallel.Sort(ctx, found, compare)
		}
		if err != nil {
			return nil, err
		}
		if len(found) > 0 {
			*k.orbits = slices.CompactFunc(found, func(a, b model.Orbit) bool { return compare(a, b) == 0 })
		}
	}
	return o, nil
}

// Representatives returns the image with only the representatives in one of its descriptions.
func Representatives(image model.Polyhedron, o *model.Orbits, of model.Description) *model.Polyhedron {
	only := func(orbits []model.Orbit) (list rat.Matrix) {
		for _, orbit := range orbits {
			list = append(list, orbit.Representative)
		}
		return list
	}
	if of == model.ByGenerators {
		image.Vertices, image.Rays = only(o.Vertices), only(o.Rays)
	} else {
		image.Inequalities = only(o.Inequalities)
	}
	return &image
}

// Expand returns the canonical polyhedron that has all images of the representatives.
func Expand(ctx context.Context, o *model.Orbits) (*model.Polyhedron, error) {
	p := &model.Polyhedron{Dim: len(o.Vertices[0].Representative), Lines: o.Lines, Equations: o.Equations}
	all, err := kinds(ctx, p, o)
	if err != nil {
		return nil, err
	}
	for _, k := range all {
		maps := actions(o.Maps, k.is)
		for _, orbit := range *k.orbits {
			// The size is known, so the search ends with the last image, long before the last step.
			seen, queue := map[string]bool{keyOf(k.lift(orbit.Representative)): true}, rat.Matrix{orbit.Representative}
			for i := 0; i < len(queue) && big.NewInt(int64(len(queue))).Cmp(orbit.Size) < 0 && ctx.Err() == nil; i++ {
				v := k.lift(queue[i]).Vec()
				for _, m := range maps {
					image := k.spell(apply(m, v))
					if key := keyOf(k.lift(image)); !seen[key] {
						seen[key], queue = true, append(queue, image)
					}
				}
			}
			*k.list = append(*k.list, queue...)
		}
		if err := parallel.Sort(ctx, *k.list, homogeneous.Compare); err != nil {
			return nil, err
		}
	}
	return p, ctx.Err()
}

// actions returns the matrices by which some maps act on homogeneous generators, or by
// which their inverses act on inequalities.
func actions(maps []rat.Matrix, on model.Description) (all [][]rat.Sparse) {
	for _, m := range maps {
		whole := append(rat.Matrix{rat.Unit(len(m)+1, 0)}, m...)
		if on == model.ByInequalities {
			whole = transpose(whole)
		}
		all = append(all, whole.Sparse())
	}
	return all
}

func transpose(square rat.Matrix) rat.Matrix {
	turned := make(rat.Matrix, len(square))
	for _, row := range square {
		for j, x := range row {
			turned[j] = append(turned[j], x)
		}
	}
	return turned
}

func apply(m []rat.Sparse, v rat.Vec) rat.IntVec {
	image := make(rat.Vec, len(m))
	for i, row := range m {
		image[i] = row.Dot(v)
	}
	return image.Primitive()
}

func keyOf(v rat.IntVec) string {
	encoded, _ := v.MarshalBinary() // it has no way to fail
	return string(encoded)
}
