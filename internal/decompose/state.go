package decompose

import (
	"slices"

	"github.com/exactvlp/exactvlp/internal/adjacency"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A savedSolver is part of the checkpoint format, as a gob: fields may be added, and none
// may change its name or meaning.
type savedSolver struct {
	Walk *adjacency.Saved

	// These are for a cone that grows.
	Items []rat.IntVec
	Facts oracle.Facts
	LPs   int
}

// save returns nil before the walk has begun.
func (s *Solver) save() *savedSolver {
	if s.walk == nil {
		return s.saved
	}
	saved := &savedSolver{Walk: s.walk.Save()}
	if s.facts != nil {
		saved.Items, saved.Facts, saved.LPs = s.walk.Cone().Items(), *s.facts, s.lps
	}
	return saved
}

func (s *Solver) restore(saved *savedSolver) error {
	if saved == nil {
		return nil
	}
	if saved.Walk == nil || (s.facts == nil) != (len(saved.Items) == 0) {
		return adjacency.ErrMisfit
	}
	if s.saved, s.lps = saved, saved.LPs; s.facts != nil {
		*s.facts = saved.Facts
	}
	return nil
}

// known returns the generators and the valid inequalities that a walk can begin with.
func (s *Solver) known() (generators, inequalities []rat.IntVec) {
	if s.saved != nil {
		return s.saved.Items, nil
	}
	if s.hints == nil || s.facts == nil {
		return nil, nil
	}
	for _, y := range s.hints.Points {
		generators = append(generators, homogeneous.Point(y))
	}
	for _, y := range s.hints.Directions {
		generators = append(generators, homogeneous.Direction(y))
	}
	for _, row := range s.hints.Inequalities {
		inequalities = append(inequalities, row.Primitive())
	}
	return generators, inequalities
}

// addFacts adds what the walk has proved, and partial does not have.
func (s *Solver) addFacts(partial *model.Partial) {
	if s.walk == nil {
		return
	}
	generators, inequalities := s.walk.Cone().Items(), s.normals()
	if s.from == model.ByInequalities {
		generators, inequalities = inequalities, generators
	}
	points, directions := homogeneous.Split(generators)
	partial.Points = union(partial.Points, points)
	partial.Directions = union(partial.Directions, slices.DeleteFunc(directions, rat.Vec.IsZero))
	var rows rat.Matrix
	for _, normal := range inequalities {
		if row := normal.Vec(); !row[1:].IsZero() {
			rows = append(rows, row)
		}
	}
	partial.Inequalities = union(partial.Inequalities, rows)
}

func union(a, b rat.Matrix) rat.Matrix {
	return slices.CompactFunc(slices.SortedFunc(slices.Values(slices.Concat(a, b)), homogeneous.Compare), rat.Vec.Equal)
}
