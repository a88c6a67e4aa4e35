package cdd_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func ExampleRead() {
	const segment = `H-representation
linearity 1 3
begin
3 3 rational
 0    1  0
 0    0  1
 1/2 -1 -1
end
project 1 2`
	file, err := cdd.Read(strings.NewReader(segment), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Polyhedron.Inequalities, file.Polyhedron.Equations, file.Keep)
	// Output: [(0, 1, 0) (0, 0, 1)] [(1/2, -1, -1)] [1]
}

func ExampleWrite() {
	halfPlane := &model.Polyhedron{
		Dim:      2,
		Vertices: rat.Matrix{{rat.Frac(1, 3), rat.Int(0)}},
		Rays:     rat.Matrix{rat.Ints(1, 0)},
		Lines:    rat.Matrix{rat.Ints(0, 1)},
	}
	if err := cdd.Write(os.Stdout, halfPlane, model.ByGenerators); err != nil {
		log.Fatal(err)
	}
	// Output:
	// V-representation
	// linearity 1 3
	// begin
	// 3 3 rational
	//  1 1/3 0
	//  0 1 0
	//  0 0 1
	// end
}
