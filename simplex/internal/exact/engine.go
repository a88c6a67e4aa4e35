// Package exact is the part of the simplex that decides: it computes and checks
// the points and multipliers of a basis, and pivots in exact arithmetic.
//
// Every vector is held as integers over one denominator. The rows whose logical
// variables are basic need no solving, so only the kernel of a basis is factorised:
// the square matrix of its basic columns in the other rows, which are tight.
package exact

import (
	"bytes"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/effort"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/padic"
)

// A Form is the immutable matrix of a problem with M rows, N columns and Q
// objectives. The objectives C are stacked under the rows A.
type Form struct {
	M, N, Q       int
	Rows, Columns integer.Matrix
	Scale         []integer.Int // what each row and objective was multiplied by
}

// Bounds are those of one variable.
type Bounds struct {
	Lo, Hi              integer.Frac
	HasLo, HasHi, Fixed bool
}

// NewBounds returns the interval times a positive scale.
func NewBounds(in rat.Interval, scale integer.Int, c *effort.Counter) Bounds {
	end := func(x rat.Rat, has bool) integer.Frac {
		if !has {
			return integer.Whole(integer.Int{})
		}
		f := integer.FromRat(x)
		c.Charge(1, 50+integer.GCDCost(f.Den, scale)+integer.MulCost(f.Num, scale))
		g := integer.GCD(f.Den, scale)
		return integer.Frac{Num: f.Num.Mul(scale.Quo(g)), Den: f.Den.Quo(g)}
	}
	return Bounds{end(in.Lo, in.HasLo), end(in.Hi, in.HasHi), in.HasLo, in.HasHi, in.HasLo && in.HasHi && in.Lo.Equal(in.Hi)}
}

// value returns the value of a variable in a non-basic state. An infinite
// end is stored as 0, which is the value in the state Zero.
func (b *Bounds) value(s basis.State) integer.Frac {
	if s == basis.Upper {
		return b.Hi
	}
	return b.Lo
}

// A boundKind is what the loops over all variables need to know of the bounds.
type boundKind uint8

const (
	hasLo boundKind = 1 << iota
	hasHi
	nonzeroBound // some finite end is not 0
)

// An Engine holds the bounds and a basis of a problem. No interval may be empty
// while it computes.
type Engine struct {
	*Form
	effort *effort.Counter
	bounds []Bounds
	kinds  []boundKind
	state  []basis.State

	// The kernel, if listed; its factors, if factored.
	listed, factored        bool
	tightRows, basicColumns []int32
	system                  padic.System

	point *Point // of this basis, if known

	// The values of the non-basic variables other than 0: as they are collected,
	// and then over a common denominator.
	pendingIndex []int32
	pendingValue []integer.Frac
	nonbasic     integer.Sparse

	byRow, byColumn *integer.Product // the matrix times a point, and multipliers times the matrix

	// Scratch.
	sum           integer.Sum
	guesser       guesser
	vector, terms integer.Sparse
	heads         integer.Sparse
	dots          dotMemory
	position      []int32        // 1 + the place of an index among those of extract
	basicCosts    integer.Matrix // the objectives in the basic columns

	pivotsLeft int

	// Runs counts the calls of Minimize.
	Runs int
	// Pivots counts the exact pivots.
	Pivots int
}

// New returns an engine at the slack basis. It keeps bounds, and charges its work to counter.
func New(form *Form, bounds []Bounds, counter *effort.Counter) *Engine {
	e := &Engine{
		Form: form, effort: counter, bounds: bounds,
		kinds: make([]boundKind, len(bounds)), state: make([]basis.State, len(bounds)),
		byRow:    integer.NewProduct(&form.Rows, &form.Columns, counter),
		byColumn: integer.NewProduct(&form.Columns, &form.Rows, counter),
	}
	e.system.Effort, e.sum.Effort, e.dots.sum.Effort, e.dots.lazy.Sum.Effort = counter, counter, counter, counter
	for v, b := range bounds {
		counter.Charge(1, 40)
		if v >= form.N {
			e.state[v] = basis.Basic
		}
		e.SetBounds(v, b)
	}
	return e
}

// Clone returns an independent engine with the same bounds and basis.
func (e *Engine) Clone(counter *effort.Counter) *Engine {
	c := New(e.Form, slices.Clone(e.bounds), counter)
	c.SetBasis(e.state)
	return c
}

// Bounds returns the bounds of all variables, to be read only.
func (e *Engine) Bounds() []Bounds { return e.bounds }

// SetBounds changes the bounds of a variable.
func (e *Engine) SetBounds(v int, b Bounds) {
	var s boundKind
	if b.HasLo {
		s |= hasLo
	}
	if b.HasHi {
		s |= hasHi
	}
	if !b.Lo.Num.IsZero() || !b.Hi.Num.IsZero() {
		s |= nonzeroBound
	}
	e.bounds[v], e.kinds[v], e.state[v], e.point = b, s, basis.Fit(e.state[v], b.HasLo, b.HasHi), nil
}

// Basis returns the basis, to be read only.
func (e *Engine) Basis() []basis.State { return e.state }

// SetBasis copies a basis, and fits its states to the bounds. It may be singular.
func (e *Engine) SetBasis(state []basis.State) {
	if bytes.Equal(e.state, state) {
		return
	}
	for v := range basis.Differences(e.state, state) {
		if e.point = nil; state[v] == basis.Basic {
			e.invalidate()
		}
		e.state[v] = basis.Fit(state[v], e.kinds[v]&hasLo != 0, e.kinds[v]&hasHi != 0)
	}
}

func (e *Engine) invalidate() { e.listed, e.factored, e.point = false, false, nil }

// kernel returns the tight rows and the basic columns.
func (e *Engine) kernel() (rows, columns []int32) {
	if !e.listed {
		e.tightRows, e.basicColumns, e.listed = e.tightRows[:0], e.basicColumns[:0], true
		for i, s := range e.state[e.N:] {
			if s != basis.Basic {
				e.tightRows = append(e.tightRows, int32(i))
			}
		}
		for j := 0; len(e.basicColumns) < len(e.tightRows); j++ {
			j += bytes.IndexByte(e.state[j:], basis.Basic)
			e.basicColumns = append(e.basicColumns, int32(j))
		}
	}
	return e.tightRows, e.basicColumns
}

// factor factorises the kernel. If that is singular modulo the prime, it drops
// the dependent columns from the basis. But if the basis is known to be
// nonsingular, as after an exact pivot, it takes another prime.
func (e *Engine) factor(nonsingular bool) {
	for !e.factored {
		e.extractKernel()
		switch {
		case e.system.Factor():
			e.factored = true
		case nonsingular:
			e.system.NextPrime()
		default:
			e.dropDependent()
		}
	}
}

func (e *Engine) extractKernel() {
	e.system.RowNames, e.system.ColumnNames = e.kernel()
	e.extract(&e.system.Rows, &e.Rows, e.tightRows, e.basicColumns)
}

// extract sets into to the given lines of from, at the given increasing indices.
func (e *Engine) extract(into, from *integer.Matrix, lines, indices []int32) {
	if e.position == nil {
		e.position = make([]int32, max(e.N, e.M+e.Q))
	}
	for k, j := range indices {
		e.position[j] = int32(k + 1)
	}
	into.Extract(from, lines, e.position, len(indices), e.effort)
	for _, j := range indices {
		e.position[j] = 0
	}
}

func (e *Engine) dropDependent() {
	rows, columns := e.system.Pivoted()
	for k, j := range e.basicColumns {
		if !rows[k] {
			e.state[e.N+int(e.tightRows[k])] = basis.Basic
		}
		if !columns[k] {
			e.state[j] = basis.Fit(basis.Lower, e.bounds[j].HasLo, e.bounds[j].HasHi)
		}
	}
	e.invalidate()
}

// mul returns x·y, and charges for it.
func (e *Engine) mul(x, y integer.Int) integer.Int {
	e.effort.Charge(2, integer.MulCost(x, y))
	return x.Mul(y)
}

// compare returns the sign of x − y, and charges for it.
func (e *Engine) compare(x, y integer.Frac) int {
	if !x.Num.IsZero() && !y.Num.IsZero() {
		e.effort.Charge(2, integer.MulCost(x.Num, y.Den)+integer.MulCost(y.Num, x.Den))
	}
	return x.Cmp(y)
}
