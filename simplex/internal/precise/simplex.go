// Package precise is the simplex method in floating point of 256 bits and more. Like
// package floating, it only proposes.
//
// Data that come out of float64 break ties at 1e-16, and make bases that would be
// singular on paper regular by as little. The optimum often has such a basis, which
// float64 can neither find nor factorise. Exact pivots can, but their numbers have
// thousands of bits where a few hundred decide every sign. So the precision is raised
// first: Applegate, Cook, Dash and Espinoza, "Exact solutions to linear programming
// problems" (2007).
//
// The problem is in the computational form of package floating, and scaled alike. The
// method is that of package exact: the dual simplex on shifted costs, then the primal one.
package precise

import (
	"bytes"
	"math"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/effort"
	"github.com/exactvlp/exactvlp/simplex/internal/exact"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// Levels is the number of precisions.
const Levels = 3

// A Simplex works in one precision.
type Simplex interface {
	// SetBounds changes the bounds of a variable.
	SetBounds(v int, b *exact.Bounds)
	// SetBasis copies a basis, and fits its states to the bounds. It may be singular.
	SetBasis(state []basis.State)
	// Basis returns the basis, to be read only.
	Basis() []basis.State

	// Minimize looks for a basis that minimises W·Cx. It fails after limit pivots.
	Minimize(weights []integer.Int, limit int) Result
	// BreakTies goes on from an optimum of Minimize, and minimises Tie·Cx over the optimal
	// face, as far as it gets within that limit.
	BreakTies(tie []integer.Int)
	// CompareCost returns the sign of W·Cx − x, after Minimize.
	CompareCost(weights []integer.Int, x integer.Frac) int
	// Offsets returns those of all variables for the cost W·C, after Minimize.
	Offsets(weights []integer.Int) []basis.Offset
}

// A Result says how Minimize ended.
type Result struct {
	Outcome basis.Outcome
	Pivots  int

	// RayVariable is the leaving variable that showed the problem infeasible, the
	// entering one that showed it unbounded, or -1.
	RayVariable int
}

// A Scaling gives the powers of two by which a problem is scaled.
type Scaling interface {
	// Exponent is that of the value of a variable. The objectives follow the rows.
	Exponent(v int) int
	// CostExponent is that of the cost W·Cx.
	CostExponent(weights []integer.Int) int
}

// New returns a simplex with the precision of a level, which charges its work to counter.
// It has no basis yet.
func New(level int, f *exact.Form, bounds []exact.Bounds, scaling Scaling, counter *effort.Counter) Simplex {
	switch level {
	case 0:
		return newSimplex[[4]uint64](f, bounds, scaling, counter)
	case 1:
		return newSimplex[[8]uint64](f, bounds, scaling, counter)
	}
	return newSimplex[[32]uint64](f, bounds, scaling, counter)
}

type interval[M mantissa] struct {
	lo, hi              number[M] // 0 if infinite
	hasLo, hasHi, fixed bool
}

type simplex[M mantissa] struct {
	m, n    int
	scaling Scaling
	effort  *effort.Counter

	columns [][]entry[M] // of [A −I], with the objectives under the rows
	rounded [][]lu.Entry // the same in float64
	bounds  []interval[M]

	state    []basis.State
	heading  []int32 // the basic variable of each row
	factors  factors[M]
	factored bool
	x        []number[M] // the values of the basic variables, by row

	column        []number[M] // the pivot column
	costs, row    prices[M]   // the reduced costs, and the pivot row
	excluded      []bool      // kept from entering, while ties are broken
	candidates    []candidate
	allRows       []int32
	result        Result
	limit, stalls int // of pivots, and the degenerate ones in a row
}

func newSimplex[M mantissa](f *exact.Form, bounds []exact.Bounds, scaling Scaling, counter *effort.Counter) *simplex[M] {
	all := f.N + f.M
	s := &simplex[M]{
		m: f.M, n: f.N, scaling: scaling, effort: counter,
		columns: make([][]entry[M], all), rounded: make([][]lu.Entry, all), bounds: make([]interval[M], all),
		state: make([]basis.State, all), excluded: make([]bool, all), heading: make([]int32, f.M),
		x: make([]number[M], f.M), column: make([]number[M], f.M),
		costs: newPrices[M](f), row: newPrices[M](f),
	}
	s.factors.inSupport = make([]bool, f.M)
	entries, rounded := make([]entry[M], 0, len(f.Columns.Index)+f.M), make([]lu.Entry, 0, len(f.Columns.Index)+f.M)
	for v := range all {
		if v < f.N {
			for p := f.Columns.Start[v]; p < f.Columns.Start[v+1]; p++ {
				i := f.Columns.Index[p]
				entries = append(entries, entry[M]{i, fromInt[M](f.Columns.At(p), scaling.Exponent(f.N+int(i))-scaling.Exponent(v))})
			}
		} else {
			s.allRows, entries = append(s.allRows, int32(v-f.N)), append(entries, entry[M]{int32(v - f.N), fromInt[M](integer.Of(-1), 0)})
		}
		for k := range entries {
			rounded = append(rounded, lu.Entry{Index: entries[k].index, Value: entries[k].value.float()})
		}
		s.charge(len(entries) + 8)
		s.columns[v], entries, s.rounded[v], rounded = entries, entries[len(entries):], rounded, rounded[len(rounded):]
		s.SetBounds(v, &bounds[v])
	}
	return s
}

// inRows returns column v without the objectives.
func (s *simplex[M]) inRows(v int32) []entry[M] {
	column := s.columns[v]
	for len(column) > 0 && int(column[len(column)-1].index) >= s.m {
		column = column[:len(column)-1]
	}
	return column
}

func (s *simplex[M]) SetBounds(v int, b *exact.Bounds) {
	shift := s.scaling.Exponent(v)
	s.bounds[v] = interval[M]{fromFrac[M](b.Lo, shift), fromFrac[M](b.Hi, shift), b.HasLo, b.HasHi, b.Fixed}
	s.state[v] = s.fit(int32(v), s.state[v])
}

func (s *simplex[M]) fit(v int32, at basis.State) basis.State {
	return basis.Fit(at, s.bounds[v].hasLo, s.bounds[v].hasHi)
}

// bound returns the value of v in a non-basic state.
func (s *simplex[M]) bound(v int32, at basis.State) *number[M] {
	if at == basis.Upper {
		return &s.bounds[v].hi
	}
	return &s.bounds[v].lo
}

func (s *simplex[M]) Basis() []basis.State { return s.state }

func (s *simplex[M]) SetBasis(state []basis.State) {
	if bytes.Equal(s.state, state) {
		return
	}
	for v := range basis.Differences(s.state, state) {
		s.state[v], s.factored = s.fit(int32(v), state[v]), s.factored && state[v] != basis.Basic
	}
}

func (s *simplex[M]) Minimize(weights []integer.Int, limit int) Result {
	s.result, s.limit = Result{RayVariable: -1}, limit
	if !s.factored {
		s.factorize()
	}
	s.computeValues()
	s.setCost(weights)
	if s.result.Outcome = s.dual(); s.result.Outcome == basis.Optimal {
		s.result.Outcome = s.primal()
	}
	return s.result
}

func (s *simplex[M]) BreakTies(tie []integer.Int) {
	tied := false
	for v := range int32(len(s.state)) {
		if s.movable(v) {
			s.excluded[v] = s.estimate(&s.costs, v) != 0
			tied = tied || !s.excluded[v]
		}
	}
	if tied {
		s.setCost(tie)
		s.primal()
	}
	clear(s.excluded)
}

// computeValues solves for the basic variables.
func (s *simplex[M]) computeValues() {
	clear(s.x)
	s.effort.Charge(len(s.state), 3)
	for v, at := range s.state {
		if x := s.bound(int32(v), at); at != basis.Basic && x.sign != 0 {
			s.addMultiple(s.x, x, s.inRows(int32(v)), -1)
		}
	}
	s.solve(s.x)
}

// solveColumn computes the pivot column of v.
func (s *simplex[M]) solveColumn(v int32) {
	clear(s.column)
	for _, e := range s.inRows(v) {
		s.column[e.index] = e.value
	}
	s.solve(s.column)
}

// move adds step to the variable of the pivot column, and so changes the basic ones.
func (s *simplex[M]) move(step *number[M]) {
	s.charge(s.m / 2)
	for r := range s.column {
		s.x[r].addProduct(step, &s.column[r], -1)
	}
}

// pivot makes q the basic variable of row r, whose own leaves to the given state.
func (s *simplex[M]) pivot(q, r int32, to basis.State) {
	leaving, inverse := s.heading[r], s.column[r].inverse()
	value := *s.bound(q, s.state[q])
	s.state[leaving], s.state[q], s.heading[r] = to, basis.Basic, q
	if !s.update(r, &inverse) {
		s.factorize()
		s.computeValues()
		return
	}
	step := s.x[r].minus(s.bound(leaving, to))
	step.mul(&step, &inverse)
	s.move(&step)
	value.add(&step, 1)
	s.x[r] = value
}

func (s *simplex[M]) CompareCost(weights []integer.Int, x integer.Frac) int {
	s.setCost(weights)
	excess := fromFrac[M](x, s.scaling.CostExponent(weights)) // of x over the cost
	subtract := func(v int32, value *number[M]) {
		if value.sign != 0 {
			cost := s.cost(v)
			excess.addProduct(&cost, value, -1)
		}
	}
	for r, v := range s.heading {
		subtract(v, &s.x[r])
	}
	for j, at := range s.state[:s.n] {
		if at != basis.Basic {
			subtract(int32(j), s.bound(int32(j), at))
		}
	}
	return -int(excess.sign)
}

func (s *simplex[M]) Offsets(weights []integer.Int) []basis.Offset {
	s.setCost(weights)
	s.computeMultipliers()
	offsets := make([]basis.Offset, len(s.state))
	set := func(v int32, value *number[M]) {
		b := &s.bounds[v]
		lo, hi := b.lo.minus(value), b.hi.minus(value)
		if offsets[v].Lo, offsets[v].Hi = lo.float(), hi.float(); !b.hasLo {
			offsets[v].Lo = math.Inf(-1)
		}
		if !b.hasHi {
			offsets[v].Hi = math.Inf(1)
		}
	}
	for r, v := range s.heading {
		set(v, &s.x[r])
	}
	for v := range int32(len(s.state)) {
		if s.charge(2); s.state[v] != basis.Basic {
			set(v, s.bound(v, s.state[v]))
			d := s.price(&s.costs, v)
			offsets[v].Cost, offsets[v].DualInfeasible = d.float(), s.movable(v) && s.improves(v, d.float())
		}
	}
	return offsets
}
