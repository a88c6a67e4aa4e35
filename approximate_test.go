package exactvlp_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// within reports whether inner + shift lies in outer, by substitution.
func within(inner *model.Polyhedron, shift rat.Vec, outer *model.Polyhedron) bool {
	var generators rat.Matrix
	for _, y := range inner.Vertices {
		generators = append(generators, append(rat.Ints(1), y.Add(shift)...))
	}
	for _, y := range inner.Rays {
		generators = append(generators, append(rat.Ints(0), y...))
	}
	for _, y := range inner.Lines {
		generators = append(generators, append(rat.Ints(0), y...), append(rat.Ints(0), y.Neg()...))
	}
	return !slices.ContainsFunc(generators, func(g rat.Vec) bool {
		return !outer.Equations.Apply(g).IsZero() ||
			slices.ContainsFunc(outer.Inequalities.Apply(g), func(x rat.Rat) bool { return x.Sign() < 0 })
	})
}

func requireSandwich(t *testing.T, p *model.Problem, exact *model.Polyhedron, o exactvlp.Options, label string) *model.Result {
	t.Helper()
	o.Certificate = true
	got, err := exactvlp.Solve(t.Context(), p, o)
	require.NoError(t, err, label)
	require.Equal(t, model.Approximate, got.Status, label)
	a := got.Approximation
	none, shift := make(rat.Vec, exact.Dim), a.Direction.Scale(o.Eps)
	require.True(t, within(got.Image, none, exact), label)
	require.True(t, within(exact, none, a.Outer), label)
	require.True(t, within(a.Outer, shift, got.Image), label)
	requireProved(t, p, got, label)
	return got
}

func TestApproximationsAreWithinEpsOfTheExactImage(t *testing.T) {
	t.Parallel()
	for seed := range seeds(1500) {
		p := testkit.NewSource(seed).Problem()
		exact := mappedGenerators(t, p)
		if _, err := exactvlp.DualityParameter(t.Context(), p); err != nil || exact == nil {
			continue
		}
		for _, algorithm := range []exactvlp.Algorithm{exactvlp.AlgorithmInner, exactvlp.AlgorithmOuter} {
			o := exactvlp.Options{Algorithm: algorithm, Eps: rat.Frac(int64(1+seed%7), 4), Threads: 1 + seed%2}
			requireSandwich(t, p, exact, o, fmt.Sprint("seed ", seed, " ", algorithm))
		}
	}
}

// denseProblem is large enough for points and multipliers to be rounded.
func denseProblem(seed, size int) *model.Problem {
	source := testkit.NewSource(seed)
	draw := func(rows int) []rat.Sparse {
		m := source.Matrix(rows, size)
		for _, row := range m {
			for j := range row {
				row[j] = rat.Frac(source.Int64N(2001)-1000, 1000)
			}
		}
		return m.Sparse()
	}
	return &model.Problem{
		Objectives: draw(2), Rows: draw(size), RowBounds: slices.Repeat([]rat.Interval{rat.AtMost(rat.Int(1))}, size),
		ColumnBounds: slices.Repeat([]rat.Interval{rat.Between(rat.Int(0), rat.Int(10))}, size),
	}
}

func TestApproximationsAreCoarserThanTheImage(t *testing.T) {
	t.Parallel()
	for _, p := range []*model.Problem{testkit.Zonotope(2), denseProblem(1, 60)} {
		exact, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{Certificate: true})
		require.NoError(t, err)
		requireProved(t, p, exact, "exact")
		for _, algorithm := range []exactvlp.Algorithm{exactvlp.AlgorithmInner, exactvlp.AlgorithmOuter, exactvlp.AlgorithmAuto} {
			for _, direction := range []rat.Vec{nil, rat.Unit(len(p.Objectives), 0).Add(rat.Unit(len(p.Objectives), 1))} {
				o := exactvlp.Options{Algorithm: algorithm, Eps: rat.Int(1), Direction: direction}
				got := requireSandwich(t, p, exact.Image, o, fmt.Sprint(algorithm, direction))
				assert.Less(t, len(got.Image.Vertices), len(exact.Image.Vertices))
			}
		}
	}
}

func TestDualityParameter(t *testing.T) {
	p := testkit.Case(t, "single-point") // maximised
	c, err := exactvlp.DualityParameter(t.Context(), p)
	require.NoError(t, err)
	assert.Equal(t, rat.Ints(1, 1), c)
	p.DualityParameter = rat.Ints(6, 2)
	c, err = exactvlp.DualityParameter(t.Context(), p)
	require.NoError(t, err)
	assert.Equal(t, rat.Ints(3, 1), c)
	_, err = exactvlp.Solve(t.Context(), testkit.Case(t, "cone-zero"), exactvlp.Options{Eps: rat.Int(1)})
	assert.ErrorContains(t, err, "{0}")
}

// manyObjectives draws a problem with 4 to 6 objectives. Some have a flat image, or one with a line.
func manyObjectives(seed int) (*model.Problem, rat.Vec) {
	source := testkit.NewSource(seed)
	q, n := 4+seed%3, 6
	objectives, direction := source.Matrix(q, n), slices.Repeat(rat.Ints(1), q)
	p := &model.Problem{
		Rows: source.Matrix(3, n-1).Sparse(), RowBounds: slices.Repeat([]rat.Interval{rat.AtMost(rat.Int(2))}, 3),
		ColumnBounds: slices.Repeat([]rat.Interval{rat.Between(rat.Int(-1), rat.Int(1))}, n),
	}
	switch seed % 4 {
	case 1:
		p.ColumnBounds[n-1] = rat.Interval{}
	case 2:
		objectives[q-1] = objectives[0]
		p.Cone = model.Cone{Kind: model.ConeGenerators, Vectors: rat.Matrix{direction, rat.Unit(q, 1)}}
	}
	p.Objectives = objectives.Sparse()
	return p, direction
}

func TestManyObjectivesHaveAnOuterSetAsShortAsTheInnerOne(t *testing.T) {
	t.Parallel()
	moved, same := 0, 0
	for seed := range 24 {
		p, direction := manyObjectives(seed)
		exact, label := mappedGenerators(t, p), fmt.Sprint("seed ", seed)
		o := exactvlp.Options{Eps: rat.MustParse([]string{"2", "1/2", "1e-6"}[seed/4%3]), Direction: direction, Threads: 1 + seed%2}
		got := requireSandwich(t, p, exact, o, label)
		outer := got.Approximation.Outer
		canonical, err := dd.Convert(t.Context(), outer, model.ByInequalities)
		require.NoError(t, err)
		require.Equal(t, canonical, outer, label)
		require.Len(t, outer.Vertices, len(got.Image.Vertices), label)
		if within(exact, make(rat.Vec, exact.Dim), got.Image) {
			require.Equal(t, exact, outer, label)
			same++
		} else {
			moved++
		}
	}
	assert.Positive(t, moved)
	assert.Positive(t, same)
}

func TestTheConversionOfAnApproximationReportsAndStops(t *testing.T) {
	for algorithm, phase := range map[exactvlp.Algorithm]string{
		exactvlp.AlgorithmInner: "converting the outer set", exactvlp.AlgorithmOuter: "converting the inner set",
	} {
		ctx, stop := context.WithCancel(t.Context())
		_, err := exactvlp.Solve(ctx, denseProblem(1, 20), exactvlp.Options{Algorithm: algorithm, Eps: rat.Int(1), Progress: func(p model.Progress) {
			if p.Phase == phase {
				stop()
			}
		}})
		stop()
		assert.ErrorIs(t, err, context.Canceled, phase)
	}
}
