// Package readable decides how a result is put before people: which numbers stay
// exact, to how many digits the others are rounded, and how rows are scaled. The
// summary, the LaTeX tables and the pictures all ask it, and so they agree.
package readable

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/rat"
)

const (
	// Digits is the number of significant digits of what is rounded unasked.
	Digits = 6
	// FewestDigits is what a solution's entries may be cut to, so that a table fits.
	FewestDigits = 4

	mostDigits     = 20 // that are spent on telling rows apart
	integerDigits  = 12 // of an integer that is short
	fractionDigits = 6  // of a short fraction's numerator and denominator together
	plainParts     = 20 // the largest denominator that is easily compared with decimals
	wholeDigits    = 9  // before the point, of a rounded number without an exponent
)

// A Style says how the numbers of one column are spelled.
type Style struct {
	Exact    bool // every number is given as an integer or a fraction, however long
	Digits   int  // significant digits of a rounded number; 0 means [Digits]
	Asked    bool // the user chose Digits: they are kept, and every fraction gets a decimal
	Decimals bool // a short fraction that is an exact decimal is given as that: 0.25, not 1/4

	hasRounded bool // the table gives some number only rounded, so its fractions give way to decimals
}

// NewStyle returns the style for a user's choices. digits is 0 if none were asked for.
func NewStyle(exact bool, digits int) Style {
	return Style{Exact: exact, Digits: max(digits, 0), Asked: digits > 0, Decimals: digits > 0}
}

// A Number has an exact spelling, a rounded one, or both.
type Number struct {
	Exact   string // as in 12, -1/3, 0.25 or 1e-30
	Rounded string // a decimal that differs from the number, with its trailing zeros
}

// String marks what is rounded with "~".
func (n Number) String() string {
	switch {
	case n.Rounded == "":
		return n.Exact
	case n.Exact == "":
		return "~" + n.Rounded
	}
	return n.Exact + " ~" + n.Rounded
}

func (s Style) digits() int { return cmp.Or(s.Digits, Digits) }

// Number spells x.
func (s Style) Number(x rat.Rat) Number {
	short := isShort(x)
	if short && x.IsInt() || s.Exact && !s.Asked {
		return Number{Exact: x.String()}
	}
	digits := s.digits()
	if !s.Asked {
		digits += 2 // which take hardly more room than the mark
	}
	decimal, exact := round(x, digits)
	_, denominator, _ := words(x)
	switch {
	case exact && s.Exact && decimal != x.String():
		return Number{Exact: x.String() + " = " + decimal}
	case exact && (s.Decimals || !short):
		return Number{Exact: decimal}
	case short && !s.Asked && (!s.hasRounded || denominator <= plainParts):
		return Number{Exact: x.String()}
	case short && !s.hasRounded || s.Exact:
		return Number{x.String(), withZeros(decimal, digits)}
	}
	return s.rounded(x)
}

// rounded spells x, which is long. Unasked, it spends digits to avoid a small exponent.
func (s Style) rounded(x rat.Rat) Number {
	digits := s.digits()
	decimal, exact := round(x, digits)
	if _, exponent := Exponent(decimal); !s.Asked && exponent > 0 && exponent < wholeDigits {
		digits = exponent + 1
		decimal, exact = round(x, digits)
	}
	if exact {
		return Number{Exact: decimal}
	}
	return Number{Rounded: withZeros(decimal, digits)}
}

// isShort reports whether x can be taken in at a glance as an integer or a fraction.
func isShort(x rat.Rat) bool {
	num, den, ok := words(x)
	if den == 1 {
		return ok && length(num) <= integerDigits
	}
	return ok && length(num)+length(den) <= fractionDigits
}

// length returns the number of digits of n.
func length(n int64) (digits int) {
	for digits = 1; n/10 != 0; n /= 10 {
		digits++
	}
	return digits
}

// round returns x correctly rounded, and whether that leaves it as it is.
func round(x rat.Rat, digits int) (decimal string, exact bool) {
	decimal = x.Decimal(digits)
	back, err := rat.Parse(decimal)
	return decimal, err == nil && back.Equal(x)
}

// withZeros restores the trailing zeros of a decimal with so many significant digits.
func withZeros(decimal string, digits int) string {
	mantissa, _ := Exponent(decimal)
	missing := digits - len(strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "-0"))
	exponent := decimal[len(mantissa):]
	if missing > 0 && !strings.Contains(mantissa, ".") {
		mantissa += "."
	}
	return mantissa + strings.Repeat("0", max(missing, 0)) + exponent
}

// Exponent splits a spelling such as 1.5e-30. The exponent is 0 if there is none.
func Exponent(spelling string) (mantissa string, exponent int) {
	mantissa, power, _ := strings.Cut(spelling, "e")
	exponent, _ = strconv.Atoi(power)
	return mantissa, exponent
}

// words returns x in lowest terms if that fits in machine words, however x is held.
func words(x rat.Rat) (num, den int64, ok bool) {
	if num, den, ok = x.Words(); ok || !x.Num().IsInt64() || !x.Denom().IsInt64() {
		return num, den, ok
	}
	return x.Num().Int64(), x.Denom().Int64(), true
}
