package exact

import (
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/padic"
)

// What a pivot computes. It solves for one column of the tableau, the edge, and for one
// row. The values then move along the edge, the reduced costs along the row, and the
// factors are updated. Edges and rows are sparse vectors over all variables, in whole
// numbers, and only their direction matters. In a sparse problem they have few entries,
// and far shorter ones than the values and the reduced costs.

// values is basicSolution, but also returns the numerators of the columns and the basic rows.
func (e *Engine) values(den integer.Int) (p *Point, x integer.Sparse) {
	e.effort.Charge(e.M, 20)
	p = e.basicSolution(den, padic.Eager)
	x = p.X.Entries()
	x.Index, x.Value = slices.Clip(x.Index), slices.Clip(x.Value)
	for i, s := range e.state[e.N:] {
		if s == basis.Basic {
			x.Append(int32(e.N+i), e.byRow.At(i))
		}
	}
	return p, x
}

// basicValues returns a vector that holds the values of the basic variables.
func (e *Engine) basicValues() []integer.Frac {
	p, x := e.values(e.setNonbasic())
	return e.fractions(x, p.Den)
}

// edge returns the basic solution in which only the entering variable is not 0, and has the given sign.
func (e *Engine) edge(entering, sign int) (*Point, integer.Sparse) {
	e.nonbasic = integer.Sparse{Index: []int32{int32(entering)}, Value: []integer.Int{integer.Of(int64(sign))}}
	ray, edge := e.values(integer.Of(1))
	if entering >= e.N {
		edge.Append(int32(entering), ray.Den.Mul(e.nonbasic.Value[0]))
	}
	return ray, edge
}

// prices solves for the multipliers of the tight rows, given the others, so that the basic
// columns have the given costs. It returns the reduced costs over den. That of a row is its multiplier.
func (e *Engine) prices(known integer.Sparse, costs []integer.Int) (d integer.Sparse, den integer.Int) {
	e.effort.Charge(e.N+len(costs), 20)
	if len(known.Index) > 0 {
		e.byColumn.Set(known)
		for k, j := range e.basicColumns {
			costs[k] = costs[k].Sub(e.byColumn.At(int(j)))
		}
	}
	solution := e.system.Solve(costs, true, padic.Eager)
	y := join(e.tightRows, solution.Numerators(), known, solution.Den, e.effort).known
	e.byColumn.Set(y)
	for j, s := range e.state[:e.N] {
		if s != basis.Basic {
			d.Append(int32(j), e.byColumn.At(j).Neg())
		}
	}
	for k, i := range y.Index {
		if int(i) < e.M {
			d.Append(int32(e.N)+i, y.Value[k])
		}
	}
	return d, solution.Den
}

// reducedCosts returns those of all variables for the cost W·C.
func (e *Engine) reducedCosts(weights []integer.Int) []integer.Frac {
	return e.fractions(e.prices(e.negatedWeights(weights), make([]integer.Int, len(e.basicColumns))))
}

// row returns the reduced costs, over den, for a cost of the given sign on the leaving
// variable alone. Its own entry is the negative of that cost.
func (e *Engine) row(leaving, sign int) (row integer.Sparse, den integer.Int) {
	costs, cost := make([]integer.Int, len(e.basicColumns)), integer.Of(int64(sign))
	if leaving >= e.N {
		return e.prices(integer.Sparse{Index: []int32{int32(leaving - e.N)}, Value: []integer.Int{cost.Neg()}}, costs)
	}
	costs[slices.Index(e.basicColumns, int32(leaving))] = cost
	row, den = e.prices(integer.Sparse{}, costs)
	row.Append(int32(leaving), den.Mul(cost.Neg()))
	return row, den
}

// fractions returns v/den, with an entry for each variable.
func (e *Engine) fractions(v integer.Sparse, den integer.Int) []integer.Frac {
	e.effort.Charge(len(e.state), 20)
	all := slices.Repeat([]integer.Frac{integer.Whole(integer.Int{})}, len(e.state))
	for k, j := range v.Index {
		all[j] = integer.Frac{Num: v.Value[k], Den: den}
	}
	return all
}

// move adds to x the multiple of a direction that makes entry v equal to the target. The
// entries that change get their least common denominator, so they stay as short as those of a solve.
func (e *Engine) move(x []integer.Frac, direction integer.Sparse, v int, target integer.Frac) {
	step, rate := target.Sub(x[v]), direction.At(v)
	if step.Num.IsZero() {
		return
	}
	if rate.Sign() < 0 {
		step.Num = step.Num.Neg()
	}
	step = step.Over(rate.Abs())
	e.effort.Charge(1, integer.GCDCost(step.Num, step.Den))
	old := append(make([]integer.Frac, 0, len(direction.Index)+1), integer.FromRat(step.Rat()))
	for _, j := range direction.Index {
		old = append(old, x[j])
	}
	nums, den := integer.ClearDenominators(nil, old, e.effort)
	if _, isWord := den.Word(); !isWord {
		e.effort.Charge(len(nums), 800) // for the memory of long numbers
	}
	for k, entry := range direction.Value {
		nums[k+1] = nums[k+1].Add(e.mul(nums[0], entry))
	}
	den = integer.Cancel(nums[1:], den, e.effort)
	for k, j := range direction.Index {
		x[j] = integer.Frac{Num: nums[k+1], Den: den}
	}
}

// changeBasis makes a pivot, or a bound flip if the two variables are the same, and moves
// the values x along the edge. It reports false if the limit on pivots forbids that.
func (e *Engine) changeBasis(entering, leaving int, to basis.State, x []integer.Frac, edge integer.Sparse) bool {
	if e.pivotsLeft--; e.pivotsLeft < 0 {
		return false
	}
	e.Pivots++
	x[entering] = e.bounds[entering].value(e.state[entering])
	e.move(x, edge, leaving, e.bounds[leaving].value(to))
	e.state[entering] = basis.Basic
	e.state[leaving], e.point = to, nil
	if entering != leaving {
		e.invalidate()
		e.extractKernel()
		e.factored = e.system.Update(e.exchange(leaving, edge))
		e.factor(true)
	}
	return true
}

// exchange describes the pivot that has just been made in terms of the kernel.
func (e *Engine) exchange(leaving int, edge integer.Sparse) padic.Exchange {
	x := padic.Exchange{Row: -1}
	for k, j := range edge.Index {
		if int(j) < e.N {
			x.Edge.Append(j, edge.Value[k])
		}
	}
	if leaving < e.N {
		x.Line.Append(int32(leaving), integer.Of(1))
		return x
	}
	x.Row = int32(leaving - e.N)
	for p := e.Rows.Start[x.Row]; p < e.Rows.Start[x.Row+1]; p++ {
		if j := e.Rows.Index[p]; e.state[j] == basis.Basic {
			x.Line.Append(j, e.Rows.At(p))
		}
	}
	return x
}
