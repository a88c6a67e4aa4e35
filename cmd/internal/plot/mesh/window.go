package mesh

import (
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Window is the box that a picture shows.
type Window struct {
	Lo, Hi rat.Vec

	// Size holds the lengths at which its sides are drawn, the longest being 1.
	// The axes have one scale, so that angles are true, unless that would
	// squeeze one of them.
	Size Vector

	chosen bool // by a user, so vertices may lie on its walls or outside
}

// maxAspect is the largest ratio of two extents that still share a scale.
const maxAspect = 2

// Frame returns a window that has every vertex of the sets in its interior, with
// margin times their extent around them, and reach times it where a set is
// unbounded. The sets are not empty and have two or three dimensions.
func Frame(margin, reach rat.Rat, sets ...*model.Polyhedron) Window {
	first := sets[0].Vertices[0]
	w := Window{Lo: slices.Clone(first), Hi: slices.Clone(first)}
	var directions rat.Matrix
	for _, p := range sets {
		for _, v := range p.Vertices {
			for i, x := range v {
				w.Lo[i], w.Hi[i] = slices.MinFunc([]rat.Rat{w.Lo[i], x}, rat.Rat.Cmp), larger(w.Hi[i], x)
			}
		}
		directions = append(directions, p.Rays...)
		for _, line := range p.Lines {
			directions = append(directions, line, line.Neg())
		}
	}
	for i, unit := range w.units() {
		room := func(sign int) rat.Rat {
			if slices.ContainsFunc(directions, func(d rat.Vec) bool { return d[i].Sign() == sign }) {
				return unit.Mul(reach)
			}
			return unit.Mul(margin)
		}
		w.Lo[i], w.Hi[i] = w.Lo[i].Sub(room(-1)), w.Hi[i].Add(room(+1))
	}
	return w.sized()
}

// WithRanges returns w with those ends that the ranges give, one for each axis.
func (w Window) WithRanges(ranges []rat.Interval) (Window, error) {
	w = Window{Lo: slices.Clone(w.Lo), Hi: slices.Clone(w.Hi), chosen: true}
	for i, in := range ranges {
		if in.HasLo {
			w.Lo[i] = in.Lo
		}
		if in.HasHi {
			w.Hi[i] = in.Hi
		}
		if w.Lo[i].Cmp(w.Hi[i]) >= 0 {
			return w, fmt.Errorf("the range of axis %d lies beyond all vertices: give both of its ends", i+1)
		}
	}
	return w.sized(), nil
}

// Contains reports whether y lies in w or on its walls.
func (w Window) Contains(y rat.Vec) bool {
	for i, x := range y {
		if !rat.Between(w.Lo[i], w.Hi[i]).Contains(x) {
			return false
		}
	}
	return true
}

// sized returns w with its Size.
func (w Window) sized() Window {
	extents := w.Hi.Sub(w.Lo)
	longest, shared := slices.MaxFunc(extents, rat.Rat.Cmp), alike(extents)
	for i, extent := range extents {
		if w.Size[i] = 1; shared {
			w.Size[i] = extent.Quo(longest).Float64()
		}
	}
	return w
}

// units returns a positive length for each axis, of which its margins are fractions.
func (w Window) units() rat.Vec {
	units := w.Hi.Sub(w.Lo)
	longest := slices.MaxFunc(units, rat.Rat.Cmp)
	if longest.IsZero() {
		longest = rat.Int(1)
	}
	for i, unit := range units {
		if unit.IsZero() { // wide enough for the ticks to differ in a leading digit
			units[i] = larger(longest, w.Lo[i].Abs().Quo(rat.Int(10)))
		}
	}
	if alike(units) {
		return slices.Repeat(rat.Vec{slices.MaxFunc(units, rat.Rat.Cmp)}, len(units))
	}
	return units
}

func alike(lengths rat.Vec) bool {
	return slices.MaxFunc(lengths, rat.Rat.Cmp).Cmp(slices.MinFunc(lengths, rat.Rat.Cmp).Mul(rat.Int(maxAspect))) <= 0
}

func larger(x, y rat.Rat) rat.Rat {
	if x.Cmp(y) < 0 {
		return y
	}
	return x
}

// Position returns where the value x lies on axis i, between 0 and Size[i]. It
// rounds last, so that neither the size of x nor that of the window matters.
func (w Window) Position(i int, x rat.Rat) float64 {
	return x.Sub(w.Lo[i]).Quo(w.Hi[i].Sub(w.Lo[i])).Float64() * w.Size[i]
}

// Direction returns the unit vector along which the non-zero d is drawn.
func (w Window) Direction(d rat.Vec) Vector {
	return w.unitVector(d, rat.Rat.Quo, func(x, size float64) float64 { return x * size })
}

// outward returns the outer unit normal of b + a·y ≥ 0 as it is drawn.
func (w Window) outward(row rat.Vec) Vector {
	return w.unitVector(row[1:], rat.Rat.Mul, func(x, size float64) float64 { return -x / size })
}

func (w Window) unitVector(v rat.Vec, byExtent func(x, extent rat.Rat) rat.Rat, bySize func(x, size float64) float64) Vector {
	scaled := make(rat.Vec, len(v))
	var largest rat.Rat
	for i, x := range v {
		scaled[i] = byExtent(x, w.Hi[i].Sub(w.Lo[i]))
		largest = larger(largest, scaled[i].Abs())
	}
	var u Vector
	for i, x := range scaled {
		u[i] = bySize(x.Quo(largest).Float64(), w.Size[i])
	}
	return u.Unit()
}

// inequalities returns the rows [b, a…] that describe the window.
func (w Window) inequalities() rat.Matrix {
	var rows rat.Matrix
	for i := range w.Lo {
		unit := rat.Unit(len(w.Lo), i)
		rows = append(rows, append(rat.Vec{w.Lo[i].Neg()}, unit...), append(rat.Vec{w.Hi[i]}, unit.Neg()...))
	}
	return rows
}

// walls returns the set of the window's walls on which y lies, as bits.
func (w Window) walls(y rat.Vec) (set uint8) {
	for i, x := range y {
		if x.Equal(w.Lo[i]) {
			set |= 1 << (2 * i)
		}
		if x.Equal(w.Hi[i]) {
			set |= 2 << (2 * i)
		}
	}
	return set
}
