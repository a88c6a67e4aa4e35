package model

import (
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// A Polyhedron is a subset of R^Dim with two descriptions:
//
//	conv Vertices + cone Rays + span Lines
//	{y : b + a·y ≥ 0 for each inequality [b, a…], and = 0 for each equation}
//
// A computed polyhedron has both, irredundant and in canonical form (see
// [Polyhedron.Canonicalize]). With lines, its "vertices" and "rays" are those of
// its part orthogonal to the lines. An input may fill in one description only,
// and says which with a [Description]. With no vertex, the generators describe
// the empty set.
type Polyhedron struct {
	Dim int

	Vertices, Rays, Lines   rat.Matrix
	Inequalities, Equations rat.Matrix
}

// A Description names one of the two descriptions of a polyhedron.
type Description int

// The two descriptions.
const (
	ByInequalities Description = iota // inequalities and equations: H
	ByGenerators                      // vertices, rays and lines: V
)

// Problem returns a problem whose image is the set that the given description
// of p describes. Its ordering cone is {0}.
//
// By inequalities, its variables are the coordinates, and its rows are the
// inequalities and then the equations. By generators, its variables weigh the
// vertices, then the rays, then the lines, and its one row makes the weights of
// the vertices add up to 1.
func (p *Polyhedron) Problem(from Description) (*Problem, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	problem := &Problem{Objectives: make([]rat.Sparse, p.Dim), Cone: Cone{Kind: ConeGenerators}}
	switch from {
	case ByInequalities:
		p.stateInequalities(problem)
	case ByGenerators:
		p.stateGenerators(problem)
	default:
		return nil, fmt.Errorf("unknown description %d", from)
	}
	return problem, nil
}

func (p *Polyhedron) stateInequalities(problem *Problem) {
	problem.ColumnBounds = make([]rat.Interval, p.Dim)
	for k := range p.Dim {
		problem.Objectives[k] = rat.Sparse{{Index: k, Value: rat.Int(1)}}
	}
	for i, row := range slices.Concat(p.Inequalities, p.Equations) {
		bounds := rat.Exactly(row[0].Neg())
		bounds.HasHi = i >= len(p.Inequalities)
		problem.Rows = append(problem.Rows, row[1:].Sparse())
		problem.RowBounds = append(problem.RowBounds, bounds)
	}
}

func (p *Polyhedron) stateGenerators(problem *Problem) {
	var convexity rat.Sparse
	for j, generator := range slices.Concat(p.Vertices, p.Rays, p.Lines) {
		for _, e := range generator.Sparse() {
			problem.Objectives[e.Index] = append(problem.Objectives[e.Index], rat.Entry{Index: j, Value: e.Value})
		}
		problem.ColumnBounds = append(problem.ColumnBounds, rat.Interval{HasLo: j < len(p.Vertices)+len(p.Rays)})
		if j < len(p.Vertices) {
			convexity = append(convexity, rat.Entry{Index: j, Value: rat.Int(1)})
		}
	}
	problem.Rows, problem.RowBounds = []rat.Sparse{convexity}, []rat.Interval{rat.Exactly(rat.Int(1))}
}
