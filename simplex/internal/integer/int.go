// Package integer is the fraction-free linear algebra of the simplex: integers,
// unreduced fractions, sparse matrices, and the signs of their products.
//
// An [Int] is a rat.Rat that is known to be whole, so rat alone decides what is
// held in a machine word, and does the arithmetic that can overflow one. Loops
// over many entries run on int64 only if rat holds them all in words, and their
// bit lengths rule out an overflow. Under the build tag purebig, it holds none.
package integer

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/exactvlp/exactvlp/rat"
)

// An Int is an immutable integer. The zero value is 0.
type Int struct{ value rat.Rat }

// Of returns n.
func Of(n int64) Int { return Int{rat.Int(n)} }

// FromBig returns the value of z, which it copies.
func FromBig(z *big.Int) Int { return Int{rat.FromBigInt(z)} }

// Round returns the integer nearest to f·2^shift, for a finite f.
func Round(f float64, shift int) Int {
	fraction, exponent := math.Frexp(f)
	if exponent += shift; exponent < 62 {
		return Of(int64(math.Round(math.Ldexp(fraction, exponent))))
	}
	return Of(int64(math.Ldexp(fraction, 53))).Lsh(exponent - 53)
}

// Word returns x if it is held in a word, and otherwise 0 and false.
func (x Int) Word() (int64, bool) {
	if n, _, ok := x.value.Words(); ok {
		return n, true
	}
	return 0, false
}

// Big returns x as a big.Int that must not be changed.
func (x Int) Big() *big.Int { return x.value.Num() }

// Rat returns x as a rational.
func (x Int) Rat() rat.Rat { return x.value }

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x.value.IsZero() }

// IsOne reports whether x is 1.
func (x Int) IsOne() bool { return x.Equal(one) }

var one = Of(1)

// Sign returns -1, 0 or +1.
func (x Int) Sign() int { return x.value.Sign() }

// Cmp returns the sign of x − y.
func (x Int) Cmp(y Int) int { return x.value.Cmp(y.value) }

// Equal reports whether x = y.
func (x Int) Equal(y Int) bool { return x.value.Equal(y.value) }

// Neg returns −x.
func (x Int) Neg() Int { return Int{x.value.Neg()} }

// Abs returns |x|.
func (x Int) Abs() Int { return Int{x.value.Abs()} }

// Add returns x + y.
func (x Int) Add(y Int) Int { return Int{x.value.Add(y.value)} }

// Sub returns x − y.
func (x Int) Sub(y Int) Int { return Int{x.value.Sub(y.value)} }

// Mul returns x·y.
func (x Int) Mul(y Int) Int { return Int{x.value.Mul(y.value)} }

// GCD returns the non-negative greatest common divisor.
func GCD(x, y Int) Int { return Int{x.value.GCD(y.value)} }

// LCM returns the least common multiple of two positive integers.
func LCM(x, y Int) Int {
	if y.IsOne() {
		return x
	}
	return x.Mul(y.Quo(GCD(x, y)))
}

// Quo returns x/y rounded towards zero.
func (x Int) Quo(y Int) Int {
	a, ok1 := x.Word()
	b, ok2 := y.Word()
	switch {
	case b == 1:
		return x
	case ok1 && ok2:
		return Of(a / b)
	}
	return FromBig(new(big.Int).Quo(x.Big(), y.Big()))
}

// Lsh returns x·2ⁿ.
func (x Int) Lsh(n int) Int {
	if n == 0 {
		return x
	}
	return FromBig(new(big.Int).Lsh(x.Big(), uint(n)))
}

// Rsh returns x/2ⁿ rounded towards zero.
func (x Int) Rsh(n int) Int {
	if x.BitLen()-n < 64 {
		return Of(x.head(n))
	}
	z := new(big.Int).Abs(x.Big())
	if z.Rsh(z, uint(n)); x.Sign() < 0 {
		z.Neg(z)
	}
	return FromBig(z)
}

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

// BitLen returns the number of bits of |x|.
func (x Int) BitLen() int {
	if n, ok := x.Word(); ok {
		return bits.Len64(magnitude(n))
	}
	return x.Big().BitLen()
}

// MaxBitLen bounds the bits of the entries. It is below 64 only if all are held in words.
func MaxBitLen(v []Int) int {
	size, all := 0, uint64(0)
	for _, x := range v {
		n, ok := x.Word()
		if all |= magnitude(n); !ok {
			size = max(size, 64, x.BitLen())
		}
	}
	return max(size, bits.Len64(all))
}

// head returns x/2^shift rounded towards zero, which must be below 2⁶³ in magnitude.
func (x Int) head(shift int) int64 {
	if n, ok := x.Word(); ok {
		sign := n>>63 | 1
		return int64(magnitude(n)>>shift) * sign
	}
	return int64(Leading(x.Big(), shift)) * int64(x.Sign())
}

// Bits returns 64 bits of |x|, from shift upwards.
func (x Int) Bits(shift int) uint64 {
	if n, ok := x.Word(); ok {
		return magnitude(n) >> shift
	}
	return Leading(x.Big(), shift)
}

// Leading returns the lowest 64 bits of |z|/2^shift rounded down.
func Leading(z *big.Int, shift int) uint64 {
	var head uint64
	limbs := z.Bits()
	for i := shift / bits.UintSize; i < len(limbs) && i*bits.UintSize < shift+64; i++ {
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
	if n, ok := x.Word(); ok {
		return float64(n), 0
	}
	e = max(x.BitLen()-63, 0)
	return float64(x.head(e)), e
}

// Log2 is within 0.09 of the logarithm of |x| ≠ 0, and exact at powers of two.
func (x Int) Log2() float64 {
	f, exponent := x.Frexp()
	return float64(math.Float64bits(math.Abs(f)))*0x1p-52 - 1023 + float64(exponent)
}

// SetWords sets z to the number that has the given words, the lowest first, and returns it.
func SetWords(z *big.Int, words []uint64) *big.Int {
	limbs := z.Bits()[:0]
	for _, word := range words {
		if limbs = append(limbs, big.Word(word)); bits.UintSize < 64 {
			limbs = append(limbs, big.Word(word>>32))
		}
	}
	return z.SetBits(limbs)
}

// AppendWords appends the lowest count words of x in two's complement, the lowest first.
func (x Int) AppendWords(words []uint64, count int) []uint64 {
	words = append(words, make([]uint64, count)...)
	low := words[len(words)-count:]
	if n, ok := x.Word(); ok {
		low[0] = magnitude(n)
	} else {
		for i, limb := range x.Big().Bits() {
			if at := i * bits.UintSize; at < 64*count {
				low[at/64] |= uint64(limb) << (at % 64)
			}
		}
	}
	if x.Sign() < 0 {
		var borrow uint64
		for t, word := range low {
			low[t], borrow = bits.Sub64(0, word, borrow)
		}
	}
	return words
}
