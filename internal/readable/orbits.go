package readable

import (
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Representatives lists one item of each orbit, with all lines and equations. These
// lists describe the polyhedron only if the group [IsTrivial].
func Representatives(o *model.Orbits) *model.Polyhedron {
	list := func(orbits []model.Orbit) (rows rat.Matrix) {
		for _, orbit := range orbits {
			rows = append(rows, orbit.Representative)
		}
		return rows
	}
	return &model.Polyhedron{
		Dim: len(o.Vertices[0].Representative), Vertices: list(o.Vertices), Rays: list(o.Rays), Lines: o.Lines,
		Inequalities: list(o.Inequalities), Equations: o.Equations,
	}
}

// IsTrivial reports whether o has a group of order 1, and so every orbit has one item.
func IsTrivial(o *model.Orbits) bool {
	one := big.NewInt(1)
	return o != nil && o.Order.Cmp(one) == 0 &&
		!slices.ContainsFunc(slices.Concat(o.Vertices, o.Rays, o.Inequalities), func(orbit model.Orbit) bool { return orbit.Size.Cmp(one) != 0 })
}

func (f flip) orbits(o *model.Orbits) *model.Orbits {
	if o == nil {
		return nil
	}
	list := func(orbits []model.Orbit, start int) (flipped []model.Orbit) {
		for _, orbit := range orbits {
			flipped = append(flipped, model.Orbit{Representative: f.vector(orbit.Representative, start), Size: orbit.Size})
		}
		return flipped
	}
	flipped := &model.Orbits{
		Order: o.Order, Vertices: list(o.Vertices, 0), Rays: list(o.Rays, 0), Inequalities: list(o.Inequalities, 1),
		Lines: f.matrix(o.Lines, 0), Equations: f.matrix(o.Equations, 1),
	}
	for _, m := range o.Maps {
		m = f.matrix(m, 1)
		for _, k := range f {
			m[k] = m[k].Neg()
		}
		flipped.Maps = append(flipped.Maps, m)
	}
	return flipped
}
