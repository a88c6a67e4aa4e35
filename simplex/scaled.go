package simplex

import (
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
	"github.com/exactvlp/exactvlp/simplex/internal/padic"
)

// Witnesses over one denominator. Where numbers are long, bringing each entry to lowest
// terms costs far more than finding the witness did.

// shortLength is the length in bits of denominators and weights up to which entries are brought to lowest terms.
const shortLength = 128

// ScaledPoint returns t times [Result.Point], and t > 0. It is quicker where numbers
// are long, and elsewhere t is 1.
func (r *Result) ScaledPoint() (x rat.Vec, t rat.Rat) {
	if r.point == nil || r.Status == Unbounded || r.point.Den.BitLen() <= shortLength {
		return r.Point(), rat.Int(1)
	}
	return r.scaledPoint(r.point.X.Entries())
}

func (r *Result) scaledPoint(entries integer.Sparse) (x rat.Vec, t rat.Rat) {
	x, t = make(rat.Vec, r.layout.width), r.point.Den.Rat()
	r.layout.emptyColumns.Values(r.weights, x)
	x = x.Scale(t)
	for k, j := range entries.Index {
		x[r.layout.core[j]] = entries.Value[k].Rat()
	}
	return x, t
}

// ScaledMultipliers is to [Result.Multipliers] what [Result.ScaledPoint] is to the point.
func (r *Result) ScaledMultipliers() (multipliers rat.Sparse, t rat.Rat) {
	if r.proof == nil || max(r.proof.Den.BitLen()+r.den.BitLen(), integer.MaxBitLen(r.weights)) <= shortLength {
		return r.Multipliers(), rat.Int(1)
	}
	return r.scaledMultipliers(r.proof.Y.Entries())
}

func (r *Result) scaledMultipliers(y integer.Sparse) (multipliers rat.Sparse, t rat.Rat) {
	for k, i := range y.Index {
		multipliers = append(multipliers, rat.Entry{Index: int(i), Value: y.Value[k].Mul(r.layout.form.Scale[i]).Rat()})
	}
	return multipliers, r.proof.Den.Mul(r.den).Rat()
}

// Prime is the modulus of [Result.PointModulo] and [Result.MultipliersModulo].
const Prime = padic.FirstPrime

// PointModulo is [Result.ScaledPoint], but an entry that is not wanted in full may be replaced by a
// short one that is congruent modulo [Prime]. That is far quicker, and still tells which bounds
// the point meets. It returns a nil x unless the entries have more than about leastBits bits.
func (r *Result) PointModulo(leastBits int, inFull func(column int) bool) (x rat.Vec, t rat.Rat) {
	if r.point == nil || r.Status == Unbounded || r.point.X.LazyBits() <= max(leastBits, 0) {
		return nil, t
	}
	return r.scaledPoint(r.point.X.Congruent(func(j int) bool { return inFull(r.layout.core[j]) }))
}

// MultipliersModulo is to [Result.ScaledMultipliers] what [Result.PointModulo] is to the point.
func (r *Result) MultipliersModulo(leastBits int, inFull func(row int) bool) (multipliers rat.Sparse, t rat.Rat) {
	if r.proof == nil || r.proof.Y.LazyBits() <= max(leastBits, 0) {
		return nil, t
	}
	return r.scaledMultipliers(r.proof.Y.Congruent(inFull))
}
