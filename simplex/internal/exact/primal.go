package exact

import (
	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// primal is the primal simplex, from a primal feasible basis with the values x and the
// reduced costs d, which it keeps up to date. Its outcome is Optimal once the basis is dual
// feasible. For excluded, see chooseEntering.
func (e *Engine) primal(x, d, excluded []integer.Frac, hint int) Verdict {
	pricing := e.newDevex(-1)
	for degenerate := 0; ; hint = -1 {
		bland := degenerate > stallLimit+e.M
		entering := e.chooseEntering(d, excluded, pricing, hint, bland)
		if entering < 0 {
			return Verdict{Outcome: basis.Optimal}
		}
		ray, edge := e.edge(entering, -d[entering].Num.Sign())
		// The entering variable takes part in the ratio test, for its other bound.
		x[entering] = e.bounds[entering].value(e.state[entering])
		slack := func(v int32, side int) integer.Frac { return e.distance(int(v), side, x[v]) }
		leaving := e.ratioTest(e.blocking(edge), bland, slack)
		if leaving < 0 {
			return Verdict{Outcome: basis.Unbounded, Point: ray}
		}
		side := edge.At(leaving).Sign()
		if degenerate++; !slack(int32(leaving), side).Num.IsZero() {
			degenerate = 0
		}
		var row integer.Sparse
		if leaving != entering {
			row, _ = e.row(leaving, 1)
		}
		if !e.changeBasis(entering, leaving, boundOn(side), x, edge) {
			return Verdict{Outcome: basis.Failed}
		}
		if leaving != entering {
			e.move(d, row, entering, integer.Whole(integer.Int{}))
			pricing.update(row, entering)
		}
	}
}

// chooseEntering returns a variable that can lower the cost, or -1. It skips those whose
// entry in excluded, if any, is not 0.
func (e *Engine) chooseEntering(d, excluded []integer.Frac, pricing devex, hint int, bland bool) int {
	e.effort.Charge(len(d), 8)
	entering, best := -1, 0.0
	for v := range d {
		if !e.improves(v, d[v].Num.Sign()) || excluded != nil && !excluded[v].Num.IsZero() {
			continue
		}
		if bland || v == hint {
			return v
		}
		if merit := d[v].Log2() - pricing.weights[v]; entering < 0 || merit > best {
			entering, best = v, merit
		}
	}
	return entering
}

// blocking returns the entries of an edge whose variables move towards a bound.
func (e *Engine) blocking(edge integer.Sparse) (candidates integer.Sparse) {
	for k, v := range edge.Index {
		if b, side := &e.bounds[v], edge.Value[k].Sign(); side < 0 && b.HasLo || side > 0 && b.HasHi {
			candidates.Append(v, edge.Value[k])
		}
	}
	return candidates
}
