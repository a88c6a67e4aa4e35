package model

import "github.com/exactvlp/exactvlp/rat"

// A Status says what kind of answer a result is.
type Status string

// The statuses, as JSON spells them.
const (
	Solved      Status = "solved"      // the image is exact, and a solution exists
	Infeasible  Status = "infeasible"  // no x is feasible; there is no image
	NoSolution  Status = "no_solution" // the image is exact, but one of its lines meets C∖{0}
	Approximate Status = "approximate" // the image is known up to a proved error
	Stopped     Status = "stopped"     // the run ended early; there is no image
)

// A Solution is a finite set of feasible points and directions, in the
// variables of a problem (Definitions 1 and 2).
type Solution struct {
	Points, Directions rat.Matrix
}

// A Result is the answer to a problem.
type Result struct {
	Status Status

	// Image is canonical. It is nil if the status is Infeasible or Stopped. If
	// the status is Approximate, it is the inner approximation.
	Image *Polyhedron

	// Solution is present on request, if the status is Solved or Approximate.
	// It is irredundant, and point i maps to vertex i modulo the lines. The
	// points of an approximation are feasible but need not be minimizers.
	Solution *Solution

	// Orbits is present on request, if the status is Solved or NoSolution. Image is then
	// nil unless it is asked for as well. Counts comes with Orbits.
	Orbits *Orbits
	Counts *Counts

	Approximation *Approximation // present if the status is Approximate
	Infeasibility *Infeasibility // says by how much, if the status is Infeasible; see there
	Conflict      *Conflict      // says why, if the status is Infeasible; see there
	Improvement   *Improvement   // says why, if the status is NoSolution and the run was not stopped first
	Partial       *Partial       // present if the status is Stopped
	Certificate   *Certificate   // present on request, unless the status is Stopped
	Names         *Names         // present in a file, if the problem has any
	Senses        *Senses        // present in a file, if the problem has them, and has names or maximises
	Dim           int            // present in a file, if the status is Infeasible: the number of objectives
	Incidence     *Incidence     // of the image, where a caller has put it
	Measure       *Measure       // likewise
	TradeOffs     *TradeOffs     // likewise
}

// Senses has the sense of each objective. A [Result] holds it by a pointer, and so stays comparable.
type Senses []Sense

// List returns the senses, or nil if s is nil.
func (s *Senses) List() []Sense {
	if s == nil {
		return nil
	}
	return *s
}

// An Approximation bounds the true image from outside, given an inner
// approximation:
//
//	Outer + Eps·Direction  ⊆  inner  ⊆  true image  ⊆  Outer
//
// Direction lies in C, or in −C when maximising. A projection has no such
// direction. Its Norm is [MaxNorm], its Direction is nil, and
//
//	inner  ⊆  true image  ⊆  Outer  ⊆  inner + Eps·[−1, 1]^q
type Approximation struct {
	Eps       rat.Rat
	Direction rat.Vec
	Outer     *Polyhedron // canonical, with both descriptions
	Norm      string      // MaxNorm, or empty for an error along Direction
}

// MaxNorm is the Norm of an [Approximation] whose error is at most Eps in each coordinate.
const MaxNorm = "max"

// An Infeasibility says how far a problem is from being feasible. A result lacks it if the
// run was stopped while measuring, if measuring would take far longer than finding a
// [Conflict] did, and if the input is a list of generators.
type Infeasibility struct {
	// Violation is the least sum, over all x within the bounds of the variables, of the
	// amounts by which the rows leave their bounds. The rows count as they are scaled.
	// A variable whose bounds cross lies between them, and adds their difference.
	Violation rat.Rat

	// Rows lists rows, counting from 0, that have this Violation without the others.
	Rows []int
}

// A Partial holds what a stopped run had proved. Its lists are incomplete, and
// their items need not be vertices, extreme rays or facets.
type Partial struct {
	Points       rat.Matrix // points of the image
	Directions   rat.Matrix // directions in which the image is unbounded
	Inequalities rat.Matrix // rows [b, a…] with b + a·y ≥ 0 on the image
}
