package exactvlp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// The paper's Example 8: minimise Px subject to Ax ≥ b, ordered by the cone Zᵀy ≥ 0.
func ExampleSolve() {
	P := rat.IntMatrix([][]int64{{1, -1}, {1, 1}})
	A := rat.IntMatrix([][]int64{{1, 0}, {1, -1}, {1, 1}})
	problem, err := model.NewProblem(P, A, rat.Ints(0, -1, -1))
	if err != nil {
		log.Fatal(err)
	}
	problem.Cone = model.Cone{Kind: model.ConeInequalities, Vectors: rat.IntMatrix([][]int64{{-1, 2}, {2, 1}})}
	result, err := exactvlp.Solve(context.Background(), problem, exactvlp.Options{Solution: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Image.Vertices, result.Solution.Points)
	// Output: [(-1, 1) (1, -1)] [(0, 1) (0, -1)]
}

func ExampleSolve_certificate() {
	ctx := context.Background()
	input, err := auto.ReadFile("testdata/cases/paper-example-9.vlp", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := exactvlp.Solve(ctx, input.Problem, exactvlp.Options{Certificate: true})
	if err != nil {
		log.Fatal(err)
	}
	report, err := verify.Certificate(ctx, input.Problem, result.Certificate, verify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Image.Vertices, report.Verified)
	// Output: [(-4, 0, 4) (-1, 1, 2) (1, 2, 1)] true
}

// The shadow of the simplex x ≥ 0, x₁ + 2x₂ + 3x₃ ≤ 1 on its last two coordinates.
func ExampleProject() {
	simplex := &model.Polyhedron{Dim: 3, Inequalities: rat.IntMatrix([][]int64{
		{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, -1, -2, -3},
	})}
	problem, err := simplex.Problem(model.ByInequalities)
	if err != nil {
		log.Fatal(err)
	}
	result, err := exactvlp.Project(context.Background(), problem, exactvlp.Options{Keep: []int{1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Image.Vertices)
	// Output: [(0, 0) (0, 1/3) (1/2, 0)]
}

func ExampleConvert() {
	points := &model.Polyhedron{Dim: 2, Vertices: rat.IntMatrix([][]int64{{0, 0}, {2, 0}, {0, 2}, {1, 1}})}
	result, err := exactvlp.Convert(context.Background(), points, model.ByGenerators, exactvlp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Image.Vertices, result.Image.Inequalities)
	// Output: [(0, 0) (0, 2) (2, 0)] [(0, 0, 1) (0, 1, 0) (2, -1, -1)]
}
