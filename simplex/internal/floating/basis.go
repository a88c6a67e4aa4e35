package floating

import (
	"bytes"
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// The basis, and the steps that both simplex methods share. Invariant: a non-basic
// variable has the value and the direction of its state, and if factored, heading
// lists the basic variables by row.

// setState sets the state of a variable, with the value and the direction that go with it.
func (s *Simplex) setState(v int32, at basis.State) {
	s.state[v], s.direction[v] = at, 0
	switch at {
	case basis.Lower:
		s.x[v], s.direction[v] = s.bounds[v].lo, 1
	case basis.Upper:
		s.x[v], s.direction[v] = s.bounds[v].hi, -1
	case basis.Zero:
		s.x[v] = 0
	}
	if s.excluded[v] || s.original[v].lo == s.original[v].hi {
		s.direction[v] = 0
	}
}

// fit returns the state nearest to at that v can have.
func (s *Simplex) fit(v int32, at basis.State) basis.State {
	return basis.Fit(at, !math.IsInf(s.original[v].lo, 0), !math.IsInf(s.original[v].hi, 0))
}

// span returns the distance between the bounds of v, which is finite if v is boxed.
func (s *Simplex) span(v int32) float64 { return s.bounds[v].hi - s.bounds[v].lo }

func (s *Simplex) flipBound(v int32) { s.setState(v, basis.Opposite(s.state[v])) }

// Basis returns the basis, to be read only.
func (s *Simplex) Basis() []basis.State { return s.state }

// SetBasis moves to a basis whose states fit the bounds. If it is near, the factors are updated.
func (s *Simplex) SetBasis(target []basis.State) {
	if bytes.Equal(s.state, target) {
		return
	}
	s.effort.Charge(len(target), 1)
	entering := s.variables[:0]
	for v := range basis.Differences(s.state, target) {
		if s.setState(int32(v), target[v]); target[v] == basis.Basic {
			entering = append(entering, int32(v))
		}
	}
	s.variables, s.valuesValid = entering, false
	if len(entering) == 0 {
		return
	}
	s.primalWeightsValid, s.dualWeightsValid = false, false
	s.factored = s.factored && 3*len(entering)*s.factors.SolveCost < s.factors.FactorCost
	for _, v := range entering {
		s.factored = s.factored && !s.factors.RefactorizationDue(0) && s.pivotIn(v)
	}
}

// pivotIn puts v in the place of a variable that is no longer basic, if that is stable.
func (s *Simplex) pivotIn(v int32) bool {
	s.solveColumn(v)
	r, pivot, largest := int32(-1), 0.0, 0.0
	for _, i := range s.column.Support {
		x := math.Abs(s.column.Value[i])
		if largest = max(largest, x); s.state[s.heading[i]] != basis.Basic && x > pivot {
			r, pivot = i, x
		}
	}
	if !(pivot > 1e-4*largest) {
		return false
	}
	s.solveRow(r)
	s.factors.Update(r, s.column.Value[r])
	s.heading[r] = v
	return true
}

// refactorize factorises the basis afresh. If that is singular, logical variables
// take the place of its dependent columns.
func (s *Simplex) refactorize() {
	columns := s.variables[:0]
	s.basicLogicals, s.basicColumns = s.basicLogicals[:0], s.basicColumns[:0]
	for v := 0; len(columns)+len(s.basicLogicals) < s.m; v++ {
		if v += bytes.IndexByte(s.state[v:], basis.Basic); v < s.n {
			columns, s.basicColumns = append(columns, int32(v)), append(s.basicColumns, s.columns[v])
		} else {
			s.basicLogicals = append(s.basicLogicals, int32(v-s.n))
		}
	}
	s.variables = columns
	rows := s.factors.Factor(s.m, s.basicColumns, s.basicLogicals, s.effort)
	s.factored = true
	for r := range s.heading {
		s.heading[r] = int32(s.n + r)
	}
	dependent := false
	for k, v := range columns {
		if rows[k] >= 0 {
			s.heading[rows[k]] = v
		} else {
			if s.infeasibleInPhase1(v) {
				s.markFeasible(v)
			}
			s.setState(v, s.fit(v, basis.Lower))
			dependent = true
		}
	}
	if dependent {
		for _, v := range s.heading {
			s.setState(v, basis.Basic)
		}
		s.valuesValid, s.primalWeightsValid, s.dualWeightsValid = false, false, false
	}
}

func (s *Simplex) refactorizationDue() bool { return s.factors.RefactorizationDue(s.entries + 3*s.n) }

// rebuild computes the factors, the values and the reduced costs afresh, which
// rids them of the rounding errors of their updates.
func (s *Simplex) rebuild() {
	s.refactorize()
	s.computeValues()
	s.computeReducedCosts()
}

// computeValues solves for the basic variables.
func (s *Simplex) computeValues() {
	s.chargeFullSolve()
	s.effort.Charge(len(s.x)+s.m*(s.entries/s.n)/4, 1)
	s.vector.Clear()
	for _, v := range s.heading {
		s.x[v] = 0
	}
	for v, x := range s.x {
		if x != 0 {
			s.vector.Add(-x, s.columns[v])
		}
	}
	s.factors.Solve(&s.vector, false)
	for r, v := range s.heading {
		s.x[v] = s.vector.Value[r]
	}
	s.valuesValid = true
}

// computeMultipliers sets vector to c_B·B⁻¹.
func (s *Simplex) computeMultipliers() {
	s.chargeFullSolve()
	s.vector.Clear()
	for r, v := range s.heading {
		if cost := s.cost[v]; cost != 0 {
			s.vector.Set(int32(r), cost)
		}
	}
	s.factors.SolveTransposed(&s.vector)
}

func (s *Simplex) computeReducedCosts() {
	s.computeMultipliers()
	s.effort.Charge(s.rowsCost(&s.vector)/2+len(s.d), 1)
	copy(s.d, s.cost)
	s.addRows(s.d, -1, &s.vector)
	for _, v := range s.heading {
		s.d[v] = 0
	}
}

// chargeFullSolve charges for a solve that visits every row. The latest pivot
// column stands for how dense its vector becomes.
func (s *Simplex) chargeFullSolve() {
	s.effort.Charge(s.factors.SolveCost/8, 4+6*len(s.column.Support)/s.m)
}

// solved charges for the solve that gave v, and lets it count towards the choice of method.
func (s *Simplex) solved(v *lu.Vector) {
	if v.Hypersparse() {
		s.effort.Charge(len(v.Support)*(10+s.factors.SolveCost/s.m)+s.m/32+2*s.factors.Updates, 2)
	} else {
		s.chargeFullSolve()
	}
	v.Record()
}

// solveColumn computes the pivot column of v (FTRAN).
func (s *Simplex) solveColumn(v int32) {
	s.column.Clear()
	s.column.Add(1, s.columns[v])
	s.factors.Solve(&s.column, true)
	s.solved(&s.column)
}

// solveRow computes ρ for row r (BTRAN).
func (s *Simplex) solveRow(r int32) {
	s.factors.Row(&s.rho, r)
	s.solved(&s.rho)
}

// pivotsDisagree compares the pivot as found from ρ with that in the pivot column.
// If they differ, updated factors have lost too much accuracy to be used.
func (s *Simplex) pivotsDisagree(byRow float64) bool {
	byColumn := s.column.Value[s.r]
	return s.factors.Updates > 0 && !(math.Abs(byRow-byColumn) < 1e-8*math.Abs(byColumn))
}

// updateValues adds step to the entering variable, and moves the basic ones with it.
func (s *Simplex) updateValues(step float64) {
	s.x[s.q] += step
	for _, r := range s.column.Support {
		s.x[s.heading[r]] -= step * s.column.Value[r]
	}
}

// changeBasis makes q the basic variable of row r, whose own leaves to the given state.
func (s *Simplex) changeBasis(at basis.State) {
	s.factors.Update(s.r, s.column.Value[s.r])
	s.setState(s.heading[s.r], at)
	s.setState(s.q, basis.Basic)
	s.heading[s.r], s.d[s.q] = s.q, 0
	s.Pivots++
	s.effort.Charge(len(s.column.Support), 10)
}
