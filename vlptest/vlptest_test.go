package vlptest_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/vlptest"
)

var rows = vlptest.Rows

type polyhedron = model.Polyhedron

// A recorder keeps the failures that an assertion reports.
type recorder struct{ failures []string }

func (*recorder) Helper() {}

func (r *recorder) Errorf(format string, args ...any) {
	r.failures = append(r.failures, fmt.Sprintf(format, args...))
}

// expect checks the result of the assertion that has just run on r: it passed if
// message is empty, and else failed once, with that text in its message.
func (r *recorder) expect(t *testing.T, passed bool, message string) {
	t.Helper()
	assert.Equal(t, message == "", passed)
	if message == "" {
		assert.Empty(t, r.failures)
	} else if assert.Len(t, r.failures, 1) {
		assert.Contains(t, r.failures[0], message)
	}
	r.failures = nil
}

func TestRowsPanicsOnBadConstants(t *testing.T) {
	assert.Empty(t, rows())
	assert.PanicsWithValue(t, "vlptest.Rows: row 2 has length 1, and row 1 has length 2", func() { rows("1 2", "3") })
	assert.PanicsWithValue(t, "vlptest.Rows: row 1 is empty", func() { rows(" ") })
	assert.Panics(t, func() { rows("1 x") })
	assert.Panics(t, func() { rows("1/0") })
}

func TestEqualVertices(t *testing.T) {
	for name, c := range map[string]struct {
		want, got rat.Matrix
		message   string
	}{
		"order and spelling": {rows("1/2 1", "0 0"), rows("0 0", "0.5 2/2"), ""},
		"empty":              {nil, rows(), ""},
		"a hair":             {rows("0"), rows("1e-40"), "missing vertices (1):\n  (0)\nextra vertices (1):\n  (1/1"},
		"repeated":           {rows("1 2"), rows("1 2", "1 2"), "differ\nextra vertices (1):\n  (1, 2)"},
		"lacking":            {rows("1 2", "3 4"), rows("3 4"), "differ\nmissing vertices (1):\n  (1, 2)"},
		"scaled":             {rows("1 2"), rows("2 4"), "missing"},
		"length":             {rows("1 2"), rows("1 2 0"), "extra vertices (1):\n  (1, 2, 0)"},
		"long":               {slices.Repeat(rows("7"), 23), nil, "(23):" + strings.Repeat("\n  (7)", 20) + "\n  and 3 more"},
	} {
		t.Run(name, func(t *testing.T) {
			var r recorder
			r.expect(t, vlptest.EqualVertices(&r, c.want, c.got), c.message)
		})
	}
}

func TestVerticesInDelta(t *testing.T) {
	type floats = [][]float64
	for name, c := range map[string]struct {
		want    rat.Matrix
		got     floats
		delta   float64
		message string
	}{
		"on the boundary":    {rows("1 1"), floats{{1.5, 0.5}}, 0.5, ""},
		"past the boundary":  {rows("1 1"), floats{{1, math.Nextafter(1.5, 2)}}, 0.5, "missing vertices (1):\n  (1, 1)"},
		"exact":              {rows("1/4"), floats{{0.25}}, 0, ""},
		"rounded":            {rows("1/10"), floats{{0.1}}, 0, "extra vertices (1):\n  (0.1)"},
		"beyond float64":     {rows("1e400"), floats{{math.MaxFloat64}}, 1, "missing"},
		"overlap":            {rows("0", "2"), floats{{0.9}, {-1}}, 1.5, ""},
		"two for one":        {rows("0", "5"), floats{{0}, {1e-12}}, 1e-9, "missing vertices (1):\n  (5)\nextra vertices (1):\n  (1e-12)"},
		"one for two":        {rows("0", "1e-12"), floats{{0}}, 1e-9, "missing vertices (1)"},
		"NaN":                {rows("1 2"), floats{{1, math.NaN()}}, 1e300, "extra vertices (1):\n  (1, NaN)"},
		"infinity":           {rows("1e400"), floats{{math.Inf(1)}}, 1e300, "(+Inf)"},
		"lengths":            {rat.Matrix{rat.Ints(1, 2), {}}, floats{{1}, {}, {1, 2, 3}}, 1, "extra vertices (3)"},
		"negative tolerance": {nil, nil, -1, "delta is -1"},
		"NaN tolerance":      {nil, nil, math.NaN(), "delta is NaN"},
		"infinite tolerance": {nil, nil, math.Inf(1), "delta is +Inf"},
	} {
		t.Run(name, func(t *testing.T) {
			var r recorder
			r.expect(t, vlptest.VerticesInDelta(&r, c.want, c.got, c.delta), c.message)
		})
	}
}

// pairable tries every pairing of small integer points, with a tolerance of 1.
func pairable(want, got [][]float64) bool {
	if len(want) == 0 {
		return true
	}
	for i, y := range got {
		if math.Abs(y[0]-want[0][0]) <= 1 && math.Abs(y[1]-want[0][1]) <= 1 &&
			pairable(want[1:], slices.Concat(got[:i], got[i+1:])) {
			return true
		}
	}
	return false
}

func TestPairingAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	points := func(n int) (floats [][]float64, exact rat.Matrix) {
		for range n {
			x, y := random.Int64N(4), random.Int64N(4)
			floats, exact = append(floats, []float64{float64(x), float64(y)}), append(exact, rat.Ints(x, y))
		}
		return floats, exact
	}
	seen := map[bool]int{}
	for i := range 2000 {
		want, exact := points(1 + i%7)
		got, _ := points(len(want))
		before := slices.Clone(exact)
		passed := vlptest.VerticesInDelta(&recorder{}, exact, got, 1)
		require.Equal(t, pairable(want, got), passed, "%v and %v", want, got)
		require.Equal(t, before, exact, "the argument was reordered")
		seen[passed]++
	}
	assert.Greater(t, min(seen[true], seen[false]), 200)
}

func TestEqualPolyhedra(t *testing.T) {
	triangle := &polyhedron{Vertices: rows("0 0", "1 0", "0 1")}
	sides := rows("0 1 0", "0 0 7", "1/2 -1/2 -1/2", "9 1 1")
	empty := &polyhedron{Inequalities: rows("-1 1 0", "0 -1 0")}
	for name, c := range map[string]struct {
		want, got *polyhedron
		message   string
	}{
		"other description": {triangle, &polyhedron{Inequalities: sides}, ""},
		"both descriptions": {triangle, &polyhedron{Dim: 2, Vertices: triangle.Vertices, Inequalities: sides}, ""},
		"redundant points":  {triangle, &polyhedron{Vertices: rows("0 1", "1/4 1/4", "1 0", "0 0", "0 0")}, ""},
		"line": {
			&polyhedron{Equations: rows("-1 1 1")},
			&polyhedron{Vertices: rows("5 -4"), Rays: rows("1 -1", "-3 3")}, "",
		},
		"whole space": {&polyhedron{Inequalities: rows("1 0")}, &polyhedron{Vertices: rows("3"), Lines: rows("2")}, ""},
		"empty":       {nil, empty, ""},
		"moved vertex": {
			triangle, &polyhedron{Vertices: rows("0 0", "2 0", "0 1")},
			"missing vertices (1):\n  (1, 0)\nextra vertices (1):\n  (2, 0)\nmissing inequalities (b, a…) for b + a·y ≥ 0 (1):\n  (1, -1, -1)",
		},
		"extra ray":        {triangle, &polyhedron{Vertices: triangle.Vertices, Rays: rows("2 2")}, "extra rays (1):\n  (1, 1)"},
		"missing line":     {&polyhedron{Vertices: rows("0"), Lines: rows("1")}, &polyhedron{Vertices: rows("0")}, "missing lines (1)"},
		"wrongly empty":    {triangle, empty, "the actual set is empty\nmissing vertices (3)"},
		"wrongly nonempty": {nil, triangle, "the expected set is empty\nextra vertices (3)"},
		"dimension":        {triangle, &polyhedron{Vertices: rows("0")}, "has 2 coordinates, and the actual one 1"},
		"inconsistent":     {triangle, &polyhedron{Vertices: triangle.Vertices, Inequalities: sides[:2]}, "actual polyhedron: its inequalities"},
		"no description":   {&polyhedron{Dim: 2}, nil, "expected polyhedron: it has no description"},
		"no vertex":        {nil, &polyhedron{Rays: rows("1 0")}, "directions but no vertex"},
		"wrong Dim":        {triangle, &polyhedron{Dim: 3, Vertices: triangle.Vertices}, "the actual polyhedron: "},
		"empty row":        {triangle, &polyhedron{Inequalities: rat.Matrix{{}}}, "the actual polyhedron: "},
	} {
		t.Run(name, func(t *testing.T) {
			var r recorder
			r.expect(t, vlptest.EqualPolyhedra(&r, c.want, c.got), c.message)
		})
	}
	assert.Equal(t, &polyhedron{Vertices: rows("0 0", "1 0", "0 1")}, triangle, "the argument was changed")
}

func TestIsSolution(t *testing.T) {
	p, _ := solve(t)
	for name, c := range map[string]struct {
		points  rat.Matrix
		message string
	}{
		"redundant":      {rows("0 1", "1/3 1/3", "1 0", "2/3 1/6"), ""},
		"missing vertex": {rows("0 1", "1 0"), "(1/3, 1/3)"},
		"infeasible":     {rows("0 1", "0.3333 1/3", "1 0"), "not a solution"},
		"weakly minimal": {rows("0 1", "1/3 1/3", "1 0", "2 0"), "point 4"},
		"no points":      {nil, "not a solution"},
		"wrong length":   {rows("0 1 0"), "cannot judge"},
	} {
		t.Run(name, func(t *testing.T) {
			var r recorder
			r.expect(t, vlptest.IsSolution(&r, p, &model.Solution{Points: c.points}), c.message)
		})
	}

	var r recorder
	r.expect(t, vlptest.IsSolution(&r, p, nil), "nil")
	r.expect(t, vlptest.IsSolution(&r, nil, &model.Solution{}), "nil")

	projection, err := p.Projection(nil)
	require.NoError(t, err)
	s := &model.Solution{Points: rows("0 1", "1/3 1/3", "1 0")}
	r.expect(t, vlptest.IsSolution(&r, projection, s), "not a solution")
	s.Directions = rows("1 0", "0 1")
	r.expect(t, vlptest.IsSolution(&r, projection, s), "")

	infeasible, err := model.NewProblem(rows("1"), rows("1", "-1"), rat.Ints(1, 0))
	require.NoError(t, err)
	r.expect(t, vlptest.IsSolution(&r, infeasible, &model.Solution{}), "not a solution")
}

func TestGolden(t *testing.T) {
	var r recorder
	path := filepath.Join(t.TempDir(), "new", "segment.json")
	segment, longer := &polyhedron{Vertices: rows("0", "1")}, &polyhedron{Vertices: rows("0", "2")}
	golden := func(update string, got *polyhedron, message string) {
		t.Helper()
		t.Setenv("VLPTEST_UPDATE", update)
		r.expect(t, vlptest.Golden(&r, path, got), message)
	}

	golden("", segment, "no golden file "+path+"; VLPTEST_UPDATE=1 creates it")
	golden("0", segment, "no golden file")
	golden("please", segment, `VLPTEST_UPDATE is "please"`)
	golden("1", segment, "")
	golden("", &polyhedron{Inequalities: rows("0 1", "3 -3")}, "")
	golden("", longer, "accepts it\nmissing vertices (1):\n  (1)\nextra vertices (1):\n  (2)")
	golden("1", &polyhedron{}, "cannot update")
	golden("", segment, "") // neither failure touched the file
	golden("1", nil, "")
	golden("", nil, "")
	golden("", segment, "the expected set is empty")

	for _, content := range []string{"", `{"status": "solved", "image": {"vertices": [["0"`, `{"status": "stopped"}`, `{"status": "solved"}`} {
		require.NoError(t, os.WriteFile(path, []byte(content), 0o644))
		golden("", nil, "cannot use the golden file: "+path)
	}
	path = filepath.Join(path, "below-a-file.json")
	golden("1", segment, "cannot update")
}

// TestTutorialIsTrue keeps the code and the failure message on the page real.
func TestTutorialIsTrue(t *testing.T) {
	read := func(path string) string {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	page := read("../docs/testing.md")
	blocks := func(language string) (found []string) {
		for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
			found = append(found, match[1])
		}
		return found
	}
	assert.Equal(t, read("tutorial_test.go"), "package vlptest_test\n\n"+strings.Join(blocks("go"), "\n"))

	var r recorder
	_, image := solve(t)
	vlptest.EqualVertices(&r, rows("1 0", "1/3 1/2", "0 1"), image.Vertices)
	require.Len(t, r.failures, 1)
	assert.Equal(t, []string{r.failures[0] + "\n"}, blocks("text"))
}
