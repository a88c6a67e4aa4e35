package floating

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/dense"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// Shifting and perturbation. Rounding errors leave small infeasibilities that
// neither simplex method can bear. So the dual simplex shifts a cost, and the
// primal simplex a bound, until the infeasibility is gone. Random shifts of many
// costs or bounds, called a perturbation, break the ties that make a degenerate
// problem stall. Minimize removes all shifts before it ends.

// setCost sets the true costs, which removes their shifts.
func (s *Simplex) setCost(weights []integer.Int) {
	s.objectiveWeights, s.costExponent, s.costShifted = weights, s.CostExponent(weights), false
	clear(s.cost)
	c := dense.Combination[float64]{Into: s.cost}
	for k := range weights {
		if x := s.weight(weights, k, s.costExponent); x != 0 {
			s.effort.Charge(s.rowCost[s.m+k]+20, 1)
			s.addRow(&c, x, s.m+k)
		}
	}
	c.Flush()
	copy(s.cost, s.refinedCost)
	if s.margins != nil {
		for j, margin := range s.margins[:s.n] {
			s.cost[j] -= margin
		}
	}
}

// shiftCost changes the cost of a variable that is not basic, or is about to leave.
func (s *Simplex) shiftCost(v int32, by float64) {
	s.cost[v] += by
	s.d[v] += by
	s.costShifted = true
}

// randomShift returns a small positive amount, in proportion to x if that is large.
func (s *Simplex) randomShift(x float64) float64 {
	return perturbation * (1 + math.Abs(x)) * (1 + float64(s.random.Uint64()>>11)*0x1p-53)
}

// perturbCosts moves the reduced costs away from 0, on their feasible side.
func (s *Simplex) perturbCosts() {
	for v, direction := range s.direction {
		if direction != 0 && s.state[v] != basis.Zero {
			s.shiftCost(int32(v), direction*s.randomShift(s.cost[v]))
		}
	}
}

// shiftViolatedBound moves a bound that v has passed to the value of v.
func (s *Simplex) shiftViolatedBound(v int32) {
	if x, b := s.x[v], &s.bounds[v]; x < b.lo-1e-12 || x > b.hi+1e-12 {
		b.lo, b.hi, s.shifted = min(b.lo, x), max(b.hi, x), append(s.shifted, v)
	}
}

// perturbBounds moves outwards those bounds of a basic variable that it is close
// to, unless they have moved already. A fixed variable needs no room: once it
// leaves, it never enters again.
func (s *Simplex) perturbBounds(v int32) {
	original, b := s.original[v], &s.bounds[v]
	if original.lo == original.hi || s.infeasibleInPhase1(v) {
		return
	}
	if b.lo > original.lo-tolerance && s.x[v]-b.lo < perturbation {
		b.lo -= s.randomShift(b.lo)
	}
	if b.hi < original.hi+tolerance && b.hi-s.x[v] < perturbation {
		b.hi += s.randomShift(b.hi)
	}
	s.shifted = append(s.shifted, v)
}

// restoreBounds removes the shifts of the bounds, and reports whether there were any.
func (s *Simplex) restoreBounds() bool {
	if len(s.shifted) == 0 {
		return false
	}
	for _, v := range s.shifted {
		s.bounds[v] = s.original[v]
		s.setState(v, s.state[v])
	}
	s.shifted = s.shifted[:0]
	s.computeValues()
	return true
}
