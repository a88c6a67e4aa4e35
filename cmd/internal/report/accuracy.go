package report

import (
	"fmt"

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
