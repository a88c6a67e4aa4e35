package exactvlp_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// affinePermutations counts the permutations of some points that keep all affine relations
// among them. With one point more, the relations are kept if the joint rank is the rank.
func affinePermutations(points, chosen rat.Matrix) (count int64) {
	var own, joint rat.Matrix
	for k, image := range chosen {
		own, joint = append(own, append(rat.Ints(1), points[k]...)), append(joint, slices.Concat(rat.Ints(1), points[k], image))
	}
	switch {
	case own.Rank() != joint.Rank():
		return 0
	case len(chosen) == len(points):
		return 1
	}
	for _, y := range points {
		if !slices.ContainsFunc(chosen, y.Equal) {
			count += affinePermutations(points, append(slices.Clip(chosen), y))
		}
	}
	return count
}

func TestAllSymmetriesOfAPolytopeAreFound(t *testing.T) {
	compared := 0
	for seed := range 120 {
		source := testkit.NewSource(seed)
		drawn := source.SymmetricPolyhedron()
		given := &model.Polyhedron{Dim: drawn.Dim, Vertices: drawn.Vertices}
		plain, err := exactvlp.Convert(t.Context(), given, model.ByGenerators, exactvlp.Options{})
		require.NoError(t, err)
		if plain.Image == nil || len(plain.Image.Vertices) > 6 {
			continue
		}
		want, rows := affinePermutations(plain.Image.Vertices, nil), &model.Polyhedron{Dim: given.Dim, Equations: plain.Image.Equations}
		for _, row := range plain.Image.Inequalities {
			looser := row.Scale(rat.Int(1 + source.Int64N(5)))
			looser[0] = looser[0].Add(rat.Int(source.Int64N(2)))
			rows.Inequalities = append(rows.Inequalities, looser, row)
		}
		for from, p := range map[model.Description]*model.Polyhedron{model.ByGenerators: given, model.ByInequalities: rows} {
			result, err := exactvlp.Convert(t.Context(), p, from, exactvlp.Options{Symmetry: true, Expand: true})
			require.NoError(t, err)
			require.Equal(t, want, result.Orbits.Order.Int64(), "seed %d", seed)
			require.Equal(t, plain.Image, result.Image)
		}
		compared++
	}
	require.Greater(t, compared, 50)
}

// box returns [0, 1] × [0, 2] × … × [0, dim].
func box(dim int) *model.Polyhedron {
	p := &model.Polyhedron{Dim: dim}
	for k := range dim {
		upper := rat.Unit(dim+1, k+1).Neg()
		upper[0] = rat.Int(int64(k + 1))
		p.Inequalities = append(p.Inequalities, rat.Unit(dim+1, k+1), upper)
	}
	return p
}

func TestOrbitsTooLargeToList(t *testing.T) {
	const dim = 20
	result, err := exactvlp.Convert(t.Context(), box(dim), model.ByInequalities, exactvlp.Options{Symmetry: true, Certificate: true})
	require.NoError(t, err)
	require.Nil(t, result.Image)
	require.Equal(t, new(big.Int).Lsh(new(big.Int).MulRange(1, dim), dim).String(), result.Orbits.Order.String())
	require.Equal(t, fmt.Sprint(1<<dim, 0, 2*dim), fmt.Sprint(result.Counts.Vertices, result.Counts.Rays, result.Counts.Inequalities))
	p, err := box(dim).Problem(model.ByInequalities)
	require.NoError(t, err)
	report, err := verify.Certificate(t.Context(), p, result.Certificate, verify.Options{})
	require.NoError(t, err)
	require.True(t, report.Verified, "%v", report)
}

func TestGivenPermutations(t *testing.T) {
	result, err := exactvlp.Convert(t.Context(), box(2), model.ByInequalities, exactvlp.Options{Symmetry: true, Permutations: [][]int{{1, 0, 2, 3}}})
	require.NoError(t, err)
	require.Equal(t, int64(2), result.Orbits.Order.Int64())
	require.Len(t, result.Orbits.Vertices, 2)
	require.Len(t, result.Orbits.Inequalities, 3)
	for _, wrong := range [][]int{{2, 1, 0, 3}, {0, 0, 2, 3}, {1, 0}, {0, 1, 2, 4}} {
		_, err = exactvlp.Convert(t.Context(), box(2), model.ByInequalities, exactvlp.Options{Symmetry: true, Permutations: [][]int{{0, 1, 2, 3}, wrong}})
		var refusal *model.SymmetryError
		require.ErrorAs(t, err, &refusal)
		require.Equal(t, 1, refusal.Index)
	}

	p := testkit.Zonotope(1)
	result, err = exactvlp.Solve(t.Context(), p, exactvlp.Options{Symmetry: true, Permutations: [][]int{{1, 2, 0}}})
	require.NoError(t, err)
	require.Equal(t, int64(3), result.Orbits.Order.Int64())
	p.Offset = rat.Ints(1, 0, 0)
	_, err = exactvlp.Solve(t.Context(), p, exactvlp.Options{Symmetry: true, Permutations: [][]int{{1, 2, 0}}})
	require.ErrorContains(t, err, "permutation 1 is no symmetry")
}

// The counts are those of Deza and Laurent, "Geometry of cuts and metrics", and of Collins and Gisin (2004).
func TestPublishedOrbits(t *testing.T) {
	for name, want := range map[string]string{"lrslib/cp6.ext": "368 3", "fields/bell-3322.ext": "684 3", "fields/bell-4322.ext": "12480 6", "fields/cp7.ext": "116764 11"} {
		input := testkit.Read(t, testkit.Corpus(t, name))
		if testing.Short() && len(want) > 5 {
			continue
		}
		result, err := exactvlp.Convert(t.Context(), input.CDD.Polyhedron, input.CDD.From, exactvlp.Options{Symmetry: true, Certificate: true})
		require.NoError(t, err)
		require.Equal(t, want, fmt.Sprint(result.Counts.Inequalities, len(result.Orbits.Inequalities)), name)
		report, err := verify.Certificate(t.Context(), input.Problem, result.Certificate, verify.Options{})
		require.NoError(t, err)
		require.True(t, report.Verified, "%v", report)
	}
}

func TestAWalkStopsAnywhere(t *testing.T) {
	for _, symmetry := range []bool{false, true} {
		o := exactvlp.Options{Algorithm: exactvlp.AlgorithmAdjacency, Symmetry: symmetry, Expand: true, Certificate: true, Threads: 1}
		testkit.RequireStops(t, 23, func(ctx context.Context) (*model.Result, error) { return exactvlp.Solve(ctx, testkit.Zonotope(1), o) })
		testkit.RequireStops(t, 7, func(ctx context.Context) (*model.Result, error) {
			return exactvlp.Convert(ctx, box(4), model.ByInequalities, o)
		})
	}
}
