package rat

import (
	"math/big"
	"math/bits"
	"sync"
)

// The two kernels of polyhedral computation: on which side of a hyperplane a
// vector lies, and where a segment meets it. Each tries 64 bits, then 128, then
// math/big. Bit lengths choose the path before anything can overflow.

// longScratch spares the math/big paths their allocations.
type longScratch struct {
	h, a, b, out  []big.Int
	s, t, product big.Int
}

var scratchPool = sync.Pool{New: func() any { return new(longScratch) }}

// DotSign returns the sign of the inner product of v and w.
func (v IntVec) DotSign(w IntVec) int {
	mustMatch(len(v.head), len(w.head))
	if useWords && len(v.head) <= maxWide {
		sum := v.headDot(w)
		if v.long == nil && w.long == nil {
			return sum.sign()
		}
		// Each head entry is within 1 of the scaled true entry, so each product
		// is off by less than 2·2^headBits + 1.
		errorHi, errorLo := bits.Mul64(uint64(len(v.head)), 1<<(headBits+2))
		if hi, lo := sum.abs(); hi > errorHi || hi == errorHi && lo > errorLo {
			return sum.sign()
		}
	}
	scratch := scratchPool.Get().(*longScratch)
	defer scratchPool.Put(scratch)
	return scratch.dot(&scratch.s, v.longEntries(&scratch.a), w.longEntries(&scratch.b)).Sign()
}

// headDot returns the inner product of two heads of at most maxWide entries.
func (v IntVec) headDot(w IntVec) wide {
	other := w.head[:len(v.head)]
	if v.size+w.size+bits.Len(uint(len(v.head))) < 64 {
		var sum int64
		for i, n := range v.head {
			sum += n * other[i]
		}
		return wide{sum >> 63, uint64(sum)}
	}
	var sum wide
	for i, n := range v.head {
		sum = sum.addProduct(n, other[i])
	}
	return sum
}

func (scratch *longScratch) dot(sum *big.Int, a, b []big.Int) *big.Int {
	sum.SetInt64(0)
	for i := range a {
		sum.Add(sum, scratch.product.Mul(&a[i], &b[i]))
	}
	return sum
}

// Meet returns (v·a)·b − (v·b)·a, made primitive. The result is orthogonal to v.
// If v·a > 0 > v·b, it is where the hyperplane v meets the cone of a and b.
func (v IntVec) Meet(a, b IntVec) IntVec {
	mustMatch(len(v.head), len(a.head))
	mustMatch(len(v.head), len(b.head))
	if useWords && v.long == nil && a.long == nil && b.long == nil && len(v.head) <= maxWide {
		s, ok1 := v.headDot(a).word()
		t, ok2 := v.headDot(b).word()
		if ok1 && ok2 {
			if z, ok := combineWords(s, b, -t, a); ok {
				return z
			}
		}
	}
	scratch := scratchPool.Get().(*longScratch)
	defer scratchPool.Put(scratch)
	h, x, y := v.longEntries(&scratch.h), a.longEntries(&scratch.a), b.longEntries(&scratch.b)
	s, t := scratch.dot(&scratch.s, h, x), scratch.dot(&scratch.t, h, y)
	if len(scratch.out) != len(h) {
		scratch.out = make([]big.Int, len(h))
	}
	for i := range scratch.out {
		z := &scratch.out[i]
		z.Sub(z.Mul(s, &y[i]), scratch.product.Mul(t, &x[i]))
	}
	return scratch.primitive(scratch.out)
}

// primitive divides the entries by their gcd, in place, and packs a copy.
//
// The gcd of one entry and a mix of the others is a multiple of the true gcd, and
// nearly always equal to it. So one gcd and one division for each entry mostly
// suffice; a remainder shows by how much the guess was too large.
func (scratch *longScratch) primitive(entries []big.Int) IntVec {
	g, mix, rest := scratch.s.SetInt64(0), scratch.t.SetInt64(0), &scratch.product
	for i := range entries {
		if g.Sign() == 0 {
			g.Abs(&entries[i])
		} else {
			mix.Add(mix.Lsh(mix, 1), &entries[i])
		}
	}
	gcdLong(g, mix)
	for i := 0; i < len(entries) && g.BitLen() > 1; i++ {
		quotient, _ := mix.QuoRem(&entries[i], g, rest)
		if rest.Sign() != 0 {
			excess := new(big.Int).Set(g)
			excess.Quo(excess, gcdLong(g, rest))
			for k := range i {
				entries[k].Mul(&entries[k], excess)
			}
			quotient.Quo(&entries[i], g)
		}
		entries[i].Set(quotient)
	}
	return packLong(entries)
}

// combineWords returns s·a + t·b, made primitive, if words suffice to get there.
func combineWords(s int64, a IntVec, t int64, b IntVec) (IntVec, bool) {
	if g := int64(gcdWords(magnitude(s), magnitude(t))); g > 1 {
		s, t = s/g, t/g
	}
	words := make([]int64, len(a.head))
	if max(bits.Len64(magnitude(s))+a.size, bits.Len64(magnitude(t))+b.size) < 63 {
		for i := range words {
			words[i] = s*a.head[i] + t*b.head[i]
		}
		return primitiveWords(words), true
	}
	// The entries need up to 128 bits, but their quotients by the gcd may not.
	entries := make([]wide, len(words))
	for i := range entries {
		entries[i] = wide{}.addProduct(s, a.head[i]).addProduct(t, b.head[i])
	}
	g, ok := gcdWide(entries)
	for i := 0; ok && i < len(entries); i++ {
		hi, lo := entries[i].abs()
		if ok = hi < g; ok {
			quotient, _ := bits.Div64(hi, lo, g)
			words[i], ok = int64(quotient)*int64(entries[i].sign()), quotient < 1<<63
		}
	}
	if !ok {
		return IntVec{}, false
	}
	return primitiveWords(words), true
}

// gcdWide returns the gcd of the entries, if it is positive and fits in 64 bits.
func gcdWide(entries []wide) (uint64, bool) {
	var gHi, gLo uint64
	for _, entry := range entries {
		hi, lo := entry.abs()
		gHi, gLo = gcd128(gHi, gLo, hi, lo)
	}
	return gLo, gHi == 0 && gLo != 0
}
