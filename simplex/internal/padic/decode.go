package padic

import (
	"context"
	"math/big"

	"github.com/exactvlp/exactvlp/simplex/internal/integer"
)

// Rational reconstruction. If x ≡ n/d modulo M and |n|·d is far below M, the
// Euclidean algorithm on M and x meets n just before an unusually large
// quotient, however the length is shared between n and d. That is tried on one
// combination of the entries, whose denominator serves nearly all of them.
//
// Nothing here is trusted but the last test: K·Num ≡ Den·b modulo M holds by
// construction, and once both sides are below M/2 they are equal.

// gapBits is the length of a quotient that counts as unusually large. It exceeds
// that of the cofactors of a Lehmer step, so no such step passes over one.
const gapBits = 33

type decoder struct {
	prime               *big.Int
	n                   int
	matrixBits, rhsBits int
	modulus, probe      big.Int
	thorough            bool // fewer digits than all were not enough
	needed              int  // an estimate of the digits that the last success took

	euclid      euclid
	sum         integer.Sum
	t, u, value big.Int
}

func (d *decoder) start(prime *big.Int, n, matrixBits, rhsBits int) {
	d.prime, d.n, d.matrixBits, d.rhsBits, d.thorough = prime, n, matrixBits, rhsBits, false
	d.modulus.SetInt64(1)
	d.probe.SetInt64(0)
}

// observe adds the next digits to the combination.
func (d *decoder) observe(x []uint64) {
	for j, digit := range x {
		d.sum.AddWords(int64(uint32(j)*0x9e3779b1>>24+1), int64(digit))
	}
	d.probe.Add(&d.probe, d.t.Mul(d.sum.Take().Big(), &d.modulus))
	d.modulus.Mul(&d.modulus, d.prime)
}

func (d *decoder) decode(ctx context.Context, digits []uint64) (Solution, bool) {
	steps := len(digits) / d.n
	if d.modulus.BitLen() < d.rhsBits+2 {
		return Solution{}, false
	}
	numBits, den := d.euclid.fraction(ctx, &d.modulus, d.t.Mod(&d.probe, &d.modulus))
	if den == nil || !d.proves(&d.modulus, numBits, den) {
		return Solution{}, false
	}
	d.needed = (numBits+max(den.BitLen()+gapBits, d.matrixBits))/62 + 1
	// With the denominator known, the digits need only cover the numerators.
	modulus := &d.modulus
	if enough := (max(numBits+d.matrixBits, den.BitLen()+d.rhsBits)+2*gapBits)/62 + 1; enough < steps && !d.thorough {
		steps, modulus = enough, new(big.Int).Exp(d.prime, big.NewInt(int64(enough)), nil)
	}
	d.thorough = true
	return d.numerators(ctx, digits[:steps*d.n], modulus, den)
}

// proves reports whether congruence implies equality for such a solution.
func (d *decoder) proves(modulus *big.Int, numBits int, den *big.Int) bool {
	return max(numBits+d.matrixBits, den.BitLen()+d.rhsBits)+2 <= modulus.BitLen()
}

func (d *decoder) numerators(ctx context.Context, digits []uint64, modulus, den *big.Int) (Solution, bool) {
	nums := make([]integer.Int, d.n)
	for j := range nums {
		if ctx.Err() != nil {
			return Solution{}, false
		}
		x := d.value.SetInt64(0)
		for at := len(digits) - d.n + j; at >= 0; at -= d.n {
			x.Add(x.Mul(x, d.prime), d.t.SetUint64(digits[at]))
		}
		if d.multiply(x, den, modulus); x.BitLen()+gapBits > modulus.BitLen() {
			// The combination hid a factor of this denominator.
			_, factor := d.euclid.fraction(ctx, modulus, d.t.Mod(x, modulus))
			if factor == nil {
				return Solution{}, false
			}
			d.multiply(x, factor, modulus)
			den.Mul(den, factor)
			for i, num := range nums[:j] {
				nums[i] = num.Mul(integer.Adopt(factor))
			}
		}
		nums[j] = integer.Copy(x)
	}
	return Solution{nums, integer.Adopt(den)}, d.proves(modulus, integer.MaxBitLen(nums), den)
}

// multiply sets x to the residue of x·factor that is least in magnitude.
func (d *decoder) multiply(x, factor, modulus *big.Int) {
	d.u.QuoRem(d.t.Mul(x, factor), modulus, x)
	if x.Sign() < 0 {
		x.Add(x, modulus)
	}
	if d.t.Sub(x, modulus); d.t.CmpAbs(x) < 0 {
		x.Set(&d.t)
	}
}

// euclid holds two remainders a > b and the magnitudes s, t of their cofactors:
// a ≡ ±s·x and b ≡ ∓t·x.
type euclid struct {
	a, b, s, t big.Int
	u, v, w    big.Int
	factor     big.Int
}

// fraction returns the length of the numerator, and the denominator, that come
// before the largest quotient. The denominator is nil if none is large.
func (e *euclid) fraction(ctx context.Context, modulus, x *big.Int) (numBits int, den *big.Int) {
	e.a.Set(modulus)
	e.b.Set(x)
	e.s.SetInt64(0)
	e.t.SetInt64(1)
	for best := gapBits - 1; e.a.BitLen() > best && ctx.Err() == nil; {
		if gap := e.a.BitLen() - e.b.BitLen(); gap > best {
			best, numBits, den = gap, e.b.BitLen(), new(big.Int).Set(&e.t)
		}
		if e.b.Sign() == 0 {
			break
		}
		if !e.lehmer() {
			e.u.QuoRem(&e.a, &e.b, &e.v)
			e.s.Add(&e.s, e.w.Mul(&e.u, &e.t))
			e.a, e.b, e.v = e.b, e.v, e.a
			e.s, e.t = e.t, e.s
		}
	}
	return numBits, den
}

// lehmer takes all the steps at once that the leading words determine, if any.
func (e *euclid) lehmer() bool {
	shift := max(e.a.BitLen()-62, 0)
	a, b := int64(integer.Leading(&e.a, shift)), int64(integer.Leading(&e.b, shift))
	p, q, r, s := int64(1), int64(0), int64(0), int64(1) // magnitudes; the signs alternate
	odd := false
	for b > 0 {
		quotient := a / b
		rest, nextR, nextS := a-quotient*b, p+quotient*r, q+quotient*s
		// Jebelean's condition: the dropped bits cannot change this quotient.
		if rest < nextS || b-rest < nextS+s {
			break
		}
		a, b, p, q, r, s, odd = b, rest, r, s, nextR, nextS, !odd
	}
	if q == 0 {
		return false
	}
	e.combine(&e.s, &e.t, p, q, r, s)
	if odd {
		p, q, r, s = -p, -q, -r, -s
	}
	e.combine(&e.a, &e.b, p, -q, -r, s)
	return true
}

// combine sets x, y = p·x + q·y, r·x + s·y.
func (e *euclid) combine(x, y *big.Int, p, q, r, s int64) {
	e.u.Mul(y, e.factor.SetInt64(q))
	e.v.Mul(x, e.factor.SetInt64(r))
	x.Add(x.Mul(x, e.factor.SetInt64(p)), &e.u)
	y.Add(y.Mul(y, e.factor.SetInt64(s)), &e.v)
}
