package homogeneous

import (
	"cmp"
	"math/big"
	"math/bits"

	"github.com/exactvlp/exactvlp/rat"
)

// Compare is [rat.Vec.Cmp] for vectors of one length. It spares long fractions their
// cross products wherever the leading bits of those differ.
func Compare(v, w rat.Vec) int {
	for i := range v {
		var order int
		if _, _, short := v[i].Words(); short || v[i].IsInt() || w[i].IsInt() {
			order = v[i].Cmp(w[i])
		} else {
			order = compareFractions(v[i], w[i])
		}
		if order != 0 {
			return order
		}
	}
	return 0
}

// Lexicographic orders vectors [t, y…] by the sign of t and then by y/|t|.
func Lexicographic(a, b rat.IntVec) int {
	s, t := a.At(0), b.At(0)
	if s.Sign() != t.Sign() {
		return s.Sign() - t.Sign()
	}
	if s.Equal(t) {
		return a.Cmp(b)
	}
	s, t = s.Abs(), t.Abs()
	for i := 1; i < a.Len(); i++ {
		if c := a.At(i).Mul(t).Cmp(b.At(i).Mul(s)); c != 0 {
			return c
		}
	}
	return 0
}

func compareFractions(x, y rat.Rat) int {
	if x.Sign() != y.Sign() {
		return cmp.Compare(x.Sign(), y.Sign())
	}
	p, pSize := leadingProduct(x.Num(), y.Denom())
	q, qSize := leadingProduct(y.Num(), x.Denom())
	p, q = p>>max(qSize-pSize, 0), q>>max(pSize-qSize, 0)
	switch {
	case max(p, q)-min(p, q) > 3:
		return x.Sign() * cmp.Compare(p, q)
	case x.Equal(y):
		return 0
	}
	return x.Cmp(y)
}

// leadingProduct returns p ≥ 2⁶² such that p ≤ |a·b|·2^(64−size) < p + 3. Neither factor is 0.
func leadingProduct(a, b *big.Int) (p uint64, size int) {
	p, _ = bits.Mul64(leadingWord(a), leadingWord(b))
	return p, a.BitLen() + b.BitLen()
}

// leadingWord returns the first 64 bits of |n|, filled up with zeros.
func leadingWord(n *big.Int) (word uint64) {
	words, size := n.Bits(), n.BitLen()
	for i := len(words) - 1; i >= 0; i-- {
		at := i*bits.UintSize + 64 - size
		if at < 0 {
			return word | uint64(words[i])>>-at
		}
		word |= uint64(words[i]) << at
	}
	return word
}
