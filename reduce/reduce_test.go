package reduce_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/reduce"
	"github.com/exactvlp/exactvlp/verify"
)

type ints = [][]int64

func dense(rows []rat.Sparse, n int) rat.Matrix {
	var m rat.Matrix
	for _, row := range rows {
		m = append(m, row.Dense(n))
	}
	return m
}

func primitive(m ints) rat.Matrix {
	rows := rat.IntMatrix(m)
	for i, row := range rows {
		rows[i] = row.Primitive().Vec()
	}
	return rows
}

// A worked example holds what the paper prints on its way from a VLP to its solution.
type worked struct {
	name                       string
	pHat, bHat                 ints
	aHat                       []int64
	hatPoints, hatDirections   ints // the solution (x, y) of the MOLP
	upperVertices, upperRays   ints // of the MOLP
	vertices, rays             ints // of the VLP
	solutionPoints, directions ints
}

func workedExamples() []worked {
	return []worked{{
		name:          "paper-example-8",
		pHat:          ints{{0, 0, 1, 0}, {0, 0, 0, 1}, {0, 0, -1, -1}},
		bHat:          ints{{1, 0, 0, 0}, {1, -1, 0, 0}, {1, 1, 0, 0}, {-1, -3, -1, 2}, {-3, 1, 2, 1}},
		aHat:          []int64{0, -1, -1, 0, 0},
		hatPoints:     ints{{0, 1, -1, 1}, {0, -1, 1, -1}},
		hatDirections: ints{{1, -1, 2, 0}, {0, 0, -1, 2}},
		upperVertices: ints{{-1, 1, 0}, {1, -1, 0}}, upperRays: ints{{2, 0, -2}, {-1, 2, -1}, {0, 0, 1}},
		vertices: ints{{-1, 1}, {1, -1}}, rays: ints{{2, 0}, {-1, 2}},
		solutionPoints: ints{{0, 1}, {0, -1}}, directions: ints{{1, -1}},
	}, {
		name: "paper-example-9",
		pHat: ints{{0, 0, 0, 1, 0, 0}, {0, 0, 0, 0, 1, 0}, {0, 0, 0, 0, 0, 1}, {0, 0, 0, -1, -1, -1}},
		bHat: ints{
			{1, 1, 1, 0, 0, 0}, {1, 2, 2, 0, 0, 0}, {2, 2, 1, 0, 0, 0}, {2, 1, 2, 0, 0, 0}, {-6, -4, 2, 4, 2, 2},
			{-6, -6, 0, 2, 4, 2}, {-4, -2, 2, 4, 0, 2}, {-1, -2, -1, 1, 0, 2}, {-1, -3, -2, 0, 1, 2}, {-4, -6, -2, 0, 4, 2},
		},
		aHat:          []int64{3, 4, 4, 4, 0, 0, 0, 0, 0, 0},
		hatPoints:     ints{{2, 0, 1, 1, 2, 1}, {1, 0, 2, -1, 1, 2}, {0, 0, 4, -4, 0, 4}},
		hatDirections: ints{{0, 0, 0, 0, -1, 2}, {0, 0, 0, 2, 2, -1}, {0, 0, 1, -1, 0, 1}, {0, 0, 0, 1, 0, 0}, {0, 0, 0, 0, 1, 0}},
		upperVertices: ints{{1, 2, 1, -4}, {-1, 1, 2, -2}, {-4, 0, 4, 0}},
		upperRays:     ints{{0, -1, 2, -1}, {2, 2, -1, -3}, {-1, 0, 1, 0}, {1, 0, 0, -1}, {0, 1, 0, -1}, {0, 0, 0, 1}},
		vertices:      ints{{1, 2, 1}, {-1, 1, 2}, {-4, 0, 4}}, rays: ints{{0, -1, 2}, {2, 2, -1}, {-1, 0, 1}, {1, 0, 0}, {0, 1, 0}},
		solutionPoints: ints{{2, 0, 1}, {1, 0, 2}, {0, 0, 4}}, directions: ints{{0, 0, 1}},
	}}
}

func TestEveryStepOfThePapersExamples(t *testing.T) {
	for _, e := range workedExamples() {
		t.Run(e.name, func(t *testing.T) {
			p := testkit.Case(t, e.name)
			projection, err := reduce.VLPToProjection(t.Context(), p)
			require.NoError(t, err)
			molp, err := reduce.ProjectionToMOLP(projection)
			require.NoError(t, err)
			n := len(e.pHat[0])
			assert.Equal(t, rat.IntMatrix(e.pHat), dense(molp.Problem.Objectives, n))
			assert.Equal(t, rat.IntMatrix(e.bHat), dense(molp.Problem.Rows, n))
			for i, a := range e.aHat {
				assert.Equal(t, rat.AtLeast(rat.Int(a)), molp.Problem.RowBounds[i])
			}

			upper, err := exactvlp.Solve(t.Context(), molp.Problem, exactvlp.Options{Solution: true})
			require.NoError(t, err)
			assert.ElementsMatch(t, rat.IntMatrix(e.upperVertices), upper.Image.Vertices)
			assert.ElementsMatch(t, primitive(e.upperRays), upper.Image.Rays)
			assert.ElementsMatch(t, rat.IntMatrix(e.hatPoints), upper.Solution.Points)
			assert.ElementsMatch(t, rat.IntMatrix(e.hatDirections), upper.Solution.Directions)

			image, err := molp.Image(t.Context(), upper.Image)
			require.NoError(t, err)
			assert.ElementsMatch(t, rat.IntMatrix(e.vertices), image.Vertices)
			assert.ElementsMatch(t, primitive(e.rays), image.Rays)

			hat := &model.Solution{Points: rat.IntMatrix(e.hatPoints), Directions: rat.IntMatrix(e.hatDirections)}
			want := &model.Solution{Points: rat.IntMatrix(e.solutionPoints), Directions: rat.IntMatrix(e.directions)}
			byTheorem7, err := reduce.FromIrredundantSolution(t.Context(), p, hat)
			require.NoError(t, err)
			assert.Equal(t, want, byTheorem7)
			byTheorem5, err := reduce.FromSolution(t.Context(), p, hat)
			require.NoError(t, err)
			assert.Equal(t, want, byTheorem5)
		})
	}
}

func TestFormsOfExample8(t *testing.T) {
	p := testkit.Case(t, "paper-example-8")
	a, b, err := reduce.StandardForm(p)
	require.NoError(t, err)
	assert.Equal(t, rat.IntMatrix(ints{{1, 0}, {1, -1}, {1, 1}}), a)
	assert.Equal(t, rat.Ints(0, -1, -1), b)

	projection, err := reduce.VLPToProjection(t.Context(), p)
	require.NoError(t, err)
	g, h, rhs, err := reduce.ProjectionForm(projection)
	require.NoError(t, err)
	assert.Equal(t, rat.IntMatrix(ints{{1, 0}, {1, -1}, {1, 1}, {-1, -3}, {-3, 1}}), g)
	assert.Equal(t, rat.IntMatrix(ints{{0, 0}, {0, 0}, {0, 0}, {-1, 2}, {2, 1}}), h)
	assert.Equal(t, rat.Ints(0, -1, -1, 0, 0), rhs)
	restated, err := reduce.NewProjection(g, h, rhs)
	require.NoError(t, err)
	assert.Equal(t, projection.Digest(), restated.Digest())

	_, _, _, err = reduce.ProjectionForm(p)
	require.ErrorContains(t, err, "not the last variables")
	_, err = reduce.NewProjection(g, h[1:], rhs)
	require.ErrorContains(t, err, "number of rows")
}

func TestClassicalReductionOfExample9HasSixObjectives(t *testing.T) {
	molp, err := reduce.Classical(t.Context(), testkit.Case(t, "paper-example-9"))
	require.NoError(t, err)
	// The paper prints −ZᵀP, as the lower left block of its matrix B̂.
	assert.Equal(t, rat.IntMatrix(ints{{6, 4, -2}, {6, 6, 0}, {4, 2, -2}, {1, 2, 1}, {1, 3, 2}, {4, 6, 2}}), dense(molp.Problem.Objectives, 3))
}

// padded adds to a solution sums and midpoints of its items, which are feasible
// and redundant, and often not minimal.
func padded(source *testkit.Source, s *model.Solution) *model.Solution {
	points, directions := slices.Clone(s.Points), slices.Clone(s.Directions)
	for range 3 {
		a, b := points[source.IntN(len(points))], points[source.IntN(len(points))]
		points = slices.Insert(points, 0, a.Add(b).Scale(rat.Frac(1, 2)))
		if len(directions) > 0 {
			d := directions[source.IntN(len(directions))]
			points = slices.Insert(points, 0, a.Add(d))
			directions = slices.Insert(directions, 0, d.Add(directions[source.IntN(len(directions))]))
		}
	}
	return &model.Solution{Points: points, Directions: directions}
}

func TestTheWaysBackGiveSolutions(t *testing.T) {
	solved, unsolvable := 0, 0
	for seed := range 400 {
		source := testkit.NewSource(seed)
		p := source.Problem()
		truth, err := exactvlp.Solve(t.Context(), p, exactvlp.Options{Certificate: true})
		require.NoError(t, err)
		if truth.Status == model.Infeasible {
			continue
		}
		projection, err := reduce.VLPToProjection(t.Context(), p)
		require.NoError(t, err)
		projected, err := exactvlp.Project(t.Context(), projection, exactvlp.Options{Solution: true})
		require.NoError(t, err)
		redundant := padded(source, projected.Solution)
		irredundant, err := reduce.Irredundant(t.Context(), projection, redundant)
		require.NoError(t, err)
		byTheorem5, err5 := reduce.FromSolution(t.Context(), p, redundant)
		byTheorem7, err7 := reduce.FromIrredundantSolution(t.Context(), p, irredundant)
		if truth.Status == model.NoSolution {
			require.ErrorIs(t, err5, reduce.ErrNoSolution)
			require.ErrorIs(t, err7, reduce.ErrNoSolution)
			unsolvable++
			continue
		}
		require.NoError(t, err5)
		require.NoError(t, err7)
		trimmed, err := reduce.Irredundant(t.Context(), p, byTheorem5)
		require.NoError(t, err)
		for k, solution := range []*model.Solution{byTheorem5, byTheorem7, trimmed} {
			report, err := verify.Solution(t.Context(), p, truth.Certificate, solution, verify.Options{})
			require.NoError(t, err)
			require.True(t, report.Verified, "seed %d, way %d\n%v", seed, k, report)
			require.True(t, k == 0 || report.Check(verify.Irredundancy).Outcome == verify.Proved, "seed %d, way %d\n%v", seed, k, report)
		}
		solved++
	}
	assert.Greater(t, solved, 100)
	assert.Greater(t, unsolvable, 10)
}

func TestMisfitSolutionsAreErrors(t *testing.T) {
	p := testkit.Case(t, "paper-example-8")
	_, err := reduce.FromSolution(t.Context(), p, &model.Solution{Points: rat.Matrix{rat.Ints(0, 1)}})
	require.ErrorContains(t, err, "point 1 has 2 entries, not 4")
	_, err = reduce.Irredundant(t.Context(), p, &model.Solution{})
	require.ErrorContains(t, err, "at least one point")
}
