package integer

import (
	"math"
	"math/big"
	"math/bits"
)

// A Sum accumulates products: those of words in 128 bits, the others in memory
// that it reuses. The zero value is 0. A Sum must not be copied.
type Sum struct {
	hi            int64 // below 2⁶¹ in magnitude, so one more product always fits
	lo            uint64
	long          big.Int
	x, y, product big.Int
}

// AddWords adds a·b.
func (s *Sum) AddWords(a, b int64) {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	hi -= uint64(a>>63&b) + uint64(b>>63&a)
	lo, carry := bits.Add64(s.lo, lo, 0)
	s.hi, s.lo = s.hi+int64(hi+carry), lo
	if uint64(s.hi+1<<61) >= 1<<62 {
		s.spill()
	}
}

// AddProduct adds x·y.
func (s *Sum) AddProduct(x, y Int) {
	switch {
	case x.long == nil && y.long == nil:
		s.AddWords(x.word, y.word)
	case !x.IsZero() && !y.IsZero():
		s.long.Add(&s.long, s.product.Mul(x.view(&s.x), y.view(&s.y)))
	}
}

func (s *Sum) spill() {
	if s.hi != 0 || s.lo != 0 {
		s.long.Add(&s.long, SetWide(&s.x, s.hi, s.lo))
		s.hi, s.lo = 0, 0
	}
}

// Take returns the sum and resets it to 0.
func (s *Sum) Take() Int {
	if n := int64(s.lo); s.hi == n>>63 && n != math.MinInt64 && s.long.Sign() == 0 {
		s.hi, s.lo = 0, 0
		return Int{word: n}
	}
	s.spill()
	value := Copy(&s.long)
	s.long.SetInt64(0)
	return value
}

// SetWide sets z to hi·2⁶⁴ + lo, and returns it.
func SetWide(z *big.Int, hi int64, lo uint64) *big.Int {
	sign := uint64(hi >> 63)
	lo, carry := bits.Add64(lo^sign, 0, sign&1)
	limbs := z.Bits()[:0]
	for _, word := range [...]uint64{lo, uint64(hi) ^ sign + carry} {
		for at := 0; at < 64; at += bits.UintSize {
			limbs = append(limbs, big.Word(word>>at))
		}
	}
	if z.SetBits(limbs); hi < 0 {
		z.Neg(z)
	}
	return z
}

// TakeSign returns the sign of the sum and resets it to 0.
func (s *Sum) TakeSign() int {
	if s.long.Sign() != 0 {
		s.spill()
		sign := s.long.Sign()
		s.long.SetInt64(0)
		return sign
	}
	sign := 0
	if s.hi < 0 {
		sign = -1
	} else if s.hi != 0 || s.lo != 0 {
		sign = 1
	}
	s.hi, s.lo = 0, 0
	return sign
}

// Dot returns the sum plus v·w, and resets it to 0.
func (s *Sum) Dot(v, w []Int) Int {
	for i, x := range v {
		s.AddProduct(x, w[i])
	}
	return s.Take()
}
