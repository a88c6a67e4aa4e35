package rat_test

import (
	"fmt"

	"github.com/exactvlp/exactvlp/rat"
)

func Example() {
	sum := rat.MustParse("0.1").Add(rat.MustParse("0.2"))
	fmt.Println(sum, sum.Equal(rat.Frac(3, 10)))
	// Output: 3/10 true
}

func ExampleMatrix_Solve() {
	m := rat.IntMatrix([][]int64{{2, 1}, {1, 3}})
	fmt.Println(m.Solve(rat.Ints(1, 1)))
	// Output: (2/5, 1/5) true
}

func ExampleVec_Primitive() {
	fmt.Println(rat.Vec{rat.Frac(-1, 2), rat.Frac(3, 4)}.Primitive())
	// Output: (-2, 3)
}
