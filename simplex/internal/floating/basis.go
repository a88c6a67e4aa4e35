package floating

import (
	"bytes"
	"context"
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// Keeping the basis. Invariant: a variable that is not basic has the value and the
// direction of its state, and if factored, head lists the basic ones by row.

// Basis returns the basis, to be read only.
func (s *Simplex) Basis() []basis.State { return s.state }

// SetBasis moves to a basis whose states fit the bounds: by updates if it is near.
func (s *Simplex) SetBasis(target []basis.State) {
	if bytes.Equal(s.state, target) {
		return
	}
	entering := s.scratch[:0]
	for v := range basis.Differences(s.state, target) {
		if s.place(int32(v), target[v]); target[v] == basis.Basic {
			entering = append(entering, int32(v))
		}
	}
	s.scratch, s.valued = entering, false
	if len(entering) == 0 {
		return
	}
	s.edgesKnown, s.normsKnown = false, false
	s.factored = s.factored && 3*len(entering)*s.factors.Size < s.factors.Work
	for _, v := range entering {
		s.factored = s.factored && !s.factors.Stale(0) && s.bringIn(v)
	}
}

// bringIn puts v in the place of a variable that is no longer basic, if that is stable.
func (s *Simplex) bringIn(v int32) bool {
	s.solveColumn(v)
	r, pivot, largest := int32(-1), 0.0, 0.0
	for _, i := range s.support {
		x := math.Abs(s.column[i])
		if largest = max(largest, x); s.state[s.head[i]] != basis.Basic && x > pivot {
			r, pivot = i, x
		}
	}
	if !(pivot > 1e-4*largest) {
		return false
	}
	s.factors.Row(s.rho, r)
	s.factors.Update(r, s.column[r])
	s.head[r] = v
	return true
}

// refactor factorises the basis, and replaces its dependent columns by rows.
func (s *Simplex) refactor(ctx context.Context) bool {
	columns, slack, lines := s.scratch[:0], s.slack[:0], s.lines[:0]
	for v := 0; len(columns)+len(slack) < s.m; v++ {
		if v += bytes.IndexByte(s.state[v:], basis.Basic); v < s.n {
			columns, lines = append(columns, int32(v)), append(lines, s.columns[v])
		} else {
			slack = append(slack, int32(v-s.n))
		}
	}
	s.scratch, s.slack, s.lines = columns, slack, lines
	rows, err := s.factors.Factor(ctx, s.m, lines, slack)
	if s.factored = err == nil; !s.factored {
		return false
	}
	for r := range s.head {
		s.head[r] = int32(s.n + r)
	}
	dependent := false
	for k, v := range columns {
		if rows[k] >= 0 {
			s.head[rows[k]] = v
		} else {
			if s.strays > 0 && s.cost[v] != 0 {
				s.comeHome(v)
			}
			s.place(v, s.fit(v, basis.Lower))
			dependent = true
		}
	}
	if dependent {
		for _, v := range s.head {
			s.place(v, basis.Basic)
		}
		s.valued, s.edgesKnown, s.normsKnown = false, false, false
	}
	return true
}

// renew computes the factors, the values and the reduced costs afresh.
func (s *Simplex) renew(ctx context.Context) bool {
	if !s.refactor(ctx) {
		return false
	}
	s.computeValues()
	s.computeReducedCosts()
	return true
}

func (s *Simplex) computeValues() {
	clear(s.work)
	for _, v := range s.head {
		s.x[v] = 0
	}
	for v, x := range s.x {
		if x != 0 {
			lu.AddScaled(s.work, -x, s.columns[v])
		}
	}
	s.scratch = s.factors.Solve(s.work, s.scratch[:0], false)
	for r, v := range s.head {
		s.x[v] = s.work[r]
	}
	s.valued = true
}

// computeMultipliers leaves them in work.
func (s *Simplex) computeMultipliers() {
	for r, v := range s.head {
		s.work[r] = s.cost[v]
	}
	s.factors.SolveTransposed(s.work)
}

func (s *Simplex) computeReducedCosts() {
	s.computeMultipliers()
	copy(s.d, s.cost)
	s.addRows(s.d, -1, s.work)
	for _, v := range s.head {
		s.d[v] = 0
	}
}

func (s *Simplex) solveColumn(v int32) {
	clear(s.column)
	lu.AddScaled(s.column, 1, s.columns[v])
	s.support = s.factors.Solve(s.column, s.support[:0], true)
}

// advance moves the entering variable v by step, and the basic ones with it.
func (s *Simplex) advance(v int32, step float64) {
	s.x[v] += step
	for _, r := range s.support {
		s.x[s.head[r]] -= step * s.column[r]
	}
}

// exchange makes v the basic variable of row r, whose own goes to the given state.
func (s *Simplex) exchange(v, r int32, at basis.State) {
	s.factors.Update(r, s.column[r])
	s.place(s.head[r], at)
	s.place(v, basis.Basic)
	s.head[r], s.d[v] = v, 0
	s.Pivots++
}

// unstable reports whether the pivot, as found by row and by column, calls for
// new factors before it can be used.
func (s *Simplex) unstable(byRow, byColumn float64) bool {
	return s.factors.Updates > 0 && !(math.Abs(byRow-byColumn) < 1e-8*math.Abs(byColumn))
}

// proceed reports whether another pivot may be made, and renews stale factors.
func (s *Simplex) proceed(ctx context.Context, renew bool) (ok, renewed bool) {
	if s.budget--; s.budget < 0 || ctx.Err() != nil {
		return false, false
	}
	if renew || s.factors.Stale(s.entries+3*s.n) {
		return s.renew(ctx), true
	}
	return true, false
}
