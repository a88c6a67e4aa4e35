package verify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// solvedExample minimises (x₁, x₂) subject to x ≥ 0 and x₁ + x₂ ≥ 2.
func solvedExample() (*model.Problem, *model.Certificate) {
	p, err := model.NewProblem(
		rat.IntMatrix([][]int64{{1, 0}, {0, 1}}),
		rat.IntMatrix([][]int64{{1, 0}, {0, 1}, {1, 1}}), rat.Ints(0, 0, 2))
	if err != nil {
		log.Fatal(err)
	}
	result, err := exactvlp.Solve(context.Background(), p, exactvlp.Options{Certificate: true})
	if err != nil {
		log.Fatal(err)
	}
	return p, result.Certificate
}

func ExampleCertificate() {
	p, c := solvedExample()
	report, err := verify.Certificate(context.Background(), p, c, verify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verified, report.Status, report.Counts.Vertices)
	fmt.Println(report.Check(verify.Minimality).Detail)
	// Output:
	// true solved 2
	// every point and direction is a minimizer
}

func ExampleSolution() {
	p, c := solvedExample()
	s := &model.Solution{Points: rat.Matrix{rat.Ints(0, 2), rat.Ints(3, 0)}}
	report, err := verify.Solution(context.Background(), p, c, s, verify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verified)
	fmt.Println(report.Check(verify.Infimizer).Detail)
	fmt.Println(report.Check(verify.Minimality).Detail)
	// Output:
	// false
	// vertex 2 (2, 0) is missing: no point or direction maps to it
	// point 2 is no minimizer: it maps to (3, 0), which (2, 0) in the image dominates
}
