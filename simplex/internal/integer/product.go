package integer

import (
	"math/bits"

	"github.com/exactvlp/exactvlp/simplex/internal/dense"
)

// A Product is a matrix times a vector, of which mostly signs are wanted.
//
// The matrix is first multiplied by the head of the vector: its entries divided
// by 2^shift, towards zero. If shift is 0, that is exact. Otherwise each head
// entry is off by less than 1, so a line is off by less than 2^Size[line], which
// decides all but near ties. The rest is computed in full, on demand.
//
// A vector may also be given by rough heads alone, which are off by less than 4.
type Product struct {
	lines, transposed *Matrix

	shift   int
	inWords bool // the heads are so short that words holds their whole product
	words   []int64
	head    []int64
	full    []Int // the vector, unless words is exact
	support []int32
	sum     Sum

	// For a rough vector: how many bits its error adds, and what computes a line in full.
	blur  int
	exact func(line int) Int
}

// leastHead is the number of bits below which heads decide too little.
const leastHead = 30

// NewProduct returns a workspace for products with lines, given its transpose too.
func NewProduct(lines, transposed *Matrix) *Product {
	return &Product{lines: lines, transposed: transposed, words: make([]int64, lines.Lines())}
}

// Set chooses the vector.
func (p *Product) Set(v Sparse) {
	p.blur, p.exact = 0, nil
	p.setHeads(v)
}

// SetRough chooses a vector whose entries over 2^shift, with shift > 0, are
// within 3 of those of rough. Its product with a line is what exact returns.
func (p *Product) SetRough(rough Sparse, shift int, exact func(line int) Int) {
	p.blur, p.exact = 2, exact
	p.setHeads(rough)
	p.shift += shift
}

func (p *Product) setHeads(v Sparse) {
	size, room := MaxBitLen(v.Value), 62-p.lines.MaxSize
	if p.inWords = room >= min(size, leastHead); !p.inWords {
		room = 62
	}
	if p.shift = max(size-room, 0); p.inWords {
		p.multiplyHeads(v)
	}
	if p.Words() != nil {
		return
	}
	if p.full == nil {
		p.full, p.head = make([]Int, p.lines.Width), make([]int64, p.lines.Width)
	}
	for _, j := range p.support {
		p.full[j], p.head[j] = Int{}, 0
	}
	p.support = append(p.support[:0], v.Index...)
	for k, j := range v.Index {
		p.full[j], p.head[j] = v.Value[k], v.Value[k].head(p.shift)
	}
}

func (p *Product) multiplyHeads(v Sparse) {
	clear(p.words)
	c, t := dense.Combination[int64]{Into: p.words}, p.transposed
	for k, j := range v.Index {
		if factor := v.Value[k].head(p.shift); int(j) < len(t.dense) && t.dense[j] != nil {
			c.Add(factor, t.dense[j])
		} else {
			index, word := t.Line(int(j))
			scatter(p.words, factor, index, word)
		}
	}
	c.Flush()
}

//go:noinline
func scatter(into []int64, factor int64, index []int32, word []int64) {
	word = word[:len(index)]
	for k, i := range index {
		into[i] += factor * word[k]
	}
}

// Words returns the whole product if it is known in words, and otherwise nil.
func (p *Product) Words() []int64 {
	if p.inWords && p.shift == 0 {
		return p.words
	}
	return nil
}

// At returns one entry of the product.
func (p *Product) At(line int) Int {
	if p.inWords && p.shift == 0 {
		return Int{word: p.words[line]}
	}
	if p.exact != nil {
		return p.exact(line)
	}
	p.lines.AddDot(&p.sum, line, p.full)
	return p.sum.Take()
}

// Sign returns the sign of one entry.
func (p *Product) Sign(line int) int {
	if p.inWords {
		if word := p.words[line]; p.shift == 0 || magnitude(word)>>(int(p.lines.Size[line])+p.blur) != 0 {
			return Int{word: word}.Sign()
		}
	} else if sign := p.filter(line, Int{}, 0); sign != 0 {
		return sign
	}
	if p.exact != nil {
		return p.exact(line).Sign()
	}
	p.lines.AddDot(&p.sum, line, p.full)
	return p.sum.TakeSign()
}

// Cmp returns the sign of one entry minus x·scale.
func (p *Product) Cmp(line int, x Frac, scale Int) int {
	if x.Num.IsZero() {
		return p.Sign(line)
	}
	if p.shift > 0 {
		// Cutting scale costs less than |x|, and the division less than 1.
		target := x.Num.Mul(scale.Rsh(p.shift)).Quo(x.Den)
		if sign := p.filter(line, target, max(x.Num.BitLen()-x.Den.BitLen()+1, 0)+1); sign != 0 {
			return sign
		}
	}
	return Whole(p.At(line)).Cmp(x.Times(scale))
}

// filter compares an entry with a number that, shifted, is within 2^slack of
// target. It returns 0 if the heads do not decide.
func (p *Product) filter(line int, target Int, slack int) int {
	size := int(p.lines.Size[line])
	switch {
	case p.inWords:
		p.sum.AddWords(p.words[line], 1)
	case size < 63:
		index, word := p.lines.Line(line)
		p.sum.hi, p.sum.lo = WideDot(index, word, p.head)
	default:
		return 0
	}
	p.sum.AddProduct(target, Of(-1))
	return p.sum.takeSignBeyond(max(size+p.blur, slack) + 1)
}

// WideDot returns an inner product that is below 2¹²⁴ in magnitude. The entries of v are below 2⁶³.
func WideDot[T int64 | uint64](index []int32, word []int64, v []T) (hi int64, lo uint64) {
	word = word[:len(index)]
	for k, j := range index {
		a, b := word[k], int64(v[j])
		h, l := bits.Mul64(uint64(a), uint64(b))
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi += int64(h+carry) - a>>63&b - b>>63&a
	}
	return hi, lo
}

// takeSignBeyond is TakeSign, but may return 0, and does so if the magnitude is
// below 2^size.
func (s *Sum) takeSignBeyond(size int) int {
	if s.long.Sign() != 0 {
		if value := s.Take(); value.BitLen() > size {
			return value.Sign()
		}
		return 0
	}
	hi, lo := uint64(s.hi), s.lo
	if s.hi < 0 {
		hi, lo = ^hi, ^lo // the magnitude less 1
	}
	if sign := s.TakeSign(); hi != 0 && 64+bits.Len64(hi) > size || bits.Len64(lo) > size {
		return sign
	}
	return 0
}
