// Package vlptest provides assertions for tests of code that computes polyhedra
// or solves vector linear programs.
//
// As in testify's package assert, the expected value comes first. An assertion
// that fails calls t.Errorf with what is missing and what is extra, returns
// false, and lets the test go on.
//
//	vlptest.EqualVertices(t, vlptest.Rows("0 1", "1/3 0"), image.Vertices)
//	vlptest.VerticesInDelta(t, image.Vertices, floats, 1e-9)
//
// docs/testing.md is a tutorial.
package vlptest

import (
	"context"
	"fmt"
	"strings"
	"unicode"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// TestingT is the part of *testing.T that the assertions use.
type TestingT interface {
	Helper()
	Errorf(format string, args ...any)
}

// Rows returns the matrix with one row for each string, such as "1/3 0.1 -2".
// Numbers are read exactly, by [rat.Parse]. Commas and parentheses count as
// spaces, so a vector can be pasted from a failure message.
//
// Rows is for constants. It panics on a bad number, and on rows that are empty
// or of unequal length.
func Rows(rows ...string) rat.Matrix {
	separates := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("(,)", r) }
	m := make(rat.Matrix, len(rows))
	for i, row := range rows {
		for _, field := range strings.FieldsFunc(row, separates) {
			x, err := rat.Parse(field)
			if err != nil {
				panic(fmt.Sprintf("vlptest.Rows: row %d: %v", i+1, err))
			}
			m[i] = append(m[i], x)
		}
		if len(m[i]) == 0 {
			panic(fmt.Sprintf("vlptest.Rows: row %d is empty", i+1))
		}
		if len(m[i]) != len(m[0]) {
			panic(fmt.Sprintf("vlptest.Rows: row %d has length %d, and row 1 has length %d", i+1, len(m[i]), len(m[0])))
		}
	}
	return m
}

// IsSolution asserts that s is a solution of p: its points and directions are
// feasible, are minimizers, and with the ordering cone generate the whole image.
// It may be redundant. For a projection, pass the result of [model.Problem.Projection].
//
// IsSolution solves p, and package verify decides. A failure names the condition
// and a counterexample.
func IsSolution(t TestingT, p *model.Problem, s *model.Solution) bool {
	t.Helper()
	if p == nil || s == nil {
		return fail(t, "the problem or the solution is nil")
	}
	report, err := exactvlp.Check(context.Background(), p, &model.Reported{Solution: s}, exactvlp.CheckOptions{})
	if err != nil {
		return fail(t, "cannot judge the solution: %v", err)
	}
	return report.Agrees || fail(t, "not a solution\n%v", report)
}

// fail reports a failed assertion, and returns its result.
func fail(t TestingT, format string, args ...any) bool {
	t.Helper()
	t.Errorf("vlptest: "+format, args...)
	return false
}

// maxListed keeps the message about two large, unrelated lists readable.
const maxListed = 20

// listing returns lines that show the items under a heading, or "" for no items.
func listing[T any](heading string, items []T) string {
	if len(items) == 0 {
		return ""
	}
	var text strings.Builder
	fmt.Fprintf(&text, "\n%s (%d):", heading, len(items))
	for _, item := range items[:min(len(items), maxListed)] {
		fmt.Fprintf(&text, "\n  %v", item)
	}
	if len(items) > maxListed {
		fmt.Fprintf(&text, "\n  and %d more", len(items)-maxListed)
	}
	return text.String()
}
