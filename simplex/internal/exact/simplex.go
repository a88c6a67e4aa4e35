package exact

import (
	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// The simplex method in exact arithmetic, from any basis, as in Chvátal, "Linear
// Programming" (1983). The dual simplex serves as phase 1, on costs that are shifted
// to make the basis dual feasible. The primal simplex then minimises the true costs.
//
// Neither method cycles: after a run of degenerate pivots, Bland's rule of the
// least index chooses until the objective moves again.

// stallLimit is the length of such a run, beyond the number of rows.
const stallLimit = 10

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

// Minimize minimises W·Cx.
func (e *Engine) Minimize(weights []integer.Int, run Run) Verdict {
	e.Runs++
	e.pivotsLeft = run.Limit
	e.factor(false)
	x := e.basicValues()
	if v := e.dual(weights, x, run.Hint); v.Outcome != basis.Optimal {
		return v
	}
	d := e.reducedCosts(weights)
	if v := e.primal(x, d, nil, run.Hint); v.Outcome != basis.Optimal {
		return v
	}
	if run.Tie != nil {
		// Only variables of reduced cost 0 enter, so the basis stays optimal.
		e.primal(x, e.reducedCosts(run.Tie), d, -1)
	}
	return Verdict{Outcome: basis.Optimal, Point: e.Point(nil), Proof: e.Proof(weights, nil)}
}

// improves reports whether v can move so as to lower the cost, if its reduced cost has the given sign.
func (e *Engine) improves(v, sign int) bool {
	s := e.state[v]
	return !e.bounds[v].Fixed && (s == basis.Lower && sign < 0 || s == basis.Upper && sign > 0 || s == basis.Zero && sign != 0)
}

// boundOn returns the state at the lower bound for side -1, and at the upper for +1.
func boundOn(side int) basis.State {
	if side < 0 {
		return basis.Lower
	}
	return basis.Upper
}

// distance returns how far x is from the bound of v on the given side.
func (e *Engine) distance(v, side int, x integer.Frac) integer.Frac {
	bound := e.bounds[v].value(boundOn(side))
	e.effort.Charge(3, integer.MulCost(x.Den, bound.Num))
	return x.Sub(bound).Abs()
}

// ratioTest returns the variable that first uses up its slack, at the rates given by the
// candidates, or -1. The slack may depend on the sign of the rate. Of equal ratios Bland's
// rule takes the least index, and otherwise the larger rate wins.
func (e *Engine) ratioTest(candidates integer.Sparse, bland bool, slack func(v int32, sign int) integer.Frac) int {
	first := int32(-1)
	var least integer.Frac
	var pivot integer.Int
	for k, v := range candidates.Index {
		ratio, rate := slack(v, candidates.Value[k].Sign()), candidates.Value[k].Abs()
		ratio.Den = e.mul(ratio.Den, rate)
		order := -1
		if first >= 0 {
			order = e.compare(ratio, least)
		}
		if order < 0 || order == 0 && (bland && v < first || !bland && rate.Cmp(pivot) > 0) {
			first, least, pivot = v, ratio, rate
		}
	}
	return int(first)
}
