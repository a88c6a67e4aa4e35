package exact

import (
	"context"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/padic"
)

// The primal side. Whatever its origin, a point is accepted only by substitution
// into every bound, except that rows which were solved for hold by construction.

// A Point is the vector X/Den over the columns, with C·X = Image. It is a ray
// where so stated. It is never changed.
type Point struct {
	X     Vector
	Den   integer.Int
	Image []integer.Int
}

// gather sets resting to the noted values of the moved variables, over the
// denominator that it returns.
func (e *Engine) gather() (den integer.Int) {
	e.resting.Index = e.moved
	e.resting.Value, den = integer.Clear(e.resting.Value[:0], e.fractions)
	return den
}

func (e *Engine) note(v int, x integer.Frac) {
	if !x.Num.IsZero() {
		e.moved, e.fractions = append(e.moved, int32(v)), append(e.fractions, x)
	}
}

// rest sets resting to the non-zero values of the variables that are not basic.
func (e *Engine) rest() (den integer.Int) {
	e.moved, e.fractions = e.moved[:0], e.fractions[:0]
	for v, s := range e.shapes {
		if s&offZero != 0 && e.state[v] != basis.Basic {
			e.note(v, e.bounds[v].at(e.state[v]))
		}
	}
	return e.gather()
}

// split cuts resting, whose indices increase, into columns and rows.
func (e *Engine) split() (columns, rows integer.Sparse) {
	k, r := len(e.resting.Index), e.resting
	for k > 0 && int(r.Index[k-1]) >= e.N {
		k--
	}
	return integer.Sparse{Index: r.Index[:k], Value: r.Value[:k]}, integer.Sparse{Index: r.Index[k:], Value: r.Value[k:]}
}

// complete returns the point at which the variables that are not basic have the
// values resting/den. The kernel must be factored.
func (e *Engine) complete(ctx context.Context, den integer.Int, form padic.Form) (*Point, error) {
	columns, rows := e.split()
	e.byRow.Set(columns)
	rhs := make([]integer.Int, len(e.tight))
	next := 0
	for k, i := range e.tight {
		if next < len(rows.Index) && int(rows.Index[next]) == e.N+int(i) {
			rhs[k] = rows.Value[next]
			next++
		}
		if len(columns.Index) > 0 {
			rhs[k] = rhs[k].Sub(e.byRow.At(int(i)))
		}
	}
	x, err := e.system.Solve(ctx, rhs, false, form)
	if err != nil {
		return nil, err
	}
	return e.newPoint(newVector(x, e.basic, columns), x.Den.Mul(den)), nil
}

// newPoint leaves the values of the rows in byRow.
func (e *Engine) newPoint(x Vector, den integer.Int) *Point {
	p := &Point{X: x, Den: den, Image: make([]integer.Int, e.Q)}
	e.multiply(e.byRow, &e.Rows, x)
	for k := range p.Image {
		p.Image[k] = e.byRow.At(e.M + k)
	}
	return p
}

// violation returns -1 if x is below the bounds, +1 if it is above, and else 0.
func (b *Bounds) violation(x integer.Frac) int {
	switch {
	case b.HasLo && x.Cmp(b.Lo) < 0:
		return -1
	case b.HasHi && x.Cmp(b.Hi) > 0:
		return 1
	}
	return 0
}

// clears reports whether the bounds must hold for a fraction, given the rough head
// of its numerator and its denominator cut at the same place.
func (b *Bounds) clears(head int64, den integer.Int, sum *integer.Sum) bool {
	beyond := func(end integer.Frac, side int64) bool {
		sum.AddProduct(integer.Of(side*head-padic.HeadError), end.Den)
		if num := end.Num.Mul(integer.Of(-side)); num.Sign() < 0 {
			sum.AddProduct(num, den.Add(integer.Of(1)))
		} else {
			sum.AddProduct(num, den)
		}
		return sum.TakeSign() >= 0
	}
	return (!b.HasLo || beyond(b.Lo, 1)) && (!b.HasHi || beyond(b.Hi, -1))
}

// basicColumnsHold reports whether a point of the basis has those within their bounds.
func (e *Engine) basicColumnsHold(p *Point) bool {
	if sketch := p.X.sketch; sketch != nil {
		den := p.Den.Rsh(sketch.Shift)
		for k, j := range e.basic {
			if b := &e.bounds[j]; !b.clears(sketch.Heads[k], den, &e.sum) && b.violation(integer.Frac{Num: sketch.At(k), Den: p.Den}) != 0 {
				return false
			}
		}
		return true
	}
	next, known := 0, p.X.known
	for _, j := range e.basic {
		x := integer.Frac{Den: p.Den}
		if next < len(known.Index) && known.Index[next] == j {
			x.Num = known.Value[next]
			next++
		}
		if e.bounds[j].violation(x) != 0 {
			return false
		}
	}
	return true
}

// admits reports whether the newest point satisfies the basic rows and the bounds
// of the basic columns.
func (e *Engine) admits(p *Point) bool {
	if !e.basicColumnsHold(p) {
		return false
	}
	for i, s := range e.state[e.N:] {
		if s == basis.Basic && !e.rowHolds(i, p.Den) {
			return false
		}
	}
	return true
}

func (e *Engine) rowHolds(i int, den integer.Int) bool {
	b := &e.bounds[e.N+i]
	return (!b.HasLo || e.byRow.Cmp(i, b.Lo, den) >= 0) && (!b.HasHi || e.byRow.Cmp(i, b.Hi, den) <= 0)
}

// Point returns the point of the basis, or nil if that is infeasible. It may
// replace a singular basis. A non-nil estimate gives the approximate value of a
// basic column, which spares the exact solve if the values are short fractions.
func (e *Engine) Point(ctx context.Context, estimate Estimate) (*Point, error) {
	if e.point != nil {
		return e.point, nil
	}
	var p *Point
	if estimate != nil {
		p = e.guessPoint(estimate)
	}
	if p == nil {
		err := e.factor(ctx, false)
		if err != nil {
			return nil, err
		}
		if p, err = e.complete(ctx, e.rest(), padic.Sketched); err != nil {
			return nil, err
		}
	}
	if e.admits(p) {
		e.point = p
	}
	return e.point, nil
}

// guessPoint returns a point that is checked to solve the kernel, or nil.
func (e *Engine) guessPoint(estimate Estimate) *Point {
	rows, columns := e.Kernel()
	den := e.rest()
	word, ok := den.Word()
	if !ok {
		return nil
	}
	num, factor := e.guesser.guess(columns, estimate, float64(word))
	if factor.IsZero() {
		return nil
	}
	resting, _ := e.split()
	p := e.newPoint(join(columns, num, resting, factor), factor.Mul(den))
	for _, i := range rows {
		if v := e.N + int(i); e.byRow.Cmp(int(i), e.bounds[v].at(e.state[v]), p.Den) != 0 {
			return nil
		}
	}
	return p
}
