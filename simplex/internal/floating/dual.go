package floating

import (
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
)

// The dual simplex method, as in Koberstein's thesis. It keeps the basis dual
// feasible, and removes the primal infeasibilities one at a time: a basic
// variable that violates a bound leaves the basis at that bound. This changes the
// reduced costs by a multiple of the pivot row, and the ratio test picks the
// entering variable so that they all keep their signs. The cost of the basic
// solution is a lower bound on the minimum of the shifted costs, and no pivot lowers
// it. For the true costs it bounds nothing, unless none is shifted.
//
// There is no dual phase 1. A basis is made dual feasible by bound flips and cost
// shifts, and the primal simplex cleans up once the shifts are removed. Where that
// would take many shifts, primalPhase1 has looked for a feasible basis before.

// dual returns Optimal once the basis is primal feasible. The costs may then be shifted.
func (s *Simplex) dual() basis.Outcome {
	s.computeReducedCosts()
	s.correctDualInfeasibilities()
	degenerate := 0     // pivots in a row; above stallLimit once the costs are perturbed
	inaccurate := false // whether the last iteration was given up for doubt of the factors
	for s.nextIteration() {
		if inaccurate || s.refactorizationDue() {
			s.rebuild()
			s.correctDualInfeasibilities()
		}
		if s.r = s.chooseLeavingRow(); s.r < 0 {
			return basis.Optimal
		}
		if degenerate == stallLimit {
			s.perturbCosts()
			degenerate++
		}
		s.solveRow(s.r)
		s.alongside((*Simplex).findEnteringColumn, (*Simplex).solveForDualWeights)
		if s.q < 0 {
			// No variable can bring the leaving one to its bound, so ρ is a Farkas vector.
			if inaccurate = s.factors.Updates > 0; inaccurate {
				continue
			}
			s.RayVariable = int(s.heading[s.r])
			return basis.Infeasible
		}
		if inaccurate = s.pivotsDisagree(s.alpha[s.q]); inaccurate {
			continue
		}
		if !(math.Abs(s.column.Value[s.r]) > leastPivot/2) {
			return basis.Failed
		}
		if degenerate < stallLimit {
			if degenerate++; math.Abs(s.d[s.q]) > tolerance {
				degenerate = 0
			}
		}
		s.dualPivot()
	}
	return basis.Failed
}

// correctDualInfeasibilities flips each boxed variable whose reduced cost has the
// wrong sign to its other bound, and shifts the costs of the other such variables.
func (s *Simplex) correctDualInfeasibilities() {
	for _, v := range s.free {
		if s.state[v] == basis.Zero {
			s.direction[v] = 0
			s.shiftCost(v, -s.d[v])
		}
	}
	for v, d := range s.d {
		switch v := int32(v); {
		case d*s.direction[v] >= -tolerance:
		case s.span(v) < hugeBound:
			s.flipBound(v)
			s.valuesValid = false
		default:
			s.shiftCost(v, s.direction[v]*s.randomShift(s.cost[v])-d)
		}
	}
	if !s.valuesValid {
		s.computeValues()
	}
	s.computeMerits()
}

// violatedBound returns the state in which the infeasible variable v leaves, and its value there.
func (s *Simplex) violatedBound(v int32) (basis.State, float64) {
	if s.x[v] > s.bounds[v].lo {
		return basis.Upper, s.bounds[v].hi
	}
	return basis.Lower, s.bounds[v].lo
}

// findEnteringColumn computes the pivot row, chooses q and the flips, and computes
// the pivot column. It reports whether there is a q.
func (s *Simplex) findEnteringColumn() bool {
	s.computePivotRow(s.rowsCost(&s.rho))
	leaving := s.heading[s.r]
	_, bound := s.violatedBound(leaving)
	if s.q, s.flips = s.dualRatioTest(s.x[leaving] - bound); s.q >= 0 {
		s.solveColumn(s.q)
	}
	return s.q >= 0
}

// dualPivot updates values, reduced costs, weights and factors, and changes the basis.
func (s *Simplex) dualPivot() {
	s.solved(&s.tau)
	s.effort.Charge(2*len(s.rowSupport)+4*len(s.column.Support), 1)
	leaving := s.heading[s.r]
	at, bound := s.violatedBound(leaving)
	s.applyFlips()
	s.updateValues((s.x[leaving] - bound) / s.column.Value[s.r])
	s.updateReducedCosts()
	s.updateDualWeights()
	s.changeBasis(at)
	s.primalWeightsValid = false
	s.updateMerits(s.column.Support)
}

// applyFlips makes the bound flips of the ratio test, with one solve for their
// effect on the basic variables.
func (s *Simplex) applyFlips() {
	if len(s.flips) == 0 {
		return
	}
	s.vector.Clear()
	for _, c := range s.flips {
		v, before := c.index, s.x[c.index]
		s.flipBound(v)
		s.vector.Add(s.x[v]-before, s.columns[v])
	}
	s.factors.Solve(&s.vector, false)
	s.solved(&s.vector)
	for _, r := range s.vector.Support {
		s.x[s.heading[r]] -= s.vector.Value[r]
	}
	s.updateMerits(s.vector.Support)
}

// updateReducedCosts subtracts the multiple of the pivot row that makes that of q zero.
func (s *Simplex) updateReducedCosts() {
	if s.d[s.q]*s.direction[s.q] < 0 {
		s.shiftCost(s.q, -s.d[s.q]) // the ratio test tolerated this; the step would go backwards
	}
	step, alpha, d := s.d[s.q]/s.column.Value[s.r], s.alpha, s.d
	for _, v := range s.rowSupport {
		d[v] -= step * alpha[v]
	}
	d[s.heading[s.r]] = -step
}
