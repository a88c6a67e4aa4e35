package modular_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/internal/modular"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/rat"
)

func TestPivotsAreIndependentAndAsManyAsTheRank(t *testing.T) {
	for seed := range 500 {
		s := testkit.NewSource(seed)
		columns := 1 + s.IntN(9)
		m := s.Matrix(1+s.IntN(8), columns)
		for range s.IntN(4) {
			m = append(m, m[s.IntN(len(m))].AddScaled(s.Number(), m[s.IntN(len(m))]))
		}
		for _, prime := range []modular.Prime{modular.FirstPrime, modular.FirstPrime.Next(), 3} {
			pivots, err := prime.Pivots(t.Context(), m.Sparse(), columns)
			require.NoError(t, err)
			var picked rat.Matrix
			for _, j := range pivots {
				picked = append(picked, m.Apply(rat.Unit(columns, j)))
			}
			require.Len(t, pivots, picked.Rank(), "seed %d", seed)
			require.True(t, prime == 3 || len(pivots) == m.Rank(), "seed %d", seed)
		}
	}
	assert.EqualValues(t, 1<<32-17, modular.FirstPrime.Next())
}
