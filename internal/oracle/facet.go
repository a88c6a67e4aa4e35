package oracle

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/rat"
)

// The check that a shot enters the image through a facet.
//
// At the optimal solution, hold s, the variables that are at a bound and the rows
// that are tight. The other variables can still move a little either way, and the
// point of entry moves with them, within the hyperplane of the cut. The cut is a
// facet if that movement fills the hyperplane. Its dimension is
//
//	rank of the tight rows and the equations − rank of the tight rows,
//
// both taken over the variables that can move. The ranks are computed modulo a
// random prime of 62 bits, so they are wrong about once in 10¹⁸ tries. Even then the
// cut is a valid inequality, and only time is lost.

// entersFacet checks an optimal basic solution with s > 0.
func (s *shot) entersFacet(ctx context.Context, solution rat.Vec) (bool, error) {
	f := field(s.prime)
	values, movable := make([]uint64, len(solution)), make([]bool, len(solution))
	basic := 0 // the movable variables that are certainly basic
	for j, x := range solution[:len(solution)-1] {
		bounds := s.program.ColumnBounds[j]
		atBound := bounds.HasLo && bounds.Lo.Equal(x) || bounds.HasHi && bounds.Hi.Equal(x)
		values[j], movable[j] = f.of(x), !atBound
		if movable[j] && !x.IsZero() {
			basic++
		}
	}
	var tight, equations [][]residue
	for i, row := range s.residues {
		var activity uint64
		var moving []residue
		for _, e := range row {
			if activity = f.add(activity, f.mul(e.value, values[e.index])); movable[e.index] {
				moving = append(moving, e)
			}
		}
		work.Add(ctx, 10*int64(len(row)))
		switch bounds := s.program.RowBounds[i]; {
		case i >= len(s.Rows):
			equations = append(equations, moving)
		case len(moving) > 0 && (bounds.HasLo && f.of(bounds.Lo) == activity || bounds.HasHi && f.of(bounds.Hi) == activity):
			tight = append(tight, moving)
		}
	}
	// Basic columns are independent, so without degeneracy counting is enough.
	wanted := len(equations) - 1
	if basic-len(tight) >= wanted {
		return true, nil
	}
	e := newEchelon(f, len(solution), slices.Concat(tight, equations))
	if _, err := e.extend(ctx, tight); err != nil {
		return false, err
	}
	gained, err := e.extend(ctx, equations)
	return gained >= wanted && err == nil, err
}

// A field is the integers modulo a prime below 2⁶³.
type field uint64

// A residue is an entry of a sparse row over a field.
type residue struct {
	index int
	value uint64
}

func drawPrime(random *rand.Rand) uint64 {
	for {
		if n := random.Uint64()>>2 | 1<<61 | 1; new(big.Int).SetUint64(n).ProbablyPrime(0) { // which is certain for 64 bits
			return n
		}
	}
}

func (f field) add(a, b uint64) uint64 { return min(a+b, a+b-uint64(f)) } // the wrong one wraps around

func (f field) mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, rest := bits.Div64(hi, lo, uint64(f))
	return rest
}

// inverse uses the extended Euclidean algorithm. The inverse of 0 is 0.
func (f field) inverse(a uint64) uint64 {
	r, nextR, t, nextT := int64(f), int64(a), int64(0), int64(1)
	for nextR != 0 {
		q := r / nextR
		r, nextR, t, nextT = nextR, r-q*nextR, nextT, t-q*nextT
	}
	return uint64(t+int64(f)) % uint64(f)
}

func (f field) of(x rat.Rat) uint64 {
	p := int64(f)
	num, den, ok := x.Words()
	if !ok {
		num, den = f.remainder(x.Num()), 1
		if !x.IsInt() {
			den = f.remainder(x.Denom())
		}
	}
	return f.mul(uint64(num%p+p)%uint64(f), f.inverse(uint64(den%p)))
}

// remainder returns that of n, with its sign. Horner's rule runs on two words, the upper of
// which is folded down with a product, so that only the end takes a division.
func (f field) remainder(n *big.Int) int64 {
	if bits.UintSize < 64 {
		return new(big.Int).Rem(n, big.NewInt(int64(f))).Int64()
	}
	base := -uint64(f) % uint64(f) // 2⁶⁴
	square := f.mul(base, base)
	var hi, lo uint64
	for _, word := range slices.Backward(n.Bits()) {
		h1, l1 := bits.Mul64(hi, square)
		h2, l2 := bits.Mul64(lo, base)
		l2, carry := bits.Add64(l2, uint64(word), 0)
		h2 += carry
		lo, carry = bits.Add64(l1, l2, 0)
		hi = h1 + h2 + carry
	}
	return int64(bits.Rem64(hi, lo, uint64(f))) * int64(n.Sign())
}

func (f field) ofRows(rows []rat.Sparse) [][]residue {
	residues := make([][]residue, len(rows))
	for i, row := range rows {
		for _, e := range row {
			residues[i] = append(residues[i], residue{e.Index, f.of(e.Value)})
		}
	}
	return residues
}

// An echelon is a set of independent sparse rows. Each starts with a pivot of 1, in
// a column in which the later ones are 0.
type echelon struct {
	field
	rows    [][]residue
	counts  []int    // by column: the entries of all rows that will be offered
	dense   []uint64 // the row being reduced
	columns []int    // those in which some row has an entry
}

func newEchelon(f field, width int, offered [][]residue) *echelon {
	e := &echelon{field: f, counts: make([]int, width), dense: make([]uint64, width)}
	for _, row := range offered {
		for _, entry := range row {
			if e.counts[entry.index]++; e.counts[entry.index] == 1 {
				e.columns = append(e.columns, entry.index)
			}
		}
	}
	// Pivots are taken in this order, since short columns cause little fill-in.
	slices.SortStableFunc(e.columns, func(a, b int) int { return e.counts[a] - e.counts[b] })
	return e
}

// extend adds those of the rows that are independent, and returns how many they are.
func (e *echelon) extend(ctx context.Context, rows [][]residue) (gained int, err error) {
	slices.SortStableFunc(rows, func(a, b []residue) int { return len(a) - len(b) })
	for _, row := range rows {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if reduced := e.reduce(ctx, row); len(reduced) > 0 {
			e.rows, gained = append(e.rows, reduced), gained+1
		}
	}
	return gained, nil
}

func (e *echelon) reduce(ctx context.Context, row []residue) (reduced []residue) {
	for _, entry := range row {
		e.dense[entry.index] = entry.value
	}
	products := 0
	for _, earlier := range e.rows {
		if factor := e.dense[earlier[0].index]; factor != 0 {
			for _, entry := range earlier {
				e.dense[entry.index] = e.add(e.dense[entry.index], e.mul(uint64(e.field)-factor, entry.value))
			}
			products += len(earlier)
		}
	}
	var scale uint64
	for _, j := range e.columns {
		if e.dense[j] == 0 {
			continue
		}
		if len(reduced) == 0 {
			scale = e.inverse(e.dense[j])
		}
		reduced, e.dense[j] = append(reduced, residue{j, e.mul(e.dense[j], scale)}), 0
	}
	work.Add(ctx, int64(10*products+len(e.rows)+len(e.columns)))
	return reduced
}
