// Package padic solves square integer systems exactly, by Dixon's lifting.
//
// One factorisation modulo a prime p gives the solution digit by digit in base
// p. Invariant: after s digits X, KX + pˢ·residual = b. The fractions are read
// off as soon as the digits determine them, so the cost follows the length of
// the answer and not that of the determinant.
package padic

import (
	"context"
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// A Solution is the vector Num/Den, with Den > 0. It is never changed.
type Solution struct {
	Num []integer.Int
	Den integer.Int
}

// A System is a square matrix K with its factors. The zero value is ready for Factor.
type System struct {
	// Rows is the matrix, with increasing indices in each row. The caller builds
	// it before Factor.
	Rows integer.Matrix

	columns integer.Matrix
	factors factors
	sides   [2]side // for K and for its transpose

	prime   big.Int
	digits  []uint64 // one vector after the other
	input   []uint64
	carry   []int64 // the residual of a row is carry + rest
	rest    []big.Int
	digit   big.Int
	sum     integer.Sum
	decoder decoder
}

// A side remembers the last solve.
type side struct {
	rhs      []integer.Int
	solution Solution
	steps    int // how many digits it needed
}

// Factor factorises Rows and reports whether it is regular modulo the prime. If
// so it is regular. If not, see Pivoted and NextPrime.
func (s *System) Factor(ctx context.Context) (bool, error) {
	if s.factors.p == 0 {
		s.factors.field = newField(firstPrime)
	}
	s.prime.SetUint64(s.factors.p)
	s.sides[0].rhs, s.sides[1].rhs = nil, nil
	err := s.factors.factor(ctx, &s.Rows)
	return len(s.factors.pivots) == s.Rows.Lines(), err
}

// NextPrime makes Factor use another prime.
func (s *System) NextPrime() { s.factors.field = s.factors.next() }

// Pivoted marks the rows and the columns of a regular submatrix.
func (s *System) Pivoted() (rows, columns []bool) { return s.factors.rowDone, s.factors.columnDone }

// Solve solves Kx = b, or xK = b if transposed. It keeps b, which must not change.
func (s *System) Solve(ctx context.Context, b []integer.Int, transposed bool) (Solution, error) {
	if integer.MaxBitLen(b) == 0 {
		return Solution{b, integer.Of(1)}, nil
	}
	last, lines, solve := &s.sides[0], &s.Rows, s.factors.solve
	if transposed {
		if !s.factors.transposed {
			s.columns.Transpose(&s.Rows)
		}
		last, lines, solve = &s.sides[1], &s.columns, s.factors.solveTransposed
	}
	if slices.EqualFunc(b, last.rhs, integer.Int.Equal) {
		return last.solution, nil
	}
	s.start(lines, b)
	for step, attempt := 1, 1; ; step++ {
		if err := ctx.Err(); err != nil {
			return Solution{}, err
		}
		s.digits = append(s.digits, make([]uint64, len(b))...)
		x := s.digits[len(s.digits)-len(b):]
		s.lift(lines, x, solve)
		s.decoder.observe(x)
		if step < attempt {
			continue
		}
		if solution, ok := s.decoder.decode(ctx, s.digits); ok {
			*last = side{b, solution, s.decoder.needed}
			return solution, nil
		}
		// Attempts are rarer if digits are cheap, and related systems have answers
		// of about the same length.
		stride := step / 8
		if len(lines.Index) < 8*step {
			stride = step / 2
		}
		attempt = max(step+1+stride, min(last.steps, 8*step))
	}
}

// lightSize is the largest size of a line whose carry stays within a word.
const lightSize = 62

func (s *System) start(lines *integer.Matrix, b []integer.Int) {
	n := len(b)
	s.digits, s.input, s.carry = s.digits[:0], zeroed(s.input, n), zeroed(s.carry, n)
	if len(s.rest) < n {
		s.rest = make([]big.Int, n+n/2)
	}
	for i, x := range b {
		if word, ok := x.Word(); ok && x.BitLen() <= lightSize && lines.Size[i] <= lightSize {
			s.carry[i] = word
			s.rest[i].SetInt64(0)
		} else {
			s.rest[i].Set(x.Big())
		}
	}
	s.decoder.start(&s.prime, n, lines.MaxSize, integer.MaxBitLen(b))
}

// lift sets x to the next digits and updates the residual.
func (s *System) lift(lines *integer.Matrix, x []uint64, solve func(x, b []uint64)) {
	f := s.factors.field
	for i := range x {
		if rest := &s.rest[i]; rest.Sign() != 0 {
			rest.QuoRem(rest, &s.prime, &s.digit)
			s.carry[i] += s.digit.Int64()
		}
		s.input[i] = f.residue(s.carry[i])
	}
	solve(x, s.input)
	for i := range x {
		if lines.Size[i] > lightSize {
			s.carryHeavy(lines, i, x)
			continue
		}
		// The quotient by p is exact and fits in a word, so its low bits suffice.
		index, word := lines.Line(i)
		s.carry[i] = int64((uint64(s.carry[i]) - wrappingDot(index, word, x)) * f.inverse)
	}
}

//go:noinline
func wrappingDot(index []int32, word []int64, x []uint64) (sum uint64) {
	word = word[:len(index)]
	if len(index) == len(x) { // a full line, whose indices count up
		x = x[:len(word)]
		for k, a := range word {
			sum += uint64(a) * x[k]
		}
		return sum
	}
	for k, j := range index {
		sum += uint64(word[k]) * x[j]
	}
	return sum
}

func (s *System) carryHeavy(lines *integer.Matrix, i int, x []uint64) {
	for p := lines.Start[i]; p < lines.Start[i+1]; p++ {
		s.sum.AddProduct(lines.At(p), integer.Of(int64(x[lines.Index[p]])))
	}
	s.sum.AddWords(s.carry[i], -1)
	s.carry[i] = 0
	s.rest[i].Sub(&s.rest[i], s.digit.Quo(s.sum.Take().Big(), &s.prime))
}
