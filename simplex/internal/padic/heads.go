package padic

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// Leading bits from digits. With s digits xₖ, the modulus M = pˢ and the
// denominator D, a numerator z is congruent to D·Σ xₖpᵏ, so modulo 1
//
//	z/M = Σ xₖ·fₖ,   where fₖ is the fractional part of D/pˢ⁻ᵏ.
//
// The fₖ are rounded down to a few words, which lowers the sum by less than
// s·2⁶² in its last place. So a few products for each digit give the head of z,
// and with it the bound on z that the proof of the solution needs.

const (
	// headBits is the length of the heads if the longest numerator is as expected.
	// Beyond maxHeadBits, they are computed again with a larger shift.
	headBits    = 52
	maxHeadBits = 61

	// Beyond so many bits in a line, the rows are likely to differ much in scale, and
	// so are the entries of a solution. Their estimates then reach further down.
	evenBits, maxExtraBits = 40, 400
)

// lazySolution is like numerators, but leaves them in base p. They are expected to
// be about numBits long.
func (d *decoder) lazySolution(digits []uint64, modulus, den *big.Int, numBits int) *Solution {
	s := &Solution{
		Heads: make([]int64, d.n), estimates: make([]float64, d.n), Shift: numBits - headBits,
		digits: make([]uint64, len(digits)), steps: len(digits) / d.n, prime: d.prime, modulus: modulus,
	}
	for first := 0; first < d.n; first += 8 { // a cache line of each step at a time
		d.effort.Charge(s.steps, 12)
		for k := range s.steps {
			for j, digit := range digits[k*d.n+first : k*d.n+min(first+8, d.n)] {
				s.digits[(first+j)*s.steps+k] = digit
			}
		}
	}
	for d.impliesEquality(modulus, s.Shift+headBits, den) {
		s.Den = integer.FromBig(den)
		tooLong := d.findHeads(s)
		if tooLong < 0 {
			if !d.impliesEquality(modulus, s.bits, den) {
				break
			}
			return s
		}
		x := s.decode(&d.residues, tooLong)
		if x.BitLen()+gapBits <= modulus.BitLen() {
			s.Shift = max(s.Shift+1, x.BitLen()-headBits)
			continue
		}
		factor := d.missingFactor(x, modulus)
		if factor == nil {
			break
		}
		den.Mul(den, factor)
		s.Shift += factor.BitLen()
	}
	return nil
}

// findHeads sets the heads and their bound, and returns -1, or else an entry
// whose head would be too long.
func (d *decoder) findHeads(s *Solution) (tooLong int) {
	// z/M is wanted to so many binary places. The sums carry cut more, which absorb their error.
	places := s.modulus.BitLen() - s.Shift
	errorBits, extra := 62+bits.Len(uint(s.steps)), 0
	if d.matrixBits > evenBits {
		extra = min(2*(d.matrixBits-evenBits), maxExtraBits)
	}
	width := (places + errorBits + extra + 63) / 64
	cut := 64*width - places
	s.Slack = math.Ldexp(1, errorBits-cut+1)
	d.effort.Charge(s.steps, (d.n+4)*(width+2)+4*s.steps+40)
	d.tabulate(s, width)
	scale := integer.Leading(s.modulus, s.modulus.BitLen()-63)

	d.words = zeroed(d.words, width)
	var largest int64
	for j := range s.Heads {
		combine(d.words, d.table, s.digits[j*s.steps:][:s.steps])
		t, fits := shifted(d.words, cut)
		if !fits {
			return j
		}
		// z/M·2^places is in [t, t+2). Times scale/2⁶³, which is M/2^(places+Shift)
		// less up to 2⁻⁶³, and rounded down, that is short by between −1/4 and 13/4.
		hi, lo := bits.Mul64(uint64(t), scale)
		hi -= uint64(t>>63) & scale
		s.Heads[j] = int64(hi<<1|lo>>63) + 1
		s.estimates[j] = toFloat(d.words, cut) * (float64(scale) * 0x1p-63)
		largest = max(largest, s.Heads[j], -s.Heads[j])
	}
	s.bits = s.Shift + bits.Len64(uint64(largest+HeadError))
	return -1
}

// tabulate puts word i of fₖ·2^(64·width) at table[i·steps+k].
func (d *decoder) tabulate(s *Solution, width int) {
	d.table = zeroed(d.table, width*s.steps)
	quotient := d.t.Lsh(s.Den.Big(), uint(64*width))
	for k := s.steps - 1; k >= 0; k-- {
		quotient.QuoRem(quotient, s.prime, &d.u)
		for i, limb := range quotient.Bits() {
			if at := i * bits.UintSize; at < 64*width {
				d.table[at/64*s.steps+k] |= uint64(limb) << (at % 64)
			}
		}
	}
}

// combine sets words to the low words of Σ digits[k]·fₖ.
func combine(words, table, digits []uint64) {
	var top, hi, lo uint64
	for i := range words {
		top, hi, lo = addProducts(hi, lo, digits, table[i*len(digits):])
		words[i], lo, hi = lo, hi, top
	}
}

// shifted returns a number in two's complement over 2^cut, rounded down, and
// whether that lies in [−2^maxHeadBits, 2^maxHeadBits).
func shifted(words []uint64, cut int) (t int64, fits bool) {
	sign := uint64(int64(words[len(words)-1]) >> 63)
	var magnitude uint64 // less 1 if the number is negative
	for i := cut / 64; i < len(words); i++ {
		word, at := words[i]^sign, 64*i-cut
		switch {
		case word == 0:
		case at+bits.Len64(word) > maxHeadBits:
			return 0, false
		case at < 0:
			magnitude |= word >> -at
		default:
			magnitude |= word << at
		}
	}
	return int64(magnitude ^ sign), true
}

// toFloat returns a number in two's complement over 2^cut, to within 2^−cut plus 2⁻⁵¹ of it.
func toFloat(words []uint64, cut int) float64 {
	top := len(words) - 1
	sign := uint64(int64(words[top]) >> 63)
	for top > 1 && words[top] == sign {
		top--
	}
	magnitude := float64(words[top]^sign)*0x1p64 + float64(words[top-1]^sign) // less 1 if the number is negative
	return math.Ldexp(magnitude, 64*(top-1)-cut) * float64(int64(sign|1))
}
