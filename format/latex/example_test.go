package latex_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/exactvlp/exactvlp/format/latex"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func ExampleWriteResult() {
	result := &model.Result{Status: model.Solved, Image: &model.Polyhedron{
		Dim: 2, Vertices: rat.Matrix{{rat.Frac(-2, 3), rat.Int(5)}},
	}}
	var out strings.Builder
	err := latex.WriteResult(&out, result, latex.WriteOptions{ObjectiveNames: []string{"cost", "risk %"}, Digits: 3})
	if err != nil {
		log.Fatal(err)
	}
	_, table, _ := strings.Cut(out.String(), "\\endfoot\n")
	row, _, _ := strings.Cut(table, "\n")
	fmt.Println(row)
	// Output: $v_{1}$ & $-\frac{2}{3}$ & $\approx -0.667$ & $5$ \\
}

func ExampleEscape() {
	fmt.Println(latex.Escape("a_b & 50% of café α"))
	// Output: a\_b \& 50\% of caf\'{e} \ensuremath{\alpha}
}
