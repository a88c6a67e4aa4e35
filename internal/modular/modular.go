// Package modular proves columns of a sparse rational matrix independent, by Gaussian
// elimination modulo a prime. A minor that is not 0 modulo a prime is not 0, so the proof
// is exact. An unlucky prime can only hide a pivot, and another prime then finds it.
//
// A column with one entry is taken first, and otherwise the shortest row with its shortest
// column. That is a simple form of the rule in H. M. Markowitz, "The elimination form of
// the inverse and its application to linear programming" (1957).
package modular

import (
	"container/heap"
	"context"
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/rat"
)

// A Prime is a modulus below 2³².
type Prime uint64

// FirstPrime is the one to try first.
const FirstPrime Prime = 1<<32 - 5

// Next returns the prime to try after p.
func (p Prime) Next() Prime {
	for p -= 2; !new(big.Int).SetUint64(uint64(p)).ProbablyPrime(0); {
		p -= 2
	}
	return p
}

// inverse returns 1/x, or 0 for 0.
func (p Prime) inverse(x uint64) uint64 {
	r, nextR, t, nextT := int64(p), int64(x), int64(0), int64(1)
	for nextR != 0 {
		quotient := r / nextR
		r, nextR, t, nextT = nextR, r-quotient*nextR, nextT, t-quotient*nextT
	}
	return uint64(t+int64(p)) % uint64(p)
}

// residue reports false if p divides the denominator of x.
func (p Prime) residue(x rat.Rat) (uint64, bool) {
	num, den, short := x.Words()
	if !short {
		modulus := big.NewInt(int64(p))
		num, den = new(big.Int).Mod(x.Num(), modulus).Int64(), new(big.Int).Mod(x.Denom(), modulus).Int64()
	}
	num, den = num%int64(p), den%int64(p)
	return uint64(num+int64(p)) % uint64(p) * p.inverse(uint64(den)) % uint64(p), den != 0
}

type entry struct {
	column int
	value  uint64
}

// reduce returns the residues of a row. It drops a row that has none, which can only lower the rank.
func (p Prime) reduce(row rat.Sparse) []entry {
	reduced := make([]entry, 0, len(row))
	for _, e := range row {
		value, ok := p.residue(e.Value)
		if !ok {
			return nil
		}
		if value != 0 {
			reduced = append(reduced, entry{e.Index, value})
		}
	}
	return reduced
}

// An elimination holds the rows that have not been a pivot's.
type elimination struct {
	prime   Prime
	rows    [][]entry
	holders [][]int // for each column, the rows that have had an entry in it
	counts  []int   // and how many have one now
	singles []int   // columns whose count has been 1
	queue   byLength
	spare   []entry
}

// Pivots returns columns that are linearly independent. Unless the prime is unlucky, their
// number is the rank.
func (p Prime) Pivots(ctx context.Context, rows []rat.Sparse, columns int) ([]int, error) {
	e := elimination{prime: p, rows: make([][]entry, len(rows)), holders: make([][]int, columns), counts: make([]int, columns)}
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		e.rows[i] = p.reduce(row)
		for _, x := range e.rows[i] {
			e.enter(i, x.column)
		}
		e.queue = append(e.queue, queued{i, len(e.rows[i])})
	}
	heap.Init(&e.queue)
	var pivots []int
	for len(pivots) < columns {
		i, j, ok := e.choose()
		if !ok {
			break
		}
		if err := e.pivot(ctx, i, j); err != nil {
			return nil, err
		}
		pivots = append(pivots, j)
	}
	return pivots, nil
}

func (e *elimination) enter(i, j int) {
	e.holders[j] = append(e.holders[j], i)
	if e.counts[j]++; e.counts[j] == 1 {
		e.singles = append(e.singles, j)
	}
}

func (e *elimination) leave(j int) {
	if e.counts[j]--; e.counts[j] == 1 {
		e.singles = append(e.singles, j)
	}
}

func (e *elimination) at(i, j int) uint64 {
	if k, found := slices.BinarySearchFunc(e.rows[i], j, func(x entry, j int) int { return x.column - j }); found {
		return e.rows[i][k].value
	}
	return 0
}

// choose returns the next pivot, unless all rows are 0.
func (e *elimination) choose() (row, column int, ok bool) {
	for len(e.singles) > 0 {
		j := e.singles[len(e.singles)-1]
		if e.singles = e.singles[:len(e.singles)-1]; e.counts[j] == 1 {
			return e.holders[j][slices.IndexFunc(e.holders[j], func(i int) bool { return e.at(i, j) != 0 })], j, true
		}
	}
	for len(e.queue) > 0 {
		next := e.queue[0]
		if heap.Pop(&e.queue); next.length > 0 && next.length == len(e.rows[next.row]) {
			return next.row, slices.MinFunc(e.rows[next.row], func(x, y entry) int { return e.counts[x.column] - e.counts[y.column] }).column, true
		}
	}
	return 0, 0, false
}

// pivot clears column j with row i, and removes that row.
func (e *elimination) pivot(ctx context.Context, i, j int) error {
	const entryCost = 10
	p, pivotRow, inverse := uint64(e.prime), e.rows[i], e.prime.inverse(e.at(i, j))
	e.rows[i] = nil
	for _, other := range e.holders[j] {
		if err := ctx.Err(); err != nil {
			return err
		}
		if value := e.at(other, j); value != 0 {
			e.addMultiple(other, p-value*inverse%p, pivotRow)
			work.Add(ctx, entryCost*int64(len(pivotRow)+len(e.rows[other])))
		}
	}
	for _, x := range pivotRow {
		e.leave(x.column)
	}
	return nil
}

// addMultiple adds factor times a row to row i.
func (e *elimination) addMultiple(i int, factor uint64, row []entry) {
	rest, sum := e.rows[i], e.spare[:0]
	for _, x := range row {
		for len(rest) > 0 && rest[0].column < x.column {
			sum, rest = append(sum, rest[0]), rest[1:]
		}
		value := factor * x.value
		if len(rest) > 0 && rest[0].column == x.column {
			value, rest = value+rest[0].value, rest[1:]
		} else {
			e.enter(i, x.column)
		}
		if value %= uint64(e.prime); value == 0 {
			e.leave(x.column)
		} else {
			sum = append(sum, entry{x.column, value})
		}
	}
	e.rows[i], e.spare = append(sum, rest...), e.rows[i]
	heap.Push(&e.queue, queued{i, len(e.rows[i])})
}

// byLength is a heap of rows, by the length that each had when it was added.
type byLength []queued

type queued struct{ row, length int }

func (h byLength) Len() int           { return len(h) }
func (h byLength) Less(a, b int) bool { return h[a].length < h[b].length }
func (h byLength) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }
func (h *byLength) Push(x any)        { *h = append(*h, x.(queued)) }

func (h *byLength) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil // the caller has read the top
}
