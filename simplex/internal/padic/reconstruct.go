package padic

import (
	"math/big"
	"math/bits"

	"github.com/exactvlp/exactvlp/simplex/internal/effort"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// Rational reconstruction. If x ≡ n/d modulo M and |n|·d is far below M, the
// Euclidean algorithm on M and x meets n just before an unusually large quotient,
// however the length is shared between n and d: see Monagan, "Maximal quotient
// rational reconstruction" (2004). That is tried on one linear combination of the
// entries. Its denominator serves nearly all of them, which then cost one product each.
//
// Nothing here is trusted but the last test: K·Num ≡ Den·b modulo M holds by
// construction, and once both sides are below M/2 they are equal.

type decoder struct {
	prime               *big.Int
	n, steps            int
	matrixBits, rhsBits int
	powers              []*big.Int // of the prime, as far as they have been kept; never changed
	modulus             *big.Int
	combination         big.Int
	thorough            bool // a short cut has failed, so take all digits and the largest quotient
	needed              int  // an estimate of the digits that the last success took

	residues
	euclid       euclid
	table, words []uint64 // for the heads of lazy solutions
	effort       *effort.Counter
}

func (d *decoder) start(prime *big.Int, n, matrixBits, rhsBits int) {
	if d.prime == nil || d.prime.Cmp(prime) != 0 {
		d.powers = []*big.Int{big.NewInt(1)}
	}
	d.prime, d.n, d.matrixBits, d.rhsBits, d.thorough = prime, n, matrixBits, rhsBits, false
	d.modulus, d.steps = d.powers[0], 0
	d.combination.SetInt64(0)
}

// addDigits extends the combination and the modulus by one digit.
func (d *decoder) addDigits(x []uint64) {
	var hi, lo, carry uint64
	for j, digit := range x {
		h, l := bits.Mul64(uint64(uint32(j)*0x9e3779b1>>24+1), digit)
		lo, carry = bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h, carry)
	}
	d.combination.Add(&d.combination, d.t.Mul(integer.SetWide(&d.u, int64(hi), lo), d.modulus))
	if d.steps++; d.steps < len(d.powers) {
		d.modulus = d.powers[d.steps]
	} else if d.modulus = new(big.Int).Mul(d.modulus, d.prime); d.steps < keptPowers {
		d.powers = append(d.powers, d.modulus)
	}
}

// keptPowers bounds the memory of the powers, which grows with its square.
const keptPowers = 256

func (d *decoder) power(exponent int) *big.Int {
	if exponent < len(d.powers) {
		return d.powers[exponent]
	}
	return new(big.Int).Exp(d.prime, big.NewInt(int64(exponent)), nil)
}

// reconstruct returns the solution, or nil if the digits do not yet prove one.
func (d *decoder) reconstruct(digits []uint64, decoding Decoding) *Solution {
	steps := d.steps
	if d.modulus.BitLen() < d.rhsBits+2 {
		return nil
	}
	numBits, den := d.euclid.fraction(d.modulus, d.t.Mod(&d.combination, d.modulus), d.thorough, d.effort)
	if den == nil {
		return nil
	}
	defer func() { d.thorough = true }()
	if !d.impliesEquality(d.modulus, numBits, den) {
		return nil
	}
	d.needed = (numBits+max(den.BitLen()+gapBits, d.matrixBits))/62 + 1
	// With the denominator known, the digits need only cover the numerators.
	modulus := d.modulus
	if enough := (max(numBits+d.matrixBits, den.BitLen()+d.rhsBits)+2*gapBits)/62 + 1; enough < steps && !d.thorough {
		steps, modulus = enough, d.power(enough)
	}
	if decoding == Lazy && !d.thorough && numBits > 2*headBits {
		return d.lazySolution(digits[:steps*d.n], modulus, den, numBits)
	}
	return d.numerators(digits[:steps*d.n], modulus, den)
}

// impliesEquality reports whether both sides of K·Num ≡ Den·b are below half the modulus.
func (d *decoder) impliesEquality(modulus *big.Int, numBits int, den *big.Int) bool {
	return max(numBits+d.matrixBits, den.BitLen()+d.rhsBits)+2 <= modulus.BitLen()
}

// numerators decodes all entries over den, which grows if it must, or returns nil.
func (d *decoder) numerators(digits []uint64, modulus, den *big.Int) *Solution {
	nums := make([]integer.Int, d.n)
	for j := range nums {
		if isZero(digits[j:], d.n) {
			continue
		}
		d.effort.Charge(1, decodeCost(len(digits)/d.n))
		x := d.multiply(d.number(digits[j:], d.n, d.prime), den, modulus)
		if x.BitLen()+gapBits > modulus.BitLen() {
			factor := d.missingFactor(x, modulus)
			if factor == nil {
				return nil
			}
			d.multiply(x, factor, modulus)
			den.Mul(den, factor)
			scale := integer.FromBig(factor)
			for i, num := range nums[:j] {
				d.effort.Charge(1, integer.MulCost(num, scale))
				nums[i] = num.Mul(scale)
			}
		}
		nums[j] = integer.FromBig(x)
	}
	if !d.impliesEquality(modulus, integer.MaxBitLen(nums), den) {
		return nil
	}
	return &Solution{Den: integer.FromBig(den), num: nums}
}

// isZero reports whether every stride-th of the digits is 0.
func isZero(digits []uint64, stride int) bool {
	for at := 0; at < len(digits); at += stride {
		if digits[at] != 0 {
			return false
		}
	}
	return true
}

// missingFactor returns a factor of the common denominator that cancelled in the
// combination, and without which the numerator x is too long, or nil.
func (d *decoder) missingFactor(x, modulus *big.Int) *big.Int {
	_, factor := d.euclid.fraction(modulus, d.t.Mod(x, modulus), d.thorough, d.effort)
	return factor
}
