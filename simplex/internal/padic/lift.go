// Package padic solves square integer systems Kx = b exactly, by the p-adic
// lifting of Dixon, "Exact solution of linear equations using p-adic expansions" (1982).
//
// K is factorised once, modulo a prime p. A solve with those factors gives the
// lowest digit of x in base p. Subtracting K times that digit from b and dividing
// by p leaves the right-hand side for the next digit. Invariant: after s digits,
// which make the vector X, KX + pˢ·residual = b.
//
// Rational reconstruction turns X into fractions. It is tried early and often,
// so the cost follows the length of the answer and not that of the determinant.
package padic

import (
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/simplex/internal/effort"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// A Decoding says when the numerators of a solution are converted from base p.
type Decoding int8

// The decodings.
const (
	Eager Decoding = iota // at once, for a caller that needs them all
	Lazy                  // on demand if that pays, for a caller that mostly needs signs
)

// A System is a square matrix K with its factors. The zero value is ready for Factor.
type System struct {
	// Rows is the matrix, with increasing indices in each row. The caller builds
	// it before Factor.
	Rows integer.Matrix
	// RowNames and ColumnNames, which increase, say which part of a larger matrix that is.
	// Only Update needs them. The caller sets them along with Rows.
	RowNames, ColumnNames []int32
	// Effort is charged for the work. The caller may set it before Factor.
	Effort *effort.Counter

	columns integer.Matrix // the transpose of Rows, if it has as many lines
	factors factors
	updates updates
	sides   [2]side // for K and for its transpose

	prime    *big.Int
	digits   []uint64 // one vector after the other
	input    []uint64 // what the programs work on, and then the digits of the weights
	carry    []int64  // the residual of a row is carry + rest, plus its own if it is wide
	rest     []big.Int
	long     []int32 // the rows whose rest may be other than 0
	narrow   []int   // the rows that are not wide
	wide     []wideLine
	wideCost int // of a step on those
	digit    big.Int
	weighted weighted
	sum      integer.Sum
	decoder  decoder
}

// A side has the program of K or of its transpose, and remembers the last solve.
type side struct {
	program  program
	rhs      []integer.Int
	solution *Solution
	steps    int // about the most digits that recent ones needed
}

// Factor factorises Rows and reports whether it is non-singular modulo the prime,
// and hence non-singular. If not, see Pivoted and NextPrime.
func (s *System) Factor() bool {
	s.factors.effort, s.decoder.effort, s.sum.Effort = s.Effort, s.Effort, s.Effort
	if s.factors.p == 0 {
		s.factors.field = newField(FirstPrime)
	}
	s.prime = new(big.Int).SetUint64(s.factors.p) // earlier solutions keep theirs
	for i := range s.sides {
		s.sides[i].program.reset()
	}
	s.forgetSolutions()
	before := s.Effort.Spent()
	s.factors.factor(&s.Rows)
	s.updates.reset(s.RowNames, s.ColumnNames, 2*(s.Effort.Spent()-before)) // compiling costs as much again
	return len(s.factors.pivots) == s.Rows.Lines()
}

// forgetSolutions follows a change of Rows.
func (s *System) forgetSolutions() {
	s.sides[0].rhs, s.sides[1].rhs = nil, nil
	s.columns.Reset(0)
}

// NextPrime makes Factor use another prime.
func (s *System) NextPrime() { s.factors.field = s.factors.next() }

// Pivoted marks the rows and the columns of a largest non-singular submatrix.
func (s *System) Pivoted() (rows, columns []bool) { return s.factors.rowDone, s.factors.columnDone }

// Solve solves Kx = b, or xK = b if transposed. It keeps b, which must not change.
func (s *System) Solve(b []integer.Int, transposed bool, decoding Decoding) *Solution {
	if integer.MaxBitLen(b) == 0 {
		return &Solution{Den: integer.Of(1), num: b}
	}
	last, lines := s.side(transposed)
	if slices.EqualFunc(b, last.rhs, integer.Int.Equal) {
		return last.solution
	}
	s.start(lines, integer.MaxBitLen(b), 0)
	for i, x := range b {
		if lines.Size[i] <= wordSize {
			s.narrow = append(s.narrow, i)
		} else if l := s.addWide(lines, i, int(lines.Size[i])); l.holds(x) {
			l.residual = x.AppendWords(l.residual[:0], len(l.residual))
			continue
		}
		if word, ok := x.Word(); ok && x.BitLen() <= wordSize {
			s.carry[i] = word
		} else {
			s.rest[i].Set(x.Big())
			s.long = append(s.long, int32(i))
		}
	}
	last.rhs, last.solution = b, s.lift(transposed, decoding, s.feed)
	return last.solution
}

// side returns the side and the lines of K or of its transpose, compiled on first use.
func (s *System) side(transposed bool) (*side, *integer.Matrix) {
	if !transposed {
		if len(s.sides[0].program.terms) == 0 {
			s.factors.compile(&s.sides[0].program)
		}
		return &s.sides[0], &s.Rows
	}
	if s.columns.Lines() != s.Rows.Lines() {
		s.columns.Transpose(&s.Rows, s.Effort)
	}
	if len(s.sides[1].program.terms) == 0 {
		s.factors.compileTransposed(&s.sides[1].program)
	}
	return &s.sides[1], &s.columns
}

// lift finds digits until they prove a solution. Before each step, feed adds the
// next digit of the right-hand side to carry, and sets input to its residue.
func (s *System) lift(transposed bool, decoding Decoding, feed func()) *Solution {
	last, lines := s.side(transposed)
	x := s.input[len(s.carry) : 2*len(s.carry)]
	for step, attempt := 1, 1; ; step++ {
		s.Effort.Charge(1, 150+3*step+16*len(x)+len(last.program.terms)+len(lines.Index)+s.wideCost)
		feed()
		s.solveDigit(&last.program, transposed)
		if cap(s.digits)-len(s.digits) < len(x) { // append grows too slowly for millions of digits
			s.digits = slices.Grow(s.digits, 2*len(s.digits))
		}
		s.digits = append(s.digits, x...)
		s.subtract(lines, x)
		s.decoder.addDigits(x)
		if step < attempt {
			continue
		}
		if solution := s.decoder.reconstruct(s.digits, decoding); solution != nil {
			last.steps = max(s.decoder.needed, min(last.steps-1, s.decoder.needed*9/8))
			return solution
		}
		// Reconstruct less often if digits are cheap, and not before the number of
		// digits that the last solves needed.
		stride := step / 8
		if len(lines.Index) < 8*step {
			stride = step / 2
		}
		attempt = max(step+1+stride, min(last.steps, 48*step))
	}
}

// wordSize is the largest size of a line whose carry stays within a word.
const wordSize = 62

// start sets the residual to 0, for a right-hand side of so many bits and weights.
// The caller then lists each line as narrow or wide.
func (s *System) start(lines *integer.Matrix, rhsBits, weights int) {
	n := lines.Lines()
	s.digits, s.input, s.carry = s.digits[:0], zeroed(s.input, 2*n+weights), zeroed(s.carry, n)
	if len(s.rest) < n {
		s.rest = make([]big.Int, n+n/2)
	}
	for _, i := range s.long {
		s.rest[i].SetInt64(0)
	}
	s.long, s.narrow, s.wide, s.wideCost = s.long[:0], s.narrow[:0], s.wide[:0], 0
	s.decoder.start(s.prime, n, lines.MaxSize, rhsBits)
}

// addWide lists a line as wide, with room for entries that add up to so many bits.
func (s *System) addWide(lines *integer.Matrix, i, size int) *wideLine {
	s.wide = slices.Grow(s.wide, 1)[:len(s.wide)+1]
	l := &s.wide[len(s.wide)-1]
	l.reset(i, size)
	for p := lines.Start[i]; p < lines.Start[i+1]; p++ {
		l.append(lines.Index[p], lines.At(p))
	}
	cost := len(l.entries) + 8*len(l.residual)
	s.Effort.Charge(cost, 6)
	s.wideCost += cost
	return l
}

// feed moves the next digit of each long right-hand side to carry.
func (s *System) feed() {
	for _, i := range s.long {
		if rest := &s.rest[i]; rest.Sign() != 0 {
			s.Effort.Charge(len(rest.Bits())+8, 4)
			rest.QuoRem(rest, s.prime, &s.digit)
			s.carry[i] += s.digit.Int64()
		}
	}
	f, input := &s.factors.field, s.input[:len(s.carry)]
	for i, carry := range s.carry {
		input[i] = f.residue(carry)
	}
	for k := range s.wide {
		l := &s.wide[k]
		input[l.line] = f.add(input[l.line], f.residueOfWords(l.residual))
	}
}

// subtract sets the residual to (residual − Kx)/p, for the digits x.
func (s *System) subtract(lines *integer.Matrix, x []uint64) {
	inverse, start := s.factors.inverse, lines.Start[:len(s.carry)+1]
	for k := range s.wide {
		l := &s.wide[k]
		l.subtract(&s.factors.field, s.carry[l.line], s.input[len(x):])
		s.carry[l.line] = 0
	}
	for _, i := range s.narrow {
		// The quotient by p is exact and fits in a word, so its low bits suffice.
		carry, from, to := s.carry[i], start[i], start[i+1]
		if int(to-from) == len(x) {
			carry -= fullDot(lines.Word[from:to], x)
		} else {
			word := lines.Word[from:to]
			for k, j := range lines.Index[from:to] {
				carry -= word[k] * int64(x[j])
			}
		}
		s.carry[i] = int64(uint64(carry) * inverse)
	}
}

// fullDot returns the low word of an inner product.
//
//go:noinline
func fullDot(line []int64, x []uint64) (sum int64) {
	x = x[:len(line)]
	for k, a := range line {
		sum += a * int64(x[k])
	}
	return sum
}
