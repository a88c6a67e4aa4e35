package simplex

import (
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/integer"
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
	x, t = make(rat.Vec, r.layout.width), r.point.Den.Rat()
	r.layout.emptyColumns.Values(r.weights, x)
	x = x.Scale(t)
	entries := r.point.X.Entries()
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
	y := r.proof.Y.Entries()
	for k, i := range y.Index {
		multipliers = append(multipliers, rat.Entry{Index: int(i), Value: y.Value[k].Mul(r.layout.form.Scale[i]).Rat()})
	}
	return multipliers, r.proof.Den.Mul(r.den).Rat()
}
