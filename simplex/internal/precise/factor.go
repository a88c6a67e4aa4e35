package precise

import (
	"cmp"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/basis"
	"github.com/exactvlp/exactvlp/simplex/internal/lu"
)

// The factors of the basis. A factorisation in float64 proposes a sparse order of
// pivots. Left-looking elimination follows it, column by column, unless the true
// pivot is small. The columns that float64 finds dependent come last.
//
// A change of the basis appends one elementary matrix, which is the product form of
// Dantzig and Orchard-Hays, "The product form for the inverse in the simplex method"
// (1954). As in package lu, the basic variables are numbered by their pivot rows.

const (
	smallPivotBits = 8  // a pivot this far below the largest of its column is passed over
	lostBits       = 32 // an update that would lose more makes way for fresh factors
	maxUpdates     = 40
)

type entry[M mantissa] struct {
	index int32
	value number[M]
}

// An eta is a column of L, of U or of an update: a pivot and the other entries.
type eta[M mantissa] struct {
	row     int32
	inverse number[M] // of the pivot
	entries []entry[M]
}

type factors[M mantissa] struct {
	lower, upper, updates []eta[M]
	basicLogicals         []int32    // the rows whose pivot is their logical variable
	entries               []entry[M] // the memory of all etas
	fresh                 int        // how many of them belong to L and U

	// Scratch.
	order           lu.Factors
	basicColumns    [][]lu.Entry
	basic, sequence []int32
	support         []int32
	inSupport       []bool
}

// factorize computes the factors and heading. Logical variables take the place of dependent columns.
func (s *simplex[M]) factorize() {
	f := &s.factors
	f.lower, f.upper, f.updates, f.entries = f.lower[:0], f.upper[:0], f.updates[:0], f.entries[:0]
	f.basicLogicals, f.basic, f.basicColumns, f.sequence = f.basicLogicals[:0], f.basic[:0], f.basicColumns[:0], f.sequence[:0]
	s.effort.Charge(len(s.state), 3)
	for r := range s.heading {
		s.heading[r] = -1
	}
	for v, at := range s.state {
		if at == basis.Basic && v < s.n {
			f.sequence = append(f.sequence, int32(len(f.basic)))
			f.basic, f.basicColumns = append(f.basic, int32(v)), append(f.basicColumns, s.rounded[v][:len(s.inRows(int32(v)))])
		} else if at == basis.Basic {
			f.basicLogicals, s.heading[v-s.n] = append(f.basicLogicals, int32(v-s.n)), int32(v)
		}
	}
	rows := f.order.Factor(s.m, f.basicColumns, f.basicLogicals, s.effort)
	slices.SortFunc(f.sequence, func(a, b int32) int { return cmp.Compare(f.order.Position(rows[a]), f.order.Position(rows[b])) })
	clear(s.column)
	for _, k := range f.sequence {
		if v := f.basic[k]; !s.eliminate(v, rows[k]) {
			s.state[v] = s.fit(v, basis.Lower)
		}
	}
	for r, v := range s.heading {
		if v < 0 {
			f.basicLogicals, s.heading[r], s.state[s.n+r] = append(f.basicLogicals, int32(r)), int32(s.n+r), basis.Basic
		}
	}
	f.fresh, s.factored = len(f.entries), true
}

// eliminate extends the factors by column v, with its pivot in the proposed row if
// that is stable. It reports false for a dependent column. It leaves s.column 0.
func (s *simplex[M]) eliminate(v, proposed int32) bool {
	f, x := &s.factors, s.column
	s.solveWithLower(v)
	row := int32(-1)
	for _, i := range f.support {
		if s.heading[i] < 0 && x[i].sign != 0 && (row < 0 || x[i].exponent > x[row].exponent) {
			row = i
		}
	}
	if row >= 0 && proposed >= 0 && s.heading[proposed] < 0 && x[proposed].sign != 0 &&
		x[proposed].exponent+smallPivotBits >= x[row].exponent {
		row = proposed
	}
	if row >= 0 {
		s.charge(len(f.support) + 8)
		inverse := x[row].inverse()
		f.upper = append(f.upper, eta[M]{row, inverse, f.gather(x, f.support, func(i int32) bool { return s.heading[i] >= 0 })})
		s.heading[row] = v
		if below := f.gather(x, f.support, func(i int32) bool { return s.heading[i] < 0 }); len(below) > 0 {
			for k := range below {
				below[k].value.mul(&below[k].value, &inverse)
			}
			f.lower = append(f.lower, eta[M]{row: row, entries: below})
		}
	}
	for _, i := range f.support {
		x[i].sign, f.inSupport[i] = 0, false
	}
	return row >= 0
}

// solveWithLower sets s.column to L⁻¹ times column v, and lists its support.
func (s *simplex[M]) solveWithLower(v int32) {
	f, x := &s.factors, s.column
	f.support = f.support[:0]
	for _, e := range s.inRows(v) {
		x[e.index], f.inSupport[e.index], f.support = e.value, true, append(f.support, e.index)
	}
	s.effort.Charge(len(f.lower), 2)
	for k := range f.lower {
		if l := &f.lower[k]; x[l.row].sign != 0 {
			s.addMultiple(x, &x[l.row], l.entries, -1)
			for t := range l.entries {
				if i := l.entries[t].index; !f.inSupport[i] {
					f.inSupport[i], f.support = true, append(f.support, i)
				}
			}
		}
	}
}

// gather stores the wanted entries of x that are not 0.
func (f *factors[M]) gather(x []number[M], indices []int32, wanted func(int32) bool) []entry[M] {
	first := len(f.entries)
	for _, i := range indices {
		if x[i].sign != 0 && wanted(i) {
			f.entries = append(f.entries, entry[M]{i, x[i]})
		}
	}
	return f.entries[first:]
}

// update puts the variable whose pivot column is s.column in row r, and reports
// whether that was cheaper and not much less accurate than factorising again.
func (s *simplex[M]) update(r int32, inverse *number[M]) bool {
	f, pivot := &s.factors, &s.column[r]
	if len(f.updates) == maxUpdates || len(f.entries) > 3*f.fresh+s.m {
		return false
	}
	for i := range s.column {
		if x := &s.column[i]; x.sign != 0 && x.exponent > pivot.exponent+lostBits {
			return false
		}
	}
	if pivot.exponent > lostBits || pivot.exponent < -lostBits {
		return false
	}
	f.updates = append(f.updates, eta[M]{r, *inverse, f.gather(s.column, s.allRows, func(i int32) bool { return i != r })})
	return true
}

// solve is FTRAN: it sets x to B⁻¹x.
func (s *simplex[M]) solve(x []number[M]) {
	f := &s.factors
	s.effort.Charge(s.m, 6)
	for k := range f.lower {
		s.addMultiple(x, &x[f.lower[k].row], f.lower[k].entries, -1)
	}
	pivot := func(e *eta[M]) {
		x[e.row].mul(&x[e.row], &e.inverse)
		s.addMultiple(x, &x[e.row], e.entries, -1)
	}
	for k := len(f.upper) - 1; k >= 0; k-- {
		pivot(&f.upper[k])
	}
	for _, r := range f.basicLogicals {
		x[r].sign = -x[r].sign
	}
	for k := range f.updates {
		pivot(&f.updates[k])
	}
}

// solveTransposed is BTRAN: it sets y to yB⁻¹.
func (s *simplex[M]) solveTransposed(y []number[M]) {
	f := &s.factors
	s.effort.Charge(s.m, 6)
	pivot := func(e *eta[M]) {
		s.subtractDot(&y[e.row], e.entries, y)
		y[e.row].mul(&y[e.row], &e.inverse)
	}
	for k := len(f.updates) - 1; k >= 0; k-- {
		pivot(&f.updates[k])
	}
	for _, r := range f.basicLogicals {
		y[r].sign = -y[r].sign
	}
	for k := range f.upper {
		pivot(&f.upper[k])
	}
	for k := len(f.lower) - 1; k >= 0; k-- {
		s.subtractDot(&y[f.lower[k].row], f.lower[k].entries, y)
	}
}

// addMultiple adds sign·t·v to x.
func (s *simplex[M]) addMultiple(x []number[M], t *number[M], v []entry[M], sign int8) {
	if t.sign == 0 {
		return
	}
	s.charge(len(v) + 1)
	for k := range v {
		x[v[k].index].addProduct(t, &v[k].value, sign)
	}
}

// subtractDot takes v·y from z.
func (s *simplex[M]) subtractDot(z *number[M], v []entry[M], y []number[M]) {
	products := 0
	for k := range v {
		if t := &y[v[k].index]; t.sign != 0 {
			z.addProduct(t, &v[k].value, -1)
			products++
		}
	}
	s.charge(products + len(v)/16)
}

// charge counts so many products with their sums.
func (s *simplex[M]) charge(products int) {
	var words M
	cost := len(words) * (len(words) + 16) / 2
	if len(words) == 4 {
		cost = 22
	}
	s.effort.Charge(products, cost)
}
