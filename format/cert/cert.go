// Package cert reads and writes certificates as text, one record a line.
// docs/certificate.md specifies the format.
//
// Reading checks only the form of a certificate. Package verify decides whether
// it is true.
package cert

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	magic         = "exactvlp certificate"
	newestVersion = 3

	// variableMark stands before the number of a variable that a projection keeps.
	variableMark = "x"
)

// versionFor returns the oldest version of the format that can express c, so that
// as many checkers as possible can read it.
func versionFor(c *model.Certificate) int {
	if c.Orbits != nil || c.Walk != nil {
		return 3
	}
	if c.Reading.Projection && slices.ContainsFunc(c.Reading.Coordinates, isVariable) {
		return 2
	}
	if len(c.Nearest)+len(c.NamedPoints)+len(c.NamedDirections)+len(c.NamedMultipliers) > 0 || c.Approximation != nil && c.Approximation.Norm != "" {
		return 2
	}
	return 1
}

func isVariable(c model.Coordinate) bool { return c.Variable }

var digestPattern = regexp.MustCompile(`^sha256:[0-9a-f]{64}$`)

func checkDigest(digest string) error {
	if !digestPattern.MatchString(digest) {
		return fmt.Errorf("the digest %s is not \"sha256:\" and 64 lower-case hexadecimal digits", quote(digest))
	}
	return nil
}

func checkStatus(status model.Status) error {
	if !slices.Contains([]model.Status{model.Solved, model.Infeasible, model.NoSolution, model.Approximate}, status) {
		return fmt.Errorf("the status %s is not solved, infeasible, no_solution or approximate", quote(string(status)))
	}
	return nil
}

func checkNorm(norm string) error {
	if norm != model.MaxNorm {
		return fmt.Errorf("the norm %s is not %s", quote(norm), model.MaxNorm)
	}
	return nil
}

// checkPattern looks only at the letters. Which of them fit where depends on the problem.
func checkPattern(pattern string) error {
	const letters = "?0lu+-."
	if pattern == "" || strings.Trim(pattern, letters) != "" {
		return fmt.Errorf("the pattern %s is not a word of the letters %q", quote(pattern), letters)
	}
	return nil
}

// descriptions spells a model.Description.
var descriptions = []string{model.ByInequalities: "inequalities", model.ByGenerators: "generators"}

// A list is one of the five lists of a polyhedron.
type list struct {
	keyword string
	vectors *rat.Matrix
	width   int
}

// listsOf returns the lists in the order of the file.
func listsOf(p *model.Polyhedron) []list {
	return []list{
		{"vertex", &p.Vertices, p.Dim},
		{"ray", &p.Rays, p.Dim},
		{"line", &p.Lines, p.Dim},
		{"inequality", &p.Inequalities, p.Dim + 1},
		{"equation", &p.Equations, p.Dim + 1},
	}
}

// quote shows a word from a file in a message, cut to a readable length.
func quote(word string) string {
	const shown = 80
	if len(word) > shown {
		word = word[:shown] + "…"
	}
	return fmt.Sprintf("%q", word)
}
