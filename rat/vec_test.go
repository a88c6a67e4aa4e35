package rat_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

// plainPrimitive is the textbook twin of Vec.Primitive.
func plainPrimitive(v rat.Vec) rat.Vec {
	for i := range v {
		v = v.Scale(rat.FromBigInt(v[i].Big().Denom()))
	}
	g := new(big.Int)
	for _, x := range v {
		g.GCD(nil, nil, g, x.Big().Num())
	}
	if g.Sign() == 0 {
		return v
	}
	return v.Scale(rat.FromBigInt(g).Inv())
}

func sizedVec(r *rand.Rand, n int) rat.Vec {
	v, size := make(rat.Vec, n), r.IntN(66)
	for i := range v {
		if size < 63 {
			v[i] = rat.Int(r.Int64N(1<<size+1) * (r.Int64N(2)*2 - 1))
		} else {
			v[i] = rat.FromBig(edgeRat(r))
		}
	}
	return v
}

func TestIntVecKernelsAgreeWithPlainTwins(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 6000 {
		n := 1 + r.IntN(5)
		raw := sizedVec(r, n)
		h, a, b := raw.Primitive(), sizedVec(r, n).Primitive(), sizedVec(r, n).Primitive()
		require.Equal(t, plainPrimitive(raw), h.Vec())
		require.Equal(t, raw.IsZero(), h.IsZero())
		require.Equal(t, h.Vec().Neg(), h.Neg().Vec())
		require.Equal(t, a.Vec().Cmp(b.Vec()), a.Cmp(b))
		// The second round meets vectors on a common hyperplane, where gcds are large.
		for range 2 {
			s, u := h.Vec().Dot(a.Vec()), h.Vec().Dot(b.Vec())
			require.Equal(t, s.Sign(), h.DotSign(a))
			meet := h.Meet(a, b)
			require.Equal(t, plainPrimitive(b.Vec().Scale(s).Sub(a.Vec().Scale(u))), meet.Vec())
			require.Zero(t, h.DotSign(meet))
			a, b, h = meet, h.Meet(a, sizedVec(r, n).Primitive()), sizedVec(r, n).Primitive()
		}
	}
}

func TestDotSignSeesTheLastBit(t *testing.T) {
	huge := rat.MustParse("1e60")
	h := rat.Vec{huge, huge.Add(rat.Int(1)).Neg()}.Primitive()
	assert.Equal(t, -1, h.DotSign(rat.Ints(1, 1).Primitive()))
	assert.Equal(t, 1, h.Neg().DotSign(rat.Ints(1, 1).Primitive()))
}

func TestEliminationOnMatricesOfKnownRank(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 300 {
		n := 1 + r.IntN(6)
		rank := r.IntN(n + 1)
		// A triangle has full rank, and mixing its rows keeps their span.
		var basis, m rat.Matrix
		for i := range rank {
			row := sizedVec(r, n)
			clear(row[:i])
			row[i] = rat.Int(1 + r.Int64N(5))
			basis = append(basis, row)
		}
		mixed := make(rat.Vec, n)
		for i := range 2 * rank {
			mixed = mixed.Scale(rat.Int(r.Int64N(5) - 2)).Add(basis[i%rank])
			m = append(m, mixed)
		}
		m = append(m, make(rat.Vec, n))
		require.Equal(t, rank, m.Rank())
		require.Equal(t, basis.RowBasis(), m.RowBasis())
		kernel := m.Kernel(n)
		require.Len(t, kernel, n-rank)
		require.Equal(t, n-rank, kernel.Rank())
		for _, x := range kernel {
			require.True(t, m.Apply(x).IsZero())
		}
		b := m.Apply(sizedVec(r, n))
		x, ok := m.Solve(b)
		require.True(t, ok)
		require.Equal(t, b, m.Apply(x))
		b[len(b)-1] = rat.Int(1)
		_, ok = m.Solve(b)
		require.False(t, ok)
	}
}

func TestSparseFits(t *testing.T) {
	assert.True(t, rat.Sparse{{Index: 0}, {Index: 2}}.Fits(3))
	assert.False(t, rat.Sparse{{Index: 0}, {Index: 3}}.Fits(3))
	assert.False(t, rat.Sparse{{Index: 1}, {Index: 1}}.Fits(3))
	assert.False(t, rat.Sparse{{Index: -1}}.Fits(3))
}
