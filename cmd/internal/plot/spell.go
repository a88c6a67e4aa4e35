package plot

import (
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	shortDigits = 6  // significant digits of a mantissa, and of a rounded number
	shortLength = 9  // characters of a number that is never rewritten
	nameLength  = 40 // characters of a name that an axis has room for
)

func words(s string) sheet.Text { return sheet.Words.Of(s) }

func formula(s string) sheet.Text { return sheet.Formula.Of(strings.ReplaceAll(s, "-", "−")) }

func variable(s string) sheet.Text { return sheet.Variable.Of(s) }

// indexed returns a letter with an index that counts from 1.
func indexed(letter string, i int) sheet.Text {
	return slices.Concat(variable(letter), sheet.Subscript.Of(strconv.Itoa(i+1)))
}

func powerOfTen(exponent int) sheet.Text {
	return slices.Concat(formula("10"), sheet.Superscript.Of(formula(strconv.Itoa(exponent)).String()))
}

// rounded spells x to a few digits.
func rounded(x rat.Rat) sheet.Text { return numeral(x.Decimal(shortDigits)) }

// numeral sets a fraction, or a decimal such as 1.5e-30.
func numeral(text string) sheet.Text {
	mantissa, power := readable.Exponent(text)
	if power == 0 {
		return formula(mantissa)
	}
	if strings.TrimPrefix(mantissa, "-") == "1" {
		return slices.Concat(formula(strings.TrimSuffix(mantissa, "1")), powerOfTen(power))
	}
	return slices.Concat(formula(mantissa+"×"), powerOfTen(power))
}

// exact spells x without loss: as a fraction, or if that is long and this is
// short, as in 10⁴⁰⁰ or 1 − 10⁻³⁰.
func exact(x rat.Rat) sheet.Text {
	plain := formula(x.String())
	head, err := rat.Parse(x.Decimal(shortDigits))
	if len(x.String()) <= shortLength || err != nil {
		return plain
	}
	rest := x.Sub(head)
	if rest.IsZero() {
		return rounded(x)
	}
	if tail, err := rat.Parse(rest.Decimal(shortDigits)); err != nil || !tail.Equal(rest) {
		return plain
	}
	sum := slices.Concat(rounded(head), plusOrMinus(rest), rounded(rest.Abs()))
	if len(sum.String())+shortDigits > len(x.String()) {
		return plain
	}
	return sum
}

func plusOrMinus(x rat.Rat) sheet.Text {
	if x.Sign() < 0 {
		return formula(" - ")
	}
	return formula(" + ")
}

func tuple(v rat.Vec, spell func(rat.Rat) sheet.Text) sheet.Text {
	text := formula("(")
	for i, x := range v {
		if i > 0 {
			text = append(text, formula(", ")...)
		}
		text = append(text, spell(x)...)
	}
	return append(text, formula(")")...)
}

// styledTuple spells v as a table with these styles does.
func styledTuple(v rat.Vec, styles []readable.Style) sheet.Text {
	i := -1
	return tuple(v, func(x rat.Rat) sheet.Text {
		i++
		switch n := styles[i].Number(x); {
		case styles[i].Exact && n.Rounded == "":
			return exact(x)
		case n.Rounded == "":
			return numeral(n.Exact)
		case n.Exact == "":
			return slices.Concat(formula("≈"), numeral(n.Rounded))
		default:
			return slices.Concat(formula(n.Exact+" ≈ "), numeral(n.Rounded))
		}
	})
}

// statement says what a name stands for: exactly if that is no wider than a
// note may be, and else rounded. spell applies a way to spell numbers.
func statement(name sheet.Text, spell func(number func(rat.Rat) sheet.Text) sheet.Text) sheet.Text {
	if text := slices.Concat(name, formula(" = "), spell(exact)); fits(text, noteWidth) {
		return text
	}
	return slices.Concat(name, formula(" ≈ "), spell(rounded))
}

func numberStatement(name sheet.Text, x rat.Rat) sheet.Text {
	return statement(name, func(number func(rat.Rat) sheet.Text) sheet.Text { return number(x) })
}

func vectorStatement(name sheet.Text, v rat.Vec) sheet.Text {
	return statement(name, func(number func(rat.Rat) sheet.Text) sheet.Text { return tuple(v, number) })
}

// fits reports whether t is no wider than width. It does not measure a huge text.
func fits(t sheet.Text, width float64) bool {
	return float64(len(t.String())) <= width && t.Width() <= width
}
