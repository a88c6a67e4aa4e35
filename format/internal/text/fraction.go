package text

// Recognising rounded fractions. Certificates record that this rule was used, so
// it must never change.
//
// Let a decimal have d places after the point, without trailing zeros, of which
// e lie within its first 17 significant digits. It stands for the fraction p/q if
//
//   - q ≤ 10⁴ and q² ≤ 10^(e−8), and
//   - it is within half a unit in its last place of p/q, or of the float64
//     nearest to p/q.
//
// About 0.3·Q² fractions in a unit interval have q ≤ Q, so arbitrary digits pass
// less than once in ten million times. Such a p/q is far closer than 1/(2q²):
// it is unique, and it is the last convergent within the bound on q.

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/rat"
)

const (
	maxDenominator = 10_000
	spareDigits    = 8
	floatDigits    = 17
)

// roundedFraction applies the rule to a field whose value is x.
func roundedFraction(field string, x rat.Rat) (rat.Rat, bool) {
	if len(field) <= spareDigits || strings.ContainsAny(field, "/⁄") {
		return x, false
	}
	digits, places := significand(respell(field))
	counted := places - max(0, len(digits)-floatDigits)
	if counted <= spareDigits {
		return x, false
	}
	q, ok := closeDenominator(leadingPlaces(digits, places), power(min(counted-spareDigits, wordDigits)))
	if !ok {
		return x, false
	}
	fraction := nearestMultiple(x, q)
	halfUnit := rat.FromBigFrac(big.NewInt(5), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places+1)), nil))
	roundsToX := func(y rat.Rat) bool { return y.Sub(x).Abs().Cmp(halfUnit) <= 0 }
	float, err := rat.FromFloat64(fraction.Float64())
	return fraction, !fraction.Equal(x) && (roundsToX(fraction) || err == nil && roundsToX(float))
}

// significand splits a valid decimal into digits·10^−places, with no zero at
// either end of digits.
func significand(decimal string) (digits string, places int) {
	if at := strings.IndexAny(decimal, "eE"); at >= 0 {
		exponent, _ := strconv.Atoi(decimal[at+1:])
		decimal, places = decimal[:at], -exponent
	}
	whole, fraction, _ := strings.Cut(decimal, ".")
	padded := strings.TrimLeft(whole+fraction, "+-0")
	digits = strings.TrimRight(padded, "0")
	return digits, places + len(fraction) - (len(padded) - len(digits))
}

// leadingPlaces returns the first wordDigits places after the point, as an integer.
func leadingPlaces(digits string, places int) int64 {
	var n int64
	for i := len(digits) - places; i < len(digits)-places+wordDigits; i++ {
		n *= 10
		if 0 <= i && i < len(digits) {
			n += int64(digits[i] - '0')
		}
	}
	return n
}

// closeDenominator returns the denominator of the last admissible convergent of
// num/10^wordDigits, and whether that convergent is close enough to be a candidate.
func closeDenominator(num, maxSquare int64) (int64, bool) {
	const candidateQuotient = 100_000 // a match has a next quotient above 10⁶
	den := power(wordDigits)
	before, q := int64(0), int64(1)
	for num != 0 && den/num < candidateQuotient {
		before, q = q, den/num*q+before
		if q > maxDenominator || q*q > maxSquare {
			return 0, false
		}
		num, den = den%num, num
	}
	return q, true
}

// nearestMultiple returns the multiple of 1/q that is nearest to x.
func nearestMultiple(x rat.Rat, q int64) rat.Rat {
	shifted := x.Mul(rat.Int(q)).Add(rat.Frac(1, 2)).Big()
	return rat.FromBigFrac(new(big.Int).Div(shifted.Num(), shifted.Denom()), big.NewInt(q))
}

func power(exponent int) int64 {
	n := int64(1)
	for range exponent {
		n *= 10
	}
	return n
}
