package report

// The inequalities and equations of a result.

import (
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func (s *summary) rows(prefix string, p *model.Polyhedron) {
	s.relations(prefix+"inequalities", p.Inequalities, ">=", "<=")
	s.relations(prefix+"equations", p.Equations, "=", "=")
}

// relations lists rows [b, a…], with a sign for those that are turned round and one for the others.
func (s *summary) relations(title string, rows rat.Matrix, sign, turnedSign string) {
	if len(rows) == 0 {
		return
	}
	s.line(title + ":")
	shown := s.shown(len(rows), 2*maxItems)
	s.relationRows(rows, shown, sign, turnedSign, func(i int, parts []string) {
		number := strconv.Itoa(i + 1)
		s.wrapped(spaces(len(strconv.Itoa(shown))-len(number))+number+gap, parts...)
	})
}

// relationRows spells the first of the rows, and has each written.
func (s *summary) relationRows(rows rat.Matrix, shown int, sign, turnedSign string, write func(i int, parts []string)) {
	restated, turned := s.style.Relations(rows, shown)
	q := len(rows[0]) - 1
	styles, alike := s.style.Even(restated, q+1)
	for i, row := range restated {
		parts := s.terms(row[:q], func(j int, x rat.Rat) string { return s.spell(styles[j], x) })
		relation := sign
		if turned[i] {
			relation = turnedSign
		}
		write(i, append(parts, relation+" "+s.spell(styles[q], row[q])))
	}
	s.more(len(rows)-len(restated), "")
	s.alike("Rows", alike)
}

// terms spells a·y as the parts of a sum.
func (s *summary) terms(a rat.Vec, number func(j int, size rat.Rat) string) []string {
	return sum(a.Sparse(), s.problem.ObjectiveNames, "y", number)
}

// sum is terms for any unknowns, which have names or else a letter.
func sum(a rat.Sparse, names []string, letter string, number func(j int, size rat.Rat) string) (parts []string) {
	for _, e := range a {
		term := name(names, letter, e.Index)
		if strings.HasPrefix(term, "-") || strings.HasPrefix(term, "+") {
			term = "(" + term + ")"
		}
		if size := e.Value.Abs(); !size.Equal(rat.Int(1)) {
			coefficient := number(e.Index, size)
			if strings.Contains(coefficient, " ") {
				coefficient = "(" + coefficient + ")"
			}
			term = coefficient + " " + term
		}
		switch negative := e.Value.Sign() < 0; {
		case len(parts) == 0 && negative:
			term = "-" + term
		case negative:
			term = "- " + term
		case len(parts) > 0:
			term = "+ " + term
		}
		parts = append(parts, term)
	}
	if parts == nil {
		return []string{"0"}
	}
	return parts
}
