package reduce_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/reduce"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// The paper's Example 8, step by step.
func Example() {
	ctx := context.Background()
	vlp, err := model.NewProblem(
		rat.IntMatrix([][]int64{{1, -1}, {1, 1}}),
		rat.IntMatrix([][]int64{{1, 0}, {1, -1}, {1, 1}}), rat.Ints(0, -1, -1))
	check(err)
	vlp.Cone = model.Cone{Kind: model.ConeInequalities, Vectors: rat.IntMatrix([][]int64{{-1, 2}, {2, 1}})}

	projection, err := reduce.VLPToProjection(ctx, vlp)
	check(err)
	molp, err := reduce.ProjectionToMOLP(projection) // Theorem 3
	check(err)
	upper, err := exactvlp.Solve(ctx, molp.Problem, exactvlp.Options{Solution: true})
	check(err)
	solution, err := reduce.FromIrredundantSolution(ctx, vlp, upper.Solution) // Theorem 7
	check(err)

	fmt.Println(upper.Solution.Points)
	fmt.Println(solution.Points, solution.Directions)
	// Output:
	// [(0, 1, -1, 1) (0, -1, 1, -1)]
	// [(0, 1) (0, -1)] [(1, -1)]
}

// The y with |y| ≤ x ≤ 2 for some x.
func ExampleNewProjection() {
	projection, err := reduce.NewProjection(
		rat.IntMatrix([][]int64{{1}, {1}, {-1}}), rat.IntMatrix([][]int64{{1}, {-1}, {0}}), rat.Ints(0, 0, -2))
	check(err)
	result, err := exactvlp.Project(context.Background(), projection, exactvlp.Options{})
	check(err)
	fmt.Println(result.Image.Vertices)
	// Output: [(-2) (2)]
}
