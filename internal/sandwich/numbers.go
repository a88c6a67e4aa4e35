package sandwich

import (
	"math"
	"math/big"

	"github.com/exactvlp/exactvlp/rat"
)

func power(exponent int) rat.Rat {
	switch {
	case exponent < 0:
		return power(-exponent).Inv()
	case exponent <= 18:
		return rat.Int(int64(math.Pow10(exponent)))
	}
	return rat.FromBigInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil))
}

// gridBelow returns the largest power of ten that is at most x, which is positive.
func gridBelow(x rat.Rat) rat.Rat {
	grid := power(int(float64(x.Num().BitLen()-x.Denom().BitLen())*math.Log10(2)) + 2)
	for grid.Cmp(x) > 0 {
		grid = grid.Mul(rat.Frac(1, 10))
	}
	return grid
}

// floor rounds down to a multiple of grid. Like round, it takes no gcd of long numbers.
func floor(x, grid rat.Rat) rat.Rat {
	num, den := quotient(x, grid)
	return rat.FromBigInt(num.Div(num, den)).Mul(grid)
}

// round rounds to the nearest multiple of grid.
func round(x, grid rat.Rat) rat.Rat {
	num, den := quotient(x, grid)
	num.Add(num.Lsh(num, 1), den)
	return rat.FromBigInt(num.Div(num, den.Lsh(den, 1))).Mul(grid)
}

func quotient(x, y rat.Rat) (num, den *big.Int) {
	return new(big.Int).Mul(x.Num(), y.Denom()), new(big.Int).Mul(x.Denom(), y.Num())
}

// floatQuotient returns about num/den, for a positive den. It overwrites both.
func floatQuotient(num, den *big.Int) float64 {
	shift := 62 + den.BitLen() - num.BitLen() // which leaves the quotient 62 or 63 bits
	num.Lsh(num, uint(max(shift, 0)))
	den.Lsh(den, uint(max(-shift, 0)))
	return math.Ldexp(float64(num.Quo(num, den).Int64()), -shift)
}

func roundAll(v rat.Vec, grid rat.Rat) rat.Vec {
	rounded := make(rat.Vec, len(v))
	for k, x := range v {
		rounded[k] = round(x, grid)
	}
	return rounded
}

func larger(a, b rat.Rat) rat.Rat {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

func smaller(a, b rat.Rat) rat.Rat {
	if a.Cmp(b) > 0 {
		return b
	}
	return a
}

func maxNorm(v rat.Vec) (norm rat.Rat) {
	for _, x := range v {
		norm = larger(norm, x.Abs())
	}
	return norm
}

// sumNorm is dual to maxNorm: over the box [−1, 1]^q, w·y is at most sumNorm(w).
func sumNorm(w rat.Vec) (norm rat.Rat) {
	for _, x := range w {
		norm = norm.Add(x.Abs())
	}
	return norm
}

// unitLength scales a vector other than 0 to the maximum norm 1.
func unitLength(v rat.Vec) rat.Vec { return v.Scale(maxNorm(v).Inv()) }

func floats(v rat.Vec) []float64 {
	f := make([]float64, len(v))
	for k, x := range v {
		f[k] = x.Float64()
	}
	return f
}

func dot(a, b []float64) (sum float64) {
	for k, x := range a {
		sum += x * b[k]
	}
	return sum
}

// bothWays lists each vector and then its negative.
func bothWays(vectors rat.Matrix) (both rat.Matrix) {
	for _, v := range vectors {
		both = append(both, v, v.Neg())
	}
	return both
}

func key(v rat.Vec) string { return v.String() }
