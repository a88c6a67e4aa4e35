package latex

import (
	"fmt"
	"regexp"
	"slices"
)

// WriteOptions control [WriteResult]. The zero value gives a table for each list, with
// every number in full.
type WriteOptions struct {
	// The names for the headings, as in [model.Problem]. They are text, not LaTeX.
	// The defaults are y₁, y₂, … and x₁, x₂, ….
	ObjectiveNames, ColumnNames []string

	// Digits, if positive, adds decimals that are correctly rounded to this many
	// significant digits.
	Digits int

	// Round gives long numbers only as rounded decimals, after ≈, and scales rays and
	// inequalities to be read.
	Round bool

	// Tables chooses the tables. Without any, there are all but [Main].
	Tables []Table

	// Label, if not empty, is the \label of the main table. The others add their kind
	// to it, as in tab:diet-inequalities.
	Label string
}

// A Table is a kind of table.
type Table string

// The kinds, in the order in which they are written.
const (
	// Main has a row for each vertex, with its point of the solution, and for each ray and
	// line. It is set as small as it must be to fit the line.
	Main Table = "main"

	Vertices     Table = "vertices"
	Rays         Table = "rays"
	Lines        Table = "lines"
	Inequalities Table = "inequalities"
	Equations    Table = "equations"
	Solution     Table = "solution"
)

var safeLabel = regexp.MustCompile(`^[\w:./+-]*$`)

// Validate checks the kinds of tables and the label.
func (o WriteOptions) Validate() error {
	for _, t := range o.Tables {
		if !slices.Contains([]Table{Main, Vertices, Rays, Lines, Inequalities, Equations, Solution}, t) {
			return fmt.Errorf("unknown table %q: there are main, vertices, rays, lines, inequalities, equations and solution", t)
		}
	}
	if !safeLabel.MatchString(o.Label) {
		return fmt.Errorf("the label %q may hold only ASCII letters, digits and the signs : . / + - _", o.Label)
	}
	return nil
}

func (o WriteOptions) wants(t Table) bool {
	return slices.Contains(o.Tables, t) || len(o.Tables) == 0 && t != Main
}

// label returns the label of a table other than the main one.
func (o WriteOptions) label(kind string) string {
	if o.Label == "" {
		return ""
	}
	return o.Label + "-" + kind
}
