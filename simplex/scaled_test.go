package simplex_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// The least x + y with a·x ≥ 1 and y ≥ 1/3 is at (1/a, 1/3), with the multiplier 1/a.
func TestScaledWitnesses(t *testing.T) {
	for _, a := range []rat.Rat{rat.Int(7), rat.MustParse("1e60/7")} {
		s, err := simplex.New(simplex.Problem{
			Objectives: []rat.Sparse{rat.Ints(1, 1).Sparse()}, Rows: []rat.Sparse{rat.Vec{a}.Sparse()},
			RowBounds: []rat.Interval{rat.AtLeast(rat.Int(1))}, ColumnBounds: []rat.Interval{{}, rat.AtLeast(rat.Frac(1, 3))},
		}, simplex.Options{})
		require.NoError(t, err)
		result, err := s.Minimize(t.Context(), rat.Ints(1))
		require.NoError(t, err)
		x, scale := result.ScaledPoint()
		assert.Positive(t, scale.Sign())
		assert.True(t, x.Equal(rat.Vec{a.Inv(), rat.Frac(1, 3)}.Scale(scale)), x)
		y, scale := result.ScaledMultipliers()
		assert.Positive(t, scale.Sign())
		assert.True(t, y.Dense(1).Equal(rat.Vec{scale.Quo(a)}), y)
	}
}

// The least w·(x + y) with 7x ≥ b and 3y ≥ b is at (b/7, b/3), with the multipliers w/7 and w/3.
func TestWitnessesModuloThePrime(t *testing.T) {
	b, w := rat.MustParse("1e200").Add(rat.Int(1)), rat.MustParse("1e150").Add(rat.Int(1))
	s, err := simplex.New(simplex.Problem{
		Objectives: []rat.Sparse{rat.Ints(1, 1).Sparse()}, Rows: []rat.Sparse{rat.Ints(7, 0).Sparse(), rat.Ints(0, 3).Sparse()},
		RowBounds: []rat.Interval{rat.AtLeast(b), rat.AtLeast(b)}, ColumnBounds: make([]rat.Interval, 2),
	}, simplex.Options{})
	require.NoError(t, err)
	result, err := s.Minimize(t.Context(), rat.Vec{w})
	require.NoError(t, err)
	check := func(got rat.Vec, factor rat.Rat) {
		want := rat.Vec{rat.Frac(1, 7), rat.Frac(1, 3)}.Scale(factor)
		assert.True(t, got[0].Equal(want[0]))
		assert.False(t, got[1].Equal(want[1]))
		assert.True(t, got[1].Sub(want[1]).Quo(rat.Int(simplex.Prime)).IsInt())
	}
	first := func(i int) bool { return i == 0 }
	x, scale := result.PointModulo(256, first)
	check(x, scale.Mul(b))
	y, scale := result.MultipliersModulo(256, first)
	check(y.Dense(2), scale.Mul(w))
	x, _ = result.PointModulo(1000, first)
	assert.Nil(t, x)
}
