package padic

import (
	"math"
	"math/big"
	"math/bits"
	"sync"

	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// HeadError bounds the distance of a head from its numerator over 2^Shift.
const HeadError = 3

// A Solution is a vector of numerators over Den > 0. It is never changed.
//
// In a lazy solution the numerators are proved, but still in base p. Their heads,
// which are their leading bits, decide most signs at a small part of the cost of decoding.
type Solution struct {
	Den integer.Int
	num []integer.Int // nil if lazy

	// Heads approximate the numerators over 2^Shift. They are nil unless the solution is lazy.
	Heads []int64
	Shift int

	// The estimates do so too, to within Slack plus integer.RelativeError.
	estimates []float64
	Slack     float64

	// Numerator j is the least residue of Den times the number whose digits are
	// digits[j*steps:][:steps], and is below 2^bits in magnitude.
	digits         []uint64
	steps, bits    int
	prime, modulus *big.Int
}

// Numerators returns them all, to be read only.
func (s *Solution) Numerators() []integer.Int {
	if s.Heads == nil {
		return s.num
	}
	return s.Congruent(func(int) bool { return true })
}

// LazyBits bounds the length of the numerators if they are still in base [FirstPrime], and is 0 otherwise.
func (s *Solution) LazyBits() int {
	if s.Heads == nil || s.prime.Uint64() != FirstPrime {
		return 0
	}
	return s.bits
}

// Congruent returns the numerators of a lazy solution that are wanted in full. For the others
// it returns their residues modulo the prime, which follow from their lowest digits.
func (s *Solution) Congruent(inFull func(j int) bool) []integer.Int {
	// With the digits cut into blocks of b, a numerator is congruent to the sum of block k
	// times Den·pᵏᵇ mod M. Those factors serve all, and the sum is only a block longer than M.
	const blocks = 8
	var r residues
	var sum big.Int
	b := (s.steps + blocks - 1) / blocks
	factors := sync.OnceValue(func() []*big.Int {
		factors, power := []*big.Int{s.Den.Big()}, new(big.Int).Exp(s.prime, big.NewInt(int64(b)), nil)
		for k := 1; k*b < s.steps; k++ {
			factors = append(factors, r.multiply(new(big.Int).Set(factors[k-1]), power, s.modulus))
		}
		return factors
	})
	f := newField(s.prime.Uint64())
	den := f.entry(s.Den)
	nums := make([]integer.Int, len(s.Heads))
	for j := range nums {
		digits := s.digits[j*s.steps:][:s.steps]
		if !inFull(j) {
			nums[j] = integer.Of(int64(f.mul(den, digits[0])))
			continue
		}
		sum.SetInt64(0)
		for k, factor := range factors() {
			sum.Add(&sum, r.t.Mul(r.number(digits[k*b:min((k+1)*b, s.steps)], 1, s.prime), factor))
		}
		nums[j] = integer.FromBig(r.reduce(&r.value, &sum, s.modulus))
	}
	return nums
}

// At returns one numerator.
func (s *Solution) At(j int, m *Memory) integer.Int {
	if s.Heads == nil {
		return s.num[j]
	}
	if m.use(s); !m.isDecoded[j] {
		m.Sum.Effort.Charge(1, decodeCost(s.steps))
		m.decoded[j], m.isDecoded[j] = integer.FromBig(s.decode(&m.residues, j)), true
	}
	return m.decoded[j]
}

// Estimate returns that of one numerator of a lazy solution.
func (s *Solution) Estimate(j int) integer.Estimate {
	x := s.estimates[j]
	return integer.Estimate{Value: x, Error: s.Slack + integer.RelativeError*math.Abs(x), Shift: s.Shift}
}

func (s *Solution) decode(r *residues, j int) *big.Int {
	return r.multiply(r.number(s.digits[j*s.steps:][:s.steps], 1, s.prime), s.Den.Big(), s.modulus)
}

// Sign returns the sign of one numerator.
func (s *Solution) Sign(j int, m *Memory) int {
	if s.Heads != nil {
		if sign := s.Estimate(j).Cmp(integer.Frac{}, s.Den); sign != 0 {
			return sign
		}
	}
	return s.At(j, m).Sign()
}

// Dot returns the inner product of the numerators and c.
//
// A lazy solution can combine the digits and decode once. For that, c is cut into
// pieces that fit in words and keep the result below half the modulus. Once it has
// done so often, it rather decodes the numerators, which the memory keeps.
func (s *Solution) Dot(c integer.Sparse, m *Memory) integer.Int {
	if s.Heads != nil {
		m.use(s)
		missing := 0
		for _, j := range c.Index {
			if !m.isDecoded[j] {
				missing++
			}
		}
		piece := min(wordSize, s.modulus.BitLen()-s.bits-2) - bits.Len(uint(len(c.Index)))
		size := integer.MaxBitLen(c.Value)
		if piece > 0 && size+piece <= missing*piece && (m.combined < 8 || 4*m.combined < len(s.Heads)) {
			var sum integer.Int
			for shift := 0; shift < size; shift += piece {
				sum = sum.Add(s.dotPiece(c, shift, piece, m).Lsh(shift))
			}
			return sum
		}
	}
	for k, j := range c.Index {
		m.Sum.AddProduct(c.Value[k], s.At(int(j), m))
	}
	return m.Sum.Take()
}

// dotPiece is Dot for count bits of the magnitudes in c, from shift upwards, with their signs.
func (s *Solution) dotPiece(c integer.Sparse, shift, count int, m *Memory) integer.Int {
	m.index, m.words = m.index[:0], m.words[:0]
	for k, j := range c.Index {
		word := int64(c.Value[k].Bits(shift)&(1<<count-1)) * int64(c.Value[k].Sign())
		m.index, m.words = append(m.index, j*int32(s.steps)), append(m.words, word)
	}
	m.combined++
	m.Sum.Effort.Charge(1, decodeCost(s.steps)+2*s.steps*len(m.index))
	x := m.value.SetInt64(0)
	for step := s.steps - 1; step >= 0; step-- {
		hi, lo := integer.WideDot(m.index, m.words, s.digits[step:])
		x.Add(m.u.Mul(x, s.prime), integer.SetWide(&m.t, hi, lo))
	}
	return integer.FromBig(m.multiply(x, s.Den.Big(), s.modulus))
}

// A Memory spares the methods of a Solution their allocations, and keeps what they
// have decoded of the latest one. The zero value is ready.
type Memory struct {
	residues
	Sum   integer.Sum // 0 between calls
	index []int32
	words []int64

	latest    *Solution
	decoded   []integer.Int
	isDecoded []bool
	combined  int // the calls of dotPiece
}

func (m *Memory) use(s *Solution) {
	if m.latest != s {
		m.latest, m.combined = s, 0
		m.decoded, m.isDecoded = zeroed(m.decoded, len(s.Heads)), zeroed(m.isDecoded, len(s.Heads))
	}
}

// decodeCost estimates the nanoseconds that a numerator of so many digits takes.
func decodeCost(steps int) int { return int(min(int64(steps)*int64(12+steps)+150, math.MaxInt32/2)) }

// residues is the memory for arithmetic modulo a power of the prime.
type residues struct {
	value, t, u big.Int
	limbs       []uint64
}

// number returns the number that has every stride-th of the digits, the lowest first.
func (r *residues) number(digits []uint64, stride int, prime *big.Int) *big.Int {
	words, p := r.limbs[:0], prime.Uint64()
	for at := (len(digits) - 1) / stride * stride; at >= 0; at -= stride {
		carry := digits[at]
		for i, word := range words {
			hi, lo := bits.Mul64(word, p)
			words[i], carry = bits.Add64(lo, carry, 0)
			carry, _ = bits.Add64(hi, 0, carry)
		}
		words = append(words, carry)
	}
	r.limbs = words
	return integer.SetWords(&r.value, words)
}

// multiply sets x to the residue of x·factor that is least in magnitude.
func (r *residues) multiply(x, factor, modulus *big.Int) *big.Int {
	return r.reduce(x, r.t.Mul(x, factor), modulus)
}

// reduce sets x to the residue of y that is least in magnitude.
func (r *residues) reduce(x, y, modulus *big.Int) *big.Int {
	r.u.QuoRem(y, modulus, x)
	if x.Sign() < 0 {
		x.Add(x, modulus)
	}
	if r.t.Sub(x, modulus); r.t.CmpAbs(x) < 0 {
		x.Set(&r.t)
	}
	return x
}
