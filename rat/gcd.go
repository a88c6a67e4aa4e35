package rat

import (
	"math/big"
	"math/bits"
	"sync"
)

// Greatest common divisors are the cost of keeping long numbers in lowest terms. For
// Lehmer's method (Knuth, The Art of Computer Programming, section 4.5.2), math/big makes
// six passes over them to gain half a word. Here one pass, in place, gains nearly a whole one.

// GCD returns the largest number of which x and y are both integer multiples,
// or 0 if both are 0. For integers it is their greatest common divisor.
func (x Rat) GCD(y Rat) Rat {
	switch {
	case !x.IsInt() || !y.IsInt():
		common := FromBigInt(x.Denom()).Mul(FromBigInt(y.Denom()))
		return x.Mul(common).GCD(y.Mul(common)).Quo(common)
	case x.big == nil && y.big == nil:
		return Rat{num: int64(gcdWords(magnitude(x.num), magnitude(y.num)))}
	}
	z, num := newInteger(x.words())
	gcdLong(num.Set(x.Num()), y.Num())
	return adopt(z)
}

// gcdLong sets g to the non-negative gcd of g and n, and returns it.
func gcdLong(g, n *big.Int) *big.Int {
	if !useWords || bits.UintSize < 64 {
		return g.GCD(nil, nil, g, n)
	}
	var a, b [2]big.Word
	if len(g.Bits()) <= 2 && len(n.Bits()) <= 2 {
		copy(a[:], g.Bits())
		copy(b[:], n.Bits())
	} else {
		scratch := gcdPool.Get().(*gcdScratch)
		defer gcdPool.Put(scratch)
		x, y := scratch.shorten(g, n)
		if y.Sign() == 0 {
			return g.Set(x)
		}
		copy(a[:], x.Bits())
		copy(b[:], y.Bits())
	}
	hi, lo := gcd128(uint64(a[1]), uint64(a[0]), uint64(b[1]), uint64(b[0]))
	return g.SetBits(append(g.Bits()[:0], big.Word(lo), big.Word(hi)))
}

type gcdScratch struct{ a, b, quotient, rest big.Int }

var gcdPool = sync.Pool{New: func() any { return new(gcdScratch) }}

// shorten returns a pair with the gcd of m and n, in which b is 0 or a ≥ b has two words at most.
func (scratch *gcdScratch) shorten(m, n *big.Int) (a, b *big.Int) {
	a, b = scratch.a.Abs(m), scratch.b.Abs(n)
	for rest := &scratch.rest; ; {
		if a.Cmp(b) < 0 {
			a, b = b, a
		}
		if b.Sign() == 0 || len(a.Bits()) <= 2 {
			return a, b
		}
		if !lehmerStep(a, b) {
			scratch.quotient.QuoRem(a, b, rest)
			a, rest = rest, a
		}
	}
}

// lehmerStep takes all steps of Euclid's algorithm on a ≥ b that the leading words
// allow, and reports whether there was one. a has two words or more.
func lehmerStep(a, b *big.Int) bool {
	x, y := a.Bits(), b.Bits()
	n := len(x)
	if len(y) < n-1 {
		return false
	}
	y = append(y, 0)[:n]
	steps := leadingSteps(x, y)
	if steps.q == 0 {
		return false
	}
	if n >= leastDoubled {
		steps = steps.doubled([4]big.Word(x[n-4:]), [4]big.Word(y[n-4:]))
	}
	steps.apply(x, y)
	a.SetBits(x)
	b.SetBits(y)
	return true
}

// leastDoubled is the number of words from which a pass costs more than doubling its steps.
const leastDoubled = 16

// euclidSteps make p·x − q·y and s·y − r·x of a pair, which keeps its gcd.
type euclidSteps struct{ p, q, r, s uint }

// leadingSteps returns those that the leading 62 bits of a pair allow. Each factor is below
// 2³¹, since it is at most the remainder that it is multiplied with to give back those bits.
//
// The bits that were left out lower the first result by less than q in the last place of the
// leading ones, and the second by less than r, so neither becomes negative.
func leadingSteps(x, y []big.Word) euclidSteps {
	n := len(x)
	shift := bits.LeadingZeros(uint(x[n-1] | y[n-1]))
	u := uint(x[n-1]<<shift|x[n-2]>>(bits.UintSize-shift)) >> 2
	v := uint(y[n-1]<<shift|y[n-2]>>(bits.UintSize-shift)) >> 2
	p, q, r, s := uint(1), uint(0), uint(0), uint(1)
	for v > 0 {
		k := u / v
		if u -= k * v; u < max(p+k*r, q+k*s) {
			break
		}
		p, q, k = p+k*r, q+k*s, v/u
		if v -= k * u; v < max(r+k*p, s+k*q) {
			break
		}
		r, s = r+k*p, s+k*q
	}
	return euclidSteps{p, q, r, s}
}

// doubled returns the steps e, and then those that follow for the given leading words of the
// pair. Its factors are below 2⁶³, so the words that were left out change the results by less
// than that in the last place. It returns e if that could make one of them negative.
func (e euclidSteps) doubled(x, y [4]big.Word) euclidSteps {
	e.apply(x[:], y[:])
	n := len(x)
	if x[n-1]|y[n-1] == 0 {
		n--
	}
	next := leadingSteps(x[:n], y[:n])
	if next.apply(x[:], y[:]); x[1]|x[2]|x[3] == 0 || y[1]|y[2]|y[3] == 0 {
		return e
	}
	return euclidSteps{next.p*e.p + next.q*e.r, next.p*e.q + next.q*e.s, next.s*e.r + next.r*e.p, next.s*e.s + next.r*e.q}
}

func (e euclidSteps) apply(x, y []big.Word) {
	var first, second difference
	y = y[:len(x)]
	for i, word := range x {
		other := y[i]
		first, x[i] = first.next(e.p, word, e.q, other)
		second, y[i] = second.next(e.s, other, e.r, word)
	}
}

// A difference is the signed carry of p·x − q·y, word by word, for p and q below 2⁶³.
type difference uint

func (carry difference) next(p uint, x big.Word, q uint, y big.Word) (difference, big.Word) {
	hi, lo := bits.Mul(p, uint(x))
	minusHi, minusLo := bits.Mul(q, uint(y))
	lo, borrow := bits.Sub(lo, minusLo, 0)
	hi, _ = bits.Sub(hi, minusHi, borrow)
	lo, over := bits.Add(lo, uint(carry), 0)
	hi, _ = bits.Add(hi, uint(int(carry)>>(bits.UintSize-1)), over)
	return difference(hi), big.Word(lo)
}

// gcd128 takes binary gcd steps until one operand fits in 64 bits.
func gcd128(aHi, aLo, bHi, bLo uint64) (hi, lo uint64) {
	shift := 0
	for aHi != 0 && bHi != 0 {
		if aLo&1 == 0 && bLo&1 == 0 {
			shift++
			bHi, bLo = bHi>>1, bLo>>1|bHi<<63
		} else if aLo&1 == 1 {
			if bLo&1 == 0 || aHi < bHi || aHi == bHi && aLo < bLo {
				aHi, aLo, bHi, bLo = bHi, bLo, aHi, aLo
			}
			if aLo&1 == 1 {
				var borrow uint64
				aLo, borrow = bits.Sub64(aLo, bLo, 0)
				aHi -= bHi + borrow
			}
		}
		aHi, aLo = aHi>>1, aLo>>1|aHi<<63 // a is even here
	}
	if bHi != 0 {
		aHi, aLo, bLo = bHi, bLo, aLo
	}
	if hi, lo = aHi, aLo; bLo != 0 {
		hi, lo = 0, gcdWords(bLo, bits.Rem64(aHi, aLo, bLo))
	}
	return hi<<shift | lo>>(64-shift), lo << shift
}
