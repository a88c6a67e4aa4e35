// Package model holds the data that the other packages exchange: problems,
// polyhedra, solutions, results and certificates, with their validation.
//
// Indices count from 0 in Go, and from 1 in messages and files.
package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// A Problem is a vector linear program:
//
//	minimise (or maximise)  Px + offset  subject to  a ≤ Bx ≤ b,  l ≤ x ≤ s
//
// with respect to the ordering cone C. With S the feasible set, its image is
// P[S] + offset + C, or P[S] + offset − C when maximising.
// [Problem.SetSenses] minimises some objectives and maximises the others.
type Problem struct {
	Name     string
	Maximize bool

	Objectives []rat.Sparse // the rows of P; at least one
	Offset     rat.Vec      // one entry an objective, or nil for 0

	Rows         []rat.Sparse   // the rows of B
	RowBounds    []rat.Interval // [a, b], one a row
	ColumnBounds []rat.Interval // [l, s], one a variable; this sets their number

	Cone Cone

	// DualityParameter is Bensolve's vector c in the interior of C, or nil. The
	// image does not depend on it.
	DualityParameter rat.Vec

	// Each list of names is nil or complete.
	ObjectiveNames, RowNames, ColumnNames []string

	// Negated lists the names of the objectives that a reader has negated, because the
	// file gives them a negative weight. Each is the file's name after a minus sign.
	// Output for people turns them back; nothing else depends on the list.
	Negated []string
}

// A ConeKind says how an ordering cone is given.
type ConeKind int

// The ways to give an ordering cone.
const (
	ConeOrthant      ConeKind = iota // y ≥ 0; there are no vectors
	ConeGenerators                   // the non-negative combinations of the vectors; {0} if there are none
	ConeInequalities                 // z·y ≥ 0 for each vector z: the rows of Zᵀ
)

// A Cone is an ordering cone. The zero value is the orthant. A cone must be
// pointed, which the solver and the verifier check; it may have empty interior.
type Cone struct {
	Kind    ConeKind
	Vectors rat.Matrix
}

// IsOrigin reports whether the cone is stated as {0}, by an empty list of generators.
// A problem with that cone is a projection problem.
func (c Cone) IsOrigin() bool { return c.Kind == ConeGenerators && len(c.Vectors) == 0 }

// NewProblem returns the problem "minimise Px subject to Ax ≥ b" with free
// variables, ordered by the orthant.
func NewProblem(p, a rat.Matrix, b rat.Vec) (*Problem, error) {
	if len(p) == 0 {
		return nil, errNoObjective
	}
	n := len(p[0])
	if err := errors.Join(checkWidth("row of P", p, n), checkWidth("row of A", a, n)); err != nil {
		return nil, err
	}
	if len(a) != len(b) {
		return nil, fmt.Errorf("the matrix A has %d rows, but b has %d entries", len(a), len(b))
	}
	problem := &Problem{Objectives: p.Sparse(), Rows: a.Sparse(), ColumnBounds: make([]rat.Interval, n)}
	for _, lo := range b {
		problem.RowBounds = append(problem.RowBounds, rat.AtLeast(lo))
	}
	return problem, nil
}

// Apply returns Px: the image of a direction.
func (p *Problem) Apply(x rat.Vec) rat.Vec {
	y := make(rat.Vec, len(p.Objectives))
	for k, objective := range p.Objectives {
		y[k] = objective.Dot(x)
	}
	return y
}

// Evaluate returns Px + offset: the image of a point.
func (p *Problem) Evaluate(x rat.Vec) rat.Vec {
	if p.Offset == nil {
		return p.Apply(x)
	}
	return p.Apply(x).Add(p.Offset)
}

// Projection returns the problem whose image is P[S] + offset itself, on the
// objectives listed in keep, or on all of them if keep is empty. Its ordering
// cone is {0}, so its solutions are those of the projection problem
// (Definition 1). It shares the constraints of p.
func (p *Problem) Projection(keep []int) (*Problem, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	projection := *p
	projection.Maximize, projection.DualityParameter = false, nil
	projection.Cone = Cone{Kind: ConeGenerators}
	if len(keep) == 0 {
		return &projection, nil
	}
	for i, k := range keep {
		if k < 0 || k >= len(p.Objectives) {
			return nil, fmt.Errorf("cannot keep coordinate %d: they run from 1 to %d", k+1, len(p.Objectives))
		}
		if slices.Contains(keep[:i], k) {
			return nil, fmt.Errorf("coordinate %d is kept twice", k+1)
		}
	}
	projection.Objectives = pick(p.Objectives, keep)
	projection.Offset = pick(p.Offset, keep)
	projection.ObjectiveNames = pick(p.ObjectiveNames, keep)
	return &projection, nil
}

// pick returns the listed items; an absent list stays absent.
func pick[S ~[]E, E any](items S, indices []int) S {
	if items == nil {
		return nil
	}
	picked := make(S, len(indices))
	for i, k := range indices {
		picked[i] = items[k]
	}
	return picked
}
