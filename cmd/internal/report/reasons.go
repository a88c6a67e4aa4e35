package report

// Why a result has no optimal point: the constraints that conflict, or the direction that improves.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// maxNamedRows is the number of rows that a sentence names.
const maxNamedRows = 6

func (s *summary) infeasibility(conflict *model.Conflict, least *model.Infeasibility) {
	const total = " (the least total violation)"
	if conflict == nil {
		if least != nil {
			s.sentence(s.missed(least.Rows, least.Violation) + total + ".")
		}
		return
	}
	var rows []int
	for _, c := range conflict.Constraints {
		if !c.IsBound {
			rows = append(rows, c.Index)
		}
	}
	if rows = slices.Compact(rows); least != nil && least.Violation.Equal(conflict.Gap) {
		s.sentence(s.missed(rows, conflict.Gap) + total + ".")
	} else {
		s.sentence(s.missed(rows, conflict.Gap) + ".")
	}
	s.conflict(conflict.Constraints)
	if least != nil && !least.Violation.Equal(conflict.Gap) {
		text := "There are other conflicts too: the least total violation is " + s.shortfall(least.Violation)
		if len(least.Rows) > 0 {
			text += ", from " + s.rowList(least.Rows)
		}
		s.sentence(text + ".")
	}
}

// shortfall spells a positive amount, which may be tiny.
func (s *summary) shortfall(x rat.Rat) string {
	if x.IsInt() || s.style.Exact {
		return s.number(x)
	}
	style := s.style
	style.Decimals = true
	return s.spell(style, x)
}

func (s *summary) missed(rows []int, by rat.Rat) string {
	if len(rows) == 0 {
		return "The bounds of a variable cross by " + s.shortfall(by)
	}
	subject, verb := s.rowList(rows), " miss each other by "
	if len(rows) == 1 {
		verb = " is missed by "
	}
	return strings.ToUpper(subject[:1]) + subject[1:] + verb + s.shortfall(by)
}

func (s *summary) rowList(rows []int) string {
	if len(rows) > maxNamedRows {
		return strconv.Itoa(len(rows)) + " rows"
	}
	names := make([]string, len(rows))
	for k, i := range rows {
		names[k] = name(s.problem.RowNames, "", i)
	}
	if last := len(names) - 1; last > 0 {
		return "rows " + strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return "row " + names[0]
}

func (s *summary) conflict(constraints []model.Constraint) {
	if len(constraints) == 1 {
		s.line("This constraint cannot hold:")
	} else {
		s.sentence(fmt.Sprintf("These %d constraints conflict, and without any one of them the rest can hold:", len(constraints)))
	}
	shown := constraints[:s.shown(len(constraints), maxVertices)]
	labels, size := make([]string, len(shown)), 0
	for k, c := range shown {
		if labels[k] = name(s.problem.RowNames, "row ", c.Index) + ":"; c.IsBound {
			labels[k] = "(bound)"
		}
		size = max(size, min(width(labels[k]), maxHeading))
	}
	// The input's own numbers are not rounded, since a conflict may lie in their last digits.
	for k, c := range shown {
		terms := c.Terms[:s.shown(len(c.Terms), 2*maxItems)]
		parts := sum(terms, s.problem.ColumnNames, "x", func(_ int, x rat.Rat) string { return readable.InFull(x) })
		if len(terms) < len(c.Terms) {
			parts, s.elided = append(parts, fmt.Sprintf("+ ... (%d more terms)", len(c.Terms)-len(terms))), true
		}
		s.wrapped(gap+labels[k]+spaces(size-width(labels[k]))+" ", append(parts, c.Relation()+" "+readable.InFull(c.Limit))...)
	}
	s.more(len(constraints)-len(shown), "")
}

func (s *summary) improvement(better *model.Improvement) {
	if better == nil {
		return
	}
	s.sentence("From any feasible x, this step can be repeated for ever; what is not listed stays as it is:")
	s.wrapped(gap, s.steps(better.Direction.Sparse(), s.problem.ColumnNames, "x", better.Direction)...)
	s.line("Each step is an improvement:")
	changes := make(rat.Sparse, len(better.Change))
	for k, x := range better.Change {
		changes[k] = rat.Entry{Index: k, Value: x}
	}
	s.wrapped(gap, s.steps(changes, s.problem.ObjectiveNames, "y", better.Direction)...)
}

// steps spells the changes that come with a direction. If that is long, it is scaled down so
// that its largest entry is ±1.
func (s *summary) steps(changes rat.Sparse, names []string, letter string, direction rat.Vec) (parts []string) {
	largest := rat.Int(1)
	for _, x := range direction {
		if x.Abs().Cmp(largest) > 0 {
			largest = x.Abs()
		}
	}
	if !s.style.Exact && largest.Cmp(rat.Int(9999)) > 0 {
		changes = changes.Scale(largest.Inv())
	}
	for _, e := range changes[:s.shown(len(changes), 2*maxVertices)] {
		change := [...]string{"-", "", "+"}[e.Value.Sign()+1] + s.number(e.Value.Abs())
		if e.Value.IsZero() {
			change = "unchanged"
		}
		parts = append(parts, name(names, letter, e.Index)+" "+change+",")
	}
	return s.closed(parts, len(changes))
}
