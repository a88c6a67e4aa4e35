package presolve

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/rat"
)

// Multiples of a prime, added to entries that are not compared, turn their signs but leave all residues alone.
func TestEntriesThatAreNotComparedCountModuloAPrime(t *testing.T) {
	prime, moved := rat.Int(1<<61-1), 0
	for seed := range 600 {
		source := testkit.NewSource(seed)
		p := source.Reducible()
		r := reduce(t, p)
		if r.refuted {
			continue
		}
		draw := func(compared []bool) (v, shifted rat.Vec) {
			for _, isCompared := range compared {
				v = append(v, rat.Int(int64(source.IntN(7)-3)))
				if shifted = append(shifted, v[len(v)-1]); !isCompared {
					shifted[len(v)-1] = v[len(v)-1].Add(prime.Mul(rat.Int(int64(2*source.IntN(2) - 1))))
					moved++
				}
			}
			return v, shifted
		}
		columns, rows := r.Compared()
		x, otherX := draw(columns)
		y, otherY := draw(rows)
		weight, _ := draw(slices.Repeat([]bool{true}, len(p.Objectives)))
		n, m := len(p.ColumnBounds), len(p.Rows)
		for _, difference := range slices.Concat(
			r.Point(x.Sparse()).Dense(n).Sub(r.Point(otherX.Sparse()).Dense(n)),
			r.Multipliers(weight, y.Sparse()).Dense(m).Sub(r.Multipliers(weight, otherY.Sparse()).Dense(m)),
		) {
			require.Zero(t, new(big.Int).Rem(difference.Num(), prime.Num()).Sign(), "seed %d", seed)
		}
	}
	require.Greater(t, moved, 100)
}
