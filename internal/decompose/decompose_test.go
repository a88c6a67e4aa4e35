package decompose_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/benson"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/decompose"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/symmetry"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/verify"
)

func draws(n int) int {
	if testing.Short() {
		return n / 5
	}
	return n
}

// options makes even the faces of a small problem hard: all of them, some, or none.
func options(seed int) decompose.Options {
	return decompose.Options{
		Options: certify.Options{Certificate: true, Solution: true}, Expand: true, HardWork: []int64{1, 15_000, 0}[seed%3],
	}
}

// finish runs a walk. For some seeds it is stopped every few steps, and continued from its saved form.
func finish(t *testing.T, seed int, p *model.Problem, solver func(decompose.Options) *decompose.Solver) *model.Result {
	t.Helper()
	var saved []byte
	for steps := 3; ; steps += 2 {
		ctx, stop := context.WithCancel(parallel.WithThreads(t.Context(), 1+seed%2))
		o, left := options(seed), steps
		o.Progress = func(model.Progress) {
			if left--; left == 0 && seed%5 == 0 {
				stop()
			}
		}
		idle, err := benson.New(ctx, p, benson.Options{})
		require.NoError(t, err)
		race := &decompose.Race{Policy: decompose.OnlyWalk, Cone: idle, Walk: solver(o)}
		if saved != nil {
			require.NoError(t, race.UnmarshalBinary(saved))
		}
		result, err := race.Run(ctx)
		if stop(); !errors.Is(err, context.Canceled) {
			require.NoError(t, err, "seed %d", seed)
			return result
		}
		saved, err = race.MarshalBinary()
		require.NoError(t, err)
	}
}

func requireSame(t *testing.T, seed int, p *model.Problem, want, got *model.Result) {
	t.Helper()
	require.Equal(t, want.Status, got.Status, "seed %d", seed)
	require.Equal(t, fmt.Sprint(want.Image, want.Orbits), fmt.Sprint(got.Image, got.Orbits), "seed %d", seed)
	for _, result := range []*model.Result{want, got} {
		var file bytes.Buffer
		require.NoError(t, cert.Write(&file, result.Certificate))
		c, err := cert.Read(&file, format.Options{})
		require.NoError(t, err)
		report, err := verify.Certificate(t.Context(), p, c, verify.Options{})
		require.NoError(t, err)
		require.True(t, report.Verified, "seed %d: %v", seed, report)
	}
	if got.Solution != nil {
		report, err := verify.Solution(t.Context(), p, want.Certificate, got.Solution, verify.Options{})
		require.NoError(t, err)
		require.True(t, report.Verified, "seed %d: %v", seed, report)
	}
}

func TestProblemsAgreeWithInnerApproximation(t *testing.T) {
	for seed := range draws(450) {
		source, symmetric := testkit.NewSource(seed), seed%7 < 4
		p := source.Problem()
		if symmetric {
			p = source.SymmetricProblem()
		}
		want, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{Algorithm: exactvlp.AlgorithmInner, Certificate: true, Symmetry: symmetric, Expand: true})
		var notPointed *dd.NotPointedError
		if errors.As(err, &notPointed) {
			continue
		}
		require.NoError(t, err)
		ordering, err := dd.OrderingCone(t.Context(), p)
		require.NoError(t, err)
		var s *symmetry.Problem
		if symmetric {
			s, err = symmetry.OfProblem(t.Context(), p, ordering, nil)
			require.NoError(t, err)
			require.Zero(t, int(s.Axes.Order().Float64())%len(p.Objectives), "seed %d: the shift is a symmetry", seed)
		}
		requireSame(t, seed, p, want, finish(t, seed, p, func(o decompose.Options) *decompose.Solver { return decompose.ForProblem(p, ordering, s, o) }))
	}
}

func TestPolyhedraAgreeWithTheDoubleDescription(t *testing.T) {
	for seed := range draws(450) {
		source, symmetric, from := testkit.NewSource(seed), seed%7 < 5, model.Description(seed/30%2)
		given := source.Polyhedron()
		if seed%11 > 1 {
			given = source.SymmetricPolyhedron()
		}
		if from == model.ByGenerators {
			given.Inequalities, given.Equations = nil, nil
		} else {
			given.Vertices, given.Rays, given.Lines = nil, nil, nil
		}
		p, err := given.Problem(from)
		require.NoError(t, err)
		want, err := exactvlp.Convert(t.Context(), given, from, exactvlp.Options{Algorithm: exactvlp.AlgorithmInner, Certificate: true, Symmetry: symmetric, Expand: true})
		require.NoError(t, err, "seed %d", seed)
		var s *symmetry.Polyhedron
		if symmetric {
			s, err = symmetry.OfPolyhedron(t.Context(), given, from, nil, false)
			require.NoError(t, err)
		}
		explain := func(ctx context.Context, image *model.Polyhedron, o certify.Options) (*model.Result, error) {
			return certify.Explain(ctx, p, image, certify.Witnesses{}, o)
		}
		requireSame(t, seed, p, want, finish(t, seed, p, func(o decompose.Options) *decompose.Solver {
			return decompose.ForPolyhedron(given, from, s, explain, o)
		}))
	}
}
