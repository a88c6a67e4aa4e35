// Package floating is a sparse float64 simplex with bounded variables. It only
// proposes: nothing that it returns is trusted.
//
// It solves [A −I]·x = 0 from any basis. The dual method finds a feasible one, on
// costs shifted to suit it; the primal method then minimises the true costs, on
// bounds shifted to suit it; and so on until no shift is left. The same shifts
// absorb rounding errors and break up degeneracy.
package floating

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

const (
	tolerance    = 1e-9 // on bounds and on reduced costs
	leastPivot   = 1e-9
	perturbation = 5e-7
	maxRounds    = 12 // of dual and primal
)

type interval struct{ lo, hi float64 }

// A Simplex holds a basis with its factors, values and pricing weights.
type Simplex struct {
	*Model
	given, bounds []interval // the true ones, and those in use
	shifted       []int32    // where they may differ
	free          []int32    // the variables without bounds
	offZero       []int32    // the columns with a bound other than 0

	strays int // the variables that the first phase has yet to bring within bounds

	weights   []integer.Int
	cost      []float64
	costShift int
	margins   []float64 // nil outside MinimizeInside
	costMoved bool      // cost differs from that of weights

	state   []basis.State
	head    []int32 // the basic variable of each row
	factors lu.Factors
	barred  []bool // kept from entering

	// move is the direction in which a variable can enter, and 0 if there is none.
	x, d, move       []float64
	factored, valued bool // whether factors and x belong to the basis

	edge               []float64 // primal steepest-edge weights
	reference          []float64 // 1 for the variables that they measure, else 0
	edgesKnown         bool
	norm               []float64 // dual steepest-edge weights
	normsKnown         bool
	column, rho        []float64 // the entering column and the leaving row of B⁻¹
	work               []float64
	pairs              [][2]float64
	support            []int32   // of column
	alpha              []float64 // the pivot row
	overlap            []float64 // the inner products of the edges with the entering one
	downhill           []int32   // covers the variables that lower the cost
	listed             []bool    // who is in downhill
	touched            []int32   // covers the support of alpha
	everything, sparse []int32   // the two lists that touched can be
	candidates         []candidate
	scratch            []int32
	slack              []int32
	lines              [][]lu.Entry

	memory memory
	random rand.PCG
	budget int // the pivots left before giving up

	// Culprit is the variable that showed the problem infeasible or unbounded.
	Culprit int
	// Pivots counts the pivots so far.
	Pivots int
}

// New returns a simplex at the given basis.
func New(md *Model, bounds []exact.Bounds, state []basis.State) *Simplex {
	n := len(bounds)
	s := &Simplex{
		Model: md, given: make([]interval, n), state: slices.Clone(state), head: make([]int32, md.m),
		barred: make([]bool, n), listed: make([]bool, n), downhill: make([]int32, 0, n+1), everything: make([]int32, n), pairs: make([][2]float64, md.m),
	}
	block := make([]float64, 9*n+3*md.m)
	for _, v := range []*[]float64{&s.cost, &s.x, &s.d, &s.move, &s.edge, &s.reference, &s.norm, &s.alpha, &s.overlap} {
		*v, block = block[:n:n], block[n:]
	}
	s.column, s.rho, s.work = block[:md.m], block[md.m:2*md.m], block[2*md.m:]
	for v := range bounds {
		s.given[v], s.everything[v] = md.interval(v, &bounds[v]), int32(v)
		if !bounds[v].HasLo && !bounds[v].HasHi {
			s.free = append(s.free, int32(v))
		}
		if v < md.n && !(bounds[v].Lo.Num.IsZero() && bounds[v].Hi.Num.IsZero()) {
			s.offZero = append(s.offZero, int32(v))
		}
	}
	s.bounds = slices.Clone(s.given)
	for v, at := range state {
		s.place(int32(v), at)
	}
	return s
}

// place sets the state of a variable, with the value and the direction that go with it.
func (s *Simplex) place(v int32, at basis.State) {
	s.state[v], s.move[v] = at, 0
	switch at {
	case basis.Lower:
		s.x[v], s.move[v] = s.bounds[v].lo, 1
	case basis.Upper:
		s.x[v], s.move[v] = s.bounds[v].hi, -1
	case basis.Zero:
		s.x[v] = 0
	}
	if s.barred[v] || s.given[v].lo == s.given[v].hi {
		s.move[v] = 0
	}
}

// fit returns the state nearest to at that v can have.
func (s *Simplex) fit(v int32, at basis.State) basis.State {
	return basis.Fit(at, !math.IsInf(s.given[v].lo, 0), !math.IsInf(s.given[v].hi, 0))
}

// SetBounds changes the bounds of a variable.
func (s *Simplex) SetBounds(v int32, b *exact.Bounds) {
	s.given[v] = s.interval(int(v), b)
	s.bounds[v], s.valued = s.given[v], false
	s.memory.memos, s.memory.written = s.memory.memos[:0], 0
	s.free = slices.DeleteFunc(s.free, func(u int32) bool { return u == v })
	if !b.HasLo && !b.HasHi {
		s.free = append(s.free, v)
	}
	s.place(v, s.fit(v, s.state[v]))
}

// Basis returns the basis, to be read only.
func (s *Simplex) Basis() []basis.State { return s.state }

// SetBasis moves to a basis whose states fit the bounds: by updates if it is near.
func (s *Simplex) SetBasis(target []basis.State) {
	if bytes.Equal(s.state, target) {
		return
	}
	entering := s.scratch[:0]
	for v, at := range target {
		if at != s.state[v] {
			if s.place(int32(v), at); at == basis.Basic {
				entering = append(entering, int32(v))
			}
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
			s.bounds[v] = s.given[v]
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

// noise returns a small random amount, in proportion to x if that is large.
func (s *Simplex) noise(x float64) float64 {
	return perturbation * (1 + math.Abs(x)) * (1 + float64(s.random.Uint64()>>11)*0x1p-53)
}

func (s *Simplex) setCost(weights []integer.Int) {
	s.weights, s.costShift, s.costMoved = weights, s.costScale(weights), false
	s.weigh(s.cost, weights, s.costShift)
	if s.margins != nil {
		for j, margin := range s.margins[:s.n] {
			s.cost[j] -= margin
		}
	}
}

// Minimize looks for a basis that minimises W·Cx. It keeps the weights.
func (s *Simplex) Minimize(ctx context.Context, weights []integer.Int) basis.Outcome {
	s.setCost(weights)
	return s.optimize(ctx)
}

func (s *Simplex) optimize(ctx context.Context) basis.Outcome {
	s.Culprit, s.budget = -1, 100+30*s.m+5*s.n
	if !s.factored && !s.refactor(ctx) {
		return basis.Failed
	}
	if !s.valued {
		s.computeValues()
	}
	if s.mostViolated() >= 0 && s.prefersPrimal() {
		o := s.seek(ctx)
		if o == basis.Failed {
			return basis.Failed
		}
	}
	for range maxRounds {
		if s.mostViolated() >= 0 {
			outcome := s.dual(ctx)
			if s.costMoved {
				s.setCost(s.weights)
			}
			if outcome != basis.Optimal {
				return outcome
			}
		}
		outcome := s.primal(ctx)
		if !s.restoreBounds() || outcome == basis.Failed || s.mostViolated() < 0 {
			return outcome
		}
	}
	return basis.Failed
}

// prefersPrimal reports whether an infeasible basis is also far from dual feasible.
func (s *Simplex) prefersPrimal() bool {
	s.computeReducedCosts()
	wrong := 0
	for v, d := range s.d {
		if d*s.move[v] < -tolerance && math.IsInf(s.bounds[v].hi-s.bounds[v].lo, 0) {
			wrong++
		}
	}
	return 10*wrong > s.m
}

// restoreBounds undoes the shifts, and reports whether there were any.
func (s *Simplex) restoreBounds() bool {
	if len(s.shifted) == 0 {
		return false
	}
	for _, v := range s.shifted {
		s.bounds[v] = s.given[v]
		s.place(v, s.state[v])
	}
	if s.shifted, s.valued = s.shifted[:0], false; s.factored {
		s.computeValues()
	}
	return true
}

// BreakTies goes from an optimal basis to one that minimises tie·Cx over the
// optimal face, as far as it gets.
func (s *Simplex) BreakTies(ctx context.Context, tie []integer.Int) {
	open := slices.ContainsFunc(s.free, func(v int32) bool { return s.state[v] == basis.Zero })
	for v := 0; !open && v < len(s.d); v++ {
		open = math.Abs(s.d[v]) <= tolerance && s.move[v] != 0
	}
	if !open {
		return
	}
	for v, d := range s.d {
		if math.Abs(d) > tolerance {
			s.barred[v], s.move[v] = true, 0
		}
	}
	weights := s.weights
	s.Minimize(ctx, tie)
	for v, barred := range s.barred {
		if barred {
			s.barred[v] = false
			s.place(int32(v), s.state[v])
		}
	}
	s.setCost(weights)
}

// Excess returns the sign of W·Cx − x, or 0 if they are too close to tell.
func (s *Simplex) Excess(x integer.Frac) int {
	value, size := 0.0, 1.0
	add := func(v int32) {
		term := s.cost[v] * s.x[v]
		value, size = value+term, size+math.Abs(term)
	}
	for _, v := range s.head {
		add(v)
	}
	for _, v := range s.offZero {
		if s.state[v] != basis.Basic {
			add(v)
		}
	}
	switch difference := value - x.Float(s.costShift); {
	case difference > tolerance*size:
		return 1
	case difference < -tolerance*size:
		return -1
	}
	return 0
}

// PrepareValues makes Value as accurate as the factors allow.
func (s *Simplex) PrepareValues() {
	if s.factored {
		s.computeValues()
	}
}

// Value estimates the value of column j in the exact form.
func (s *Simplex) Value(j int32) float64 { return scaled(s.x[j], s.columnShift[j]) }

// PrepareMultipliers makes Multiplier valid until the next call of another method.
func (s *Simplex) PrepareMultipliers() {
	if s.factored {
		s.computeMultipliers()
	}
}

// Multiplier estimates the multiplier of row i in the exact form.
func (s *Simplex) Multiplier(i int32) float64 { return scaled(s.work[i], s.rowShift[i]-s.costShift) }
