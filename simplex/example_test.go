package simplex_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// quadrant returns a solver for 2x + y ≥ 1, x + 3y ≥ 1 and x, y ≥ 0, with the
// objectives x and y.
func quadrant() *simplex.Solver {
	s, err := simplex.New(simplex.Problem{
		Objectives:   rat.IntMatrix([][]int64{{1, 0}, {0, 1}}).Sparse(),
		Rows:         rat.IntMatrix([][]int64{{2, 1}, {1, 3}}).Sparse(),
		RowBounds:    []rat.Interval{rat.AtLeast(rat.Int(1)), rat.AtLeast(rat.Int(1))},
		ColumnBounds: []rat.Interval{rat.AtLeast(rat.Int(0)), rat.AtLeast(rat.Int(0))},
	}, simplex.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return s
}

func Example() {
	r, err := quadrant().Minimize(context.Background(), rat.Ints(1, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Value, "at", r.Point(), "with multipliers", r.Multipliers().Dense(2))
	// Output: optimal 3/5 at (2/5, 1/5) with multipliers (2/5, 1/5)
}

func ExampleSolver_Reach() {
	s := quadrant()
	for _, strict := range []bool{false, true} {
		r, err := s.Reach(context.Background(), rat.Ints(1, 1), simplex.Goal{Value: rat.Frac(3, 5), Strict: strict})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Status)
	}
	// Output:
	// reached
	// out of reach
}
