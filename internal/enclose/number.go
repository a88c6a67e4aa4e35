package enclose

import (
	"encoding/binary"
	"math"
	"math/big"

	"github.com/exactvlp/exactvlp/rat"
)

// Sums of products in double-double arithmetic, as Dot2 of T. Ogita, S. M. Rump and
// S. Oishi, "Accurate sum and dot product" (2005). Every product that must be rounded on
// its own is converted explicitly, which keeps a compiler from fusing it.

const (
	// huge bounds all inputs, so that underflow adds less than tiny to a sum.
	huge = 1e100
	tiny = 1e-200

	// safety covers the rounding errors in computing an error bound.
	safety = 1.001
)

// A number is hi + lo, with |lo| at most half a unit in the last place of hi. It may stand
// for a rational that differs from it by a share of 3·2⁻¹⁰⁶; the error bound of a sum allows for that.
type number struct{ hi, lo float64 }

// toNumber gives NaN, which fails every proof, for a value that is out of range.
func toNumber(x rat.Rat) number {
	if x.IsZero() {
		return number{}
	}
	// A quotient of 116 or 117 bits. Its upper word is exact in floating point, and its lower one is off by at most 2¹⁰.
	num, den := new(big.Int).Abs(x.Num()), new(big.Int).Set(x.Denom())
	shift := 116 + den.BitLen() - num.BitLen()
	var words [16]byte
	num.Quo(num.Lsh(num, uint(max(shift, 0))), den.Lsh(den, uint(max(-shift, 0)))).FillBytes(words[:])
	upper, lower := float64(binary.BigEndian.Uint64(words[:8])), float64(binary.BigEndian.Uint64(words[8:]))
	y := twoSum(math.Ldexp(upper, 64-shift), math.Ldexp(lower, -shift))
	if !(y.hi <= huge && y.hi >= 1/huge) {
		return number{math.NaN(), 0}
	}
	if x.Sign() < 0 {
		return y.neg()
	}
	return y
}

func (x number) neg() number { return number{-x.hi, -x.lo} }

// twoSum returns a + b exactly.
func twoSum(a, b float64) number {
	s := a + b
	bPart := s - a
	return number{s, (a - (s - bPart)) + (b - bPart)}
}

// A ball holds every value within radius of its centre.
type ball struct {
	number
	radius float64
}

// least and most bound the values of b. They are NaN if it is.
func (b ball) least() float64 { return b.hi - (math.Abs(b.hi)*0x1p-50+b.radius)*safety }
func (b ball) most() float64  { return -ball{b.neg(), b.radius}.least() }

// size bounds their magnitudes.
func (b ball) size() float64 { return (math.Abs(b.hi) + b.radius) * safety }

// A sum adds up products.
type sum struct {
	head, tail float64
	size       float64 // of the terms
	terms      int
}

func (s *sum) add(a, b number) {
	product := float64(a.hi * b.hi)
	next := twoSum(s.head, product)
	s.head = next.hi
	s.tail += next.lo + math.FMA(a.hi, b.hi, -product) + a.hi*b.lo + a.lo*b.hi
	s.size += math.Abs(product)
	s.terms++
}

func (s *sum) addRow(row []entry, x []number) {
	for _, e := range row {
		if factor := x[e.index]; factor.hi != 0 {
			s.add(e.value, factor)
		}
	}
}

// value encloses the sum. With n terms and u = 2⁻⁵³, the parts of the tail add up to at most
// (n + 3)·u·size, each is rounded at most n + 5 times, and the parts that are left out, or
// that the factors lack, to 8u²·size. The radius is four times (n + 5)²·u²·size.
func (s *sum) value() ball {
	n := float64(s.terms + 5)
	return ball{twoSum(s.head, s.tail), n*n*0x1p-104*s.size + tiny}
}

// minus encloses the sum less a bound.
func (s *sum) minus(bound number) ball {
	difference := *s
	difference.add(bound, number{-1, 0})
	return difference.value()
}

func (b ball) widened(by float64) ball { return ball{b.number, b.radius + by*safety} }

// exact returns x as a rational, and reports whether it is finite.
func (x number) exact() (rat.Rat, bool) {
	if total := x.hi + x.lo; math.IsNaN(total) || math.IsInf(total, 0) {
		return rat.Rat{}, false
	}
	hi, hiExponent := split(x.hi)
	lo, loExponent := split(x.lo)
	least := min(hiExponent, loExponent, 0)
	hi.Add(hi.Lsh(hi, uint(hiExponent-least)), lo.Lsh(lo, uint(loExponent-least)))
	return rat.FromBigFrac(hi, lo.Lsh(lo.SetInt64(1), uint(-least))), true
}

// split returns a finite x as mantissa·2^exponent.
func split(x float64) (mantissa *big.Int, exponent int) {
	fraction, exponent := math.Frexp(x)
	return big.NewInt(int64(fraction * 0x1p53)), exponent - 53
}
