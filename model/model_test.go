package model_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func small(t *testing.T) *model.Problem {
	t.Helper()
	p, err := model.NewProblem(rat.IntMatrix([][]int64{{1, 0}, {0, 2}}), rat.Matrix{rat.Ints(1, 1)}, rat.Vec{rat.Frac(1, 2)})
	require.NoError(t, err)
	return p
}

func TestDigestHashesTheSpecifiedText(t *testing.T) {
	const text = "min 2 1 2\nobjective 1:1\nobjective 2:2\noffset\nrow 1/2 inf 1:1 2:1\ncolumn -inf inf\ncolumn -inf inf\northant\n"
	assert.Equal(t, fmt.Sprintf("sha256:%x", sha256.Sum256([]byte(text))), small(t).Digest())
}

func TestDigestSeesContentAndNotSpelling(t *testing.T) {
	seen := map[string]bool{small(t).Digest(): true}
	for i, change := range []func(*model.Problem){
		func(p *model.Problem) { p.Maximize = true },
		func(p *model.Problem) { p.Offset = rat.Ints(0, 1) },
		func(p *model.Problem) { p.Objectives[0][0].Index = 1 },
		func(p *model.Problem) { p.Rows[0][1].Value = rat.Int(3) },
		func(p *model.Problem) { p.RowBounds[0] = rat.AtMost(rat.Frac(1, 2)) },
		func(p *model.Problem) { p.ColumnBounds[1].HasLo = true },
		func(p *model.Problem) { p.ColumnBounds = append(p.ColumnBounds, rat.Interval{}) },
		func(p *model.Problem) { p.Cone.Kind = model.ConeGenerators },
		func(p *model.Problem) {
			p.Cone = model.Cone{Kind: model.ConeGenerators, Vectors: rat.Matrix{rat.Ints(1, 0)}}
		},
		func(p *model.Problem) {
			p.Cone = model.Cone{Kind: model.ConeInequalities, Vectors: rat.Matrix{rat.Ints(1, 0)}}
		},
	} {
		p := small(t)
		change(p)
		assert.False(t, seen[p.Digest()], "change %d", i)
		seen[p.Digest()] = true
	}
	p := small(t)
	p.Name, p.ColumnNames, p.Offset = "renamed", []string{"a", "b"}, rat.Ints(0, 0)
	p.Objectives[0] = append(p.Objectives[0], rat.Entry{Index: 1})
	p.RowBounds[0].Hi = rat.Int(7)
	assert.Equal(t, small(t).Digest(), p.Digest())
}

func TestValidateNamesTheFault(t *testing.T) {
	for cause, change := range map[string]func(*model.Problem){
		"no objective":         func(p *model.Problem) { p.Objectives = nil },
		"0 row bounds":         func(p *model.Problem) { p.RowBounds = nil },
		"row 1: its indices":   func(p *model.Problem) { p.Rows[0][1].Index = 0 },
		"objective 2: its":     func(p *model.Problem) { p.Objectives[1][0].Index = 2 },
		"offset has 1 entries": func(p *model.Problem) { p.Offset = rat.Ints(1) },
		"column names":         func(p *model.Problem) { p.ColumnNames = []string{"x"} },
		"kind is ConeOrthant":  func(p *model.Problem) { p.Cone.Vectors = rat.Matrix{rat.Ints(1, 0)} },
		"cone vector 1 has 1": func(p *model.Problem) {
			p.Cone = model.Cone{Kind: model.ConeGenerators, Vectors: rat.Matrix{rat.Ints(1)}}
		},
		"unknown kind": func(p *model.Problem) { p.Cone.Kind = 9 },
	} {
		p := small(t)
		change(p)
		assert.ErrorContains(t, p.Validate(), cause)
	}
	_, err := small(t).Projection([]int{1, 1})
	require.ErrorContains(t, err, "kept twice")
	_, err = model.NewProblem(rat.Matrix{rat.Ints(1)}, rat.Matrix{rat.Ints(1, 2)}, rat.Ints(0))
	require.ErrorContains(t, err, "row of A 1 has 2 entries")
}

// Two spellings of the half-plane y₁ + y₂ ≥ 1 in the plane y₃ = 2.
func TestCanonicalize(t *testing.T) {
	want := &model.Polyhedron{
		Dim: 3, Vertices: rat.Matrix{{rat.Frac(1, 2), rat.Frac(1, 2), rat.Int(2)}}, Rays: rat.Matrix{rat.Ints(1, 1, 0)},
		Lines: rat.Matrix{rat.Ints(-1, 1, 0)}, Inequalities: rat.Matrix{rat.Ints(-1, 1, 1, 0)}, Equations: rat.Matrix{rat.Ints(-2, 0, 0, 1)},
	}
	got := &model.Polyhedron{
		Dim: 3, Vertices: rat.IntMatrix([][]int64{{1, 0, 2}, {0, 1, 2}}), Rays: rat.IntMatrix([][]int64{{5, 0, 0}, {1, -1, 0}}),
		Lines:        rat.Matrix{rat.Ints(3, -3, 0)},
		Inequalities: rat.IntMatrix([][]int64{{-4, 2, 2, 1}, {0, 0, 0, 1}}), Equations: rat.Matrix{rat.Ints(4, 0, 0, -2)},
	}
	got.Canonicalize()
	assert.Equal(t, want, got)
}
