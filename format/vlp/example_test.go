package vlp_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/vlp"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func ExampleRead() {
	const file = `p vlp min 1 2 2 2 2
a 1 1 0.5
a 1 2 1/3
o 1 1 1
o 2 2 1
i 1 l 1
j 1 l 0
e`
	problem, err := vlp.Read(strings.NewReader(file), format.Options{
		Name: "small.vlp",
		Warn: func(w format.Warning) { fmt.Println(w) },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Rows[0].Dense(2), problem.RowBounds[0])
	// Output:
	// small.vlp: column 2 has coefficients but no "j" line, so it is fixed at 0: "j 2 f" makes it free
	// (1/2, 1/3) [1, inf)
}

func ExampleWrite() {
	problem, err := model.NewProblem(rat.Matrix{rat.Ints(1)}, rat.Matrix{{rat.Frac(1, 6)}}, rat.Ints(1))
	if err != nil {
		log.Fatal(err)
	}
	if err := vlp.Write(os.Stdout, problem); err != nil {
		log.Fatal(err)
	}
	// Output:
	// c row 1 is multiplied by 3
	// p vlp min 1 1 1 1 1
	// a 1 1 0.5
	// o 1 1 1
	// i 1 l 3
	// j 1 f
	// e
}
