package integer

// A Product is a matrix times a vector, of which mostly signs are wanted.
//
// If bit lengths rule out overflow, all of it is computed at once in words.
// Otherwise a line is multiplied on demand, and first by the leading bits of the
// vector only. Each of those is within one unit of the scaled entry, so the
// result is within 2^Size[line] units, which decides all but near ties.
type Product struct {
	lines, transposed *Matrix

	inWords bool
	words   []int64 // the product, if inWords

	dense   []Int // the vector, unless inWords
	head    []int64
	shift   int
	support []int32
	sum     Sum
}

// NewProduct returns a workspace for products with lines, given its transpose too.
func NewProduct(lines, transposed *Matrix) *Product {
	return &Product{lines: lines, transposed: transposed, words: make([]int64, lines.Lines())}
}

// Set chooses the vector.
func (p *Product) Set(v Sparse) {
	size := MaxBitLen(v.Value)
	if p.inWords = size+p.lines.MaxSize < 63; p.inWords {
		clear(p.words)
		for k, j := range v.Index {
			index, word := p.transposed.Line(int(j))
			scatter(p.words, v.Value[k].word, index, word)
		}
		return
	}
	if p.dense == nil {
		p.dense, p.head = make([]Int, p.lines.Width), make([]int64, p.lines.Width)
	}
	for _, j := range p.support {
		p.dense[j], p.head[j] = Int{}, 0
	}
	p.support, p.shift = append(p.support[:0], v.Index...), max(size-62, 0)
	for k, j := range v.Index {
		p.dense[j], p.head[j] = v.Value[k], v.Value[k].head(p.shift)
	}
}

//go:noinline
func scatter(into []int64, factor int64, index []int32, word []int64) {
	word = word[:len(index)]
	for k, i := range index {
		into[i] += factor * word[k]
	}
}

// Words returns the whole product if it was computed in words, and otherwise nil.
func (p *Product) Words() []int64 {
	if p.inWords {
		return p.words
	}
	return nil
}

// At returns one entry of the product.
func (p *Product) At(line int) Int {
	if p.inWords {
		return Int{word: p.words[line]}
	}
	p.lines.AddDot(&p.sum, line, p.dense)
	return p.sum.Take()
}

// Sign returns the sign of one entry.
func (p *Product) Sign(line int) int {
	if p.inWords {
		return Int{word: p.words[line]}.Sign()
	}
	if sign := p.filter(line, Int{}); sign != 0 {
		return sign
	}
	p.lines.AddDot(&p.sum, line, p.dense)
	return p.sum.TakeSign()
}

// Cmp returns the sign of one entry minus x·scale.
func (p *Product) Cmp(line int, x Frac, scale Int) int {
	if x.Num.IsZero() {
		return p.Sign(line)
	}
	target := x.Times(scale)
	if !p.inWords {
		if sign := p.filter(line, target.Num.Rsh(p.shift).Quo(target.Den)); sign != 0 {
			return sign
		}
	}
	return Whole(p.At(line)).Cmp(target)
}

// filter compares an entry with a number that, shifted, is within 1 of target.
// It returns 0 if the leading bits do not decide.
func (p *Product) filter(line int, target Int) int {
	size := int(p.lines.Size[line])
	if p.shift == 0 || size > 62 && p.lines.long != nil || size > 120 {
		return 0
	}
	index, word := p.lines.Line(line)
	for k, j := range index {
		p.sum.AddWords(word[k], p.head[j])
	}
	p.sum.AddProduct(target, Of(-1))
	return p.sum.takeSignBeyond(size + 1)
}

// takeSignBeyond is TakeSign if the magnitude is at least 2^size, and otherwise 0.
func (s *Sum) takeSignBeyond(size int) int {
	if s.long.Sign() == 0 && size < 126 {
		hi, lo := uint64(s.hi), s.lo
		if s.hi < 0 {
			hi, lo = ^hi, ^lo // the magnitude less 1
		}
		sign := s.TakeSign()
		if size < 64 && (hi != 0 || lo>>size != 0) || size >= 64 && hi>>(size-64) != 0 {
			return sign
		}
		return 0
	}
	if value := s.Take(); value.BitLen() > size {
		return value.Sign()
	}
	return 0
}
