package text

// Conventions that MPS and LP files share, because the same solvers write both.

import (
	"strings"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// VariableBound is [Source.Bound], except that 1e30 and 1e100, which solvers
// write for want of an infinity, are infinite. Spelled in full they are finite.
func (s *Source) VariableBound(field string) (Bound, error) {
	b, err := s.Bound(field)
	if err != nil || !strings.ContainsAny(field, "eEdD") {
		return b, err
	}
	if size := b.Value.Abs(); size.Equal(rat.MustParse("1e30")) || size.Equal(rat.MustParse("1e100")) {
		s.WarnOnce("the bound %s is read as infinite, as other solvers do: for the finite number, write out its digits", Quote(field))
		return Bound{Infinity: b.Value.Sign()}, nil
	}
	return b, nil
}

// UnusedAttributes warns that objectives' attributes do not shape the answer.
func (s *Source) UnusedAttributes() {
	s.WarnOnce("priorities, weights and tolerances are not used: the answer covers every trade-off between the objectives")
}

// Reverse negates an objective that the given line gave a negative weight,
// because such an objective is optimised in the opposite sense.
func (s *Source) Reverse(p *model.Problem, k, line int) {
	name := p.ObjectiveNames[k]
	s.WarnAt(line, "objective %s has a negative weight, which reverses its sense: the answer lists its negative", Quote(name))
	p.Objectives[k], p.ObjectiveNames[k] = p.Objectives[k].Scale(rat.Int(-1)), "-"+name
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

// SetOnce is [Source.SetBound] for the variable named, and refuses to set an end twice.
func (s *Source) SetOnce(in *rat.Interval, given *Given, name string, sides Sides, b Bound) error {
	for side, line := range [...]*int{Lower: &given.Lower, Upper: &given.Upper} {
		if sides&Sides(side) == 0 {
			continue
		}
		if *line != 0 {
			return s.Errorf("a bound of %s is repeated: line %d gives it first", Quote(name), *line)
		}
		*line = s.Line
	}
	return s.SetBound(in, sides, b)
}
