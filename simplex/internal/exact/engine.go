// Package exact is the part of the simplex that decides: it computes and checks
// the points and multipliers of a basis, and pivots in exact arithmetic.
//
// Everything is an integer vector over one denominator. Of a basis only its
// kernel is ever solved: the basic columns in the rows that are not basic.
package exact

import (
	"bytes"
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/basis"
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
func NewBounds(in rat.Interval, scale integer.Int) Bounds {
	end := func(x rat.Rat, has bool) integer.Frac {
		if !has {
			return integer.Whole(integer.Int{})
		}
		f := integer.FromRat(x)
		g := integer.Of(1)
		if !scale.IsOne() {
			g = integer.GCD(f.Den, scale)
		}
		return integer.Frac{Num: f.Num.Mul(scale.Quo(g)), Den: f.Den.Quo(g)}
	}
	return Bounds{end(in.Lo, in.HasLo), end(in.Hi, in.HasHi), in.HasLo, in.HasHi, in.HasLo && in.HasHi && in.Lo.Equal(in.Hi)}
}

// at returns the value of a variable in a state other than basic. An infinite
// end is stored as 0, which is the value in the state Zero.
func (b *Bounds) at(s basis.State) integer.Frac {
	if s == basis.Upper {
		return b.Hi
	}
	return b.Lo
}

// A shape is what the loops over all variables need to know of the bounds.
type shape uint8

const (
	hasLo shape = 1 << iota
	hasHi
	offZero // some finite end is not 0
)

// An Engine holds the bounds and a basis of a problem. No interval may be empty
// while it computes.
type Engine struct {
	*Form
	bounds []Bounds
	shapes []shape
	state  []basis.State

	// The kernel, if listed; its factors, if factored.
	listed, factored bool
	tight, basic     []int32
	system           padic.System
	position         []int32 // scratch: 1 + the place of a column in basic

	point *Point // of this basis, if known

	byRow, byColumn        *integer.Product
	sum                    integer.Sum
	guesser                guesser
	moved                  []int32
	fractions              []integer.Frac
	resting, vector, rough integer.Sparse
	dots                   dotMemory
	basicCosts             integer.Matrix // scratch: the objectives in the basic columns

	pivotsLeft int

	// Runs counts the calls of Minimize.
	Runs int
	// Pivots counts the exact pivots.
	Pivots int
}

// New returns an engine at the basis of all rows. It keeps bounds.
func New(form *Form, bounds []Bounds) *Engine {
	e := &Engine{
		Form: form, bounds: bounds,
		shapes: make([]shape, len(bounds)), state: make([]basis.State, len(bounds)),
		byRow: integer.NewProduct(&form.Rows, &form.Columns), byColumn: integer.NewProduct(&form.Columns, &form.Rows),
	}
	for v, b := range bounds {
		if v >= form.N {
			e.state[v] = basis.Basic
		}
		e.SetBounds(v, b)
	}
	return e
}

// Clone returns an independent engine with the same bounds and basis.
func (e *Engine) Clone() *Engine {
	c := New(e.Form, slices.Clone(e.bounds))
	c.SetBasis(e.state)
	return c
}

// Bounds returns the bounds of all variables, to be read only.
func (e *Engine) Bounds() []Bounds { return e.bounds }

// SetBounds changes the bounds of a variable.
func (e *Engine) SetBounds(v int, b Bounds) {
	var s shape
	if b.HasLo {
		s |= hasLo
	}
	if b.HasHi {
		s |= hasHi
	}
	if !b.Lo.Num.IsZero() || !b.Hi.Num.IsZero() {
		s |= offZero
	}
	e.bounds[v], e.shapes[v], e.state[v], e.point = b, s, basis.Fit(e.state[v], b.HasLo, b.HasHi), nil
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
			e.changed()
		}
		e.state[v] = basis.Fit(state[v], e.shapes[v]&hasLo != 0, e.shapes[v]&hasHi != 0)
	}
}

func (e *Engine) changed() { e.listed, e.factored, e.point = false, false, nil }

// Kernel returns the rows that are not basic and the columns that are.
func (e *Engine) Kernel() (rows, columns []int32) {
	if !e.listed {
		e.tight, e.basic, e.listed = e.tight[:0], e.basic[:0], true
		for i, s := range e.state[e.N:] {
			if s != basis.Basic {
				e.tight = append(e.tight, int32(i))
			}
		}
		for j := 0; len(e.basic) < len(e.tight); j++ {
			j += bytes.IndexByte(e.state[j:], basis.Basic)
			e.basic = append(e.basic, int32(j))
		}
	}
	return e.tight, e.basic
}

// factor factorises the kernel. If it seems singular, the basis gives way, unless
// it is known to be regular: then the prime does.
func (e *Engine) factor(ctx context.Context, regular bool) error {
	for !e.factored {
		rows, columns := e.Kernel()
		e.extract(&e.system.Rows, &e.Rows, rows, columns)
		ok, err := e.system.Factor(ctx)
		switch {
		case err != nil:
			return err
		case ok:
			e.factored = true
		case regular:
			e.system.NextPrime()
		default:
			e.dropDependent()
		}
	}
	return nil
}

// extract sets into to the given lines of from, at the given increasing indices.
func (e *Engine) extract(into, from *integer.Matrix, lines, indices []int32) {
	if e.position == nil {
		e.position = make([]int32, max(e.N, e.M+e.Q))
	}
	for k, j := range indices {
		e.position[j] = int32(k + 1)
	}
	into.Reset(len(indices))
	for _, i := range lines {
		for p := from.Start[i]; p < from.Start[i+1]; p++ {
			if k := e.position[from.Index[p]]; k > 0 {
				into.Append(k-1, from.At(p))
			}
		}
		into.EndLine()
	}
	for _, j := range indices {
		e.position[j] = 0
	}
}

func (e *Engine) dropDependent() {
	rows, columns := e.system.Pivoted()
	for k, j := range e.basic {
		if !rows[k] {
			e.state[e.N+int(e.tight[k])] = basis.Basic
		}
		if !columns[k] {
			e.state[j] = basis.Fit(basis.Lower, e.bounds[j].HasLo, e.bounds[j].HasHi)
		}
	}
	e.changed()
}
