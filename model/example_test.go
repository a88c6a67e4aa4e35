package model_test

import (
	"fmt"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Maximise (x₁, x₂ + 10) subject to x₁ + 3x₂ ≤ 1 and x ≥ 0.
func ExampleProblem() {
	nonNegative := rat.AtLeast(rat.Int(0))
	problem := &model.Problem{
		Maximize:     true,
		Objectives:   rat.IntMatrix([][]int64{{1, 0}, {0, 1}}).Sparse(),
		Offset:       rat.Ints(0, 10),
		Rows:         []rat.Sparse{rat.Ints(1, 3).Sparse()},
		RowBounds:    []rat.Interval{rat.AtMost(rat.Int(1))},
		ColumnBounds: []rat.Interval{nonNegative, nonNegative},
	}
	fmt.Println(problem.Validate(), problem.Evaluate(rat.Vec{rat.Int(0), rat.Frac(1, 3)}))
	// Output: <nil> (0, 31/3)
}
