package exactvlp_test

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// thickened returns p + eps·[−1, 1]^q, one coordinate after the other.
func thickened(t *testing.T, p *model.Polyhedron, eps rat.Rat) *model.Polyhedron {
	t.Helper()
	for k := range p.Dim {
		sum := &model.Polyhedron{Dim: p.Dim, Rays: p.Rays, Lines: p.Lines}
		for _, y := range p.Vertices {
			sum.Vertices = append(sum.Vertices, y.AddScaled(eps, rat.Unit(p.Dim, k)), y.AddScaled(eps.Neg(), rat.Unit(p.Dim, k)))
		}
		var err error
		p, err = dd.Convert(t.Context(), sum, model.ByGenerators)
		require.NoError(t, err)
	}
	return p
}

// requireBetween checks an approximation of the exact image by brute force, and by its certificate.
func requireBetween(t *testing.T, p *model.Problem, exact *model.Polyhedron, got *model.Result, eps rat.Rat, label string) {
	t.Helper()
	requireProved(t, p, got, label)
	if exact == nil {
		require.Equal(t, model.Infeasible, got.Status, label)
		return
	}
	require.Equal(t, model.Approximate, got.Status, label)
	outer, none := got.Approximation.Outer, make(rat.Vec, exact.Dim)
	require.Equal(t, &model.Approximation{Eps: eps, Norm: model.MaxNorm, Outer: outer}, got.Approximation, label)
	require.True(t, within(got.Image, none, exact), label)
	require.True(t, within(exact, none, outer), label)
	require.True(t, within(outer, none, thickened(t, got.Image, eps)), label)
	require.Equal(t, exact.Equations, outer.Equations, label)
}

func someEps(seed int) rat.Rat {
	all := []string{"100", "1", "1/3", "0.01", "1e-6", "1e-12", "1e-30"}
	return rat.MustParse(all[seed%len(all)])
}

// addNoise changes entries in their 17th digit, as floating point would.
func addNoise(source *testkit.Source, v rat.Vec) {
	for k := range v {
		v[k] = v[k].Add(rat.Frac(source.Int64N(3)-1, 1e16))
	}
}

func TestProjectionsAreWithinEps(t *testing.T) {
	t.Parallel()
	seen := map[string]int{}
	for seed := range seeds(400) {
		source := testkit.NewSource(seed)
		p := source.Problem()
		for k := range len(p.Objectives) * (seed % 2) {
			objective := p.Objectives[k].Dense(len(p.ColumnBounds))
			addNoise(source, objective)
			p.Objectives[k] = objective.Sparse()
		}
		projection, err := p.Projection(nil)
		require.NoError(t, err)
		o := exactvlp.Options{Eps: someEps(seed), Certificate: true, Solution: true, Threads: 1 + seed%3/2, ExactOnly: seed%5 == 0}
		got, err := exactvlp.Project(t.Context(), p, o)
		require.NoError(t, err, "seed %d", seed)
		exact := mappedGenerators(t, projection)
		requireBetween(t, p, exact, got, o.Eps, fmt.Sprint("seed ", seed))
		if exact == nil {
			seen["empty"]++
			continue
		}
		seen["flat"] += len(exact.Equations)
		seen["rays"] += len(exact.Rays)
		seen["lines"] += len(exact.Lines)
	}
	for _, kind := range []string{"empty", "flat", "rays", "lines"} {
		assert.Positive(t, seen[kind], kind)
	}
}

func TestConversionsAreWithinEps(t *testing.T) {
	t.Parallel()
	for seed := range seeds(250) {
		source := testkit.NewSource(seed)
		p, from := source.Polyhedron(), model.Description(seed%2)
		if seed%4 >= 2 {
			for _, v := range slices.Concat(p.Vertices, p.Rays, p.Inequalities) {
				addNoise(source, v)
			}
		}
		exact, err := exactvlp.Convert(t.Context(), p, from, exactvlp.Options{})
		if err != nil {
			continue
		}
		got, err := exactvlp.Convert(t.Context(), p, from, exactvlp.Options{Eps: someEps(seed), Certificate: true, Threads: 1})
		require.NoError(t, err, "seed %d", seed)
		problem, err := p.Problem(from)
		require.NoError(t, err)
		requireBetween(t, problem, exact.Image, got, someEps(seed), fmt.Sprint("seed ", seed))
	}
}

// reachable returns where a turning and shrinking point can be steered in some steps. Its
// equations hold float64 data, and its states are free.
func reachable(steps int, angle float64) *model.Problem {
	number := func(x float64) rat.Rat { return rat.MustParse(fmt.Sprint(x)) }
	sin, cos := math.Sincos(angle)
	p := &model.Problem{ColumnBounds: slices.Repeat([]rat.Interval{rat.Between(rat.Int(-1), rat.Frac(1, 3))}, 2)}
	for step := range steps {
		for k, turn := range [][]float64{{cos, -sin}, {sin, cos}} {
			row := make(rat.Vec, 3*step+5)
			row[3*step], row[3*step+1], row[3*step+2], row[3*step+3+k] = number(0.9*turn[0]), number(0.9*turn[1]), rat.Int(int64(k)), rat.Int(-1)
			p.Rows, p.RowBounds = append(p.Rows, row.Sparse()), append(p.RowBounds, rat.Exactly(rat.Rat{}))
		}
		p.ColumnBounds = append(p.ColumnBounds, rat.Between(rat.Int(0), rat.Int(1)), rat.Between(rat.Int(-2), rat.Int(2)), rat.Interval{})
	}
	p.Objectives = rat.Matrix{rat.Unit(3*steps+2, 3*steps), rat.Unit(3*steps+2, 3*steps+1)}.Sparse()
	return p
}

func TestLongEquationsAreWithinEps(t *testing.T) {
	t.Parallel()
	for seed := range 8 {
		p := reachable(12, 0.3+float64(seed))
		if seed%4 == 3 { // which makes the image flat
			p.Objectives = append(p.Objectives, p.Objectives[0].Scale(rat.Frac(2, 7)))
		}
		exact, err := exactvlp.Project(t.Context(), p, exactvlp.Options{})
		require.NoError(t, err)
		o := exactvlp.Options{Eps: someEps(2 + seed), Certificate: true, Threads: 1 + seed%2}
		got, err := exactvlp.Project(t.Context(), p, o)
		require.NoError(t, err)
		requireBetween(t, p, exact.Image, got, o.Eps, fmt.Sprint("seed ", seed))
	}
}

func TestRoundedVerticesHaveNamedWitnesses(t *testing.T) {
	p := reachable(12, 0.3)
	p.Offset = rat.Vec{rat.Frac(1, 3), rat.Int(-2)}
	got, err := exactvlp.Project(t.Context(), p, exactvlp.Options{Eps: rat.Frac(1, 100), Certificate: true, ShortCertificate: true, Threads: 1})
	require.NoError(t, err)
	requireProved(t, p, got, "named")
	named := got.Certificate.NamedPoints
	require.Len(t, named, len(got.Image.Vertices))

	named[0].Pattern = strings.TrimSuffix(named[0].Pattern, "+") // which leaves the point open
	report, err := verify.Certificate(t.Context(), p, got.Certificate, verify.Options{})
	require.NoError(t, err)
	assert.False(t, report.Verified)
}

func approximateHull(t *testing.T, p *model.Polyhedron, eps string) (inner, outer *model.Polyhedron) {
	t.Helper()
	o := exactvlp.Options{Eps: rat.MustParse(eps), Certificate: true, Threads: 1}
	got, err := exactvlp.Convert(t.Context(), p, model.ByGenerators, o)
	require.NoError(t, err)
	exact, err := dd.Convert(t.Context(), p, model.ByGenerators)
	require.NoError(t, err)
	problem, err := p.Problem(model.ByGenerators)
	require.NoError(t, err)
	requireBetween(t, problem, exact, got, o.Eps, eps)
	return got.Image, got.Approximation.Outer
}

func fault(t *testing.T, name string) *model.Polyhedron {
	t.Helper()
	return testkit.Read(t, filepath.Join(testkit.Root(t), "testdata", "faults", name)).CDD.Polyhedron
}

func TestATurnedCubeHasSixFaces(t *testing.T) {
	for _, eps := range []string{"1e-2", "1e-6", "1e-9", "1e-12"} {
		inner, outer := approximateHull(t, fault(t, "turned-cube.ext"), eps)
		assert.Len(t, inner.Vertices, 8, eps)
		assert.Len(t, outer.Inequalities, 6, eps)
	}
}

func TestANoisySquareInSpaceHasFourCorners(t *testing.T) {
	square := fault(t, "turned-cube.ext")
	square.Vertices = square.Vertices[4:]
	inner, outer := approximateHull(t, square, "1e-9")
	assert.Len(t, inner.Vertices, 4)
	assert.LessOrEqual(t, len(outer.Inequalities), 6)
}

func TestShortNumbersAreNotRounded(t *testing.T) {
	p := &model.Polyhedron{Dim: 2, Vertices: rat.Matrix{rat.Ints(0, 0), {rat.Frac(1, 3), rat.Int(7)}, rat.Ints(5, 1)}}
	exact, err := dd.Convert(t.Context(), p, model.ByGenerators)
	require.NoError(t, err)
	inner, outer := approximateHull(t, p, "1e-3")
	assert.Equal(t, exact, inner)
	assert.Equal(t, exact, outer)
}

func circle(t *testing.T, corners int) *model.Polyhedron {
	t.Helper()
	p := &model.Polyhedron{Dim: 2}
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
		p.Vertices = append(p.Vertices, rat.Vec{rat.MustParse(fmt.Sprint(cos)), rat.MustParse(fmt.Sprint(sin))})
	}
	return p
}

// Regular polygons with n corners in and around the unit circle are π²/(2n²) apart, so 71
// corners would do for a Euclidean distance of 0.001. Halving edges can need twice as many.
func TestACircleNeedsFewShortItems(t *testing.T) {
	inner, outer := approximateHull(t, circle(t, 1000), "0.001")
	assert.LessOrEqual(t, len(inner.Vertices), 2*71)
	assert.LessOrEqual(t, len(outer.Inequalities), 2*71)
	for _, item := range slices.Concat(inner.Vertices, outer.Inequalities) {
		assert.Less(t, item.Primitive().BitLen(), 30, "%v", item)
	}
}

func TestAnApproximationGoesOnInSlices(t *testing.T) {
	p := circle(t, 24)
	p.Rays = rat.Matrix{rat.Ints(1, 2), rat.Ints(3, 1)}
	exact, err := dd.Convert(t.Context(), p, model.ByGenerators)
	require.NoError(t, err)
	problem, err := p.Problem(model.ByGenerators)
	require.NoError(t, err)
	o := exactvlp.Options{Eps: rat.Frac(1, 20), Certificate: true, Threads: 1, Checkpoint: filepath.Join(t.TempDir(), "run.ckpt")}
	facts, none := 0, rat.Ints(0, 0)
	for seen := map[string]bool{}; ; { // each slice ends at the first new phase
		ctx, stop := context.WithCancel(t.Context())
		o.Progress = func(progress model.Progress) {
			if !seen[progress.Phase] {
				seen[progress.Phase] = true
				stop()
			}
		}
		got, err := exactvlp.Convert(ctx, p, model.ByGenerators, o)
		stop()
		if err == nil {
			requireBetween(t, problem, exact, got, o.Eps, "resumed")
			break
		}
		require.ErrorIs(t, err, context.Canceled)
		proved := &model.Polyhedron{Vertices: got.Partial.Points, Rays: got.Partial.Directions, Inequalities: got.Partial.Inequalities}
		require.True(t, within(proved, none, exact) && within(exact, none, proved))
		facts += len(proved.Vertices) * len(proved.Inequalities)
	}
	assert.Positive(t, facts)
	o.Eps = rat.Frac(1, 10)
	_, err = exactvlp.Convert(t.Context(), p, model.ByGenerators, o)
	assert.ErrorIs(t, err, exactvlp.ErrForeignCheckpoint)
}

func TestAKeptCheckpointOfAnApproximationResumes(t *testing.T) {
	path, _ := copyOf(t, filepath.Join(testkit.Root(t), "testdata", "checkpoints", "turned-cube-eps.ckpt"))
	o := exactvlp.Options{Eps: rat.MustParse("1e-9"), Checkpoint: path, Threads: 1}
	o.Progress = func(progress model.Progress) { assert.NotEqual(t, "outer approximation", progress.Phase) }
	got, err := exactvlp.Convert(t.Context(), fault(t, "turned-cube.ext"), model.ByGenerators, o)
	require.NoError(t, err)
	assert.Len(t, got.Image.Vertices, 8)
	assert.Len(t, got.Approximation.Outer.Inequalities, 6)
}

func TestAnInfeasibleProblemSaysByHowMuch(t *testing.T) {
	for _, eps := range []rat.Rat{{}, rat.Frac(1, 100)} {
		got, err := exactvlp.Convert(t.Context(), fault(t, "noisy-segment.ine"), model.ByInequalities, exactvlp.Options{Eps: eps})
		require.NoError(t, err)
		assert.Equal(t, &model.Infeasibility{Violation: rat.MustParse("4e-17"), Rows: []int{0, 1}}, got.Infeasibility)
	}
	// With 0 ≤ x ≤ 1, the row 2x ≥ 5 is missed by 3; and 4 ≤ y ≤ 2 crosses by 2.
	got, err := exactvlp.Solve(t.Context(), &model.Problem{
		Objectives:   rat.IntMatrix([][]int64{{1, 1}}).Sparse(),
		Rows:         rat.IntMatrix([][]int64{{1, 1}, {2, 0}}).Sparse(),
		RowBounds:    []rat.Interval{rat.AtMost(rat.Int(9)), rat.AtLeast(rat.Int(5))},
		ColumnBounds: []rat.Interval{rat.Between(rat.Int(0), rat.Int(1)), rat.Between(rat.Int(4), rat.Int(2))},
	}, exactvlp.Options{})
	require.NoError(t, err)
	assert.Equal(t, &model.Infeasibility{Violation: rat.Int(5), Rows: []int{1}}, got.Infeasibility)
}

func TestTheListedRowsHaveTheWholeViolation(t *testing.T) {
	t.Parallel()
	infeasible := 0
	for seed := range seeds(500) {
		p := testkit.NewSource(seed).Problem()
		got, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{})
		require.NoError(t, err)
		if got.Status != model.Infeasible {
			require.Nil(t, got.Infeasibility)
			continue
		}
		infeasible++
		require.Positive(t, got.Infeasibility.Violation.Sign(), "seed %d", seed)
		for i := range p.RowBounds {
			if !slices.Contains(got.Infeasibility.Rows, i) {
				p.RowBounds[i] = rat.Interval{}
			}
		}
		alone, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{})
		require.NoError(t, err)
		require.Equal(t, got.Infeasibility.Violation, alone.Infeasibility.Violation, "seed %d", seed)
	}
	assert.Positive(t, infeasible)
}
