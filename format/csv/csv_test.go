package csv

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/formattest"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func run(t *testing.T, cases []formattest.Case) {
	t.Helper()
	read := func(r io.Reader, o format.Options) (rat.Matrix, error) {
		points, _, err := ReadPoints(r, o)
		return points, err
	}
	formattest.Run(t, read, func(m rat.Matrix) string { return fmt.Sprint(m) }, cases)
}

func TestReadPoints(t *testing.T) {
	cases := []formattest.Case{
		{Name: "plain", File: "1.5,-2\n3,4"},
		{Name: "header", File: "2020 cost,1st\n1.5,-2\n3,4"},
		{Name: "title, padded", File: "Front; final,,\n,,\na,b,\n1.5,-2,\n\n3,4,\n,,"},
		{Name: "title with a number", File: "Run 3 of 4\n1.5 -2\n3 4", Warnings: []string{"f:1: the line is taken for a title"}},
		{Name: "comments", File: "# a, b; c\n1.5, −2\n# 5,6\n3, 4"},
		{Name: "decimal commas", File: "a;b\n1,500;-2\n3;4"},
		{Name: "announced delimiter", File: "sep=;\n1,5;-2\n3;4"},
		{Name: "tabs", File: "a\tb\n1,5\t-2,000\n3\t4"},
		{Name: "quoted", File: "\"a,\nb\",\"c\"\n\"1,5\",\"-2\"\n\"3\", \"4\""},
		{Name: "aligned", File: "first second\n  3/2  -2\n  3     4"},
		{Name: "index", File: "#,a,b\n1,1.5,-2\n2,3,4"},
		{Name: "pandas", File: ",0,1\n0,1.5,-2\n1,3,4"},
		{Name: "labels", File: "name,a,b\nP,1.5,-2\nQ,3,4"},
		{Name: "remarks", File: "a,b,remark\n1.5,-2\n3,4,best", Warnings: []string{`f:1: the column "remark" holds no number`}},
		{Name: "kinds", File: "kind,a,b\nvertex,1.5,-2\nray,1,0\nvertex,3,4"},
	}
	for i := range cases {
		cases[i].Want = "[(3/2, -2) (3, 4)]"
	}
	run(t, cases)
}

func TestReadPointsErrors(t *testing.T) {
	run(t, []formattest.Case{
		{Name: "only a header", File: "a,b", Error: "f: the file has no row of numbers"},
		{Name: "a faulty first row is no header", File: "l.5,2\n3,4", Error: `f:1: "l.5": not a number`},
		{Name: "NaN is no header", File: "NaN,NaN\n3,4", Error: `f:1: "NaN": not a number`},
		{Name: "a sheet's error is no comment", File: "a,b\n#DIV/0!,2\n3,4", Error: `f:2: "#DIV/0!": not a number`},
		{Name: "commas for both", File: "a,b\n1,5,2,5", Error: "f:2: the row has 4 cells, but line 1 has 2: if the numbers have decimal commas"},
		{Name: "thousands or decimals", File: "1,250\t2\n3\t4", Error: `f:1: "1,250": a comma in a number is ambiguous`},
		{Name: "both marks", File: "1.250;2,5", Error: `f:1: "2,5" is ambiguous`},
		{Name: "both marks in a number", File: "1.250,5;2", Error: `f:1: "1.250,5": a comma in a number is ambiguous`},
		{Name: "gap", File: "1,2,3\n4,,6", Error: "f:2: coordinate 2 is empty"},
		{Name: "cut short", File: "1,2,3\n4,5", Error: "f:2: the row has 2 cells, but line 1 has 3"},
		{Name: "unknown kind", File: "kind,a\nvertx,1", Error: `f:2: unknown kind of row "vertx"`},
	})
}

func written(t *testing.T, r *model.Result, o WriteOptions) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, WriteResult(&out, r, o))
	return out.String()
}

func point() *model.Polyhedron {
	return &model.Polyhedron{Dim: 1, Vertices: rat.Matrix{{rat.Frac(-1, 3)}}, Equations: rat.Matrix{rat.Ints(1, 3)}}
}

func TestWriteResult(t *testing.T) {
	solution := &model.Solution{Points: rat.Matrix{rat.Ints(5, 6)}}
	solved := &model.Result{Status: model.Solved, Image: point(), Solution: solution}
	approximate := written(t, &model.Result{
		Status: model.Approximate, Image: point(), Solution: solution,
		Approximation: &model.Approximation{Eps: rat.Int(2), Direction: rat.Ints(1), Outer: point()},
	}, WriteOptions{})
	stopped := written(t, &model.Result{Status: model.Stopped, Partial: &model.Partial{Points: rat.Matrix{rat.Ints(7)}}}, WriteOptions{})
	infeasible := written(t, &model.Result{Status: model.Infeasible}, WriteOptions{})

	assert.Equal(t, `kind,constant,'=1+1,"a,""b""",' @c
vertex,," -1/3",,
equation,1,3,,
point,,,5,6
`, written(t, solved, WriteOptions{ObjectiveNames: []string{"=1+1"}, ColumnNames: []string{`a,"b"`, " @c"}}))
	assert.Equal(t, `kind,constant,y1,x1,x2
approximate,,,,
approximate inner vertex,," -1/3",,
approximate inner equation,1,3,,
approximate outer vertex,," -1/3",,
approximate outer equation,1,3,,
approximate error,2,1,,
approximate point,,,5,6
`, approximate)
	assert.Equal(t, "kind,constant,y1\nstopped,,\npartial point,,7\n", stopped)
	assert.Equal(t, "kind,constant\ninfeasible,\n", infeasible)
	assert.ErrorContains(t, WriteResult(io.Discard, solved, WriteOptions{ObjectiveNames: []string{"a", "b"}}), "has 1 coordinates")

	run(t, []formattest.Case{
		{Name: "solved", File: written(t, solved, WriteOptions{Digits: 3, ObjectiveNames: []string{"größe; 2"}}), Want: "[(-1/3)]"},
		{Name: "numbers as names", File: written(t, solved, WriteOptions{ObjectiveNames: []string{"2030"}}), Want: "[(-1/3)]"},
		{Name: "infeasible", File: infeasible, Want: "[]"},
		{Name: "approximate", File: approximate, Error: "f:2: the result is approximate"},
		{Name: "stopped", File: stopped, Error: "f:2: the result is stopped"},
	})
}
