package exact

import (
	"context"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// The dual side. Any multipliers y prove
//
//	W·Cx ≥ Σᵢ min yᵢ·[aᵢ, bᵢ] + Σⱼ min (W·C − yA)ⱼ·[lⱼ, sⱼ],
//
// provided that every minimum is finite. The signs choose the ends; the sum is
// then taken row by row, with one long product for each multiplier.

// A Proof holds multipliers Y/Den on the rows, by increasing index, and the bound
// that they prove. It is never changed.
type Proof struct {
	Y     integer.Sparse
	Den   integer.Int
	Bound integer.Frac
}

// price leaves in byColumn the reduced costs yA − den·W·C, negated as they are,
// and in vector their coefficients.
func (e *Engine) price(y integer.Sparse, den integer.Int, weights []integer.Int) {
	v := &e.vector
	v.Index, v.Value = append(v.Index[:0], y.Index...), append(v.Value[:0], y.Value...)
	minus := den.Neg()
	for k, w := range weights {
		v.Append(int32(e.M+k), w.Mul(minus))
	}
	e.byColumn.Set(*v)
}

// choose notes the end at which a variable with a cost of the given sign is
// cheapest, and reports whether there is one.
func (e *Engine) choose(v, sign int) bool {
	if sign == 0 {
		return true
	}
	state, needed := basis.Lower, hasLo
	if sign < 0 {
		state, needed = basis.Upper, hasHi
	}
	if e.shapes[v]&offZero != 0 {
		e.note(v, e.bounds[v].at(state))
	}
	return e.shapes[v]&needed != 0
}

// chooseColumns calls choose for the priced columns. If solved, the basic ones
// are known to cost nothing.
func (e *Engine) chooseColumns(solved bool) bool {
	if words := e.byColumn.Words(); words != nil {
		shapes := e.shapes[:len(words)]
		for j, negated := range words {
			if (negated > 0 || shapes[j] != hasLo) && !e.choose(j, integer.Of(-negated).Sign()) {
				return false
			}
		}
		return true
	}
	for j, s := range e.state[:e.N] {
		if (s != basis.Basic || !solved) && !e.choose(j, -e.byColumn.Sign(j)) {
			return false
		}
	}
	return true
}

// prove returns the proof of the priced multipliers, or nil if they bound nothing.
func (e *Engine) prove(y integer.Sparse, den integer.Int, solved bool) *Proof {
	e.moved, e.fractions = e.moved[:0], e.fractions[:0]
	if !e.chooseColumns(solved) {
		return nil
	}
	for k, i := range y.Index {
		if !e.choose(e.N+int(i), y.Value[k].Sign()) {
			return nil
		}
	}
	common := e.gather()
	columns, rows := e.split()
	if len(columns.Index) > 0 {
		e.byRow.Set(columns)
		for k, i := range e.vector.Index {
			e.sum.AddProduct(e.vector.Value[k], e.byRow.At(int(i)).Neg())
		}
	}
	next := 0
	for k, v := range rows.Index {
		for e.N+int(y.Index[next]) != int(v) {
			next++
		}
		e.sum.AddProduct(y.Value[next], rows.Value[k])
	}
	return &Proof{Y: y, Den: den, Bound: integer.Frac{Num: e.sum.Take(), Den: den.Mul(common)}}
}

// onRows returns the sparse vector with the given values in the kernel's rows.
func (e *Engine) onRows(values []integer.Int) integer.Sparse {
	y := newSparse(len(values))
	for k, i := range e.tight {
		y.Append(i, values[k])
	}
	return y
}

// Proof returns what the multipliers of the basis prove for the cost W·C, or nil
// if that is nothing. It may replace a singular basis. A non-nil estimate gives
// the approximate multiplier of a row.
func (e *Engine) Proof(ctx context.Context, weights []integer.Int, estimate Estimate) (*Proof, error) {
	if estimate != nil {
		if y, den := e.guessMultipliers(weights, estimate); !den.IsZero() {
			return e.prove(y, den, true), nil
		}
	}
	if err := e.factor(ctx, false); err != nil {
		return nil, err
	}
	rhs := make([]integer.Int, len(e.basic))
	for k, j := range e.basic {
		rhs[k] = e.cost(int(j), weights)
	}
	solution, err := e.system.Solve(ctx, rhs, true)
	if err != nil {
		return nil, err
	}
	y := e.onRows(solution.Num)
	e.price(y, solution.Den, weights)
	return e.prove(y, solution.Den, true), nil
}

// cost returns entry j of W·C.
func (e *Engine) cost(j int, weights []integer.Int) integer.Int {
	c := &e.Columns
	for p := c.Start[j+1] - 1; p >= c.Start[j] && int(c.Index[p]) >= e.M; p-- {
		e.sum.AddProduct(c.At(p), weights[int(c.Index[p])-e.M])
	}
	return e.sum.Take()
}

// guessMultipliers returns priced multipliers that are checked to solve the
// kernel, or den = 0.
func (e *Engine) guessMultipliers(weights []integer.Int, estimate Estimate) (y integer.Sparse, den integer.Int) {
	rows, columns := e.Kernel()
	num, den := e.guesser.guess(rows, estimate, 1)
	if den.IsZero() {
		return y, den
	}
	y = e.onRows(num)
	e.price(y, den, weights)
	for _, j := range columns {
		if e.byColumn.Sign(int(j)) != 0 {
			return y, integer.Int{}
		}
	}
	return y, den
}
