package floating

import (
	"cmp"
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
)

// Iterative refinement, after Gleixner, Steffy and Wolter, "Iterative refinement
// for linear programming" (2016). A basis that is infeasible by less than the
// tolerance looks optimal in floating point. So the origin is moved to its
// solution and the costs are replaced by its reduced costs, in high precision. Both are
// magnified until the worst infeasibility is about 1. That problem has the same
// optimal bases, and floating point can see what is wrong.

// farOffset is where magnified bounds and costs are cut off.
const farOffset = 1e7

// Refine pivots on from the basis that the offsets belong to. If again, a side
// that is now feasible stays as magnified as it was, so that its errors do not return.
func (s *Simplex) Refine(state []basis.State, offsets []basis.Offset, again bool) {
	s.SetBasis(state)
	s.Refinements++
	s.effort.Charge(len(offsets), 20)
	primal, dual := 0.0, 0.0 // the worst infeasibilities
	for _, o := range offsets {
		if primal = max(primal, o.Lo, -o.Hi); o.DualInfeasible {
			dual = max(dual, math.Abs(o.Cost))
		}
	}
	if !again {
		s.primalError, s.dualError = 1, 1
	}
	s.primalError, s.dualError = cmp.Or(primal, s.primalError), cmp.Or(dual, s.dualError)
	magnify := func(x, worst float64) float64 {
		if math.IsInf(x, 0) {
			return x
		}
		return min(max(x/worst, -farOffset), farOffset)
	}
	original, magnified := slices.Clone(s.original), make([]interval, len(offsets))
	s.refinedCost = make([]float64, len(offsets))
	for v, o := range offsets {
		magnified[v] = interval{magnify(o.Lo, s.primalError), magnify(o.Hi, s.primalError)}
		s.refinedCost[v] = magnify(o.Cost, s.dualError)
	}
	s.replaceBounds(0, magnified)
	s.minimize(s.objectiveWeights)
	s.refinedCost = nil
	s.replaceBounds(0, original)
}

// replaceBounds sets those of the variables from first on. They keep their infinite ends.
func (s *Simplex) replaceBounds(first int, bounds []interval) {
	for k, b := range bounds {
		v := int32(first + k)
		s.original[v], s.bounds[v] = b, b
		s.setState(v, s.state[v])
	}
	s.valuesValid = false
}
