package rat

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Limits of [Parse]. They keep a few bytes of input from demanding unbounded
// time or memory.
const (
	MaxDigits   = 1_000_000 // characters in one number
	MaxExponent = 10_000    // magnitude of a decimal exponent
)

// wordDigits is how many decimal digits always fit in a word.
const wordDigits = 18

var errSyntax = errors.New("not a number")

// Parse reads an integer ("-3"), a decimal ("0.1", ".5", "1."), a decimal with
// an exponent ("2.5e-3") or a fraction of two of these ("1/3"), exactly: "0.1"
// is 1/10.
func Parse(s string) (Rat, error) {
	x, err := parseFraction(s)
	if err != nil {
		const shown = 40
		if len(s) > shown {
			return Rat{}, fmt.Errorf("%s: %w", strconv.Quote(s[:shown]+"…"), err)
		}
		return Rat{}, fmt.Errorf("%s: %w", strconv.Quote(s), err)
	}
	return x, nil
}

// MustParse is like [Parse] but panics on an error. It is for constants.
func MustParse(s string) Rat {
	x, err := Parse(s)
	if err != nil {
		panic("rat: " + err.Error())
	}
	return x
}

func parseFraction(s string) (Rat, error) {
	if len(s) > MaxDigits {
		return Rat{}, fmt.Errorf("longer than the limit of %d digits", MaxDigits)
	}
	top, bottom, isFraction := strings.Cut(s, "/")
	num, err := parseDecimal(top)
	if err != nil || !isFraction {
		return num, err
	}
	den, err := parseDecimal(bottom)
	if err != nil {
		return Rat{}, err
	}
	if den.IsZero() {
		return Rat{}, errors.New("zero denominator")
	}
	return num.Quo(den), nil
}

func parseDecimal(s string) (Rat, error) {
	negative, s := cutSign(s)
	whole, s := cutDigits(s)
	var fraction string
	if s != "" && s[0] == '.' {
		fraction, s = cutDigits(s[1:])
	}
	if whole == "" && fraction == "" {
		return Rat{}, errSyntax
	}
	exponent, err := parseExponent(s)
	if err != nil {
		return Rat{}, err
	}
	x := fromDigits(whole, fraction)
	if negative {
		x = x.Neg()
	}
	switch exponent -= len(fraction); {
	case exponent > 0:
		x = x.Mul(powerOfTen(exponent))
	case exponent < 0:
		x = x.Quo(powerOfTen(-exponent))
	}
	return x, nil
}

func parseExponent(s string) (int, error) {
	if s == "" {
		return 0, nil
	}
	negative, unsigned := cutSign(s[1:])
	digits, rest := cutDigits(unsigned)
	if s[0] != 'e' && s[0] != 'E' || digits == "" || rest != "" {
		return 0, errSyntax
	}
	exponent := 0
	for i := range len(digits) {
		if exponent = exponent*10 + int(digits[i]-'0'); exponent > MaxExponent {
			return 0, fmt.Errorf("exponent beyond the limit of ±%d", MaxExponent)
		}
	}
	if negative {
		exponent = -exponent
	}
	return exponent, nil
}

func cutSign(s string) (negative bool, rest string) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[0] == '-', s[1:]
	}
	return false, s
}

func cutDigits(s string) (digits, rest string) {
	i := 0
	for i < len(s) && s[i]-'0' <= 9 {
		i++
	}
	return s[:i], s[i:]
}

// fromDigits returns the integer spelled by the digits of a, then those of b.
func fromDigits(a, b string) Rat {
	if len(a)+len(b) <= wordDigits {
		return Int(appendDigits(appendDigits(0, a), b))
	}
	// A word at a time is several times faster than big.Int.SetString.
	digits := a + b
	head := len(digits) % wordDigits
	var base, word, product big.Int
	base.SetInt64(wordBase)
	n := big.NewInt(appendDigits(0, digits[:head]))
	for rest := digits[head:]; rest != ""; rest = rest[wordDigits:] {
		n.Add(product.Mul(n, &base), word.SetInt64(appendDigits(0, rest[:wordDigits])))
	}
	return FromBigInt(n)
}

const wordBase = 1e18 // 10^wordDigits

func appendDigits(n int64, digits string) int64 {
	for i := range len(digits) {
		n = n*10 + int64(digits[i]-'0')
	}
	return n
}

func powerOfTen(exponent int) Rat {
	if exponent > wordDigits {
		return FromBigInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil))
	}
	n := int64(1)
	for range exponent {
		n *= 10
	}
	return Int(n)
}

// String returns x in lowest terms, as "-3" or "1/3".
func (x Rat) String() string { return string(x.Append(nil)) }

// Append appends x to buf as [Rat.String] spells it.
func (x Rat) Append(buf []byte) []byte {
	if x.big != nil {
		buf = x.big.Num().Append(buf, 10)
		if x.big.IsInt() {
			return buf
		}
		return x.big.Denom().Append(append(buf, '/'), 10)
	}
	buf = strconv.AppendInt(buf, x.num, 10)
	if x.den1 == 0 {
		return buf
	}
	return strconv.AppendInt(append(buf, '/'), x.den1+1, 10)
}

// MarshalText spells x as [Rat.String] does. In JSON a Rat is a string.
func (x Rat) MarshalText() ([]byte, error) { return x.Append(nil), nil }

// UnmarshalText reads what [Parse] reads.
func (x *Rat) UnmarshalText(text []byte) error {
	value, err := Parse(string(text))
	if err != nil {
		return err
	}
	*x = value
	return nil
}

// UnmarshalJSON reads a JSON string as [Parse] does, or a JSON number exactly.
// null is an error, so that a missing number is never taken for 0.
func (x *Rat) UnmarshalJSON(data []byte) error {
	if n := len(data); n >= 2 && data[0] == '"' && data[n-1] == '"' {
		// Some encoders escape the slash.
		data = []byte(strings.ReplaceAll(string(data[1:n-1]), `\/`, "/"))
	}
	return x.UnmarshalText(data)
}
