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
	"github.com/exactvlp/exactvlp/simplex"
)

// minimum minimises form·x over the constraints of p, in exact arithmetic and without a presolve.
func minimum(t *testing.T, p *model.Problem, form rat.Vec) *simplex.Result {
	t.Helper()
	lp, err := simplex.New(simplex.Problem{Objectives: []rat.Sparse{form.Sparse()}, Rows: p.Rows, RowBounds: p.RowBounds, ColumnBounds: p.ColumnBounds},
		simplex.Options{ExactOnly: true})
	require.NoError(t, err)
	result, err := lp.Minimize(t.Context(), rat.Ints(1))
	require.NoError(t, err)
	return result
}

// fibre returns the constraints of p with Px + offset + Σ λ·generator = y, for further variables λ ≥ 0.
func fibre(p *model.Problem, y rat.Vec, generators rat.Matrix) *model.Problem {
	n := len(p.ColumnBounds)
	f := &model.Problem{Rows: slices.Clone(p.Rows), RowBounds: slices.Clone(p.RowBounds)}
	f.ColumnBounds = slices.Concat(p.ColumnBounds, slices.Repeat([]rat.Interval{rat.AtLeast(rat.Rat{})}, len(generators)))
	for k, value := range y.Sub(p.Evaluate(make(rat.Vec, n))) {
		row := p.Objectives[k].Dense(n)
		for _, g := range generators {
			row = append(row, g[k])
		}
		f.Rows, f.RowBounds = append(f.Rows, row.Sparse()), append(f.RowBounds, rat.Exactly(value))
	}
	return f
}

// minimised returns the u for which a weight of p stands for minimising u·y.
func minimised(p *model.Problem, w rat.Vec) rat.Vec {
	senses := p.Senses()
	u := slices.Clone(w)
	for k := range u {
		if senses == nil && p.Maximize || senses != nil && senses[k] == model.Max {
			u[k] = u[k].Neg()
		}
	}
	return u
}

// optimalFor returns the generators of the image that are optimal for u.
func optimalFor(t *testing.T, image *model.Polyhedron, u rat.Vec) (vertices, rays []int) {
	t.Helper()
	values := image.Vertices.Apply(u)
	for v, value := range values {
		if value.Equal(slices.MinFunc(values, rat.Rat.Cmp)) {
			vertices = append(vertices, v)
		}
	}
	for r, slope := range image.Rays.Apply(u) {
		if require.GreaterOrEqual(t, slope.Sign(), 0); slope.IsZero() {
			rays = append(rays, r)
		}
	}
	require.True(t, image.Lines.Apply(u).IsZero())
	return vertices, rays
}

func checkRegion(t *testing.T, p *model.Problem, image *model.Polyhedron, v int, r model.WeightRegion) {
	t.Helper()
	y, n := image.Vertices[v], len(p.ColumnBounds)
	for _, w := range append(slices.Clone(r.Corners), r.Interior) {
		u, form, size := minimised(p, w), make(rat.Vec, n), rat.Rat{}
		for k, objective := range p.Objectives {
			form, size = form.AddScaled(u[k], objective.Dense(n)), size.Add(w[k].Abs())
		}
		best := minimum(t, p, form)
		require.Equal(t, simplex.Optimal, best.Status)
		require.Equal(t, u.Dot(y).String(), u.Dot(p.Evaluate(best.Point())).String())
		require.Equal(t, "1", size.String())
		require.True(t, p.Senses() == nil || slices.MinFunc(w, rat.Rat.Cmp).Sign() >= 0, "%v is negative", w)
	}
	vertices, rays := optimalFor(t, image, minimised(p, r.Interior))
	require.Equal(t, []int{v}, vertices)
	require.Empty(t, rays)

	// By definition, the region is where no vertex is better and no ray or line improves.
	cone := &model.Polyhedron{Dim: image.Dim, Vertices: rat.Matrix{make(rat.Vec, image.Dim)}, Rays: r.Corners, Lines: r.Lines}
	row := func(direction rat.Vec) rat.Vec { return append(rat.Ints(0), minimised(p, direction)...) }
	for _, other := range image.Vertices {
		cone.Inequalities = append(cone.Inequalities, row(other.Sub(y)))
	}
	for _, ray := range image.Rays {
		cone.Inequalities = append(cone.Inequalities, row(ray))
	}
	for _, line := range image.Lines {
		cone.Equations = append(cone.Equations, row(line))
	}
	want, err := dd.Convert(t.Context(), cone, model.ByInequalities)
	require.NoError(t, err)
	got, err := dd.Convert(t.Context(), cone, model.ByGenerators)
	require.NoError(t, err)
	require.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
	require.Len(t, r.Corners, len(want.Rays))
}

// maximalEfficientFaces lists every face, as generators, and asks a linear program whether a
// point in its middle is dominated.
func maximalEfficientFaces(t *testing.T, p *model.Problem, image *model.Polyhedron, cone rat.Matrix) (maximal [][]int) {
	t.Helper()
	generators, whole := slices.Concat(image.Vertices, image.Rays), []int{}
	for g := range generators {
		whole = append(whole, g)
	}
	faces := [][]int{whole}
	for _, row := range image.Inequalities {
		for _, f := range faces {
			f = slices.DeleteFunc(slices.Clone(f), func(g int) bool {
				return !row[1:].Dot(generators[g]).Equal(map[bool]rat.Rat{true: row[0].Neg()}[g < len(image.Vertices)])
			})
			if len(f) > 0 && f[0] < len(image.Vertices) && !slices.ContainsFunc(faces, func(other []int) bool { return slices.Equal(f, other) }) {
				faces = append(faces, f)
			}
		}
	}
	slices.SortFunc(faces, func(a, b []int) int { return len(b) - len(a) })
	gain := slices.Concat(make(rat.Vec, len(p.ColumnBounds)), slices.Repeat(rat.Ints(-1), len(cone)))
	for _, f := range faces {
		holdsIt := func(other []int) bool {
			return !slices.ContainsFunc(f, func(g int) bool { return !slices.Contains(other, g) })
		}
		if slices.ContainsFunc(maximal, holdsIt) {
			continue
		}
		sum := make(rat.Vec, image.Dim)
		for _, g := range f {
			sum = sum.Add(generators[g])
		}
		vertices, _ := slices.BinarySearch(f, len(image.Vertices))
		if best := minimum(t, fibre(p, sum.Scale(rat.Frac(1, int64(vertices))), cone), gain); best.Status == simplex.Optimal && best.Value.IsZero() {
			maximal = append(maximal, f)
		}
	}
	return maximal
}

func checkFaces(t *testing.T, p *model.Problem, image *model.Polyhedron, cone rat.Matrix, faces []model.EfficientFace) {
	t.Helper()
	var got [][]int
	for _, f := range faces {
		members, directions := slices.Clone(f.Vertices), slices.Clone(image.Lines)
		for _, v := range f.Vertices[1:] {
			directions = append(directions, image.Vertices[v].Sub(image.Vertices[f.Vertices[0]]))
		}
		for _, r := range f.Rays {
			members, directions = append(members, len(image.Vertices)+r), append(directions, image.Rays[r])
		}
		got = append(got, members)
		require.Equal(t, directions.Rank(), f.Dimension)
		vertices, rays := optimalFor(t, image, minimised(p, f.Weight))
		require.Equal(t, [][]int{vertices, rays}, [][]int{f.Vertices, f.Rays})
		if image.Dim == 2 && f.Dimension == 1 && !directions[0][0].IsZero() {
			require.Equal(t, directions[0][1].Quo(directions[0][0]).String(), f.Rate.String())
		} else {
			require.Nil(t, f.Rate)
		}
	}
	require.ElementsMatch(t, maximalEfficientFaces(t, p, image, cone), got)
}

// checkAlternative minimises and maximises each variable among the points with the values of x.
func checkAlternative(t *testing.T, p *model.Problem, x rat.Vec, changes []model.Change) {
	t.Helper()
	same, unique := fibre(p, p.Evaluate(x), nil), true
	for j := 0; j < 2*len(x) && unique; j++ {
		form := rat.Unit(len(x), j/2).Scale(rat.Int(int64(j%2*2 - 1)))
		best := minimum(t, same, form)
		unique = best.Status == simplex.Optimal && best.Value.Equal(form.Dot(x))
	}
	require.Equal(t, unique, len(changes) == 0)
	second := slices.Clone(x)
	for _, c := range changes {
		require.True(t, c.From.Equal(x[c.Variable]) && !c.From.Equal(c.To))
		second[c.Variable] = c.To
		require.True(t, p.ColumnBounds[c.Variable].Contains(c.To))
	}
	for i, row := range same.Rows {
		require.True(t, same.RowBounds[i].Contains(row.Dot(second)))
	}
}

// drawProblem draws problems of three kinds. Those of the last have many faces of mixed dimensions.
func drawProblem(seed int) *model.Problem {
	s := testkit.NewSource(seed)
	switch seed % 5 {
	case 0, 1:
		return s.Problem()
	case 2, 3:
		return s.Reducible()
	}
	p := s.Problem()
	n := len(p.Objectives) + 2
	p.Objectives, p.ColumnBounds = s.Matrix(len(p.Objectives), n).Sparse(), slices.Repeat([]rat.Interval{rat.Between(rat.Int(0), rat.Int(1))}, n)
	p.Rows, p.RowBounds = s.Matrix(1, n).Sparse(), []rat.Interval{rat.AtMost(rat.Int(1))}
	if seed%2 == 0 {
		senses := make([]model.Sense, len(p.Objectives))
		for k := range senses {
			senses[k] = []model.Sense{model.Min, model.Max}[s.IntN(2)]
		}
		_ = p.SetSenses(senses...) // they fit
	}
	return p
}

func TestTradeOffsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	seen := map[string]bool{}
	for seed := range seeds(350) {
		p := drawProblem(seed)
		result, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{Solution: true})
		require.NoError(t, err)
		cone, err := dd.OrderingCone(t.Context(), p)
		require.NoError(t, err)
		got, err := exactvlp.TradeOffs(t.Context(), p, result, exactvlp.Options{ExactOnly: seed%7 == 0})
		if result.Status != model.Solved || len(cone.Rays) == 0 {
			require.Error(t, err)
			continue
		}
		require.NoError(t, err, "seed %d", seed)
		image := result.Image
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			alone, err := exactvlp.TradeOffs(t.Context(), p, &model.Result{Status: model.Solved, Image: image}, exactvlp.Options{})
			require.NoError(t, err)
			for v, x := range result.Solution.Points {
				checkRegion(t, p, image, v, got.Regions[v])
				checkAlternative(t, p, x, got.Alternatives[v])
				require.True(t, len(image.Lines) > 0 || (alone.Alternatives[v] == nil) == (got.Alternatives[v] == nil))
				seen[fmt.Sprint("unique ", got.Alternatives[v] == nil)] = true
			}
			checkFaces(t, p, image, cone.Rays, got.Faces)
		})
		for kind, occurs := range map[string]bool{
			"lines": len(image.Lines) > 0, "flat": len(image.Equations) > 0, "maximise": p.Maximize, "one objective": image.Dim == 1,
			"unbounded face":   slices.ContainsFunc(got.Faces, func(f model.EfficientFace) bool { return f.Rays != nil }),
			"mixed dimensions": slices.ContainsFunc(got.Faces, func(f model.EfficientFace) bool { return f.Dimension != got.Faces[0].Dimension }),
		} {
			if occurs {
				seen[kind] = true
			}
		}
	}
	assert.True(t, testing.Short() || len(seen) == 8, "only %v occur", seen)
}

// The first prime of the rank test divides the determinant here, and x is unique all the same.
func TestAnUnluckyPrimeFindsNoSecondPoint(t *testing.T) {
	const prime = 1<<32 - 5
	for corner, unique := range map[int64]bool{prime + 1: true, 1: false} {
		p := &model.Problem{
			Objectives: rat.IntMatrix([][]int64{{1, 1}}).Sparse(), Rows: rat.IntMatrix([][]int64{{1, 1}, {1, corner}}).Sparse(),
			RowBounds: []rat.Interval{rat.AtLeast(rat.Int(1)), rat.Exactly(rat.Int(1))}, ColumnBounds: make([]rat.Interval, 2),
		}
		result, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{})
		require.NoError(t, err)
		got, err := exactvlp.TradeOffs(t.Context(), p, result, exactvlp.Options{})
		require.NoError(t, err)
		assert.Equal(t, unique, got.Alternatives[0] == nil)
	}
}

func TestTradeOffsRefuseTheResultOfAnotherProblem(t *testing.T) {
	result, err := exactvlp.Solve(t.Context(), testkit.Zonotope(1), exactvlp.Options{Solution: true})
	require.NoError(t, err)
	for _, change := range []func(*model.Problem){
		func(p *model.Problem) { p.Maximize = true },
		func(p *model.Problem) { p.Offset = rat.Ints(1, 1, 1) },
		func(p *model.Problem) { p.Objectives = p.Objectives[:2] },
		func(p *model.Problem) { p.ColumnBounds = append(p.ColumnBounds, rat.Interval{}) },
	} {
		p := testkit.Zonotope(1)
		change(p)
		_, err := exactvlp.TradeOffs(t.Context(), p, result, exactvlp.Options{})
		assert.ErrorContains(t, err, "not that of this problem")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = exactvlp.TradeOffs(ctx, testkit.Zonotope(1), result, exactvlp.Options{})
	assert.ErrorIs(t, err, context.Canceled)
}

func BenchmarkTradeOffs(b *testing.B) {
	problems := map[string]func() *model.Problem{"example 10": func() *model.Problem { return testkit.Zonotope(4) }}
	for _, name := range []string{"fields/fba-iJO1366-5.vlp", "inner/10-12-888-a.vlp", "inner/27-28-218-a.vlp"} {
		problems[name] = func() *model.Problem { return testkit.Read(b, testkit.Corpus(b, name)).Problem }
	}
	for name, problem := range problems {
		b.Run(name, func(b *testing.B) {
			p := problem()
			result, err := exactvlp.Solve(b.Context(), p, exactvlp.Options{})
			for err == nil && b.Loop() {
				_, err = exactvlp.TradeOffs(b.Context(), p, result, exactvlp.Options{})
			}
			require.NoError(b, err)
		})
	}
}
