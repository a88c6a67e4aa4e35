package mof

import (
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	normOne      = "NormOneCone"
	normInfinity = "NormInfinityCone"
	rectangle    = "HyperRectangle"
)

var setKeys = map[string][]string{
	"LessThan": {"upper"}, "GreaterThan": {"lower"}, "Interval": {"lower", "upper"}, "EqualTo": {"value"}, "Parameter": {"value"},
	"Integer": {}, "ZeroOne": {}, "Semicontinuous": {"lower", "upper"}, "Semiinteger": {"lower", "upper"},

	"Reals": {"dimension"}, "Zeros": {"dimension"}, "Nonnegatives": {"dimension"}, "Nonpositives": {"dimension"},
	rectangle: {"lower", "upper"}, normOne: {"dimension"}, normInfinity: {"dimension"}, "NormCone": {"dimension", "p"},
}

// A set is a box, or the cone of the 1-norm or the maximum norm.
type set struct {
	kind      string
	vector    bool
	dimension int

	each         rat.Interval   // for every coordinate of a box
	lower, upper []rat.Interval // or else for each coordinate, with one end
}

func (s *set) interval(i int) rat.Interval {
	if s.kind != rectangle {
		return s.each
	}
	in := s.lower[i]
	in.Hi, in.HasHi = s.upper[i].Hi, s.upper[i].HasHi
	return in
}

func (p *parser) readSet() (s *set, err error) {
	s = &set{dimension: 1}
	var norm string
	s.kind, err = p.readTyped("set", setKeys, func(kind, key string) (err error) {
		switch {
		case kind == rectangle && key == "lower":
			s.lower, err = p.readEnds(text.Lower)
		case kind == rectangle:
			s.upper, err = p.readEnds(text.Upper)
		case key == "lower":
			err = p.Bound(&s.each, text.Lower)
		case key == "upper":
			err = p.Bound(&s.each, text.Upper)
		case key == "value":
			err = p.Bound(&s.each, text.Both)
		case key == "p":
			norm, err = p.readNorm()
		default:
			var word string
			if word, err = p.Scalar(); err == nil {
				s.vector = true
				s.dimension, err = p.Src.Count(word, "coordinates", format.MaxDimension)
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if norm != "" {
		s.kind = norm
	}
	return s, p.completeSet(s)
}

func (p *parser) readEnds(side text.Sides) (ends []rat.Interval, err error) {
	err = p.List(func() error {
		ends = append(ends, rat.Interval{})
		return p.Bound(&ends[len(ends)-1], side)
	})
	return ends, err
}

// readNorm returns the cone that the exponent of a NormCone stands for.
func (p *parser) readNorm() (string, error) {
	word, err := p.Scalar()
	switch exponent, notNumber := text.ParseNumber(word); {
	case err != nil:
		return "", err
	case text.Infinity(word) > 0:
		return normInfinity, nil
	case notNumber == nil && exponent.Equal(rat.Int(1)):
		return normOne, nil
	}
	return "", p.Src.Errorf(`the set "NormCone" is not supported with p = %s: it is polyhedral only for 1 and infinity`, text.Quote(word))
}

// completeSet fills in what the type of a set implies. A set that is not convex
// becomes an interval that holds it, if the options ask for the relaxation.
func (p *parser) completeSet(s *set) error {
	var zero rat.Rat
	switch s.kind {
	case "Zeros":
		s.each = rat.Exactly(zero)
	case "Nonnegatives":
		s.each = rat.AtLeast(zero)
	case "Nonpositives":
		s.each = rat.AtMost(zero)
	case rectangle:
		if s.vector, s.dimension = true, len(s.lower); len(s.upper) != len(s.lower) {
			return p.Src.Errorf("this %s has %d lower bounds, but %d upper bounds", s.kind, len(s.lower), len(s.upper))
		}
	case normOne, normInfinity:
		if s.dimension == 0 {
			return p.Src.Errorf("a %s needs at least one coordinate", s.kind)
		}
	case "Integer":
		return p.Src.Relax("integer")
	case "ZeroOne":
		s.each = rat.Between(zero, rat.Int(1))
		return p.Src.Relax("binary")
	case "Semicontinuous", "Semiinteger":
		if s.each.IsEmpty() {
			s.each = rat.Exactly(zero)
		}
		if s.each.Lo.Sign() > 0 {
			s.each.Lo = zero
		}
		if s.each.Hi.Sign() < 0 {
			s.each.Hi = zero
		}
		return p.Src.Relax("semi-" + strings.TrimPrefix(s.kind, "Semi"))
	}
	return nil
}
