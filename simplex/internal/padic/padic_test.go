package padic

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

func draw(r *rand.Rand, bits int) integer.Int {
	x := integer.Of(r.Int64N(7) - 3)
	for ; bits > 0 && !x.IsZero(); bits -= 10 {
		x = x.Lsh(10).Add(integer.Of(r.Int64N(1024)))
	}
	return x
}

func value(x integer.Int) rat.Rat { return integer.Whole(x).Rat() }

// build fills the system with a random matrix, which it returns with its transpose.
func build(s *System, r *rand.Rand, n, bits int, density float64) (matrices [2]rat.Matrix) {
	for range n {
		matrices[0], matrices[1] = append(matrices[0], make(rat.Vec, n)), append(matrices[1], make(rat.Vec, n))
	}
	s.Rows.Reset(n)
	for i := range n {
		for j := range n {
			x := draw(r, bits)
			if i == j && x.IsZero() && r.IntN(n) > 0 {
				x = integer.Of(1)
			}
			if !x.IsZero() && (i == j || r.Float64() < density) {
				s.Rows.Append(int32(j), x)
				matrices[0][i][j], matrices[1][j][i] = value(x), value(x)
			}
		}
		s.Rows.EndLine()
	}
	return matrices
}

func TestSolutionsAndRanks(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var s System
	solved, lazy := 0, 0
	for round := range 150 {
		n := 1 + r.IntN(24)
		matrices := build(&s, r, n, []int{0, 0, 10, 60, 100}[round%5], []float64{0.08, 0.2, 1}[round%3])
		if round%50 == 49 {
			s.NextPrime()
		}
		regular := s.Factor()
		require.Len(t, s.factors.pivots, matrices[0].Rank())
		for side := 0; regular && side < 4; side++ {
			b, want, bits := make([]integer.Int, n), make(rat.Vec, n), []int{0, 60, 700}[r.IntN(3)]
			for i := range b {
				b[i] = draw(r, bits)
				want[i] = value(b[i])
			}
			solution := s.Solve(b, side%2 == 1, Decoding(side/2))
			requireSolves(t, r, matrices[side%2], want, solution)
			if solution.Heads != nil {
				lazy++
			}
			solved++
		}
	}
	require.Greater(t, solved, 300)
	require.Greater(t, lazy, 100)
}

// requireSolves substitutes the numerators, and compares all short cuts with them.
func requireSolves(t *testing.T, r *rand.Rand, matrix rat.Matrix, b rat.Vec, solution *Solution) {
	t.Helper()
	require.Positive(t, solution.Den.Sign())
	var x rat.Vec
	var c integer.Sparse
	var dot integer.Int
	bits := []int{0, 30, 50, 200}[r.IntN(4)]
	var residues []integer.Int
	if solution.Heads != nil {
		residues = solution.Congruent(func(int) bool { return false })
	}
	for j, num := range solution.Numerators() {
		x = append(x, value(num))
		require.True(t, num.Equal(solution.At(j, new(Memory))))
		require.Equal(t, num.Sign(), solution.Sign(j, new(Memory)))
		if solution.Heads != nil {
			require.LessOrEqual(t, num.BitLen(), solution.bits)
			require.Equal(t, new(big.Int).Mod(num.Big(), solution.prime).String(), residues[j].Big().String())
			miss := integer.Of(solution.Heads[j]).Lsh(solution.Shift).Sub(num).Abs()
			require.Negative(t, miss.Cmp(integer.Of(HeadError).Lsh(solution.Shift)))
			require.Zero(t, solution.Estimate(j).Cmp(integer.Whole(num), integer.Of(1)), "the estimate excludes its numerator")
		}
		factor := draw(r, bits)
		c.Append(int32(j), factor)
		dot = dot.Add(factor.Mul(num))
	}
	require.True(t, matrix.Apply(x).Equal(b.Scale(value(solution.Den))))
	require.True(t, dot.Equal(solution.Dot(c, new(Memory))))
}

// Entries of 50 and 60 bits lie on either side of the limit for narrow lines.
func TestWeightedRightHandSides(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 1))
	var s, costs System
	solved := 0
	for round := range 200 {
		n, sizes := 1+r.IntN(12), []int{0, 10, 50, 60, 120, 190}
		matrices := build(&s, r, n, sizes[round%6], 0.5)
		c := build(&costs, r, n, sizes[round/6%6], 0.5)
		if regular := s.Factor(); !regular {
			continue
		}
		weights, w := make([]integer.Int, n), make(rat.Vec, n)
		for k := range weights {
			weights[k] = draw(r, r.IntN(400)*r.IntN(2))
			w[k] = value(weights[k])
		}
		solution := s.SolveWeighted(weights, &costs.Rows, Decoding(r.IntN(2)))
		requireSolves(t, r, matrices[1], c[1].Apply(w), solution)
		solved++
	}
	require.Greater(t, solved, 100)
}

// In a diagonal system the entries have unrelated denominators and lengths, and
// small primes drop out of a combination of them.
func TestLazySolutionsFindMissingFactors(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 1))
	var s System
	lazy := 0
	for range 300 {
		const n = 6
		matrix, b, want := make(rat.Matrix, n), make([]integer.Int, n), make(rat.Vec, n)
		s.Rows.Reset(n)
		for i := range n {
			entry := integer.Of(1 + r.Int64N(30))
			s.Rows.Append(int32(i), entry)
			s.Rows.EndLine()
			b[i] = draw(r, r.IntN(300))
			matrix[i], want[i] = rat.Unit(n, i).Scale(value(entry)), value(b[i])
		}
		s.Factor()
		solution := s.Solve(b, false, Lazy)
		if requireSolves(t, r, matrix, want, solution); solution.Heads != nil {
			lazy++
		}
	}
	require.Greater(t, lazy, 200)
}

func TestFieldAgreesWithBig(t *testing.T) {
	f, r := newField(FirstPrime), rand.New(rand.NewPCG(2, 1))
	p := new(big.Int).SetUint64(f.p)
	require.True(t, p.ProbablyPrime(0))
	for n := range 200 {
		a, b, want := make([]uint64, n), make([]uint64, n), new(big.Int)
		for i := range a {
			x := -1 - r.Int64N(1<<(1+n%62))
			a[i], b[i] = f.entry(integer.Of(x)), f.p-1-r.Uint64N(1<<(n%61))
			want.Add(want, new(big.Int).Mul(big.NewInt(x), new(big.Int).SetUint64(b[i])))
		}
		require.Equal(t, want.Mod(want, p).Uint64(), f.dot(a, b))
		for _, entry := range a {
			require.Equal(t, f.one, f.mul(entry, f.invert(entry)))
		}
	}
}

// Lehmer's steps must find the same largest quotient as the plain algorithm.
func TestEuclidAgreesWithPlainSteps(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 1))
	modulus := new(big.Int).Exp(big.NewInt(FirstPrime), big.NewInt(20), nil)
	var e euclid
	for range 300 {
		x := new(big.Int).ModInverse(draw(r, r.IntN(700)).Abs().Add(integer.Of(1)).Big(), modulus)
		x.Mod(x.Mul(x, draw(r, r.IntN(700)).Big()), modulus)
		var want *big.Int
		a, b, s, u := modulus, x, big.NewInt(0), big.NewInt(1)
		for best := gapBits - 1; ; {
			if gap := a.BitLen() - b.BitLen(); gap > best {
				best, want = gap, u
			}
			if b.Sign() == 0 {
				break
			}
			quotient, rest := new(big.Int).QuoRem(a, b, new(big.Int))
			a, b, s, u = b, rest, u, quotient.Add(s, quotient.Mul(quotient, u))
		}
		_, got := e.fraction(modulus, x, true, nil)
		require.Equal(t, want.String(), got.String())
	}
}
