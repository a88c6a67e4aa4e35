package integer

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/exactvlp/exactvlp/simplex/internal/dense"
	"github.com/exactvlp/exactvlp/simplex/internal/effort"
)

// A Product is a matrix times a vector, of which mostly signs are wanted. It is
// a filter in the sense of computational geometry: a cheap
// estimate with a proven error decides, unless the result is too close to 0.
//
// The estimate uses the heads of the vector: its entries divided by 2^shift and
// rounded towards zero, so that they fit in words. If shift is 0, it is exact.
// Otherwise each head is off by less than 1, so the product with a line is off
// by less than 2^Size[line]. If that leaves the sign open, the estimates of
// estimate.go are tried. Only near ties are computed in full, on demand.
//
// A vector may also be given by an Approximation alone, whose heads are off by less than 4.
type Product struct {
	lines, transposed *Matrix

	shift   int
	inWords bool // the heads are so short that words holds their whole product
	words   []int64
	full    []Int // the vector, unless words is exact
	support []int32
	sum     Sum

	vector     Approximation // only its Shift is set if the vector is known in full
	extraError int           // the bits that the error of approximate heads adds

	estimated               bool // whether estimates are those of the vector; they are 0 outside support
	estimates, floatEntries []float64
}

// An Approximation stands for a vector whose entries are costly to compute.
type Approximation struct {
	// Heads are within 3 of the entries over 2^Shift, and list all that are not 0. Shift is positive.
	Heads Sparse
	Shift int

	// Estimate gives the entry of head k over 2^Shift, to within Slack plus the RelativeError.
	Estimate func(k int) float64
	Slack    float64

	// Exact returns the product with a line.
	Exact func(line int) Int
}

// leastHead is the number of bits below which heads decide too little.
const leastHead = 30

// NewProduct returns a workspace for products with lines, given its transpose too.
func NewProduct(lines, transposed *Matrix, c *effort.Counter) *Product {
	return &Product{lines: lines, transposed: transposed, words: make([]int64, lines.Lines()), sum: Sum{Effort: c}}
}

// Set chooses the vector.
func (p *Product) Set(v Sparse) {
	p.extraError = 0
	p.setHeads(v)
	p.vector = Approximation{Shift: p.shift}
}

// SetApproximate chooses the vector, which must not change while it is in use.
func (p *Product) SetApproximate(v Approximation) {
	p.extraError, p.vector = 2, v
	p.setHeads(v.Heads)
	p.shift += v.Shift
}

func (p *Product) setHeads(v Sparse) {
	p.sum.Effort.Charge(len(v.Index), 10)
	size, room := MaxBitLen(v.Value), 62-p.lines.MaxSize
	if p.inWords = room >= min(size, leastHead); !p.inWords {
		room = 62
	}
	if p.shift = max(size-room, 0); p.inWords {
		p.multiplyHeads(v)
	}
	if p.Words() != nil && p.extraError == 0 {
		return
	}
	if p.full == nil {
		p.full = make([]Int, p.lines.Width)
	}
	for _, j := range p.support {
		if p.full[j] = (Int{}); p.estimated {
			p.estimates[j] = 0
		}
	}
	p.estimated = false
	p.support = append(p.support[:0], v.Index...)
	for k, j := range v.Index {
		p.full[j] = v.Value[k]
	}
}

func (p *Product) multiplyHeads(v Sparse) {
	clear(p.words)
	entries := len(p.words) / 4
	c, t := dense.Combination[int64]{Into: p.words}, p.transposed
	for k, j := range v.Index {
		if factor := v.Value[k].head(p.shift); int(j) < len(t.dense) && t.dense[j] != nil {
			c.Add(factor, t.dense[j])
			entries += dense.Cost(t.Width)
		} else {
			index, word := t.Line(int(j))
			scatter(p.words, factor, index, word)
			entries += len(index) + 8
		}
	}
	c.Flush()
	p.sum.Effort.Charge(entries, 1)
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
		return Of(p.words[line])
	}
	if p.vector.Exact != nil {
		return p.vector.Exact(line)
	}
	p.lines.AddDot(&p.sum, line, p.full)
	return p.sum.Take()
}

// Sign returns the sign of one entry.
func (p *Product) Sign(line int) int {
	if p.inWords {
		if word := p.words[line]; p.shift == 0 || magnitude(word)>>(int(p.lines.Size[line])+p.extraError) != 0 {
			return cmp.Compare(word, 0)
		}
	}
	if sign := p.estimate(line).Cmp(Frac{}, one); sign != 0 {
		return sign
	}
	if p.vector.Exact != nil {
		return p.vector.Exact(line).Sign()
	}
	p.lines.AddDot(&p.sum, line, p.full)
	return p.sum.TakeSign()
}

// Cmp returns the sign of one entry minus x·scale.
func (p *Product) Cmp(line int, x Frac, scale Int) int {
	if x.Num.IsZero() {
		return p.Sign(line)
	}
	p.sum.Effort.Charge(1, 30)
	if p.Words() == nil {
		if sign := p.quickEstimate(line).Cmp(x, scale); sign != 0 {
			return sign
		}
		if sign := p.estimate(line).Cmp(x, scale); sign != 0 {
			return sign
		}
	}
	p.sum.Effort.Charge(1, MulCost(x.Num, scale))
	return Whole(p.At(line)).Cmp(x.Times(scale))
}

// quickEstimate returns what the product of the heads says of an entry.
func (p *Product) quickEstimate(line int) Estimate {
	if !p.inWords {
		return Estimate{Error: math.Inf(1)}
	}
	return Estimate{float64(p.words[line]), float64(uint64(1)<<p.lines.Size[line]) * float64(int(1)<<p.extraError), p.shift}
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

// SetWide sets z to hi·2⁶⁴ + lo, and returns it.
func SetWide(z *big.Int, hi int64, lo uint64) *big.Int {
	sign := uint64(hi >> 63)
	lo, carry := bits.Add64(lo^sign, 0, sign&1)
	SetWords(z, []uint64{lo, uint64(hi) ^ sign + carry})
	if hi < 0 {
		z.Neg(z)
	}
	return z
}
