package decompose_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/cluster"
	"github.com/exactvlp/exactvlp/internal/decompose"
	"github.com/exactvlp/exactvlp/internal/symmetry"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
)

// TestMain lets the test binary be a job.
func TestMain(m *testing.M) {
	if len(os.Args) < 4 || os.Args[1] != "job" {
		m.Run()
		return
	}
	number, _ := strconv.Atoi(os.Args[3])
	job, err := cluster.OpenJob(context.Background(), os.Args[2], number)
	if job != nil && err == nil {
		err = decompose.Serve(context.Background(), job)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// onCluster runs a walk as jobs. It is stopped every few steps, and continued from its folder.
func onCluster(t *testing.T, seed int, solver func(decompose.Options) *decompose.Solver) *model.Result {
	t.Helper()
	self, err := os.Executable()
	require.NoError(t, err)
	jobs := &cluster.Options{
		Dir: t.TempDir(), Jobs: 2, JobTime: []time.Duration{time.Second, 50 * time.Millisecond}[seed%2],
		Command: []string{self, "job"}, Warn: func(message string) { t.Error(message) },
	}
	for steps := 5; ; steps *= 3 {
		ctx, stop := context.WithCancel(cluster.With(t.Context(), jobs))
		o, left := options(seed), steps
		o.Progress = func(model.Progress) {
			if left--; left == 0 {
				stop()
			}
		}
		result, err := solver(o).Run(ctx)
		if stop(); !errors.Is(err, context.Canceled) {
			require.NoError(t, err, "seed %d", seed)
			return result
		}
	}
}

const clusterSeeds = 9

func TestJobsAgreeWithInnerApproximation(t *testing.T) {
	t.Parallel()
	for seed := range draws(clusterSeeds) {
		p := testkit.NewSource(seed).SymmetricProblem()
		want, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{Algorithm: exactvlp.AlgorithmInner, Certificate: true, Symmetry: true, Expand: true})
		if _, isNotPointed := errors.AsType[*dd.NotPointedError](err); isNotPointed {
			continue
		}
		require.NoError(t, err)
		ordering, err := dd.OrderingCone(t.Context(), p)
		require.NoError(t, err)
		s, err := symmetry.OfProblem(t.Context(), p, ordering, nil)
		require.NoError(t, err)
		requireSame(t, seed, p, want, onCluster(t, seed, func(o decompose.Options) *decompose.Solver { return decompose.ForProblem(p, ordering, s, o) }))
	}
}

func TestJobsAgreeWithTheDoubleDescription(t *testing.T) {
	t.Parallel()
	const from = model.ByGenerators
	for seed := range draws(clusterSeeds) {
		given := testkit.NewSource(seed).SymmetricPolyhedron()
		given.Inequalities, given.Equations = nil, nil
		p, err := given.Problem(from)
		require.NoError(t, err)
		want, err := exactvlp.Convert(t.Context(), given, from, exactvlp.Options{Algorithm: exactvlp.AlgorithmInner, Certificate: true, Symmetry: true, Expand: true})
		require.NoError(t, err)
		explain := func(ctx context.Context, image *model.Polyhedron, o certify.Options) (*model.Result, error) {
			return certify.Explain(ctx, p, image, certify.Witnesses{}, o)
		}
		requireSame(t, seed, p, want, onCluster(t, seed, func(o decompose.Options) *decompose.Solver {
			s, err := symmetry.OfPolyhedron(t.Context(), given, from, nil, false)
			require.NoError(t, err)
			return decompose.ForPolyhedron(given, from, s, explain, o)
		}))
	}
}
