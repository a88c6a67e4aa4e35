package exactvlp_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// unitCubeFacets returns 0 ≤ y ≤ 1, which has 2^dim vertices.
func unitCubeFacets(dim int) *model.Polyhedron {
	cube := &model.Polyhedron{Dim: dim}
	for k := range dim {
		cube.Inequalities = append(cube.Inequalities, rat.Unit(dim+1, k+1), rat.Unit(dim+1, 0).Sub(rat.Unit(dim+1, k+1)))
	}
	return cube
}

func ExampleCount() {
	ctx, cube := context.Background(), unitCubeFacets(10)
	result, err := exactvlp.Count(ctx, cube, model.ByInequalities, exactvlp.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Counts.Vertices, result.Counts.Rays, result.Counts.Inequalities)
	// Output: 1024 0 20
}

func ExampleStream() {
	ctx, cube := context.Background(), unitCubeFacets(3)
	sum := make(rat.Vec, cube.Dim)
	_, err := exactvlp.Stream(ctx, cube, model.ByInequalities, exactvlp.Options{}, func(part *model.Polyhedron) error {
		for _, vertex := range part.Vertices {
			sum = sum.Add(vertex)
		}
		return nil
	})
	fmt.Println(sum, err)
	// Output: (4, 4, 4) <nil>
}

func TestCountAgreesWithConvert(t *testing.T) {
	for seed := range 120 {
		p, from := testkit.NewSource(seed).SymmetricPolyhedron(), model.Description(seed%2)
		want, err := exactvlp.Convert(t.Context(), p, from, exactvlp.Options{})
		require.NoError(t, err)
		image := want.Image
		if image == nil {
			image = new(model.Polyhedron)
		}
		got, err := exactvlp.Count(t.Context(), p, from, exactvlp.Options{Symmetry: seed%3 == 0})
		require.NoError(t, err)
		require.Equal(t, want.Status, got.Status)
		require.Equal(t, fmt.Sprint(len(image.Vertices), len(image.Rays), len(image.Inequalities)),
			fmt.Sprint(got.Counts.Vertices, got.Counts.Rays, got.Counts.Inequalities), "seed %d", seed)
		require.Nil(t, got.Image)
		require.Nil(t, got.Orbits)
	}
}

func TestAStreamThatNoConeHoldsRepeatsOnOneThread(t *testing.T) {
	const dim = 16
	order := func(threads int) (vertices []int) {
		parts := 0
		_, err := exactvlp.Stream(t.Context(), unitCubeFacets(dim), model.ByInequalities, exactvlp.Options{Threads: threads}, func(part *model.Polyhedron) error {
			for _, v := range part.Vertices {
				number := 0
				for _, x := range v {
					number = 2*number + x.Sign()
				}
				vertices = append(vertices, number)
			}
			parts++
			return nil
		})
		require.NoError(t, err)
		require.Greater(t, parts, 10)
		return vertices
	}
	require.True(t, slices.Equal(order(1), order(1)))
	all := slices.Sorted(slices.Values(order(0)))
	require.Len(t, all, 1<<dim)
	require.Len(t, slices.Compact(all), 1<<dim)
}

func TestCountAndStreamRefuseWhatNeedsTheImage(t *testing.T) {
	cube, ignore := unitCubeFacets(2), func(*model.Polyhedron) error { return nil }
	for _, o := range []exactvlp.Options{
		{Solution: true}, {Certificate: true}, {Eps: rat.Int(1)}, {Symmetry: true, Expand: true}, {Keep: []int{0}}, {Algorithm: exactvlp.AlgorithmAdjacency},
	} {
		_, err := exactvlp.Count(t.Context(), cube, model.ByInequalities, o)
		require.Error(t, err, o)
		_, err = exactvlp.Stream(t.Context(), cube, model.ByInequalities, o, ignore)
		require.Error(t, err, o)
	}
	for _, o := range []exactvlp.Options{{Symmetry: true}, {Checkpoint: filepath.Join(t.TempDir(), "run.ckpt")}} {
		_, err := exactvlp.Stream(t.Context(), cube, model.ByInequalities, o, ignore)
		require.Error(t, err, o)
	}
}

func TestAStoppedCountContinues(t *testing.T) {
	o := exactvlp.Options{Checkpoint: filepath.Join(t.TempDir(), "run.ckpt"), Threads: 1}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	watched := o
	watched.Progress = func(p model.Progress) {
		if p.Phase == "reverse search" {
			stop()
		}
	}
	result, err := exactvlp.Count(ctx, unitCubeFacets(16), model.ByInequalities, watched)
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, model.Stopped, result.Status)
	require.Nil(t, result.Counts)
	_, err = exactvlp.Convert(t.Context(), unitCubeFacets(16), model.ByInequalities, o)
	require.ErrorIs(t, err, exactvlp.ErrForeignCheckpoint)

	result, err = exactvlp.Count(t.Context(), unitCubeFacets(16), model.ByInequalities, o)
	require.NoError(t, err)
	require.EqualValues(t, 1<<16, result.Counts.Vertices.Int64())
}

func TestTheKeptCheckpointOfACountResumes(t *testing.T) {
	saved, err := os.ReadFile("testdata/checkpoints/count-v2.ckpt")
	require.NoError(t, err)
	var first []int
	o := exactvlp.Options{Checkpoint: filepath.Join(t.TempDir(), "run.ckpt"), Progress: func(p model.Progress) { first = append(first, p.Vertices) }}
	require.NoError(t, os.WriteFile(o.Checkpoint, saved, 0o600))
	result, err := exactvlp.Count(t.Context(), unitCubeFacets(18), model.ByInequalities, o)
	require.NoError(t, err)
	require.EqualValues(t, 1<<18, result.Counts.Vertices.Int64())
	require.Greater(t, first[0], 10_000)
}
