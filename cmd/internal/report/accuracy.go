package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// ErrorBound says how close an approximation is, in words that follow "to within".
func ErrorBound(a *model.Approximation) string {
	if a.Norm == model.MaxNorm {
		return brief(a.Eps) + " in each coordinate"
	}
	return fmt.Sprintf("%v times %v", a.Eps, a.Direction)
}

// brief spells x exactly: as a decimal if it has a short one, and else as a fraction.
func brief(x rat.Rat) string {
	decimal := x.Decimal(defaultDigits)
	if back, err := rat.Parse(decimal); err == nil && back.Equal(x) {
		return decimal
	}
	return x.String()
}

// infeasibility says which rows conflict, and by how much.
func (s *summary) infeasibility(by *model.Infeasibility) {
	if by == nil {
		return
	}
	amount := brief(by.Violation)
	if len(amount) > 2*defaultDigits+6 && !s.style.Exact {
		amount, s.marked = "~"+s.rounded(by.Violation), true
	}
	var rows []string
	for _, i := range by.Rows[:s.shown(len(by.Rows), 2*maxItems)] {
		row := strconv.Itoa(i + 1)
		if names := s.problem.RowNames; i < len(names) {
			row = printable(names[i : i+1])[0]
		}
		rows = append(rows, row)
	}
	if len(by.Rows) > len(rows) {
		rows, s.elided = append(rows, fmt.Sprintf("%d more", len(by.Rows)-len(rows))), true
	}
	switch last := len(rows) - 1; last {
	case -1:
		s.line("The bounds of the variables cross by " + amount + ".")
	case 0:
		s.line(fmt.Sprintf("Row %s is missed by %s (the least total violation).", rows[0], amount))
	default:
		s.line(fmt.Sprintf("Rows %s and %s miss each other by %s (the least total violation).", strings.Join(rows[:last], ", "), rows[last], amount))
	}
}
