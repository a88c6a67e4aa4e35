package precise

import (
	"math"
	"math/bits"

	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// Floating point with a mantissa of several words, and with significance arithmetic:
// Ashenhurst and Metropolis, "Unnormalized floating point arithmetic" (1959). Each
// number knows about how many of its bits are right. A product has as many as its
// worse factor, and a sum loses those that cancel. What has too few left is 0.
//
// So the simplex needs no tolerances, which could not tell a true 1e-34 from a
// rounding error. The count is no bound, and nothing rests on it.

// A mantissa has its lowest word first.
type mantissa interface {
	[4]uint64 | [8]uint64 | [32]uint64
}

// guardBits is the number of significant bits below which a sum counts as 0.
const guardBits = 24

// A number is sign·0.digits·2^exponent. The top bit of digits is set unless sign is 0.
type number[M mantissa] struct {
	digits      M
	exponent    int32
	significant int16
	sign        int8
}

// precision returns the bits of the mantissa.
func (z *number[M]) precision() int { return 64 * len(z.digits) }

// fromInt returns about x·2^shift.
func fromInt[M mantissa](x integer.Int, shift int) (z number[M]) {
	length := x.BitLen()
	for i := range len(z.digits) {
		at := length - z.precision() + 64*i
		switch {
		case at >= 0:
			z.digits[i] = x.Bits(at)
		case at > -64:
			z.digits[i] = x.Bits(0) << -at
		}
	}
	z.exponent, z.significant, z.sign = int32(length+shift), int16(z.precision()-4), int8(x.Sign())
	return z
}

// fromFrac returns about x·2^shift.
func fromFrac[M mantissa](x integer.Frac, shift int) number[M] {
	z := fromInt[M](x.Num, shift)
	if z.sign != 0 && !x.Den.IsOne() {
		den := fromInt[M](x.Den, 0)
		inverse := den.inverse()
		z.mul(&z, &inverse)
	}
	return z
}

// float returns about z. It may overflow, but keeps the sign of what would underflow.
func (z *number[M]) float() float64 {
	if z.sign == 0 {
		return 0
	}
	fraction := z.digits[len(z.digits)-1] << 1 >> 12
	exponent := uint64(min(max(z.exponent+1022, 1), 2046))
	return math.Float64frombits(exponent<<52|fraction) * float64(z.sign)
}

// inverse returns 1/z for z ≠ 0, by Newton's iteration.
func (z *number[M]) inverse() number[M] {
	top := float64(z.digits[len(z.digits)-1] >> 11)
	y := fromInt[M](integer.Of(int64(0x1p110/top)*int64(z.sign)), -57-int(z.exponent))
	one, exact := fromInt[M](integer.Of(1), 0), *z
	exact.significant = one.significant
	for right := 50; right < z.precision()-guardBits; right *= 2 {
		miss, before := one, y
		miss.significant = math.MaxInt16 / 2 // however small, it is not to count as 0
		var product number[M]
		product.mul(&exact, &y)
		product.significant = miss.significant
		miss.add(&product, -1)
		y.addProduct(&before, &miss, 1)
	}
	y.significant = z.significant
	return y
}

// mul sets z to x·y. It leaves out the products of words that lie below the last place.
func (z *number[M]) mul(x, y *number[M]) {
	if z.sign = x.sign * y.sign; z.sign == 0 {
		return
	}
	n := len(z.digits)
	if n == 4 {
		z.mulFour(x, y)
		return
	}
	var digits M
	var lo, hi, top, carry, guard uint64
	for k := range n {
		for i := k; i < n; i++ {
			h, l := bits.Mul64(x.digits[i], y.digits[n-1+k-i])
			lo, carry = bits.Add64(lo, l, 0)
			hi, carry = bits.Add64(hi, h, carry)
			top, _ = bits.Add64(top, 0, carry)
		}
		if k == 0 {
			guard = lo
		} else {
			digits[k-1] = lo
		}
		lo, hi, top = hi, top, 0
	}
	digits[n-1] = lo
	z.exponent, z.significant = x.exponent+y.exponent, min(x.significant, y.significant)
	if lo>>63 == 0 {
		z.exponent--
		for i := range n {
			digits[i], guard = digits[i]<<1|guard>>63, digits[i]
		}
	}
	z.digits = digits
}

// addProduct adds sign·x·y to z.
func (z *number[M]) addProduct(x, y *number[M], sign int8) {
	var product number[M]
	product.mul(x, y)
	z.add(&product, sign)
}

// add adds sign·x to z, which must be another variable.
func (z *number[M]) add(x *number[M], sign int8) {
	if sign *= x.sign; sign == 0 {
		return
	}
	if z.sign == 0 {
		*z = *x
		z.sign = sign
		return
	}
	lastRight := max(z.exponent-int32(z.significant), x.exponent-int32(x.significant))
	most, alike := max(z.significant, x.significant), z.sign == sign
	larger, smaller, by := &z.digits, &x.digits, z.exponent-x.exponent
	if by < 0 {
		larger, smaller, by, z.exponent, z.sign = smaller, larger, -by, x.exponent, sign
	}
	if len(z.digits) == 4 {
		z.addFour(larger, smaller, uint(by), alike)
	} else {
		z.addMagnitudes(larger, smaller, uint(by), alike)
	}
	if z.exponent-lastRight < guardBits {
		z.sign = 0
	}
	z.significant = int16(min(z.exponent-lastRight, int32(most)))
}

// addMagnitudes sets the digits to larger + smaller/2^by if the signs are alike, and else to the difference.
func (z *number[M]) addMagnitudes(larger, smaller *M, by uint, alike bool) {
	var shifted M
	shiftDown(&shifted, smaller, by)
	if z.digits = *larger; alike {
		z.addDigits(&shifted)
	} else {
		z.subtractDigits(&shifted)
	}
}

func (z *number[M]) addDigits(x *M) {
	var carry uint64
	for i := range len(z.digits) {
		z.digits[i], carry = bits.Add64(z.digits[i], (*x)[i], carry)
	}
	if carry != 0 {
		z.exponent++
		for i := len(z.digits) - 1; i >= 0; i-- {
			z.digits[i], carry = z.digits[i]>>1|carry<<63, z.digits[i]
		}
	}
}

func (z *number[M]) subtractDigits(x *M) {
	var borrow uint64
	for i := range len(z.digits) {
		z.digits[i], borrow = bits.Sub64(z.digits[i], (*x)[i], borrow)
	}
	z.normalize(borrow)
}

// normalize follows a subtraction that has left the given borrow.
func (z *number[M]) normalize(borrow uint64) {
	n := len(z.digits)
	if borrow != 0 {
		z.sign, borrow = -z.sign, 0
		for i := range n {
			z.digits[i], borrow = bits.Sub64(0, z.digits[i], borrow)
		}
	}
	for words := 0; z.digits[n-1] == 0; words++ {
		if words == n {
			z.sign = 0
			return
		}
		for i := n - 1; i > 0; i-- {
			z.digits[i] = z.digits[i-1]
		}
		z.digits[0], z.exponent = 0, z.exponent-64
	}
	if by := uint(bits.LeadingZeros64(z.digits[n-1])); by > 0 {
		var below uint64
		for i := range n {
			z.digits[i], below = z.digits[i]<<(by&63)|below>>((64-by)&63), z.digits[i]
		}
		z.exponent -= int32(by)
	}
}

// shiftDown sets into, which is 0, to x/2^by.
func shiftDown[M mantissa](into, x *M, by uint) {
	words, rest := int(by/64), by%64
	var above uint64
	for i := len(*x) - 1; i >= words; i-- {
		word := (*x)[i]
		(*into)[i-words], above = word>>rest|above<<1<<(63-rest), word
	}
}

// minus returns z − x.
func (z *number[M]) minus(x *number[M]) number[M] {
	difference := *z
	difference.add(x, -1)
	return difference
}

// times returns z·x.
func (z *number[M]) times(x *number[M]) (product number[M]) {
	product.mul(z, x)
	return product
}

// abs returns |z|.
func (z *number[M]) abs() number[M] {
	x := *z
	x.sign *= x.sign
	return x
}
