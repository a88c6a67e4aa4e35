package sandwich

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// The saved form is a gob stream of these types. It is part of the checkpoint format:
// fields may be added, and none may change its name or meaning. The frame is not saved,
// since it follows from the answers of the set-up. Any frame would fit the rest.

type saved struct {
	Asked           map[string]savedSupport
	RecessionSolver []byte           // while the recession cone is being found
	Recession       *[4][]rat.IntVec // its rays, lines, inequalities and equations, as [0, y…]
	LPs             int

	Points []rat.IntVec
	Sharp  []float64
	Outer  []byte // empty during the set-up
	Near   map[dd.Ray][]int
	Pruned bool

	Chosen    []int
	Converter []byte
}

type savedSupport struct {
	Unbounded, Infeasible bool
	Numbers               rat.IntVec // [1, error, bound, point…]
}

func (a support) save() savedSupport {
	return savedSupport{a.Status == simplex.Unbounded, a.Status == simplex.Infeasible, homogeneous.Point(append(rat.Vec{a.Error, a.Bound}, a.Point...))}
}

func (a savedSupport) restore(dim int) (support, bool) {
	switch {
	case a.Unbounded:
		return support{Status: simplex.Unbounded}, true
	case a.Infeasible:
		return support{Status: simplex.Infeasible}, true
	case !isPointOf(a.Numbers, 2+dim):
		return support{}, false
	}
	numbers, _ := homogeneous.Affine(a.Numbers)
	return support{Status: simplex.Bracketed, Point: numbers[2:], Error: numbers[0], Bound: numbers[1]}, true
}

func isPointOf(generator rat.IntVec, dim int) bool {
	return generator.Len() == 1+dim && generator.At(0).Sign() > 0
}

// MarshalBinary saves the computation. Call it from Options.Progress, or while Run is not running.
func (s *Solver) MarshalBinary() (_ []byte, err error) {
	var state saved
	if s.restored != nil {
		state = *s.restored
	} else if s.outer != nil {
		if state, err = s.saveRefinement(); err != nil {
			return nil, err
		}
	}
	state.Asked, state.LPs, state.RecessionSolver = map[string]savedSupport{}, s.lps, nil
	for question, answer := range s.asked {
		state.Asked[question] = answer.save()
	}
	if r := s.recession; r != nil {
		state.Recession = new([4][]rat.IntVec)
		for k, list := range [...]rat.Matrix{r.Rays, r.Lines, r.Inequalities, r.Equations} {
			for _, v := range list {
				state.Recession[k] = append(state.Recession[k], homogeneous.Direction(v[len(v)-r.Dim:]))
			}
		}
	} else if s.recessionSolver != nil {
		if state.RecessionSolver, err = s.recessionSolver.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	var buf bytes.Buffer
	err = gob.NewEncoder(&buf).Encode(state)
	return buf.Bytes(), err
}

func (s *Solver) saveRefinement() (state saved, err error) {
	state = saved{Sharp: s.hull.sharp, Near: map[dd.Ray][]int{}, Pruned: s.pruned, Chosen: s.chosen}
	for _, y := range s.hull.points {
		state.Points = append(state.Points, homogeneous.Point(y))
	}
	for ray := range s.outer.Rays() {
		if points := s.near[ray]; points != nil {
			state.Near[ray] = points
		}
	}
	if state.Outer, err = s.outer.MarshalBinary(); err == nil && s.converter != nil {
		state.Converter, err = s.converter.MarshalBinary()
	}
	return state, err
}

var errMisfit = errors.New("the saved computation does not fit the problem")

// UnmarshalBinary makes a new Solver continue a saved computation with the same problem
// and Eps. It checks the form of the data, and trusts its mathematics.
func (s *Solver) UnmarshalBinary(data []byte) error {
	state, dim := new(saved), s.zero.Dim
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(state); err != nil {
		return fmt.Errorf("reading a saved computation: %w", err)
	}
	if !state.fits(dim) {
		return errMisfit
	}
	for question, answer := range state.Asked {
		var ok bool
		if s.asked[question], ok = answer.restore(dim); !ok {
			return errMisfit
		}
	}
	if r := state.Recession; r != nil {
		s.recession = &model.Polyhedron{Dim: dim, Inequalities: vectors(r[2]), Equations: vectors(r[3])}
		_, s.recession.Rays = homogeneous.Split(r[0])
		_, s.recession.Lines = homogeneous.Split(r[1])
	}
	if s.lps = state.LPs; len(state.Outer) > 0 {
		s.restored = state
	}
	if len(state.RecessionSolver) == 0 {
		return nil
	}
	if err := s.makeRecessionSolver(context.Background()); err != nil { // which is quick for the cone {0}
		return err
	}
	return s.recessionSolver.UnmarshalBinary(state.RecessionSolver)
}

func (state *saved) fits(dim int) bool {
	isStray := func(i int) bool { return i < 0 || i >= len(state.Points) }
	for _, points := range state.Near {
		if slices.ContainsFunc(points, isStray) {
			return false
		}
	}
	if r := state.Recession; r != nil && slices.ContainsFunc(slices.Concat(r[:]...), func(v rat.IntVec) bool {
		return v.Len() != 1+dim || v.IsZero() || !v.At(0).IsZero()
	}) {
		return false
	}
	return len(state.Sharp) == dim*len(state.Points) && !slices.ContainsFunc(state.Chosen, isStray) &&
		(len(state.Outer) == 0 || len(state.Points) > 0) &&
		!slices.ContainsFunc(state.Points, func(v rat.IntVec) bool { return !isPointOf(v, dim) })
}

// resume takes over the restored refinement, once the frame is there.
func (s *Solver) resume() error {
	state, dim := s.restored, s.zero.Dim
	outer := dd.NewCone(1+dim, s.options.Threads)
	if err := outer.UnmarshalBinary(state.Outer); err != nil {
		return err
	}
	for i, generator := range state.Points {
		y, _ := homogeneous.Affine(generator)
		if s.addPoint(y, state.Sharp[i*dim:][:dim], simplex.Basis{}) != i {
			return errMisfit
		}
	}
	s.outer, s.hints, s.restored = outer, make([][]int, len(outer.Rows())), nil
	s.pruned, s.chosen = state.Pruned, state.Chosen
	for ray, points := range state.Near {
		s.near[ray] = points
	}
	if len(state.Converter) == 0 {
		return nil
	}
	if err := s.makeConverter(); err != nil {
		return err
	}
	return s.converter.UnmarshalBinary(state.Converter)
}
