package reverse

// Vectors of integers, with the two operations of integer pivoting: the sign of a 2×2
// minor, and (p·u − f·w)/d for a d that is known to divide it.
//
// A vector knows the length of its longest entry, so one comparison before a loop proves
// that no result in it overflows. The products may: an exact quotient is the product with
// the inverse of the divisor modulo 2⁶⁴, as long as the divisor is odd and the quotient
// fits. Where the proof fails, that one vector is computed in long numbers, and it returns to
// words as soon as it fits.

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// wordBits is the length of the longest magnitude in a word.
const wordBits = 63

// integers is a vector in one of two forms. It keeps the memory of both.
type integers struct {
	isLong bool
	words  []int64
	long   []big.Int
	size   int // each magnitude is below 2^size
}

// An integer is an entry. Its long form, if it has one, belongs to the vector.
type integer struct {
	word int64
	long *big.Int
}

func (x integer) into(spare *big.Int) *big.Int {
	if x.long != nil {
		return x.long
	}
	return spare.SetInt64(x.word)
}

func (x integer) bitLen() int {
	if x.long != nil {
		return x.long.BitLen()
	}
	return bitLen(x.word)
}

// set takes the entries of v, which are integers.
func (z *integers) set(v rat.Vec) {
	z.long = make([]big.Int, len(v))
	for i, x := range v {
		z.long[i].Set(x.Num())
	}
	if z.settle(); !z.isLong {
		z.long = nil
	}
}

// settle measures the long form, and leaves it if it can.
func (z *integers) settle() {
	z.size = 0
	for i := range z.long {
		z.size = max(z.size, z.long[i].BitLen())
	}
	if z.isLong = !useWords || z.size > wordBits; z.isLong {
		return
	}
	z.words = resized(z.words, len(z.long))
	for i := range z.long {
		z.words[i] = z.long[i].Int64()
	}
}

func resized[T any](list []T, n int) []T {
	if cap(list) < n {
		return make([]T, n)
	}
	return list[:n]
}

func (z *integers) len() int {
	if z.isLong {
		return len(z.long)
	}
	return len(z.words)
}

func (z *integers) truncate(n int) {
	if z.isLong {
		z.long = z.long[:n]
	} else {
		z.words = z.words[:n]
	}
}

func (z *integers) at(i int) integer {
	if z.isLong {
		return integer{long: &z.long[i]}
	}
	return integer{word: z.words[i]}
}

func (z *integers) signAt(i int) int {
	if z.isLong {
		return z.long[i].Sign()
	}
	return cmp.Compare(z.words[i], 0)
}

// nextZero returns the first entry from i on that is 0, or the number of entries.
func (z *integers) nextZero(i int) int {
	if z.isLong {
		for i < len(z.long) && z.long[i].Sign() != 0 {
			i++
		}
		return i
	}
	if k := slices.Index(z.words[i:], 0); k >= 0 {
		return i + k
	}
	return len(z.words)
}

// direction returns the entries from the given one on, without their common factor.
func (z *integers) direction(from int) rat.IntVec {
	v := make(rat.Vec, z.len()-from)
	for i := range v {
		if z.isLong {
			v[i] = rat.FromBigInt(&z.long[from+i])
		} else {
			v[i] = rat.Int(z.words[from+i])
		}
	}
	return v.Primitive()
}

// A calculator holds the scratch space of one goroutine, and counts its work.
type calculator struct {
	p, f, d, x, y, left, right big.Int
	factors                    [2]bySign
	work                       int64
}

// productCost is the work of multiplying long numbers of so many bits.
func productCost(a, b int) int64 { return 20 + int64(1+a/64)*int64(1+b/64) }

// minor returns the sign of u[i]·w[k] − u[k]·w[i].
func (c *calculator) minor(u, w *integers, i, k int) int {
	if u.isLong || w.isLong {
		left, right := u.signAt(i)*w.signAt(k), u.signAt(k)*w.signAt(i)
		if c.work += 10; left != right || left == 0 {
			return cmp.Compare(left, right)
		}
		// Products whose factors differ by two bits in all are told apart by that.
		if gap := u.at(i).bitLen() + w.at(k).bitLen() - u.at(k).bitLen() - w.at(i).bitLen(); gap > 1 || gap < -1 {
			return left * cmp.Compare(gap, 0)
		}
		c.work += 2 * productCost(u.size, w.size)
		c.left.Mul(u.at(i).into(&c.x), w.at(k).into(&c.y))
		return c.left.Cmp(c.right.Mul(u.at(k).into(&c.x), w.at(i).into(&c.y)))
	}
	c.work += 6
	if u.size+w.size <= wordBits {
		return cmp.Compare(u.words[i]*w.words[k], u.words[k]*w.words[i])
	}
	high, low := wideDifference(u.words[i], w.words[k], u.words[k], w.words[i])
	if high == 0 && low != 0 {
		return 1
	}
	return cmp.Compare(int64(high), 0)
}

// wideDifference returns a·b − c·d in the two's complement of 128 bits.
func wideDifference(a, b, c, d int64) (high, low uint64) {
	high1, low1 := bits.Mul64(uint64(a), uint64(b))
	high2, low2 := bits.Mul64(uint64(c), uint64(d))
	low, borrow := bits.Sub64(low1, low2, 0)
	return high1 - high2 - borrow - uint64(a>>63&b+b>>63&a) + uint64(c>>63&d+d>>63&c), low
}

func magnitude(x int64) uint64 { return uint64((x ^ x>>63) - x>>63) }

func bitLen(x int64) int { return bits.Len64(magnitude(x)) }

// combine sets z to (p·u − f·w)/d, where d is positive and divides each entry. Any of
// the arguments may be z, or belong to it.
func (c *calculator) combine(z *integers, p integer, u *integers, f integer, w *integers, d integer) {
	if u.isLong || w.isLong || p.long != nil || f.long != nil || d.long != nil {
		c.combineLong(z, p, u, f, w, d)
		return
	}
	// Each numerator is below 2^numerator, and d is at least 2^(bitLen(d)−1).
	numerator := 1 + max(bitLen(p.word)+u.size, bitLen(f.word)+w.size)
	quotient, twos := numerator-bitLen(d.word)+1, bits.TrailingZeros64(uint64(d.word))
	if quotient > wordBits {
		c.combineLong(z, p, u, f, w, d)
		return
	}
	inverse := inverseOfOdd(d.word >> twos)
	z.words, z.isLong = resized(z.words, len(u.words)), false
	if quotient+twos <= wordBits {
		z.size = combineNarrow(z.words, u.words, w.words, p.word*inverse, f.word*inverse, uint(twos))
		c.work += 20 + int64(len(z.words))
	} else {
		z.size = combineWide(z.words, u.words, w.words, p.word, f.word, inverse, uint(twos))
		c.work += 20 + 3*int64(len(z.words))
	}
}

// inverseOfOdd returns 1/d modulo 2⁶⁴. Each of Newton's steps doubles the 5 correct bits of the first guess.
func inverseOfOdd(d int64) int64 {
	x := 3*d ^ 2
	for range 4 {
		x *= 2 - d*x
	}
	return x
}

// combineNarrow is for quotients that fit even before the powers of two are divided out.
func combineNarrow(z, u, w []int64, p, f int64, twos uint) (size int) {
	u, w = u[:len(z)], w[:len(z)]
	var all uint64
	for i := range z {
		x := (p*u[i] - f*w[i]) >> (twos & 63)
		z[i] = x
		all |= magnitude(x)
	}
	return bits.Len64(all)
}

func combineWide(z, u, w []int64, p, f, inverse int64, twos uint) (size int) {
	u, w = u[:len(z)], w[:len(z)]
	var all uint64
	for i := range z {
		high, low := wideDifference(p, u[i], f, w[i])
		x := int64(low>>twos|high<<(64-twos)) * inverse
		z[i] = x
		all |= magnitude(x)
	}
	return bits.Len64(all)
}

func (c *calculator) combineLong(z *integers, p integer, u *integers, f integer, w *integers, d integer) {
	c.p.Set(p.into(&c.x))
	c.f.Set(f.into(&c.x))
	c.d.Set(d.into(&c.x))
	z.long = resized(z.long, u.len())
	defer z.settle()
	if c.combineResidues(z.long, u, w) {
		return
	}
	for i := range z.long {
		if u.signAt(i) == 0 && w.signAt(i) == 0 {
			z.long[i].SetInt64(0)
			continue
		}
		c.left.Mul(&c.p, u.at(i).into(&c.x))
		c.right.Mul(&c.f, w.at(i).into(&c.x))
		z.long[i].QuoRem(c.left.Sub(&c.left, &c.right), &c.d, &c.y)
	}
	c.work += 5 * int64(len(z.long)) * productCost(u.size, w.size)
}
