package rat

import (
	"math/big"
	"strconv"
	"strings"
)

// Decimal returns x correctly rounded to the given number of significant digits
// (at least 1), ties to even. Like %g, it drops trailing zeros, and uses an
// exponent below 1e-4 and from 10^digits on.
func (x Rat) Decimal(digits int) string {
	if x.IsZero() {
		return "0"
	}
	if x.Sign() < 0 {
		return "-" + x.Neg().Decimal(digits)
	}
	digits = max(digits, 1)
	exponent := x.magnitudeOrder()
	text := x.Mul(tenTo(digits - 1 - exponent)).roundToEven().String()
	exponent += len(text) - digits // 9.99 may have become 10.0
	text = strings.TrimRight(text, "0")
	switch {
	case exponent < -4 || exponent >= digits:
		return withPoint(text, 1) + "e" + strconv.Itoa(exponent)
	case exponent < 0:
		return "0." + strings.Repeat("0", -exponent-1) + text
	}
	return withPoint(text, exponent+1)
}

// magnitudeOrder returns the e with 10^e ≤ x < 10^(e+1), for x > 0.
func (x Rat) magnitudeOrder() int {
	z := x.view()
	e := (z.Num().BitLen() - z.Denom().BitLen()) * 30103 / 100000 // log₁₀2, as a first guess
	for x.Cmp(tenTo(e)) < 0 {
		e--
	}
	for x.Cmp(tenTo(e+1)) >= 0 {
		e++
	}
	return e
}

func tenTo(exponent int) Rat {
	if exponent < 0 {
		return powerOfTen(-exponent).Inv()
	}
	return powerOfTen(exponent)
}

// roundToEven returns the integer nearest to x > 0.
func (x Rat) roundToEven() *big.Int {
	z := x.view()
	n, rest := new(big.Int).QuoRem(z.Num(), z.Denom(), new(big.Int))
	if c := rest.Lsh(rest, 1).Cmp(z.Denom()); c > 0 || c == 0 && n.Bit(0) == 1 {
		n.Add(n, big.NewInt(1))
	}
	return n
}

// withPoint puts the decimal point after the given number of digits.
func withPoint(digits string, whole int) string {
	if len(digits) <= whole {
		return digits + strings.Repeat("0", whole-len(digits))
	}
	return digits[:whole] + "." + digits[whole:]
}
