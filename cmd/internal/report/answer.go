package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// An Answer is the text of the answer to a question about a set. Its witnesses are
// worth only their exact numbers, so they are rounded only if they are very long.
type Answer struct{ s summary }

// NewAnswer starts an answer about a set whose coordinates have the given names, or
// none. An exact answer is never rounded.
func NewAnswer(names []string, exact bool) *Answer {
	return &Answer{summary{problem: &model.Problem{ObjectiveNames: names}, style: readable.NewStyle(exact, 0)}}
}

// Line adds a line.
func (a *Answer) Line(text string) { a.s.line(text) }

// Number spells x.
func (a *Answer) Number(x rat.Rat) string { return a.s.optimum(x) }

// Vector spells v as a tuple.
func (a *Answer) Vector(v rat.Vec) string {
	if exact := tuple(v, rat.Rat.String); a.s.keepsExact(exact) {
		return exact
	}
	return "~ " + tuple(v, a.s.rounded)
}

// Relation spells the row [b, a…] as "a·y SIGN −b".
func (a *Answer) Relation(row rat.Vec, sign string) string {
	spell := func(row rat.Vec, number func(rat.Rat) string) string {
		terms := a.s.terms(row[1:], func(_ int, x rat.Rat) string { return number(x) })
		return strings.Join(append(terms, sign, number(row[0].Neg())), " ")
	}
	if exact := spell(row, rat.Rat.String); a.s.keepsExact(exact) {
		return exact
	}
	largest := slices.MaxFunc(row[1:], func(a, b rat.Rat) int { return a.Abs().Cmp(b.Abs()) })
	return "~ " + spell(row.Scale(largest.Abs().Inv()), a.s.rounded)
}

// Rows spells row numbers, with runs as in "3-7", and after each its name if there are names.
func (*Answer) Rows(numbers []int, names []string) string {
	var parts []string
	for k := 0; k < len(numbers); k++ {
		part, last := strconv.Itoa(numbers[k]), k
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		if names != nil {
			part += " (" + name(names, "", numbers[k]-1) + ")"
		} else if last > k+1 {
			part, k = part+"-"+strconv.Itoa(numbers[last]), last
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

// String returns the lines, without the end of the last.
func (a *Answer) String() string {
	if a.s.marked {
		return a.s.text.String() + "This answer is rounded; --json gives it exactly."
	}
	return strings.TrimSuffix(a.s.text.String(), "\n")
}
