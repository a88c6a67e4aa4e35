package vlpjson_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func ExampleReadProblem() {
	const file = `{
	  "variables": [{"name": "bread", "lower": 0}, {"name": "butter", "lower": 0}],
	  "objectives": [{"name": "cost", "coefficients": [0.1, "1/3"]},
	                 {"name": "fat", "coefficients": {"butter": 1}}],
	  "constraints": [{"coefficients": [3, 7], "lower": 10}]
	}`
	problem, err := vlpjson.ReadProblem(strings.NewReader(file), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.ObjectiveNames, problem.Evaluate(rat.Ints(1, 1)))
	// Output: [cost fat] (13/30, 1)
}

func ExampleWriteResult() {
	result := &model.Result{Status: model.Solved, Image: &model.Polyhedron{
		Dim:          1,
		Vertices:     rat.Matrix{{rat.Frac(1, 3)}},
		Rays:         rat.Matrix{rat.Ints(1)},
		Inequalities: rat.Matrix{rat.Ints(-1, 3)},
	}}
	if err := vlpjson.WriteResult(os.Stdout, result); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {
	//   "status": "solved",
	//   "image": {
	//     "vertices": [
	//       ["1/3"]
	//     ],
	//     "rays": [
	//       ["1"]
	//     ],
	//     "lines": [],
	//     "inequalities": [
	//       ["-1","3"]
	//     ],
	//     "equations": []
	//   }
	// }
}
