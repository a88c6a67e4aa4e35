package lp

import (
	"cmp"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/rat"
)

// signs reads any signs, and reports whether there was one and whether they negate.
func (p *parser) signs() (found, negative bool) {
	for p.token.isSign() {
		found, negative = true, negative != (p.advance().kind == minus)
	}
	return found, negative
}

func isValue(t token) bool { return t.kind == number || t.kind == name && text.Infinity(t.text) != 0 }

// value reads a signed number or infinity.
func (p *parser) value(parse func(string) (text.Bound, error)) (text.Bound, error) {
	_, negative := p.signs()
	if !isValue(p.token) {
		return text.Bound{}, p.expected("a number")
	}
	b, err := parse(p.advance().text)
	if negative {
		b = text.Bound{Value: b.Value.Neg(), Infinity: -b.Infinity}
	}
	return b, err
}

func (p *parser) atVariable() bool { return p.token.kind == name && p.inSection() && !p.atLabel() }

// variable reads a name, and declares the variable if it is new.
func (p *parser) variable() (int, error) {
	if p.token.kind != name {
		return 0, p.expected("a variable")
	}
	word := p.advance().text
	j, ok := p.columnIndex[word]
	switch {
	case ok:
		return j, nil
	case strings.EqualFold(word, "nan"):
		return 0, p.src.Errorf("%s: not a number", text.Quote(word))
	case text.Infinity(word) != 0:
		return 0, p.src.Errorf("%s: only a bound can be infinite", text.Quote(word))
	case word[0] == '/':
		return 0, p.src.Errorf("%s cannot be a name: write a fraction without spaces, before its variable", text.Quote(word))
	case p.isQuotient(word):
		return 0, p.src.Errorf(`%s divides a variable: write the coefficient first, as in "1/2 x"`, text.Quote(word))
	case len(p.columns) == format.MaxDimension:
		return 0, p.src.Errorf("more variables than the limit of %d", format.MaxDimension)
	}
	if strings.Count(word, "(") != strings.Count(word, ")") {
		p.src.WarnOnce("%s is read as a name: this format has no brackets, so multiply them out", text.Quote(word))
	}
	j = len(p.columns)
	p.columnIndex[word], p.columns = j, append(p.columns, column{})
	p.problem.ColumnNames = append(p.problem.ColumnNames, strings.Clone(word))
	p.problem.ColumnBounds = append(p.problem.ColumnBounds, rat.AtLeast(rat.Rat{}))
	return j, nil
}

// isQuotient recognises "x/2" where x is a variable. A name may hold a slash,
// but this one was hardly meant as a name.
func (p *parser) isQuotient(word string) bool {
	dividend, divisor, _ := strings.Cut(word, "/")
	if !isDigit(divisor, 0) {
		return false
	}
	_, known := p.columnIndex[dividend]
	_, err := text.ParseNumber(divisor)
	return known && err == nil
}

// expression reads a sum of terms, which may be empty. A variable that occurs
// twice gets the sum of its coefficients, as the notation says.
func (p *parser) expression() (terms rat.Sparse, constant rat.Rat, err error) {
	p.terms = p.terms[:0]
	for first := true; ; first = false {
		signed, negative := p.signs()
		if !signed && (!first || p.token.kind != number && !p.atVariable()) {
			return merged(p.terms), constant, nil
		}
		coefficient, hasNumber, word := rat.Int(1), p.token.kind == number, p.token.text
		if hasNumber {
			if coefficient, err = p.src.Coefficient(p.advance().text); err != nil {
				return nil, constant, err
			}
		}
		if negative {
			coefficient = coefficient.Neg()
		}
		if !p.atVariable() {
			if !hasNumber {
				return nil, constant, p.expected("a number or a variable")
			}
			if strings.ContainsAny(word, "dD") {
				return nil, constant, p.src.Errorf(`%s is ambiguous: put a space before a variable, or write an exponent with "e"`, text.Quote(word))
			}
			constant = constant.Add(coefficient)
			continue
		}
		j, err := p.variable()
		if err != nil {
			return nil, constant, err
		}
		p.terms = append(p.terms, rat.Entry{Index: j, Value: coefficient})
	}
}

// merged returns a sorted copy of terms with one non-zero entry a variable.
func merged(terms rat.Sparse) rat.Sparse {
	slices.SortFunc(terms, func(a, b rat.Entry) int { return cmp.Compare(a.Index, b.Index) })
	row := make(rat.Sparse, 0, len(terms))
	for _, e := range terms {
		if last := len(row) - 1; last >= 0 && row[last].Index == e.Index {
			row[last].Value = row[last].Value.Add(e.Value)
		} else {
			row = append(row, e)
		}
	}
	return slices.DeleteFunc(row, func(e rat.Entry) bool { return e.Value.IsZero() })
}
