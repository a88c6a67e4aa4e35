package csv_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/csv"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func ExampleReadPoints() {
	const file = "Pareto front\ncost;fat\n0,5;2\n1;1,25\n"
	points, lines, err := csv.ReadPoints(strings.NewReader(file), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(points, lines)
	// Output: [(1/2, 2) (1, 5/4)] [3 4]
}

func ExampleWriteResult() {
	result := &model.Result{Status: model.Solved, Image: &model.Polyhedron{
		Dim:          1,
		Vertices:     rat.Matrix{{rat.Frac(2, 3)}},
		Rays:         rat.Matrix{rat.Ints(1)},
		Inequalities: rat.Matrix{rat.Ints(-2, 3)},
	}}
	if err := csv.WriteResult(os.Stdout, result, csv.WriteOptions{ObjectiveNames: []string{"cost"}, Digits: 4}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// kind,constant,cost,constant (rounded),cost (rounded)
	// vertex,," 2/3",,0.6667
	// ray,,1,,1
	// inequality,-2,3,-2,3
}
