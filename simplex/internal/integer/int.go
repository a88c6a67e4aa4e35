// Package integer is the fraction-free arithmetic of the simplex: integers that
// live in a word while they can, sums of products, and sparse matrices.
package integer

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// An Int is an immutable integer. The zero value is 0.
type Int struct {
	word int64
	long *big.Int // nil exactly if the magnitude is below 2⁶³
}

// Of returns n, which must not be math.MinInt64.
func Of(n int64) Int { return Int{word: n} }

// Adopt returns the value of z, which nobody may change afterwards.
func Adopt(z *big.Int) Int {
	if z.BitLen() < 64 {
		return Int{word: z.Int64()}
	}
	return Int{long: z}
}

// Copy returns the value of z.
func Copy(z *big.Int) Int {
	if z.BitLen() < 64 {
		return Int{word: z.Int64()}
	}
	return Int{long: new(big.Int).Set(z)}
}

// Round returns the integer nearest to f·2^shift, for a finite f.
func Round(f float64, shift int) Int {
	fraction, exponent := math.Frexp(f)
	if exponent += shift; exponent < 62 {
		return Int{word: int64(math.Round(math.Ldexp(fraction, exponent)))}
	}
	return Int{word: int64(math.Ldexp(fraction, 53))}.Lsh(exponent - 53)
}

// Word returns x as an int64, if it is one.
func (x Int) Word() (int64, bool) { return x.word, x.long == nil }

// Big returns x as a big.Int that must not be changed.
func (x Int) Big() *big.Int {
	if x.long != nil {
		return x.long
	}
	return big.NewInt(x.word)
}

func (x Int) view(spare *big.Int) *big.Int {
	if x.long != nil {
		return x.long
	}
	return spare.SetInt64(x.word)
}

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x.word == 0 && x.long == nil }

// IsOne reports whether x is 1.
func (x Int) IsOne() bool { return x.word == 1 }

// Sign returns -1, 0 or +1.
func (x Int) Sign() int {
	if x.long != nil {
		return x.long.Sign()
	}
	return int(x.word>>63 | int64(uint64(-x.word)>>63))
}

func magnitude(n int64) uint64 { return uint64((n ^ n>>63) - n>>63) }

// BitLen returns the number of bits of |x|.
func (x Int) BitLen() int {
	if x.long != nil {
		return x.long.BitLen()
	}
	return bits.Len64(magnitude(x.word))
}

// MaxBitLen returns the number of bits of the largest entry.
func MaxBitLen(v []Int) int {
	size, all := 0, uint64(0)
	for _, x := range v {
		if all |= magnitude(x.word); x.long != nil {
			size = max(size, x.long.BitLen())
		}
	}
	return max(size, bits.Len64(all))
}

// Cmp returns the sign of x − y.
func (x Int) Cmp(y Int) int {
	switch {
	case x.long == nil && y.long == nil:
		return cmp.Compare(x.word, y.word)
	case x.long == nil:
		return -y.long.Sign()
	case y.long == nil:
		return x.long.Sign()
	}
	return x.long.Cmp(y.long)
}

// Equal reports whether x = y.
func (x Int) Equal(y Int) bool { return x.Cmp(y) == 0 }

// Neg returns −x.
func (x Int) Neg() Int {
	if x.long != nil {
		return Int{long: new(big.Int).Neg(x.long)}
	}
	return Int{word: -x.word}
}

// Abs returns |x|.
func (x Int) Abs() Int {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if x.long == nil && y.long == nil {
		if sum := x.word + y.word; (x.word^sum)&(y.word^sum) >= 0 && sum != math.MinInt64 {
			return Int{word: sum}
		}
	}
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	}
	return Adopt(new(big.Int).Add(x.Big(), y.Big()))
}

// Sub returns x − y.
func (x Int) Sub(y Int) Int {
	if y.long == nil {
		return x.Add(Int{word: -y.word})
	}
	return Adopt(new(big.Int).Sub(x.Big(), y.long))
}

// Mul returns x·y.
func (x Int) Mul(y Int) Int {
	if x.long == nil && y.long == nil {
		if hi, lo := bits.Mul64(magnitude(x.word), magnitude(y.word)); hi == 0 && lo <= math.MaxInt64 {
			return Int{word: x.word * y.word}
		}
	}
	switch {
	case x.IsZero() || y.IsOne():
		return x
	case y.IsZero() || x.IsOne():
		return y
	}
	return Int{long: new(big.Int).Mul(x.Big(), y.Big())}
}

// Quo returns x/y rounded towards zero.
func (x Int) Quo(y Int) Int {
	switch {
	case y.IsOne():
		return x
	case x.long == nil && y.long == nil:
		return Int{word: x.word / y.word}
	}
	return Adopt(new(big.Int).Quo(x.Big(), y.Big()))
}

// Lsh returns x·2ⁿ.
func (x Int) Lsh(n int) Int {
	if x.BitLen()+n < 64 {
		return Int{word: x.word << n}
	}
	return Adopt(new(big.Int).Lsh(x.Big(), uint(n)))
}

// Rsh returns x/2ⁿ rounded towards zero.
func (x Int) Rsh(n int) Int {
	if x.BitLen()-n < 64 {
		return Int{word: x.head(n)}
	}
	z := new(big.Int).SetBits(x.long.Bits())
	if z = new(big.Int).Rsh(z, uint(n)); x.Sign() < 0 {
		z.Neg(z)
	}
	return Int{long: z}
}

// head is Rsh for a result that fits in a word.
func (x Int) head(shift int) int64 {
	if x.long == nil {
		return int64(magnitude(x.word)>>shift) * int64(x.Sign())
	}
	return int64(Leading(x.long, shift)) * int64(x.long.Sign())
}

// Leading returns |z|/2^shift rounded down, which must fit in 64 bits.
func Leading(z *big.Int, shift int) uint64 {
	var head uint64
	limbs := z.Bits()
	for i := shift / bits.UintSize; i < len(limbs); i++ {
		if at := i*bits.UintSize - shift; at < 0 {
			head |= uint64(limbs[i]) >> -at
		} else {
			head |= uint64(limbs[i]) << at
		}
	}
	return head
}

// Frexp returns f and e with x ≈ f·2^e and |f| ≤ 2⁶³.
func (x Int) Frexp() (f float64, e int) {
	if x.long == nil {
		return float64(x.word), 0
	}
	e = x.long.BitLen() - 63
	return float64(x.head(e)), e
}

// GCD returns the non-negative greatest common divisor.
func GCD(x, y Int) Int {
	if x.long != nil || y.long != nil {
		return Adopt(new(big.Int).GCD(nil, nil, x.Big(), y.Big()))
	}
	a, b := magnitude(x.word), magnitude(y.word)
	for b != 0 {
		a, b = b, a%b
	}
	return Int{word: int64(a)}
}

// LCM returns the least common multiple of two positive integers.
func LCM(x, y Int) Int {
	switch {
	case y.IsOne() || x.Equal(y):
		return x
	case x.IsOne():
		return y
	}
	return x.Mul(y.Quo(GCD(x, y)))
}
