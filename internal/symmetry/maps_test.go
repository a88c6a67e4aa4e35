package symmetry_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// The square |x|, |y| ≤ 1 in the plane z = 1, with multiples of that equation added to its rows.
func TestMapsOfAFlatPolyhedronAreInvertible(t *testing.T) {
	for a := int64(-2); a <= 2; a++ {
		for b := int64(-2); b <= 2; b++ {
			square := &model.Polyhedron{
				Dim: 3, Equations: rat.IntMatrix([][]int64{{-1, 0, 0, 1}}),
				Inequalities: rat.IntMatrix([][]int64{{1 - a, 1, 0, a}, {1 - a, -1, 0, a}, {1 - b, 0, 1, b}, {1 - b, 0, -1, b}}),
			}
			result, err := exactvlp.Convert(t.Context(), square, model.ByInequalities, exactvlp.Options{Certificate: true, Symmetry: true})
			require.NoError(t, err)
			require.EqualValues(t, 8, result.Orbits.Order.Int64())
			p, err := square.Problem(model.ByInequalities)
			require.NoError(t, err)
			report, err := verify.Certificate(t.Context(), p, result.Certificate, verify.Options{})
			require.NoError(t, err)
			require.True(t, report.Verified, "%d, %d: %v", a, b, report)
		}
	}
}
