package padic

import (
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// Updates of the factors, in the product form of Dantzig and Orchard-Hays, "The product
// form for the inverse in the simplex method" (1954), modulo the prime.
//
// K is some rows and columns of a larger matrix. A pivot of the simplex drops a row or
// adds a column, which frees the solution to move along an edge. It also adds a row or
// drops a column, which is one more equation for the solution to meet. So a solve with
// the new K is a solve with the old one, and then a move along the edge until that
// equation holds. The transposed solve takes the transposed steps in reverse order.

// An Exchange is such a pivot. Its indices are the names of rows and columns.
type Exchange struct {
	Edge integer.Sparse // over the columns, at any scale
	Line integer.Sparse // the new equation: the row that is added, or the unit vector of the column that is dropped
	Row  int32          // the row that is added, or -1
}

// An eta is an Exchange modulo the prime. Its edge is scaled so that line·edge = 1.
type eta struct {
	edge, line []term
	row        int32
}

type updates struct {
	etas          []eta
	rows, columns []int32 // the names of those that were factorised
	terms         int     // in all etas
	credit        int64   // what the factorisation cost, less what the etas have cost since

	byRow, byColumn []uint64 // a right-hand side and its solution, by name
	input           []uint64 // for the programs
}

func (u *updates) reset(rows, columns []int32, cost int64) {
	u.etas, u.terms, u.credit = u.etas[:0], 0, cost
	u.rows, u.columns = append(u.rows[:0], rows...), append(u.columns[:0], columns...)
}

// Update follows an exchange, after which the caller has set Rows and the names anew.
// It reports false if Factor must be called instead: because that has become the
// cheaper way, or because the new matrix is singular modulo the prime.
func (s *System) Update(x Exchange) bool {
	f, u := &s.factors.field, &s.updates
	if u.credit < 0 {
		return false
	}
	s.Effort.Charge(len(x.Edge.Index)+len(x.Line.Index)+20, 20)
	e := eta{f.line(x.Edge), f.line(x.Line), x.Row}
	u.byRow, u.byColumn = covering(u.byRow, u.rows, s.RowNames), covering(u.byColumn, u.columns, s.ColumnNames)
	f.addMultiple(u.byColumn, f.one, e.edge)
	pivot := f.sparseDot(e.line, u.byColumn)
	if pivot == 0 {
		return false
	}
	inverse := f.invert(pivot)
	for k := range e.edge {
		e.edge[k].value = f.mul(e.edge[k].value, inverse)
	}
	u.etas, u.terms = append(u.etas, e), u.terms+len(e.edge)+len(e.line)+8
	s.forgetSolutions()
	return true
}

// covering returns zeros, at least as many as v has, with a place for each name in some increasing lists.
func covering(v []uint64, lists ...[]int32) []uint64 {
	size := len(v)
	for _, names := range lists {
		if len(names) > 0 {
			size = max(size, int(names[len(names)-1])+1)
		}
	}
	return zeroed(v, size)
}

// solveDigit solves modulo the prime. The right-hand side is the first part of input,
// and the solution the second.
func (s *System) solveDigit(p *program, transposed bool) {
	f, u := &s.factors.field, &s.updates
	if len(u.etas) == 0 {
		p.run(f, s.input)
		return
	}
	n, factored := len(s.carry), len(u.rows)
	s.Effort.Charge(u.terms+n+factored, 2)
	u.credit -= int64(2 * (u.terms + n))
	u.input = zeroed(u.input, 2*factored)
	clear(u.byRow)
	clear(u.byColumn)
	if transposed {
		scatter(u.byColumn, s.ColumnNames, s.input)
		for _, e := range slices.Backward(u.etas) {
			y := f.sparseDot(e.edge, u.byColumn)
			if f.addMultiple(u.byColumn, f.sub(0, y), e.line); e.row >= 0 {
				u.byRow[e.row] = f.add(u.byRow[e.row], y)
			}
		}
		gather(u.input, u.columns, u.byColumn)
		p.run(f, u.input)
		for k, i := range u.rows {
			u.byRow[i] = f.add(u.byRow[i], u.input[factored+k])
		}
		gather(s.input[n:], s.RowNames, u.byRow)
		return
	}
	scatter(u.byRow, s.RowNames, s.input)
	gather(u.input, u.rows, u.byRow)
	p.run(f, u.input)
	scatter(u.byColumn, u.columns, u.input[factored:])
	for _, e := range u.etas {
		var target uint64
		if e.row >= 0 {
			target = u.byRow[e.row]
		}
		f.addMultiple(u.byColumn, f.sub(target, f.sparseDot(e.line, u.byColumn)), e.edge)
	}
	gather(s.input[n:], s.ColumnNames, u.byColumn)
}

func scatter(byName []uint64, names []int32, values []uint64) {
	for k, name := range names {
		byName[name] = values[k]
	}
}

func gather(values []uint64, names []int32, byName []uint64) {
	for k, name := range names {
		values[k] = byName[name]
	}
}
