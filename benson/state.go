package benson

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/rat"
)

// savedSolver is the saved form, as a gob stream. It is part of the checkpoint
// format: fields may be added, and none may change its name or meaning.
type savedSolver struct {
	Outer                    bool
	Cone                     []byte // empty before the first point is found
	ConfirmedLines           []rat.IntVec
	Open                     []dd.Ray
	Generators, Inequalities []fact
	LPs                      int
}

// MarshalBinary saves the computation in a form that later releases can read.
// Call it from Options.Progress, or while Run is not running.
func (s *Solver) MarshalBinary() (data []byte, err error) {
	saved := savedSolver{
		Outer: s.options.Outer, ConfirmedLines: s.confirmedLines, Generators: s.generators, Inequalities: s.inequalities, LPs: s.lps,
	}
	if s.cone != nil {
		if saved.Cone, err = s.cone.MarshalBinary(); err != nil {
			return nil, err
		}
		for _, q := range s.taken() {
			saved.Open = append(saved.Open, q.ray)
		}
		saved.Open = slices.DeleteFunc(append(saved.Open, s.open.all()...), func(ray dd.Ray) bool { return !s.isAlive(ray) })
	}
	var buf bytes.Buffer
	err = gob.NewEncoder(&buf).Encode(saved)
	return buf.Bytes(), err
}

// UnmarshalBinary makes a new Solver continue a saved computation, with the
// algorithm that it began with. The problem, Eps and Direction must be the same
// as then. It checks the form of the data, and trusts its mathematics.
func (s *Solver) UnmarshalBinary(data []byte) error {
	var saved savedSolver
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&saved); err != nil {
		return fmt.Errorf("reading a saved computation: %w", err)
	}
	if len(saved.Cone) == 0 {
		return nil
	}
	dim := s.ordering.Dim + 1
	cone := dd.NewCone(dim, s.options.Threads)
	if err := cone.UnmarshalBinary(saved.Cone); err != nil {
		return err
	}
	if !wellFormed(saved.Generators, dim, len(s.problem.ColumnBounds)) || !wellFormed(saved.Inequalities, dim, len(s.problem.Rows)) {
		return errors.New("the saved computation does not fit the problem")
	}
	s.options.Outer, s.cone, s.confirmedLines = saved.Outer, cone, saved.ConfirmedLines
	s.open, s.bases = newQueue(cone, s.ordering.Dim), nil
	s.open.push(0, saved.Open...)
	s.confirmedRays = cone.NumRays() - len(saved.Open)
	s.generators, s.inequalities, s.lps = saved.Generators, saved.Inequalities, saved.LPs
	return nil
}

func wellFormed(facts []fact, dim, witnessLength int) bool {
	var witness rat.Sparse
	return !slices.ContainsFunc(facts, func(f fact) bool {
		return f.Vector.Len() != dim || witness.UnmarshalBinary(f.Witness) != nil || !witness.Fits(witnessLength)
	})
}
