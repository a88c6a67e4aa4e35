package auto_test

import (
	"fmt"
	"log"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
)

func ExampleReadFile() {
	input, err := auto.ReadFile("../../testdata/cases/paper-example-8.vlp", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(input.Problem.Objectives), "objectives,", len(input.Problem.Rows), "rows")
	// Output: 2 objectives, 3 rows
}
