package reverse

// Exact division of numbers of a few words costs far more in math/big than their products do.
// But a quotient that is known to fit in k words can be computed modulo that many (Hensel
// division): the two factors are divided once for the whole vector, and each entry then takes
// two truncated products.

import (
	"math/big"
	"math/bits"
	"slices"
)

// mostLimbs is the length up to which that is quicker than math/big.
const mostLimbs = 24

// A residue is a number modulo 2^(k·bits.UintSize), as k words, the lowest first.
type residue []big.Word

// addProduct adds x times the magnitude y. x is at least as long as z.
func (z residue) addProduct(x residue, y []big.Word) {
	for j, factor := range y[:min(len(y), len(z))] {
		part, carry := z[j:], uint(0)
		for i, digit := range x[:len(part)] {
			high, low := bits.Mul(uint(digit), uint(factor))
			low, first := bits.Add(low, uint(part[i]), 0)
			low, second := bits.Add(low, carry, 0)
			part[i], carry = big.Word(low), high+first+second
		}
	}
}

func (z residue) negate() {
	borrow := uint(0)
	for i := range z {
		var digit uint
		digit, borrow = bits.Sub(0, uint(z[i]), borrow)
		z[i] = big.Word(digit)
	}
}

func (z residue) set(magnitude []big.Word) { clear(z[copy(z, magnitude):]) }

// bySign holds a residue at index 1 and its negative at index 0.
type bySign [2][mostLimbs]big.Word

// setQuotient sets z to x/odd modulo k words.
func (z *bySign) setQuotient(x, odd *big.Int, k int) {
	var minusOdd [mostLimbs]big.Word
	residue(minusOdd[:k]).set(odd.Bits())
	residue(minusOdd[:k]).negate()
	inverse, rest, quotient := big.Word(inverseOfOdd(int64(odd.Bits()[0]))), residue(z[0][:k]), z[1][:k]
	if rest.set(x.Bits()); x.Sign() < 0 {
		rest.negate()
	}
	for i := range quotient { // each word of the quotient clears one of the rest
		quotient[i] = rest[i] * inverse
		rest[i:].addProduct(minusOdd[:], quotient[i:i+1])
	}
	rest.set(quotient)
	rest.negate()
}

// combineResidues sets z to (c.p·u − c.f·w)/c.d, unless the numbers are too long for this method.
func (c *calculator) combineResidues(z []big.Int, u, w *integers) bool {
	// As in combine. The quotient by the odd part of d must fit, with a bit for its sign.
	twos := c.d.TrailingZeroBits()
	size := 1 + max(c.p.BitLen()+u.size, c.f.BitLen()+w.size) - (c.d.BitLen() - int(twos) - 1)
	k := max(size, 0)/bits.UintSize + 1
	if !useWords || k > mostLimbs {
		return false
	}
	odd := c.y.Rsh(&c.d, twos)
	c.factors[0].setQuotient(&c.p, odd, k)
	c.factors[1].setQuotient(c.left.Neg(&c.f), odd, k)
	var room [mostLimbs]big.Word
	sum := residue(room[:k])
	for i := range z {
		clear(sum)
		for term, v := range [...]*integers{u, w} {
			x := v.at(i).into(&c.x)
			sum.addProduct(c.factors[term][(x.Sign()+1)/2][:], x.Bits())
		}
		isNegative := sum[k-1]>>(bits.UintSize-1) != 0
		if isNegative {
			sum.negate()
		}
		if z[i].SetBits(append(slices.Grow(z[i].Bits()[:0], k), sum...)); twos > 0 {
			z[i].Rsh(&z[i], twos)
		}
		if isNegative {
			z[i].Neg(&z[i])
		}
	}
	c.work += int64(len(z) * (30 + k*k))
	return true
}
