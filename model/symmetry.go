package model

import (
	"fmt"
	"iter"
	"math/big"

	"github.com/exactvlp/exactvlp/rat"
)

// Orbits describe a polyhedron up to a group of symmetries. Each vertex, ray and
// inequality is the image of one representative, up to the lines or the equations.
type Orbits struct {
	// Maps generate the group. Each is an affine map that takes the polyhedron onto
	// itself, and has a row [t, m…] for each coordinate t + m·y of the image of y.
	Maps []rat.Matrix

	// Order is the number of ways in which the group permutes the vertices and rays.
	Order *big.Int

	Vertices, Rays, Inequalities []Orbit    // sorted, and in the canonical form of the polyhedron
	Lines, Equations             rat.Matrix // all of them
}

// An Orbit is a vertex, a ray or an inequality, with the number of its different images.
type Orbit struct {
	Representative rat.Vec
	Size           *big.Int
}

// Counts are the numbers of vertices, extreme rays and facets of a polyhedron.
type Counts struct {
	Vertices     *big.Int `json:"vertices"`
	Rays         *big.Int `json:"rays"`
	Inequalities *big.Int `json:"inequalities"`
}

// Counts adds up the sizes of the orbits.
func (o *Orbits) Counts() *Counts {
	total := func(orbits []Orbit) *big.Int {
		sum := new(big.Int)
		for _, orbit := range orbits {
			sum.Add(sum, orbit.Size)
		}
		return sum
	}
	return &Counts{total(o.Vertices), total(o.Rays), total(o.Inequalities)}
}

// A Walk lets a certificate be checked piece by piece. The description that
// [Replay] starts from spans a cone, and the other one lists its facets. That list is
// complete if, with each facet, it has all the neighbours.
//
// If the certificate has [Orbits] too, its image lists only one facet of each orbit.
type Walk struct {
	// Facets names those of the cone's facets that are skipped or split. Remainder is as in a [Facet].
	Facets, Remainder []Facet

	// These prove that the maps of the orbits are symmetries of the true image. A
	// problem has, for each map, the variable that each variable becomes. A polyhedron
	// has, for each of its given vectors that the image does not list, weights on the
	// vectors that it does list.
	Relabellings [][]int
	Combinations []rat.Sparse
}

// A Facet is a facet of the cone of a [Walk], or of one of its faces. Unless it is
// skipped or split, the checker enumerates its own facets to find its neighbours.
type Facet struct {
	Normal  rat.IntVec // 0 on the facet, and positive on the rest of the face
	Skipped bool       // its neighbours are not looked for
	Facets  []Facet    // if it is split: all of its own facets, up to symmetry

	// Remainder is empty, or lists the extreme rays of the cone that the skipped ones among
	// Facets cut out. It is a walk too, since those rays are the facets of the dual cone.
	Remainder []Facet
}

// A SymmetryError reports a given permutation that is no symmetry.
type SymmetryError struct {
	Index  int // of the permutation, counting from 0
	Reason string
}

func (e *SymmetryError) Error() string {
	return fmt.Sprintf("permutation %d is no symmetry: %s", e.Index+1, e.Reason)
}

// HalfSpaces yields b and a for each finite bound of a row, and then of a variable, as
// the inequality b + a·x ≥ 0 in coprime integers. A lower bound comes before the upper one.
func (p *Problem) HalfSpaces() iter.Seq2[rat.Rat, rat.Sparse] {
	return func(yield func(rat.Rat, rat.Sparse) bool) {
		both := func(a rat.Sparse, bounds rat.Interval) bool {
			return (!bounds.HasLo || yield(halfSpace(bounds.Lo.Neg(), a))) && (!bounds.HasHi || yield(halfSpace(bounds.Hi, a.Scale(rat.Int(-1)))))
		}
		for i, row := range p.Rows {
			if !both(row, p.RowBounds[i]) {
				return
			}
		}
		for j, bounds := range p.ColumnBounds {
			if !both(rat.Sparse{{Index: j, Value: rat.Int(1)}}, bounds) {
				return
			}
		}
	}
}

func halfSpace(b rat.Rat, a rat.Sparse) (rat.Rat, rat.Sparse) {
	values := rat.Vec{b}
	for _, e := range a {
		values = append(values, e.Value)
	}
	var scaled rat.Sparse
	integers := values.Primitive()
	for k, e := range a {
		if !e.Value.IsZero() {
			scaled = append(scaled, rat.Entry{Index: e.Index, Value: integers.At(k + 1)})
		}
	}
	return integers.At(0), scaled
}
