package exactvlp_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// withSenses returns a random problem with a sense for each objective, and the problem
// that minimises all objectives after the maximised ones are negated.
func withSenses(t *testing.T, seed int) (mixed, negated *model.Problem, senses []model.Sense) {
	source := testkit.NewSource(seed)
	mixed = source.Problem()
	mixed.DualityParameter = nil
	plain := *mixed
	plain.Maximize, plain.Cone = false, model.Cone{}
	plain.Objectives, plain.Offset = slices.Clone(mixed.Objectives), slices.Clone(mixed.Offset)
	for k := range mixed.Objectives {
		if senses = append(senses, []model.Sense{model.Min, model.Max}[source.IntN(2)]); senses[k] == model.Max {
			if plain.Objectives[k] = plain.Objectives[k].Scale(rat.Int(-1)); plain.Offset != nil {
				plain.Offset[k] = plain.Offset[k].Neg()
			}
		}
	}
	require.NoError(t, mixed.SetSenses(senses...))
	return mixed, &plain, senses
}

func mirrored(p *model.Polyhedron, senses []model.Sense) *model.Polyhedron {
	if p == nil {
		return nil
	}
	mirror := func(m rat.Matrix) (mirrored rat.Matrix) {
		for _, v := range m {
			v = slices.Clone(v)
			for k, sense := range senses {
				if at := len(v) - len(senses) + k; sense == model.Max {
					v[at] = v[at].Neg()
				}
			}
			mirrored = append(mirrored, v)
		}
		return mirrored
	}
	image := &model.Polyhedron{
		Dim: p.Dim, Vertices: mirror(p.Vertices), Rays: mirror(p.Rays), Lines: mirror(p.Lines),
		Inequalities: mirror(p.Inequalities), Equations: mirror(p.Equations),
	}
	image.Canonicalize()
	return image
}

func TestSensesAgreeWithNegatedObjectives(t *testing.T) {
	differing := 0
	for seed := range 60 {
		mixed, negated, senses := withSenses(t, seed)
		require.Equal(t, senses, mixed.Senses())
		want, err := exactvlp.Solve(t.Context(), negated, exactvlp.Options{})
		require.NoError(t, err)
		image := mirrored(want.Image, senses)
		if want.Status == model.Solved && mixed.Cone.Kind != model.ConeOrthant {
			differing++
		}
		for _, o := range []exactvlp.Options{
			{}, {Algorithm: exactvlp.AlgorithmOuter}, {Algorithm: exactvlp.AlgorithmInner},
			{Route: exactvlp.RouteProjection}, {Route: exactvlp.RouteClassical}, {Eps: rat.Int(2)},
		} {
			o.Certificate = true
			got, err := exactvlp.Solve(t.Context(), mixed, o)
			require.NoError(t, err, "seed %d", seed)
			report, err := verify.Certificate(t.Context(), mixed, got.Certificate, verify.Options{})
			require.NoError(t, err)
			require.True(t, report.Verified, "seed %d: %v", seed, report)
			if got.Approximation == nil {
				require.Equal(t, want.Status, got.Status, "seed %d", seed)
				require.Equal(t, spelledImage(image), spelledImage(got.Image), "seed %d", seed)
				continue
			}
			for k, sense := range senses {
				assert.Equal(t, sense == model.Max, got.Approximation.Direction[k].Sign() < 0, "the error makes each objective worse")
			}
			requireVerticesWithin(t, got.Image, image)
			requireVerticesWithin(t, image, got.Approximation.Outer)
		}
	}
	assert.Greater(t, differing, 5)
}

func spelledImage(p *model.Polyhedron) string {
	if p == nil {
		return "empty"
	}
	return fmt.Sprint(*p)
}

func requireVerticesWithin(t *testing.T, inner, outer *model.Polyhedron) {
	t.Helper()
	for _, row := range outer.Inequalities {
		for _, v := range inner.Vertices {
			require.GreaterOrEqual(t, row[1:].Dot(v).Add(row[0]).Sign(), 0)
		}
	}
}
