package vlptest_test

import (
	"fmt"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/vlptest"
)

// printingT stands in for *testing.T, and prints failures.
type printingT struct{}

func (printingT) Helper()                           {}
func (printingT) Errorf(format string, args ...any) { fmt.Printf(format+"\n", args...) }

func ExampleRows() {
	fmt.Println(vlptest.Rows("1/3 0.1", "(-2, 1e3)"))
	// Output: [(1/3, 1/10) (-2, 1000)]
}

func ExampleEqualVertices() {
	t := printingT{}
	got := vlptest.Rows("2 0", "0.3333 1")
	vlptest.EqualVertices(t, vlptest.Rows("1/3 1", "2 0"), got)
	// Output:
	// vlptest: the vertices differ
	// missing vertices (1):
	//   (1/3, 1)
	// extra vertices (1):
	//   (3333/10000, 1)
}

func ExampleVerticesInDelta() {
	t := printingT{}
	want, got := vlptest.Rows("1/3 1", "2 0"), [][]float64{{2, 0}, {0.3333, 1}}
	fmt.Println(vlptest.VerticesInDelta(t, want, got, 1e-4))
	vlptest.VerticesInDelta(t, want, got, 1e-9)
	// Output:
	// true
	// vlptest: the vertices differ by more than 1e-09
	// missing vertices (1):
	//   (1/3, 1)
	// extra vertices (1):
	//   (0.3333, 1)
}

func ExampleEqualPolyhedra() {
	t := printingT{}
	corners := &model.Polyhedron{Vertices: vlptest.Rows("0 0", "1 0", "0 1")}
	sides := &model.Polyhedron{Inequalities: vlptest.Rows("0 1 0", "0 0 1", "1 -1 -1")}
	fmt.Println(vlptest.EqualPolyhedra(t, corners, sides))
	// Output: true
}

func ExampleIsSolution() {
	t := printingT{}
	// Minimise (x₁, x₂) subject to x₁ + x₂ ≥ 1 and x ≥ 0.
	p, err := model.NewProblem(vlptest.Rows("1 0", "0 1"), vlptest.Rows("1 1", "1 0", "0 1"), rat.Ints(1, 0, 0))
	if err != nil {
		panic(err)
	}
	fmt.Println(vlptest.IsSolution(t, p, &model.Solution{Points: vlptest.Rows("1 0", "0 1")}))
	// Output: true
}

func ExampleGolden() {
	t := printingT{}
	got := &model.Polyhedron{Vertices: vlptest.Rows("0 1", "1/3 1/3", "1 0"), Rays: vlptest.Rows("1 0", "0 1")}
	fmt.Println(vlptest.Golden(t, "testdata/image.json", got))
	// Output: true
}
