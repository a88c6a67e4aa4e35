package dd_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// So many points with long numbers are inserted in random order. All but the corners of a
// cross-polytope lie inside that.
func TestManyGenericPointsInSixDimensions(t *testing.T) {
	const dim, size = 6, 1 << 20
	random := rand.New(rand.NewPCG(1, 1))
	p := &model.Polyhedron{Dim: dim}
	for k := range dim {
		p.Vertices = append(p.Vertices, bothWays(rat.Matrix{rat.Unit(dim, k).Scale(rat.Int(size))})...)
	}
	for range 1000 {
		y := make(rat.Vec, dim)
		y[random.IntN(dim)], y[random.IntN(dim)] = rat.Int(size/2-1-random.Int64N(size/4)), rat.Int(random.Int64N(size/4)+1-size/2)
		p.Vertices = append(p.Vertices, y)
	}
	hull, err := dd.Convert(t.Context(), p, model.ByGenerators)
	require.NoError(t, err)
	assert.Len(t, hull.Vertices, 2*dim)
	assert.Len(t, hull.Inequalities, 1<<dim)
}
