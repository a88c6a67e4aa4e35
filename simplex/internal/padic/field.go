package padic

import (
	"math/big"
	"math/bits"

	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// FirstPrime is a little below 2⁶². It is nothing special, so that no data have it as a factor by design.
const FirstPrime = 0x3ffd9e3779b97f65

// A field is the integers modulo a 62-bit prime. Products avoid division as in
// Montgomery, "Modular multiplication without trial division" (1985): mul(a, b) is
// a·b/2⁶⁴. Entries of the factors carry a factor 2⁶⁴ that cancels this, and
// vectors carry none.
type field struct {
	p       uint64
	inverse uint64 // of p, modulo 2⁶⁴
	one     uint64 // 2⁶⁴ mod p
	square  uint64 // 2¹²⁸ mod p
}

func newField(p uint64) field {
	f := field{p: p, inverse: p, one: -p % p}
	for range 5 {
		f.inverse *= 2 - p*f.inverse
	}
	f.square = bits.Rem64(f.one, 0, p)
	return f
}

// next returns the field of the next smaller prime.
func (f *field) next() field {
	p := f.p - 2
	for !new(big.Int).SetUint64(p).ProbablyPrime(0) { // exact below 2⁶⁴
		p -= 2
	}
	return newField(p)
}

// reduce returns (hi·2⁶⁴ + lo)/2⁶⁴ for hi < p.
func (f *field) reduce(hi, lo uint64) uint64 {
	t, _ := bits.Mul64(lo*f.inverse, f.p)
	return f.sub(hi, t)
}

func (f *field) mul(a, b uint64) uint64 { return f.reduce(bits.Mul64(a, b)) }

func (f *field) sub(a, b uint64) uint64 {
	d := a - b
	return d + f.p&uint64(int64(d)>>63)
}

func (f *field) add(a, b uint64) uint64 { return f.sub(a, f.p-b) }

// residue returns n mod p.
func (f *field) residue(n int64) uint64 {
	if p := int64(f.p); n >= p || n <= -p {
		n %= p
	}
	return uint64(n) + f.p&uint64(n>>63)
}

// entry returns x as an entry of the factors.
func (f *field) entry(x integer.Int) uint64 {
	n, ok := x.Word()
	if !ok {
		var memory [4]uint64
		return f.mul(f.residueOfWords(x.AppendWords(memory[:0], x.BitLen()/64+1)), f.square)
	}
	return f.mul(f.residue(n), f.square)
}

// residueOfWords returns a number in two's complement, whose lowest word comes first, mod p.
func (f *field) residueOfWords(words []uint64) uint64 {
	top := len(words) - 1
	x := f.residue(int64(words[top]))
	for t := top - 1; t >= 0; t-- {
		x = f.mul(f.reduce(x, words[t]), f.square)
	}
	return x
}

// invert returns the reciprocal of a non-zero entry. Euclid's algorithm is quick
// on the short integers that most pivots of a sparse matrix are.
func (f *field) invert(entry uint64) uint64 {
	a, b := f.p, f.reduce(0, entry)
	s, t := int64(0), int64(1) // a ≡ s·entry and b ≡ t·entry
	if b > f.p/2 {
		b, t = f.p-b, -1
	}
	for b > 1 {
		quotient := a / b
		a, b, s, t = b, a-quotient*b, t, s-int64(quotient)*t
	}
	return f.mul(f.residue(t), f.square)
}

// A term is an entry of a sparse line of the factors.
type term struct {
	index int32
	value uint64
}

// fold returns a 192-bit sum of products, reduced like one product.
func (f *field) fold(top, hi, lo uint64) uint64 {
	if top != 0 || hi >= f.p {
		hi = f.mul(f.reduce(top, hi), f.square)
	}
	return f.reduce(hi, lo)
}

// sparseDot returns the inner product of a line and v.
func (f *field) sparseDot(line []term, v []uint64) uint64 {
	var top, hi, lo, carry uint64
	for _, t := range line {
		h, l := bits.Mul64(t.value, v[t.index])
		lo, carry = bits.Add64(lo, l, 0)
		hi, carry = bits.Add64(hi, h, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return f.fold(top, hi, lo)
}

// dot returns the inner product of a and the start of b.
func (f *field) dot(a, b []uint64) uint64 { return f.fold(addProducts(0, 0, a, b)) }

// addProducts adds that inner product to a number of two words. The sum has three.
func addProducts(hi, lo uint64, a, b []uint64) (top, _, _ uint64) {
	var carry uint64
	b = b[:len(a)]
	for i, x := range a {
		h, l := bits.Mul64(x, b[i])
		lo, carry = bits.Add64(lo, l, 0)
		hi, carry = bits.Add64(hi, h, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return top, hi, lo
}

// line returns v as a line of the factors.
func (f *field) line(v integer.Sparse) []term {
	line := make([]term, len(v.Index))
	for k, j := range v.Index {
		line[k] = term{j, f.entry(v.Value[k])}
	}
	return line
}

// addMultiple adds x times a line to v.
func (f *field) addMultiple(v []uint64, x uint64, line []term) {
	if x == 0 {
		return
	}
	for _, t := range line {
		v[t.index] = f.add(v[t.index], f.mul(t.value, x))
	}
}
