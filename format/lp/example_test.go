package lp_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/lp"
	"github.com/exactvlp/exactvlp/rat"
)

func ExampleRead() {
	const file = `Minimize multi-objectives
 cost:
  0.5 bread + 2 butter
 fat:
  butter
Subject To
 energy: 3 bread + 7 butter >= 10
End`
	problem, err := lp.Read(strings.NewReader(file), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.ObjectiveNames, problem.Evaluate(rat.Ints(1, 1)))
	// Output: [cost fat] (5/2, 1)
}
