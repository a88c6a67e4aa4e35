package benson_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactvlp/exactvlp/benson"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Minimise x subject to x ≥ 0, 2x₁ + x₂ ≥ 1 and x₁ + 2x₂ ≥ 1.
func Example() {
	problem, err := model.NewProblem(
		rat.IntMatrix([][]int64{{1, 0}, {0, 1}}),
		rat.IntMatrix([][]int64{{1, 0}, {0, 1}, {2, 1}, {1, 2}}), rat.Ints(0, 0, 1, 1))
	if err != nil {
		log.Fatal(err)
	}
	solver, err := benson.New(context.Background(), problem, benson.Options{Outer: true})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Image.Vertices)
	// Output: solved [(0, 1) (1/3, 1/3) (1, 0)]
}
