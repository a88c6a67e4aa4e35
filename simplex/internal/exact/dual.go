package exact

import (
	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// An infeasibility is that of a basic variable.
type infeasibility struct {
	side int     // -1 below its bounds, +1 above them, and 0 within
	size float64 // about the logarithm of the distance
}

// dual is the dual simplex. Its outcome is Optimal once the basis is primal feasible. It keeps x up to date.
func (e *Engine) dual(weights []integer.Int, x []integer.Frac, hint int) Verdict {
	infeasibilities, pricing := make([]infeasibility, len(x)), e.newDevex(1)
	for v := range x {
		infeasibilities[v] = e.infeasibility(v, x[v])
	}
	var d []integer.Frac
	for degenerate := 0; ; hint = -1 {
		bland := degenerate > stallLimit+e.M
		leaving := e.chooseLeaving(infeasibilities, pricing, hint, bland)
		if leaving < 0 {
			return Verdict{Outcome: basis.Optimal}
		}
		// With its infeasibility as the cost, the reduced costs are the pivot row.
		side := infeasibilities[leaving].side
		row, den := e.row(leaving, side)
		candidates := e.improving(row)
		if len(candidates.Index) == 0 {
			return Verdict{Outcome: basis.Infeasible, Proof: e.farkas(row, den)}
		}
		if d == nil {
			d = e.shiftedCosts(weights)
		}
		entering := e.ratioTest(candidates, bland, func(v int32, _ int) integer.Frac { return d[v].Abs() })
		if degenerate++; !d[entering].Num.IsZero() {
			degenerate = 0
		}
		_, edge := e.edge(entering, 1)
		if !e.changeBasis(entering, leaving, boundOn(side), x, edge) {
			return Verdict{Outcome: basis.Failed}
		}
		e.move(d, row, entering, integer.Whole(integer.Int{}))
		pricing.update(edge, leaving)
		for _, v := range edge.Index {
			infeasibilities[v] = e.infeasibility(int(v), x[v])
		}
	}
}

func (e *Engine) infeasibility(v int, x integer.Frac) infeasibility {
	e.effort.Charge(1, 20)
	if e.state[v] == basis.Basic {
		if side := e.violation(v, x); side != 0 {
			return infeasibility{side, e.distance(v, side, x).Log2()}
		}
	}
	return infeasibility{}
}

// chooseLeaving returns a basic variable that is infeasible, or -1.
func (e *Engine) chooseLeaving(infeasibilities []infeasibility, pricing devex, hint int, bland bool) int {
	e.effort.Charge(len(infeasibilities), 1)
	leaving, best := -1, 0.0
	for v, in := range infeasibilities {
		if in.side == 0 {
			continue
		}
		if bland || v == hint {
			return v
		}
		if merit := in.size - pricing.weights[v]; leaving < 0 || merit > best {
			leaving, best = v, merit
		}
	}
	return leaving
}

// improving returns the entries of a row whose variables can reduce the infeasibility.
func (e *Engine) improving(row integer.Sparse) (candidates integer.Sparse) {
	for k, v := range row.Index {
		if e.improves(int(v), row.Value[k].Sign()) {
			candidates.Append(v, row.Value[k])
		}
	}
	return candidates
}

// shiftedCosts returns the reduced costs, changed so that the basis is dual feasible.
// Those that have the wrong sign are negated, or made 0 if their variable is free.
func (e *Engine) shiftedCosts(weights []integer.Int) []integer.Frac {
	d := e.reducedCosts(weights)
	for v := range d {
		if e.state[v] == basis.Zero {
			d[v].Num = integer.Int{}
		} else if e.improves(v, d[v].Num.Sign()) {
			d[v].Num = d[v].Num.Neg()
		}
	}
	return d
}

// farkas returns the multipliers in a row over den, as a proof for the cost 0.
func (e *Engine) farkas(row integer.Sparse, den integer.Int) *Proof {
	multipliers := make([]integer.Int, e.M)
	for k, v := range row.Index {
		if int(v) >= e.N {
			multipliers[int(v)-e.N] = row.Value[k]
		}
	}
	var y integer.Sparse
	for i, multiplier := range multipliers {
		y.Append(int32(i), multiplier)
	}
	return e.prove(e.extend(y.Index, y.Value, den, nil), den, false)
}
