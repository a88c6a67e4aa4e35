package exactvlp_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/foreign"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// checkedProblem minimises x subject to 2x₁ + x₂ ≥ 1, x₁ + 2x₂ ≥ 1 and x ≥ 0. Its
// image has the vertices (0, 1), (1/3, 1/3) and (1, 0).
func checkedProblem() *model.Problem {
	p, err := model.NewProblem(
		rat.IntMatrix([][]int64{{1, 0}, {0, 1}}),
		rat.IntMatrix([][]int64{{2, 1}, {1, 2}, {1, 0}, {0, 1}}), rat.Ints(1, 1, 0, 0))
	if err != nil {
		log.Fatal(err)
	}
	return p
}

func ExampleCheck() {
	p := checkedProblem()
	theirs, err := foreign.Read(strings.NewReader("0,1\n0.33333333,0.33333333\n2,0\n"), p, format.Options{Name: "theirs.csv"})
	if err != nil {
		log.Fatal(err)
	}
	report, err := exactvlp.Check(context.Background(), p, theirs, exactvlp.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("agrees:", report.Agrees)
	for _, f := range report.Findings {
		if f.Verdict == model.VerdictClose {
			fmt.Println(f.Truth, "is right to", f.Digits, "digits")
		} else {
			fmt.Println(f.Value, "is", f.Verdict)
		}
	}
	// Output:
	// agrees: false
	// (0, 1) is exact
	// (1/3, 1/3) is right to 8 digits
	// (2, 0) is inside
	// (1, 0) is missing
}

func ExampleCheck_bensolve() {
	ctx, problem := context.Background(), checkedProblem()
	theirs, err := foreign.ReadFile("testdata/check/p_img_p.sol", problem, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	report, err := exactvlp.Check(ctx, problem, theirs, exactvlp.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if !report.Agrees {
		fmt.Println(report)
	}
	// Output:
	// disagrees: the result differs from the verified answer
	// true status: solved; tolerance for pairing: 1e-6
	// vertices: 2 reported, 2 exact, 1 missing
	// rays: 2 reported, 2 exact
	//   missing vertex (1/3, 1/3)
	// note: the result does not claim to list the image's facets, so none is counted as missing
}

func ExampleCheck_solution() {
	theirs := &model.Reported{Solution: &model.Solution{Points: rat.IntMatrix([][]int64{{0, 1}, {1, 0}})}}
	report, err := exactvlp.Check(context.Background(), checkedProblem(), theirs, exactvlp.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	infimizer := report.Solution.Check("infimizer")
	fmt.Println(report.Agrees, infimizer.Outcome, infimizer.Counterexample)
	// Output: false rejected (1/3, 1/3)
}
