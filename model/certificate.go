package model

import "github.com/exactvlp/exactvlp/rat"

// A Certificate holds an answer and the witnesses that let package verify prove
// it without solving anything. docs/certificate.md gives the argument.
//
// Multipliers π on the rows prove a bound on a linear function f·x: over the
// feasible set,
//
//	f·x = π·Bx + (f − πB)·x ≥ Σᵢ min πᵢ·[aᵢ, bᵢ] + Σⱼ min (f − πB)ⱼ·[lⱼ, sⱼ].
//
// Here the variables' bounds are first tightened by the rows that have a single
// non-zero entry, so such rows need no multiplier.
type Certificate struct {
	Digest  string // of the problem as it was read, before any projection
	Reading Reading
	Status  Status // never Stopped

	// Image is nil if the status is Infeasible, and the inner approximation if
	// it is Approximate.
	Image         *Polyhedron
	Approximation *Approximation

	// Points has one feasible point for each vertex of Image, in any order.
	// With Directions and C they generate Image. If the status is Solved, they
	// are an irredundant solution.
	Points     []PointStep
	Directions []rat.Sparse

	// Multipliers prove the rows of Image, or those of Approximation.Outer if
	// there is one: first each inequality [b, a…], with f = aP; then each
	// equation twice, as that inequality and as its negative.
	Multipliers []rat.Sparse

	// A short certificate names those witnesses that have long numbers. The named
	// points and directions come after those above, which then are not all. Named
	// multipliers, by increasing Index, stand for vectors that are left empty above.
	// These lists are filled only on request, and by reading format version 2.
	// verify.SpellOut turns them into the lists above.
	NamedPoints      []NamedWitness // Index is the vertex
	NamedDirections  []string       // patterns
	NamedMultipliers []NamedWitness // Index is the place in Multipliers

	// Nearest is for an approximation in the maximum norm. For each outer vertex it
	// gives a point of Image within Eps of it, as weights on the vertices of Image,
	// then on its rays, then on its lines. Those on the vertices add up to 1, and
	// only those on the lines may be negative.
	Nearest []rat.Sparse

	// Farkas proves the status Infeasible: a positive bound for f = 0. It may be
	// empty if the bounds of one row or variable contradict each other.
	Farkas rat.Sparse

	// Descent proves the status NoSolution: a feasible direction d with −Pd in
	// C∖{0}, or Pd when maximising.
	Descent rat.Sparse

	Replay Replay

	// Orbits, if not nil, are claimed to be those of the image. Walk, if not nil, proves
	// piece by piece that the two descriptions agree. With both, Image is not whole.
	Orbits *Orbits
	Walk   *Walk
}

// A PointStep gives a point by how it differs from the one before it. The first
// step starts from 0. Neighbouring points share most entries, so this keeps
// certificates small.
type PointStep struct {
	Vertex  int        // the vertex of the image that the point maps to, modulo its lines
	Changes rat.Sparse // the new values of the entries that differ, zeros included
}

// A NamedWitness is given by the linear equations that it solves. Its pattern has a
// letter for each variable and then for each row, such as 'l' for one that is at its
// lower bound. docs/certificate.md lists them.
type NamedWitness struct {
	Index   int
	Pattern string
}

// A Replay suggests how to derive one description of the image from the other.
// It is a hint: a bad one costs time or gets the certificate rejected, and never
// gets a false one accepted.
type Replay struct {
	From Description

	// Order is the order of insertion: a permutation of the inequalities, or of
	// the vertices followed by the rays. Empty means as listed.
	Order []int
}
