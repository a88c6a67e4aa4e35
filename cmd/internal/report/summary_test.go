package report_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/cmd/internal/report"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func summary(t *testing.T, p *model.Problem, result *model.Result) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, report.Summary(&text, p, result, report.Options{Width: 80}))
	return text.String()
}

func solved(vertices ...rat.Vec) *model.Result {
	return &model.Result{Status: model.Solved, Image: &model.Polyhedron{Dim: len(vertices[0]), Vertices: vertices}}
}

// projection returns a problem without senses.
func projection(objectives, variables []string) *model.Problem {
	return &model.Problem{
		Objectives: make([]rat.Sparse, len(objectives)), ObjectiveNames: objectives, ColumnNames: variables,
		Cone: model.Cone{Kind: model.ConeGenerators},
	}
}

func TestNamesCannotSteerTheTerminal(t *testing.T) {
	result := solved(rat.Ints(0, 0))
	result.Image.Inequalities, result.Solution = rat.Matrix{rat.Ints(3, -2, -1)}, &model.Solution{Points: rat.Matrix{rat.Ints(1, 2)}}
	text := summary(t, projection([]string{"a_b & 50% <x>", "\x1b[2J"}, []string{"=1+1", "two\nlines"}), result)
	assert.Contains(t, text, `2 a_b & 50% <x> + "\x1b[2J" <= 3`)
	assert.Contains(t, text, `=1+1  "two\nlines"`)
	assert.NotContains(t, text, "\x1b")
}

func TestWhatIsLeftOutOrRoundedIsMarked(t *testing.T) {
	var vertices rat.Matrix
	for i := range 45 {
		vertices = append(vertices, rat.Vec{rat.Int(int64(i)), rat.Frac(int64(1_000_000+i), 7_000_001)})
	}
	p := projection([]string{"u", "v"}, nil)
	text := summary(t, p, solved(vertices...))
	assert.Contains(t, text, "\n20  19  ~0.1428598\n  ... and 25 more vertices\nThis summary is shortened")
	assert.Contains(t, text, "~ marks a rounded number")

	var all, exact strings.Builder
	require.NoError(t, report.Summary(&all, p, solved(vertices...), report.Options{All: true}))
	assert.Contains(t, all.String(), "\n45  44  ~0.1428634\n~ marks")
	require.NoError(t, report.Summary(&exact, p, solved(vertices...), report.Options{Exact: true}))
	assert.NotContains(t, exact.String(), "~")
	for _, v := range vertices {
		assert.Contains(t, exact.String(), " "+v[1].String()+"\n")
	}
}

func TestVerticesThatLookAlikeAreNamed(t *testing.T) {
	near := rat.MustParse("1." + strings.Repeat("0", 40) + "1")
	text := summary(t, projection([]string{"u", "v"}, nil), solved(rat.Ints(0, 5), rat.Ints(1, 1), rat.Vec{near, near}))
	assert.Contains(t, text, "Vertices 2 and 3 differ only beyond the digits shown.")
}

func TestWideCharactersLineUp(t *testing.T) {
	text := summary(t, projection([]string{"費用", "e\u0301"}, nil), solved(rat.Ints(1, 2)))
	assert.Contains(t, text, "#  費用  e\u0301\n1     1  2\n")
}

func TestEveryLineFitsTheScreenAndNoEntryIsLost(t *testing.T) {
	for _, size := range [][2]int{{2, 3}, {3, 6}, {3, 20}, {15, 4}, {4, 300}} {
		names := func(prefix string, n int) (list []string) {
			for i := range n {
				list = append(list, fmt.Sprint(strings.Repeat(prefix, 1+i%4*7), i))
			}
			return list
		}
		var entries []string
		vector := func(n int) (v rat.Vec) {
			for range n {
				whole := 1000 + len(entries)
				v, entries = append(v, rat.Int(int64(whole)).Add(rat.Frac(1, 7001))), append(entries, fmt.Sprint("~", whole))
			}
			return v
		}
		result := solved(vector(size[0]), vector(size[0]))
		result.Image.Inequalities = rat.Matrix{append(rat.Ints(1), result.Image.Vertices[0]...)}
		result.Solution = &model.Solution{Points: rat.Matrix{vector(size[1]), vector(size[1])}, Directions: rat.Matrix{vector(size[1])}}
		var text strings.Builder
		require.NoError(t, report.Summary(&text, projection(names("y", size[0]), names("量", size[1])), result, report.Options{All: true, Width: 80}))
		for line := range strings.Lines(text.String()) {
			require.LessOrEqual(t, uniseg.StringWidth(line), 80, line)
		}
		for _, entry := range entries {
			require.Contains(t, text.String(), entry)
		}
	}
}
