package exact

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/padic"
)

// The simplex method in exact arithmetic, from any basis. The dual method, on
// costs shifted until the basis is dual feasible, finds a feasible point; the
// primal method then minimises the true costs. Each pivot solves its systems
// afresh, so no numbers are longer than those of one basis.
//
// Neither method cycles: after a run of pivots without progress, Bland's rule
// chooses until the objective moves again.

// patience is the length of such a run, beyond the number of rows.
const patience = 10

// A Verdict is the end of a run. Point is the optimum, or the ray if the outcome
// is Unbounded. Proof is for the optimum, or the Farkas vector.
type Verdict struct {
	Outcome basis.Outcome
	Point   *Point
	Proof   *Proof
}

// A Run says how to minimise.
type Run struct {
	Tie   []integer.Int // if not nil, Tie·Cx is minimised over the optima, as far as that is bounded
	Hint  int           // the first variable to be tried for leaving or entering, or -1
	Limit int           // the number of pivots after which the outcome is Failed
}

var errLimit = errors.New("out of pivots")

// Minimize minimises W·Cx.
func (e *Engine) Minimize(ctx context.Context, weights []integer.Int, run Run) (Verdict, error) {
	e.Runs++
	e.pivotsLeft = run.Limit
	v, err := e.minimize(ctx, weights, run.Tie, run.Hint)
	if errors.Is(err, errLimit) {
		return Verdict{Outcome: basis.Failed}, nil
	}
	return v, err
}

func (e *Engine) minimize(ctx context.Context, weights, tie []integer.Int, hint int) (Verdict, error) {
	if err := e.factor(ctx, false); err != nil {
		return Verdict{}, err
	}
	costs := e.costs(weights)
	if farkas, err := e.dual(ctx, costs, hint); err != nil || farkas != nil {
		return Verdict{Outcome: basis.Infeasible, Proof: farkas}, err
	}
	if ray, err := e.primal(ctx, costs, nil, hint); err != nil || ray != nil {
		return Verdict{Outcome: basis.Unbounded, Point: ray}, err
	}
	if tie != nil {
		// Only variables that cost nothing enter, so the multipliers stay.
		d, _, err := e.reduce(ctx, costs)
		if err == nil {
			_, err = e.primal(ctx, e.costs(tie), d, -1)
		}
		if err != nil {
			return Verdict{}, err
		}
	}
	point, err := e.Point(ctx, nil)
	if err != nil {
		return Verdict{}, err
	}
	proof, err := e.Proof(ctx, weights, nil)
	return Verdict{Outcome: basis.Optimal, Point: point, Proof: proof}, err
}

func (e *Engine) costs(weights []integer.Int) []integer.Int {
	costs := make([]integer.Int, e.N+e.M)
	for j := range e.N {
		costs[j] = e.cost(j, weights)
	}
	return costs
}

// reduce returns the reduced costs d/den of all variables. For a row, its
// multiplier is its reduced cost less its cost.
func (e *Engine) reduce(ctx context.Context, costs []integer.Int) (d []integer.Int, den integer.Int, err error) {
	var y integer.Sparse
	for i, c := range costs[e.N:] {
		if e.state[e.N+i] == basis.Basic {
			y.Append(int32(i), c.Neg())
		}
	}
	e.byColumn.Set(y)
	rhs := make([]integer.Int, len(e.basic))
	for k, j := range e.basic {
		rhs[k] = costs[j].Sub(e.byColumn.At(int(j)))
	}
	solution, err := e.system.Solve(ctx, rhs, true, padic.Decoded)
	if err != nil {
		return nil, den, err
	}
	d, den = make([]integer.Int, len(costs)), solution.Den
	for k := range y.Value {
		y.Value[k] = y.Value[k].Mul(den)
	}
	for k, i := range e.tight {
		y.Append(i, solution.At(k))
		d[e.N+int(i)] = costs[e.N+int(i)].Mul(den).Add(solution.At(k))
	}
	e.byColumn.Set(y)
	for j, s := range e.state[:e.N] {
		if s != basis.Basic {
			if err := ctx.Err(); err != nil {
				return nil, den, err
			}
			d[j] = costs[j].Mul(den).Sub(e.byColumn.At(j))
		}
	}
	return d, den, nil
}

// spread completes resting/den and returns the numerators of all basic variables too.
func (e *Engine) spread(ctx context.Context, den integer.Int) (*Point, []integer.Int, error) {
	p, err := e.complete(ctx, den, padic.Decoded)
	if err != nil {
		return nil, nil, err
	}
	x := make([]integer.Int, e.N+e.M)
	entries := p.X.Entries()
	for k, j := range entries.Index {
		x[j] = entries.Value[k]
	}
	for i, s := range e.state[e.N:] {
		if s == basis.Basic {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			x[e.N+i] = e.byRow.At(i)
		}
	}
	return p, x, nil
}

// improves reports whether v may move against a reduced cost of the given sign.
func (e *Engine) improves(v, sign int) bool {
	s := e.state[v]
	return !e.bounds[v].Fixed && (s == basis.Lower && sign < 0 || s == basis.Upper && sign > 0 || s == basis.Zero && sign != 0)
}

// unit returns what variable v was multiplied by.
func (e *Engine) unit(v int) integer.Int {
	if v < e.N {
		return integer.Of(1)
	}
	return e.Scale[v-e.N]
}

// exchange makes a pivot, or moves a variable to its other bound.
func (e *Engine) exchange(ctx context.Context, entering, leaving int, to basis.State) error {
	if e.pivotsLeft--; e.pivotsLeft < 0 {
		return errLimit
	}
	e.Pivots++
	e.state[entering] = basis.Basic
	e.state[leaving], e.point = to, nil
	if entering != leaving {
		e.changed()
	}
	return e.factor(ctx, true)
}

// dual reaches a feasible basis, or returns a Farkas vector.
func (e *Engine) dual(ctx context.Context, costs []integer.Int, hint int) (*Proof, error) {
	for stalled, first := 0, true; ; first, hint = false, -1 {
		p, x, err := e.spread(ctx, e.rest())
		if err != nil {
			return nil, err
		}
		bland := stalled > patience+e.M
		leaving, side := e.mostViolated(x, p.Den, hint, bland)
		if leaving < 0 {
			return nil, nil
		}
		// The reduced costs of this cost say how each variable mends the violation.
		push := make([]integer.Int, len(costs))
		push[leaving] = integer.Of(int64(side))
		row, rowDen, err := e.reduce(ctx, push)
		if err != nil {
			return nil, err
		}
		if e.steepest(row, nil, -1, true) < 0 {
			return e.farkas(push, row, rowDen), nil
		}
		d, den, err := e.reduce(ctx, costs)
		if err != nil {
			return nil, err
		}
		if first {
			costs = e.shift(costs, d, den)
		}
		entering := e.dualRatio(d, row, bland)
		if stalled++; !d[entering].IsZero() {
			stalled = 0
		}
		if err := e.exchange(ctx, entering, leaving, end(side)); err != nil {
			return nil, err
		}
	}
}

// end returns the state at the bound on the given side.
func end(side int) basis.State {
	if side < 0 {
		return basis.Lower
	}
	return basis.Upper
}

// shift returns costs for which the basis is dual feasible: it mirrors the
// reduced costs d/den that have the wrong sign, in d too.
func (e *Engine) shift(costs, d []integer.Int, den integer.Int) []integer.Int {
	if e.steepest(d, nil, -1, true) < 0 {
		return costs
	}
	shifted := slices.Clone(costs)
	for v := range shifted {
		shifted[v] = shifted[v].Mul(den)
		if e.improves(v, d[v].Sign()) {
			mirrored := d[v].Neg()
			if e.state[v] == basis.Zero {
				mirrored = integer.Int{}
			}
			shifted[v], d[v] = shifted[v].Sub(d[v]).Add(mirrored), mirrored
		}
	}
	return shifted
}

func (e *Engine) farkas(push, row []integer.Int, den integer.Int) *Proof {
	var y integer.Sparse
	for i := range e.M {
		y.Append(int32(i), row[e.N+i].Sub(push[e.N+i].Mul(den)))
	}
	return e.prove(e.price(y.Index, y.Value, den, nil), den, false)
}

// mostViolated returns a basic variable outside its bounds, or -1, and its side.
func (e *Engine) mostViolated(x []integer.Int, den integer.Int, hint int, bland bool) (leaving, side int) {
	leaving = -1
	var worst integer.Frac
	for v, s := range e.state {
		if s != basis.Basic {
			continue
		}
		value := integer.Frac{Num: x[v], Den: den}
		sign := e.bounds[v].violation(value)
		if sign == 0 {
			continue
		}
		if bland || v == hint {
			return v, sign
		}
		// The common denominator is left out.
		excess := integer.Whole(x[v]).Sub(e.bounds[v].at(end(sign)).Times(den)).Over(e.unit(v))
		if excess.Num = excess.Num.Abs(); leaving < 0 || excess.Cmp(worst) > 0 {
			leaving, side, worst = v, sign, excess
		}
	}
	return leaving, side
}

// dualRatio returns the variable whose reduced cost reaches 0 first.
func (e *Engine) dualRatio(d, row []integer.Int, bland bool) int {
	entering := -1
	var least integer.Frac
	for v, a := range row {
		if !e.improves(v, a.Sign()) {
			continue
		}
		ratio := integer.Frac{Num: d[v].Abs(), Den: a.Abs()}
		if entering < 0 || precedes(ratio, least, bland) {
			entering, least = v, ratio
		}
	}
	return entering
}

// precedes compares two ratios. Of equal ones Bland's rule keeps the first, and
// otherwise the larger pivot wins.
func precedes(ratio, least integer.Frac, bland bool) bool {
	c := ratio.Cmp(least)
	return c < 0 || c == 0 && !bland && ratio.Den.Cmp(least.Den) > 0
}

// steepest returns a variable that lowers the cost, or -1. Those with a non-zero
// entry in barred, if it is not nil, stay where they are.
func (e *Engine) steepest(d, barred []integer.Int, hint int, bland bool) int {
	entering := -1
	var best integer.Int
	for v, x := range d {
		if !e.improves(v, x.Sign()) || barred != nil && !barred[v].IsZero() {
			continue
		}
		if bland || v == hint {
			return v
		}
		if slope := x.Abs().Mul(e.unit(v)); slope.Cmp(best) > 0 {
			entering, best = v, slope
		}
	}
	return entering
}

// primal goes from a feasible basis to an optimal one, or returns a ray.
func (e *Engine) primal(ctx context.Context, costs, barred []integer.Int, hint int) (*Point, error) {
	for stalled := 0; ; hint = -1 {
		d, _, err := e.reduce(ctx, costs)
		if err != nil {
			return nil, err
		}
		bland := stalled > patience+e.M
		entering := e.steepest(d, barred, hint, bland)
		if entering < 0 {
			return nil, nil
		}
		p, x, err := e.spread(ctx, e.rest())
		if err != nil {
			return nil, err
		}
		sign := integer.Of(int64(-d[entering].Sign()))
		e.resting = integer.Sparse{Index: []int32{int32(entering)}, Value: []integer.Int{sign}}
		ray, change, err := e.spread(ctx, integer.Of(1))
		if err != nil {
			return nil, err
		}
		// With these the entering variable meets its other bound like a basic one.
		from := e.bounds[entering].at(e.state[entering])
		x[entering], change[entering] = from.Num.Mul(p.Den).Quo(from.Den), sign.Mul(ray.Den)
		leaving, moves := e.primalRatio(x, p.Den, change, bland)
		if leaving < 0 {
			return ray, nil
		}
		if stalled++; moves {
			stalled = 0
		}
		if err := e.exchange(ctx, entering, leaving, end(change[leaving].Sign())); err != nil {
			return nil, err
		}
	}
}

// primalRatio returns the variable that first meets a bound when x/den moves
// along change, or -1, and whether the step is positive.
func (e *Engine) primalRatio(x []integer.Int, den integer.Int, change []integer.Int, bland bool) (leaving int, moves bool) {
	leaving = -1
	var least integer.Frac
	for v, c := range change {
		b, side := &e.bounds[v], c.Sign()
		if side < 0 && b.HasLo || side > 0 && b.HasHi {
			ratio := integer.Whole(x[v]).Sub(b.at(end(side)).Times(den)).Over(c.Abs())
			if ratio.Num = ratio.Num.Abs(); leaving < 0 || precedes(ratio, least, bland) {
				leaving, least = v, ratio
			}
		}
	}
	return leaving, !least.Num.IsZero()
}
