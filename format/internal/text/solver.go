package text

// Conventions that MPS and LP files share, because the same solvers write both.

import (
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// solverInfinity is the size from which HiGHS takes a bound for infinite.
const solverInfinity = 1e20

// RowBound is [Source.Bound] for a right-hand side or a range, which some solvers
// take for infinite if it is huge.
func (s *Source) RowBound(field string) (Bound, error) { return s.solverBound(field, false) }

// VariableBound is [Source.RowBound], except that 1e30 and 1e100, which solvers
// write for want of an infinity, are infinite. Spelled in full they are finite.
func (s *Source) VariableBound(field string) (Bound, error) { return s.solverBound(field, true) }

func (s *Source) solverBound(field string, ofVariable bool) (Bound, error) {
	b, err := s.Bound(field)
	if _, _, short := b.Value.Words(); err != nil || short || s.options.Dialect == format.GLPK {
		return b, err
	}
	size, infinite := b.Value.Abs(), Bound{Infinity: b.Value.Sign()}
	switch {
	case size.Float64() < solverInfinity:
	case s.options.Dialect == format.HiGHS:
		return infinite, nil
	case ofVariable && strings.ContainsAny(field, "eEdD") && (size.Equal(rat.MustParse("1e30")) || size.Equal(rat.MustParse("1e100"))):
		s.WarnOnce("the bound %s is read as infinite, as most solvers do: --dialect glpk reads it as a finite number", Quote(field))
		return infinite, nil
	default:
		s.WarnOnce("the bound %s is read as a finite number, as GLPK does: --dialect highs reads 1e20 and beyond as infinite", Quote(field))
	}
	return b, nil
}

// Disputed is called where solvers disagree. It reports whether the options name
// one of those that depart from the default reading. If they name no solver, it
// warns with the message, which states the default.
func (s *Source) Disputed(departing []format.Dialect, message string, args ...any) bool {
	if dialect := s.options.Dialect; dialect == format.GLPK || dialect == format.HiGHS {
		return slices.Contains(departing, dialect)
	}
	s.WarnOnce(message, args...)
	return false
}

// UnusedAttributes warns that objectives' attributes do not shape the answer.
func (s *Source) UnusedAttributes() {
	s.WarnOnce("priorities, weights and tolerances are not used: the answer covers every trade-off between the objectives")
}

// Reverse negates an objective that the given line gave a negative weight,
// because such an objective is optimised in the opposite sense.
func (s *Source) Reverse(p *model.Problem, k, line int) {
	name := p.ObjectiveNames[k]
	s.WarnAt(line, "objective %s has a negative weight, which reverses its sense: formats for programs list its negative, as %s", Quote(name), Quote("-"+name))
	p.Objectives[k], p.ObjectiveNames[k] = p.Objectives[k].Scale(rat.Int(-1)), "-"+name
	p.Negated = append(p.Negated, "-"+name)
	if p.Offset != nil {
		p.Offset[k] = p.Offset[k].Neg()
	}
}

// WithZero returns the least interval that holds 0 and the given one: the
// relaxation of a semi-continuous variable.
func WithZero(in rat.Interval) rat.Interval {
	if in.IsEmpty() {
		return rat.Exactly(rat.Rat{})
	}
	if in.Lo.Sign() > 0 {
		in.Lo = rat.Rat{}
	}
	if in.Hi.Sign() < 0 {
		in.Hi = rat.Rat{}
	}
	return in
}

// Given holds the lines that gave a variable's bounds; 0 is a bound not given.
type Given struct{ Lower, Upper int }
