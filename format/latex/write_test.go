package latex_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format/latex"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func write(t *testing.T, r *model.Result, o latex.WriteOptions) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, latex.WriteResult(&out, r, o))
	return out.String()
}

func solved(vertices ...rat.Vec) *model.Result {
	return &model.Result{Status: model.Solved, Image: &model.Polyhedron{Dim: len(vertices[0]), Vertices: vertices}}
}

func filled(rows, columns int, at func(i, j int) rat.Rat) rat.Matrix {
	m := make(rat.Matrix, rows)
	for i := range m {
		for j := range columns {
			m[i] = append(m[i], at(i, j))
		}
	}
	return m
}

// typeset compiles a document, demands that nothing sticks out of a page, and
// returns its text without white space, and its number of pages.
func typeset(t *testing.T, document string) (text string, pages int) {
	t.Helper()
	text, log := testkit.Typeset(t, document)
	assert.NotContains(t, log, "Overfull")
	return strings.Join(strings.Fields(text), ""), strings.Count(text, "\f")
}

func TestEveryListHasATable(t *testing.T) {
	r := solved(rat.Vec{rat.Frac(1, 2), rat.Int(-3), rat.Int(0)})
	r.Image.Rays, r.Image.Lines = rat.IntMatrix([][]int64{{1, 0, 0}}), rat.IntMatrix([][]int64{{0, 0, 1}})
	r.Image.Inequalities, r.Image.Equations = rat.IntMatrix([][]int64{{-1, 2, 0, 0}}), rat.IntMatrix([][]int64{{3, 0, 1, 0}})
	r.Solution = &model.Solution{Points: rat.IntMatrix([][]int64{{7, 8}}), Directions: rat.IntMatrix([][]int64{{0, 9}})}
	tex := write(t, r, latex.WriteOptions{Digits: 2})
	for _, row := range []string{
		`$v_{1}$ & $\frac{1}{2}$ & $= 0.5$ & $-3$ & $0$ \\`,
		`$r_{1}$ & $1$ & $0$ & $0$ \\`,
		`$\ell_{1}$ & $0$ & $0$ & $1$ \\`,
		`$h_{1}$ & $2$ & $0$ & $0$ & $\ge$ & $1$ \\`,
		`$e_{1}$ & $0$ & $1$ & $0$ & $=$ & $-3$ \\`,
		`$p_{1}$ & $7$ & $8$ \\`,
		`$d_{1}$ & $0$ & $9$ \\`,
	} {
		assert.Contains(t, tex, "\n"+row+"\n")
	}
	text, _ := typeset(t, `\documentclass{article}\usepackage{booktabs,longtable}\begin{document}`+"\n"+tex+tex+`The end.\end{document}`)
	assert.Equal(t, 2, strings.Count(text, "Verticesoftheimage,moduloitslines"))
	assert.Contains(t, text, "Theend.")
}

func TestStatusIsStated(t *testing.T) {
	noSolution, approximate := solved(rat.Ints(0, 0)), solved(rat.Ints(11, 12))
	noSolution.Status, approximate.Status = model.NoSolution, model.Approximate
	approximate.Approximation = &model.Approximation{Eps: rat.Int(2), Direction: rat.Ints(1, 3), Outer: solved(rat.Ints(9, 6)).Image}
	for r, phrases := range map[*model.Result][]string{
		{Status: model.Infeasible}: {"isinfeasible"},
		noSolution:                 {"hasnosolution", "Verticesoftheimage"},
		approximate:                {"=2andc=(1,3)", "innerset.y1y2v11112", "outerset.y1y2v196"},
	} {
		text, _ := typeset(t, write(t, r, latex.WriteOptions{}))
		for _, phrase := range phrases {
			assert.Contains(t, text, phrase)
		}
	}
}

func TestLongAndWideTablesLoseNothing(t *testing.T) {
	entry := func(i, j int) rat.Rat { return rat.Int(int64(-1_000_000 - 1000*i - j)) }
	r := solved(filled(70, 15, entry)...)
	r.Image.Inequalities = filled(2, 16, entry)
	text, pages := typeset(t, write(t, r, latex.WriteOptions{}))
	assert.Greater(t, pages, 3)
	assert.Contains(t, text, "(continued)")
	for _, v := range r.Image.Vertices {
		for _, x := range v {
			require.Contains(t, text, x.Abs().String())
		}
	}
}

func TestManyVariablesAreListedWithoutZeros(t *testing.T) {
	r := solved(filled(30, 1, func(i, _ int) rat.Rat { return rat.Int(int64(i)) })...)
	r.Solution = &model.Solution{Points: filled(30, 500, func(i, j int) rat.Rat {
		if j == 7*i {
			return rat.Int(int64(90_000 + i))
		}
		return rat.Rat{}
	})}
	tex := write(t, r, latex.WriteOptions{})
	assert.Equal(t, 30, strings.Count(tex, "\n$x_{"))
	assert.Contains(t, tex, "\n$x_{8}$ & $0$ & $90001$ & $0$")
	text, _ := typeset(t, tex)
	for i := range 30 {
		assert.Contains(t, text, fmt.Sprint(90_000+i))
	}
}

func TestLongNumbersStayExact(t *testing.T) {
	for _, digits := range []int{0, 25, 500} {
		var r []rat.Vec
		for _, length := range []int{15, 29, 39, 41, 2500} {
			x := rat.MustParse("-" + strings.Repeat("7", length) + "/1" + strings.Repeat("0", length-2) + "9")
			r = append(r, rat.Vec{x, rat.MustParse(strings.Repeat("8", length))})
		}
		tex := write(t, solved(r...), latex.WriteOptions{Digits: digits})
		assert.Contains(t, strings.ReplaceAll(tex, "\\allowbreak\n", ""), "$="+r[4][0].String()+"$")
		text, _ := typeset(t, tex)
		assert.Contains(t, text, strings.Repeat("8", 41))
	}
}

func TestNamesStayText(t *testing.T) {
	names := map[string]string{
		"b & 50% <x>": "b&50%<x>", "=1+1": "=1+1", "</script>": "</script>", `$\x`: `$\x`, `\input{a}#`: `\input{a}#`,
		"[a]*--\"b": "[a]*--\"b", "a\n\nb": "a[U+000A][U+000A]b", "日ß": "[U+65E5]ß", "a_b ^^41~": "41",
		strings.Repeat("WIDE ", 40): strings.Repeat("WIDE", 40), "WWWWWWWWWWW": "WWWWWWWWWWW",
	}
	var o latex.WriteOptions
	for name := range names {
		o.ObjectiveNames = append(o.ObjectiveNames, name)
	}
	slices.Sort(o.ObjectiveNames)
	o.ColumnNames = o.ObjectiveNames
	r := solved(filled(1, len(names), func(_, j int) rat.Rat { return rat.Int(int64(j + 1)) })...)
	r.Solution = &model.Solution{Points: r.Image.Vertices}
	text, _ := typeset(t, write(t, r, o))
	for _, printed := range names {
		assert.GreaterOrEqual(t, strings.Count(text, printed), 2, printed)
	}
}

func TestEveryCharacterCompiles(t *testing.T) {
	var body strings.Builder
	for _, block := range [][2]rune{{0, 0x45f}, {0x1e00, 0x1eff}, {0x2000, 0x22ff}, {0xfff0, 0x10010}} {
		for r := block[0]; r <= block[1]; r++ {
			body.WriteString("x" + latex.Escape(string(r)) + "x\n")
		}
	}
	for _, preamble := range []string{"", `\usepackage[T1]{fontenc}\usepackage{lmodern}`} {
		text, _ := typeset(t, `\documentclass{article}`+preamble+`\begin{document}\raggedright `+body.String()+`\end{document}`)
		assert.Contains(t, text, "xαx")
		assert.Contains(t, text, "x[U+0416]x")
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestErrors(t *testing.T) {
	ragged := solved(rat.Ints(1))
	ragged.Solution = &model.Solution{Points: rat.Matrix{rat.Ints(1), rat.Ints(1, 2)}}
	for _, r := range []*model.Result{
		{Status: model.Stopped}, {Status: model.Solved}, {Status: model.Approximate}, solved(rat.Ints(1), rat.Ints(1, 2)), ragged,
	} {
		var out strings.Builder
		require.Error(t, latex.WriteResult(&out, r, latex.WriteOptions{}))
		assert.Empty(t, out.String())
	}
	err := latex.WriteResult(&strings.Builder{}, solved(rat.Ints(1)), latex.WriteOptions{ObjectiveNames: []string{"a", "b"}})
	require.EqualError(t, err, "there are 2 names for 1 objectives")
	require.EqualError(t, latex.WriteResult(fullDisk{}, solved(rat.Ints(1)), latex.WriteOptions{}), "disk full")
}

func mainTable() latex.WriteOptions {
	return latex.WriteOptions{Round: true, Tables: []latex.Table{latex.Main}, Label: "tab:a"}
}

func TestMainTableFitsTheLineAndHasALabel(t *testing.T) {
	entry := func(i, j int) rat.Rat { return rat.Int(int64(100 + 10*i + j)).Add(rat.Frac(1, 7001)) }
	r := solved(filled(3, 3, entry)...)
	r.Senses, r.Solution = &model.Senses{model.Min, model.Max, model.Min}, &model.Solution{Points: filled(3, 6, entry)}
	tex := write(t, r, mainTable())
	assert.Equal(t, 1, strings.Count(tex, `\caption`))
	assert.Contains(t, tex, "\n$v_{2}$ & ${\\approx}110.000$ & ")
	for _, class := range []string{`{article}`, `[12pt]{article}`, `[twocolumn]{article}\usepackage{graphicx}`} {
		text, pages := typeset(t, `\documentclass`+class+`\usepackage{booktabs,longtable}\begin{document}`+"\n"+tex+`\end{document}`)
		assert.Equal(t, 1, pages)
		assert.Contains(t, text, "minmaxmin")
		assert.Contains(t, text, "≈125")
	}
	assert.Contains(t, tex, `are rounded.}\label{tab:a}`)
}

func TestLongAndWideMainTablesLoseNothing(t *testing.T) {
	for _, size := range [][3]int{{70, 8, 0}, {5, 30, 2}, {30, 2, 40}} {
		entry := func(offset int) func(i, j int) rat.Rat {
			return func(i, j int) rat.Rat { return rat.Int(int64(-offset - 100*i - j)).Sub(rat.Frac(1, 7001)) }
		}
		r := solved(filled(size[0], size[1], entry(10_000))...)
		r.Solution = &model.Solution{Points: filled(size[0], size[2], entry(20_000))}
		tex := write(t, r, mainTable())
		assert.Equal(t, 1, strings.Count(tex, `\label{tab:a}`))
		text, _ := typeset(t, tex)
		for _, v := range slices.Concat(r.Image.Vertices, r.Solution.Points) {
			for _, x := range v {
				require.Contains(t, text, "≈−"+x.Abs().Decimal(5))
			}
		}
	}
}

func TestRoundedInequalitiesAreScaledAndTurned(t *testing.T) {
	r := solved(rat.Ints(0, 0))
	r.Image.Inequalities = rat.IntMatrix([][]int64{{7_000_003, -1_000_001, -3_000_000}, {1, 3, 0}})
	tex := write(t, r, latex.WriteOptions{Round: true, Tables: []latex.Table{latex.Inequalities}, Label: "tab:a"})
	assert.Contains(t, tex, `$h_{1}$ & ${\approx}0.333334$ & $1$ & $\le$ & ${\approx}2.33333$ \\`)
	assert.Contains(t, tex, `$h_{2}$ & $1$ & $0$ & $\ge$ & $-\frac{1}{3}$ \\`)
	assert.Contains(t, tex, `\label{tab:a-inequalities}`)
	assert.NotContains(t, tex, "Vertices")
}

func TestBadOptions(t *testing.T) {
	for message, o := range map[string]latex.WriteOptions{"unknown table": {Tables: []latex.Table{"facets"}}, "the label": {Label: `a}\input{b`}} {
		assert.ErrorContains(t, latex.WriteResult(&strings.Builder{}, solved(rat.Ints(1)), o), message)
	}
}
