package lu

import (
	"math"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/effort"
)

// Gaussian elimination with Markowitz's rule and threshold pivoting, after Suhl
// and Suhl, "Computing sparse LU factorizations for large-scale linear
// programming bases" (1990). A pivot whose row and column have r and c entries
// causes at most (r−1)(c−1) fill-in. Of the entries that are not small in their
// column, one with a low such count is chosen, searching short lines first. A
// remainder that has become dense is finished with partial pivoting.

const (
	threshold   = 0.1   // the least pivot, relative to its column
	singular    = 1e-11 // a column below this depends on the others
	searchLimit = 4     // how many lines are searched once there is a candidate
)

// active is the active submatrix: the rows and columns that have no pivot yet.
// Its columns are numbered as they were given.
type active struct {
	columns, upper    [][]Entry // a column's entries in active rows, and in the others
	rows              [][]int32 // the columns in which each row has entries
	byRows, byColumns buckets   // rows and columns by length
	pivotRow          []int32   // of each column, or -1
	entries, size     int       // size is the number of columns
	largest           []float64 // the result of largestSquare, or 0
	work, block       []float64
	denseRows         []int32
	effort            *effort.Counter
}

// buckets are doubly linked lists of items, one for each count. Node n+c heads list c.
type buckets struct {
	n          int32
	next, prev []int32
}

func (b *buckets) reset(n, maxCount int) {
	b.n, b.next, b.prev = int32(n), b.next[:0], b.prev[:0]
	for i := range int32(n + maxCount + 1) {
		b.next, b.prev = append(b.next, i), append(b.prev, i)
	}
}

func (b *buckets) remove(i int32) {
	b.next[b.prev[i]], b.prev[b.next[i]] = b.next[i], b.prev[i]
	b.next[i], b.prev[i] = i, i
}

func (b *buckets) move(i int32, count int) {
	b.next[b.prev[i]], b.prev[b.next[i]] = b.next[i], b.prev[i]
	head := b.n + int32(count)
	first := b.next[head]
	b.next[i], b.prev[i], b.next[head], b.prev[first] = first, head, i, i
}

// Factor factorises a basis of m rows: the given columns, and −eᵢ for each row i
// in logicals. It returns the pivot row of each column, valid until the next call,
// or -1 for a dependent column. Rows left without a pivot get −eᵢ too.
func (f *Factors) Factor(m int, columns [][]Entry, logicals []int32, counter *effort.Counter) []int32 {
	f.reset(m)
	for _, r := range logicals {
		f.accept(r, -1)
	}
	a := &f.active
	a.effort = counter
	a.effort.Charge(m, 20)
	f.load(columns)
	for a.size > 0 {
		r, c, fill := a.choosePivot()
		if r < 0 {
			break
		}
		if fill > 0 && 5*a.entries > 3*a.size*a.size {
			f.finishDense()
			break
		}
		f.eliminate(r, c)
	}
	for r := range int32(m) {
		if f.position[r] < 0 {
			f.accept(r, -1)
		}
	}
	if m >= leastHypersparse {
		f.indexLower()
	}
	f.SolveCost = 2*m + len(f.lower.entries)
	for c, r := range a.pivotRow {
		if r >= 0 {
			f.columns[r] = append(f.columns[r], a.upper[c]...)
			for _, e := range a.upper[c] {
				f.rows[e.Index] = append(f.rows[e.Index], Entry{r, e.Value})
			}
			f.SolveCost += len(a.upper[c])
			a.effort.Charge(len(a.upper[c]), 4)
		}
	}
	f.freshCost, f.FactorCost = f.SolveCost, f.FactorCost+12*f.SolveCost
	return a.pivotRow
}

func (f *Factors) reset(m int) {
	a := &f.active
	if len(f.position) != m {
		lists := make([][]Entry, 4*m)
		f.columns, f.rows, a.columns, a.upper = lists[:m], lists[m:2*m], lists[2*m:3*m], lists[3*m:]
		a.rows, a.largest = make([][]int32, m), make([]float64, m)
		f.inverse, f.position, a.work = make([]float64, m), make([]int32, m), make([]float64, m)
	}
	for r := range m {
		f.columns[r], f.rows[r], a.rows[r], f.position[r] = f.columns[r][:0], f.rows[r][:0], a.rows[r][:0], -1
	}
	clear(a.largest)
	f.lower.reset()
	f.updates.reset()
	f.order, f.Updates, f.FactorCost, f.updateOverhead = f.order[:0], 0, 0, 0
}

func (f *Factors) accept(r int32, pivot float64) {
	f.position[r], f.inverse[r] = int32(len(f.order)), 1/pivot
	f.order = append(f.order, r)
}

func (f *Factors) load(columns [][]Entry) {
	a := &f.active
	a.pivotRow, a.entries, a.size = a.pivotRow[:0], 0, len(columns)
	a.byRows.reset(len(f.position), len(columns))
	a.byColumns.reset(len(columns), len(columns))
	for c, column := range columns {
		a.effort.Charge(len(column)+4, 12)
		rest, upper := a.columns[c][:0], a.upper[c][:0]
		for _, e := range column {
			if f.position[e.Index] >= 0 {
				upper = append(upper, e)
			} else {
				rest, a.rows[e.Index] = append(rest, e), append(a.rows[e.Index], int32(c))
			}
		}
		a.columns[c], a.upper[c], a.pivotRow = rest, upper, append(a.pivotRow, -1)
		a.entries += len(rest)
		a.byColumns.move(int32(c), len(rest))
	}
	for r, rows := range a.rows {
		if len(rows) > 0 {
			a.byRows.move(int32(r), len(rows))
		}
	}
}

// choosePivot returns a pivot and the most fill-in that it can cause, or r = -1.
func (a *active) choosePivot() (r, c int32, cost int) {
	r, c, cost = -1, -1, math.MaxInt
	consider := func(j int32, e Entry, fill int) {
		if x := e.Value * e.Value; x >= threshold*threshold*a.largestSquare(j) && x > singular*singular {
			r, c, cost = e.Index, j, fill
		}
	}
	seen := 0
	enough := func(count int) bool {
		seen++
		a.effort.Charge(count+2, 6)
		return r >= 0 && (seen >= searchLimit || cost <= (count-1)*(count-1))
	}
	for count := 1; count <= a.size; count++ {
		for j := a.byColumns.next[a.byColumns.n+int32(count)]; j < a.byColumns.n; j = a.byColumns.next[j] {
			for _, e := range a.columns[j] {
				if fill := (count - 1) * (len(a.rows[e.Index]) - 1); fill < cost {
					consider(j, e, fill)
				}
			}
			if enough(count) {
				return r, c, cost
			}
		}
		for i := a.byRows.next[a.byRows.n+int32(count)]; i < a.byRows.n; i = a.byRows.next[i] {
			for _, j := range a.rows[i] {
				if column := a.columns[j]; (len(column)-1)*(count-1) < cost {
					consider(j, column[find(column, i)], (len(column)-1)*(count-1))
				}
			}
			if enough(count) {
				return r, c, cost
			}
		}
	}
	return r, c, cost
}

// largestSquare returns the largest square of an entry in column j.
func (a *active) largestSquare(j int32) float64 {
	if a.largest[j] == 0 {
		var largest uint64 // floats that are not negative compare as their bits do, and without a branch
		for _, e := range a.columns[j] {
			largest = max(largest, math.Float64bits(e.Value*e.Value))
		}
		a.largest[j] = math.Float64frombits(largest)
	}
	return a.largest[j]
}

func (f *Factors) eliminate(r, c int32) {
	a := &f.active
	column, pivot := extract(a.columns[c], r)
	f.accept(r, pivot)
	a.pivotRow[c] = r
	a.size--
	a.entries -= len(column) + len(a.rows[r])
	a.byColumns.remove(c)
	a.byRows.remove(r)
	first := len(f.lower.entries)
	for _, e := range column {
		f.lower.entries = append(f.lower.entries, Entry{e.Index, e.Value / pivot})
		rows := a.rows[e.Index]
		rows[slices.Index(rows, c)] = rows[len(rows)-1]
		a.rows[e.Index] = rows[:len(rows)-1]
	}
	f.lower.close(r)
	for _, j := range a.rows[r] {
		if j == c {
			continue
		}
		var value float64
		a.largest[j] = 0
		if a.columns[j], value = extract(a.columns[j], r); Significant(value) {
			a.upper[j] = append(a.upper[j], Entry{r, value})
			if len(column) > 0 {
				a.subtract(j, value, f.lower.entries[first:])
				f.FactorCost += 2 * (len(a.columns[j]) + 2*len(column))
			}
		}
		a.effort.Charge(len(a.columns[j])+2*len(column)+12, 5)
		a.byColumns.move(j, len(a.columns[j]))
	}
	for _, e := range column {
		a.byRows.move(e.Index, len(a.rows[e.Index]))
	}
}

// subtract takes t times the multipliers from column j. It leaves work zero.
func (a *active) subtract(j int32, t float64, multipliers []Entry) {
	work, column := a.work, a.columns[j]
	for _, e := range multipliers {
		work[e.Index] = t * e.Value
	}
	for k, e := range column {
		column[k].Value, work[e.Index] = e.Value-work[e.Index], 0
	}
	for _, e := range multipliers {
		if x := work[e.Index]; x != 0 {
			work[e.Index] = 0
			column, a.rows[e.Index] = append(column, Entry{e.Index, -x}), append(a.rows[e.Index], j)
			a.entries++
		}
	}
	a.columns[j] = column
}

// finishDense takes the active columns one by one. The block holds the
// multipliers row by row, so that each entry is one inner product.
func (f *Factors) finishDense() {
	a, n := &f.active, f.active.size
	rows := a.denseRows[:0] // those with a pivot come first
	for r, at := range f.position {
		if at < 0 {
			rows = append(rows, int32(r))
		}
	}
	a.denseRows, a.block = rows, slices.Grow(a.block[:0], n*n+n)[:n*n+n]
	x, block, rank := a.block[:n], a.block[n:], 0
	for c, done := range a.pivotRow {
		if done >= 0 {
			continue
		}
		a.effort.Charge(n, 8+rank*(2*n-rank)/(4*n))
		AddScaled(a.work, 1, a.columns[c])
		best := rank
		for k, r := range rows {
			x[k], a.work[r] = a.work[r]-denseDot(x[:min(k, rank)], block[k*n:]), 0
			if k < rank && Significant(x[k]) {
				a.upper[c] = append(a.upper[c], Entry{r, x[k]})
			} else if k > rank && math.Abs(x[k]) > math.Abs(x[best]) {
				best = k
			}
		}
		if !(math.Abs(x[best]) > singular) {
			continue
		}
		rows[rank], rows[best], x[rank], x[best] = rows[best], rows[rank], x[best], x[rank]
		for t := range rank {
			block[rank*n+t], block[best*n+t] = block[best*n+t], block[rank*n+t]
		}
		f.accept(rows[rank], x[rank])
		for k := rank + 1; k < n; k++ {
			if block[k*n+rank] = x[k] / x[rank]; Significant(x[k]) {
				f.lower.entries = append(f.lower.entries, Entry{rows[k], block[k*n+rank]})
			}
		}
		f.lower.close(rows[rank])
		a.pivotRow[c] = rows[rank]
		rank++
	}
	f.FactorCost += n * n * n / 5
}

func denseDot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	k := 0
	for ; k+4 <= len(a); k += 4 {
		x, y := a[k:k+4:k+4], b[k:k+4:k+4]
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
	}
	for ; k < len(a); k++ {
		s0 += a[k] * b[k]
	}
	return s0 + s1 + s2 + s3
}
