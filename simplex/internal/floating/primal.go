package floating

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// The primal simplex method with bounded variables, as in Chvátal's book. It keeps
// the basis primal feasible for the bounds in use. A variable whose reduced cost
// has the wrong sign moves off its bound, which lowers the cost, until it reaches
// its other bound or drives a basic variable to a bound. That one then leaves.

// primal returns Optimal once the basis is dual feasible, or phase 1 has reached
// its aim. The bounds may then be shifted.
func (s *Simplex) primal() basis.Outcome {
	s.computeReducedCosts()
	s.listAttractive()
	inPhase1 := s.infeasibilities > 0
	degenerate := 0     // pivots in a row; above stallLimit once the bounds are perturbed
	inaccurate := false // whether the last iteration was given up for doubt of the factors
	for s.nextIteration() {
		if inaccurate || s.refactorizationDue() {
			s.rebuild()
			for _, v := range s.heading {
				s.shiftViolatedBound(v)
			}
			s.listAttractive()
			inaccurate = false
		}
		if s.q = s.chooseEntering(); s.q < 0 || inPhase1 && s.infeasibilities == 0 {
			return basis.Optimal
		}
		if degenerate == stallLimit {
			for _, v := range s.heading {
				s.perturbBounds(v)
			}
			degenerate++
		}
		s.solveColumn(s.q)
		s.alongside((*Simplex).findLeavingRow, (*Simplex).solveForPrimalWeights)
		switch {
		case math.IsInf(s.stepLength, 0) && s.factors.Updates == 0:
			s.RayVariable = int(s.q)
			return basis.Unbounded
		case math.IsInf(s.stepLength, 0):
			inaccurate = true
		case s.r < 0:
			s.updateValues(s.stepLength * s.direction[s.q])
			s.flipBound(s.q)
		case s.pivotsDisagree(lu.Dot(s.columns[s.q], s.rho.Value)):
			inaccurate = true
		default:
			s.primalPivot()
			switch {
			case degenerate > stallLimit:
				s.perturbBounds(s.q)
			case s.stepLength > tolerance:
				degenerate = 0
			default:
				degenerate++
			}
		}
	}
	return basis.Failed
}

// findLeavingRow chooses r and the step, and computes ρ. It reports whether there is an r.
func (s *Simplex) findLeavingRow() bool {
	s.effort.Charge(len(s.column.Support), 6)
	if s.r, s.stepLength = s.primalRatioTest(); s.r >= 0 {
		s.solveRow(s.r)
		s.rhoCost = s.rowsCost(&s.rho)
	}
	return s.r >= 0
}

// primalPivot updates values, reduced costs, weights and factors, and changes the basis.
func (s *Simplex) primalPivot() {
	leaving, at := s.heading[s.r], basis.Lower
	if s.column.Value[s.r]*s.direction[s.q] < 0 {
		at = basis.Upper
	}
	s.updateValues(s.stepLength * s.direction[s.q])
	s.updatePrimalWeights()
	if s.infeasibleInPhase1(leaving) {
		s.markFeasible(leaving)
		at = basis.Opposite(at)
	}
	s.shiftViolatedBound(leaving)
	s.changeBasis(at)
	s.listIfAttractive(leaving)
	s.dualWeightsValid = false
}

// primalPhase1 minimises the sum of the primal infeasibilities. A basic variable below
// its lower bound l gets the bounds (−∞, l] and the cost −1, and likewise above.
// So it leaves the basis just as it becomes feasible. Whatever infeasibility
// remains is left to the dual simplex.
func (s *Simplex) primalPhase1() basis.Outcome {
	clear(s.cost)
	for _, v := range s.heading {
		switch b := &s.bounds[v]; {
		case s.x[v] < b.lo-tolerance:
			*b, s.cost[v] = interval{math.Inf(-1), b.lo}, -1
		case s.x[v] > b.hi+tolerance:
			*b, s.cost[v] = interval{b.hi, math.Inf(1)}, 1
		default:
			continue
		}
		s.infeasibilities++
		s.shifted = append(s.shifted, v)
	}
	outcome := s.primal()
	s.infeasibilities = 0
	s.restoreBounds()
	s.setCost(s.objectiveWeights)
	return outcome
}

func (s *Simplex) infeasibleInPhase1(v int32) bool { return s.infeasibilities > 0 && s.cost[v] != 0 }

// markFeasible gives such a variable, as it leaves the basis, its true bounds and the cost 0.
func (s *Simplex) markFeasible(v int32) {
	s.shiftCost(v, -s.cost[v])
	s.bounds[v] = s.original[v]
	s.infeasibilities--
}
