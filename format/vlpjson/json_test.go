package vlpjson

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/formattest"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func TestReadProblem(t *testing.T) {
	const free, one = "x in [(-inf, inf) (-inf, inf)]", `{"objectives": [[1, 2]],` + "\n"
	formattest.Run(t, ReadProblem, formattest.Spell, []formattest.Case{
		{Name: "dense and exact", File: `{"objectives": [[0.1, 1e-3]]}`, Want: "min (1/10, 1/1000); " + free},
		{Name: "by number", File: `{"objectives": [{"coefficients": {"2": "1\/3"}, "offset": 4}], "variables": 2}`, Want: "min (0, 1/3) + (4); " + free},
		{
			Name: "infinite bounds", File: one + `"variables": [{"lower": null, "upper": 1}, {"lower": -Infinity, "upper": "inf"}], "cone": null}`,
			Want: "min (1, 2); x in [(-inf, 1] (-inf, inf)]",
		},
		{Name: "cone", File: one + `"cone": {"generators": []}, "duality_parameter": [2]}`, Want: "min (1, 2); " + free + "; cone []; c = (2)"},
		{Name: "fractions", File: `{"objectives": [[0.3333333333333333, 0.25]]}`, Fractions: true, Want: "min (1/3, 1/4); " + free},
		{Name: "no objectives", File: `{"variables": 1}`, Error: `f: the problem has no "objectives"`},
		{Name: "unknown key", File: one + `"constraint": []}`, Error: `f:2: unknown key "constraint"`},
		{Name: "misplaced key", File: one + `"variables": [{"offset": 1}]}`, Error: `f:2: unknown key "offset"`},
		{Name: "repeated key", File: one + `"objectives": []}`, Error: `f:2: the key "objectives" is repeated: line 1`},
		{Name: "repeated name", File: one + `"variables": ["x", "x"]}`, Error: `f:2: variables 1 and 2 are both named "x"`},
		{Name: "ragged", File: one + `"constraints": [{"coefficients": [1]}]}`, Error: "f:2: the list has 1 entries, and needs 2"},
		{Name: "no coefficients", File: one + `"constraints": [{"lower": 1}]}`, Error: `f:2: the key "coefficients" is missing`},
		{Name: "unknown variable", File: one + `"variables": ["x", "y"], "constraints": [{"coefficients": {"1": 1}}]}`, Error: `f:2: the variable "1" is not declared`},
		{Name: "second spelling", File: one + `"constraints": [{"coefficients": {"1": 1, "01": 1}}]}`, Error: `f:2: the variable "01" is not declared`},
		{Name: "out of range", File: one + `"constraints": [{"coefficients": {"3": 1}}]}`, Error: `f:2: variable index "3" is out of range`},
		{Name: "equals and lower", File: one + `"variables": [{"lower": 0, "equals": 1}, {}]}`, Error: `f:2: "equals" cannot stand beside`},
		{Name: "two cones", File: one + `"cone": {"generators": [], "inequalities": []}}`, Error: "f:2: the cone takes"},
		{Name: "null number", File: `{"objectives": [[null]]}`, Error: `f:1: "null": not a number`},
		{Name: "two billion variables", File: one + `"variables": 2000000000}`, Error: "f:2: the number of variables"},
		{Name: "cut short", File: one, Error: "f:1: the file is cut short"},
		{Name: "trailing comma", File: one + "}", Error: "f:2: expected a value after the comma"},
		{Name: "trailing text", File: `{"objectives": [[1]]} {}`, Error: "f:1: expected the end of the file"},
		{Name: "deep", File: `{"name": ` + strings.Repeat("[", 1e6), Error: "f:1: nested deeper"},
	})
}

func TestWriteProblemRefusesRepeatedNames(t *testing.T) {
	p := &model.Problem{Objectives: []rat.Sparse{nil}, ColumnBounds: make([]rat.Interval, 2), ColumnNames: []string{"x", "x"}}
	assert.ErrorContains(t, WriteProblem(io.Discard, p), "variable 2")
}

func rewritten(t *testing.T, file string) string {
	t.Helper()
	result, err := ReadResult(strings.NewReader(file), format.Options{})
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, WriteResult(&out, result))
	require.True(t, json.Valid([]byte(out.String())))
	return out.String()
}

func TestResultsReadBack(t *testing.T) {
	const image = `{"vertices": [["1/2"]], "rays": [["1"]], "lines": [], "inequalities": [["-1", "2"]], "equations": []}`
	files := []string{
		`{"status": "approximate", "image": ` + image + `, "solution": {"points": [["1", "2"]], "directions": []},
		  "approximation": {"eps": "1/10", "direction": ["1"], "outer": ` + image + `}}`,
		`{"status": "stopped", "partial": {"points": [["1"]], "directions": [], "inequalities": [["0", "1"]]}}`,
	}
	paths, err := filepath.Glob("../../testdata/cases/*.json")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		require.NoError(t, err)
		files = append(files, string(content))
	}
	for _, file := range files {
		assert.JSONEq(t, file, rewritten(t, file))
	}
}

func TestReadResult(t *testing.T) {
	spell := func(r *model.Result) string { return fmt.Sprint(r.Image.Dim, r.Image.Vertices) }
	formattest.Run(t, ReadResult, spell, []formattest.Case{
		{Name: "further keys", File: `{"time": {"a": [true]}, "status": "solved", "image": {"n": 1, "vertices": [[0.33333333333333, 2]]}}`, Fractions: true, Want: "2 [(33333333333333/100000000000000, 2)]"},
		{Name: "no status", File: `{}`, Error: `f:1: the result has no "status"`},
		{Name: "unknown status", File: `{"status": "fine"}`, Error: `f:1: unknown status "fine"`},
		{Name: "no image", File: `{"status": "solved"}`, Error: `f:1: a result with the status "solved" needs`},
		{Name: "image of nothing", File: `{"status": "infeasible", "image": {"rays": [[1]]}}`, Error: `f:1: a result with the status "infeasible" cannot`},
		{Name: "no error bound", File: `{"status": "approximate", "image": {"rays": [[1]]}}`, Error: `f:1: "approximation" and the status`},
		{Name: "empty image", File: `{"status": "solved", "partial": {"points": [[1]]}, "image": {}}`, Error: "f:1: the polyhedron lists no coordinates"},
		{Name: "short row", File: `{"image": {"vertices": [[1, 2]], "equations": [[1, 2]]}}`, Error: "f:1: the list has 2 entries, and needs 3"},
	})
}

func TestReadSolution(t *testing.T) {
	const solution = `{"points": [["1", "2"]], "directions": [[0, 1]]}`
	formattest.Run(t, ReadSolution, func(s *model.Solution) string { return fmt.Sprint(s.Points, s.Directions) }, []formattest.Case{
		{Name: "bare", File: solution, Want: "[(1, 2)] [(0, 1)]"},
		{Name: "in a result", File: `{"status": "solved", "image": {"vertices": [[1]]}, "solution": ` + solution + `}`, Want: "[(1, 2)] [(0, 1)]"},
		{Name: "absent", File: `{"status": "infeasible"}`, Error: "f: there is no solution"},
		{Name: "twice", File: `{"points": [[1, 2]], "solution": ` + solution + `}`, Error: `f:1: "points" stands both`},
	})
}

func BenchmarkWriteResult(b *testing.B) {
	const points, variables = 43680, 729
	point := make(rat.Vec, variables)
	for j := range point {
		point[j] = rat.Int(int64(j%2*2 - 1))
	}
	solution := &model.Solution{}
	for range points {
		solution.Points = append(solution.Points, point)
	}
	for b.Loop() {
		require.NoError(b, WriteResult(io.Discard, &model.Result{Status: model.Solved, Solution: solution}))
	}
}
