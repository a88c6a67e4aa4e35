package integer

import (
	"math"
	"math/big"

	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex/internal/effort"
)

// A Frac is Num/Den with Den > 0. It need not be in lowest terms.
type Frac struct{ Num, Den Int }

// Whole returns n/1.
func Whole(n Int) Frac { return Frac{n, one} }

// FromRat returns x in lowest terms.
func FromRat(x rat.Rat) Frac {
	if num, den, ok := x.Words(); ok {
		return Frac{Of(num), Of(den)}
	}
	return Frac{FromBig(x.Num()), FromBig(x.Denom())}
}

// Rat reduces x.
func (x Frac) Rat() rat.Rat {
	num, ok1 := x.Num.Word()
	den, ok2 := x.Den.Word()
	switch {
	case den == 1:
		return x.Num.value
	case ok1 && ok2:
		return rat.Frac(num, den)
	}
	return rat.FromBigFrac(x.Num.Big(), x.Den.Big())
}

// Add returns x + y.
func (x Frac) Add(y Frac) Frac {
	switch {
	case x.Num.IsZero():
		return y
	case y.Num.IsZero():
		return x
	case x.Den.Equal(y.Den):
		return Frac{x.Num.Add(y.Num), x.Den}
	}
	return Frac{x.Num.Mul(y.Den).Add(y.Num.Mul(x.Den)), x.Den.Mul(y.Den)}
}

// Sub returns x − y.
func (x Frac) Sub(y Frac) Frac { return x.Add(Frac{y.Num.Neg(), y.Den}) }

// Abs returns |x|.
func (x Frac) Abs() Frac { return Frac{x.Num.Abs(), x.Den} }

// Log2 approximates the logarithm of |x| ≠ 0.
func (x Frac) Log2() float64 { return x.Num.Log2() - x.Den.Log2() }

// Times returns n·x.
func (x Frac) Times(n Int) Frac { return Frac{x.Num.Mul(n), x.Den} }

// Over returns x/n for n > 0.
func (x Frac) Over(n Int) Frac { return Frac{x.Num, x.Den.Mul(n)} }

// Cmp returns the sign of x − y.
func (x Frac) Cmp(y Frac) int {
	if x.Num.IsZero() || y.Num.IsZero() {
		return x.Num.Cmp(y.Num)
	}
	return x.Num.Mul(y.Den).Cmp(y.Num.Mul(x.Den))
}

// Float approximates x·2^shift. It may overflow or underflow.
func (x Frac) Float(shift int) float64 {
	num, up := x.Num.Frexp()
	den, down := x.Den.Frexp()
	return math.Ldexp(num/den, shift+up-down)
}

// ClearDenominators appends to nums the values times their least common
// denominator, and returns that too.
func ClearDenominators(nums []Int, values []Frac, c *effort.Counter) ([]Int, Int) {
	den, last := one, one // neighbours often have the same denominator
	c.Charge(len(values), wordCost)
	for i := range values {
		if x := &values[i]; !x.Den.Equal(last) {
			c.Charge(1, GCDCost(den, x.Den))
			den, last = LCM(den, x.Den), x.Den
		}
	}
	last, factor := den, one
	for i := range values {
		x := &values[i]
		if !x.Den.Equal(last) {
			c.Charge(2, MulCost(den, x.Den))
			last, factor = x.Den, den.Quo(x.Den)
		}
		c.Charge(1, MulCost(x.Num, factor))
		nums = append(nums, x.Num.Mul(factor))
	}
	return nums, den
}

// Cancel divides some numerators by what they all have in common with their
// denominator, and returns what is left of that.
func Cancel(nums []Int, den Int, c *effort.Counter) Int {
	common := den
	for k := 0; k < len(nums) && !common.IsOne(); k++ {
		c.Charge(4, MulCost(nums[k], common)) // all but the first few end after one division
		common = GCD(common, nums[k])
	}
	for k := 0; k < len(nums) && !common.IsOne(); k++ {
		c.Charge(2, MulCost(nums[k], common))
		nums[k] = nums[k].Quo(common)
	}
	return den.Quo(common)
}

// LowestTerms reduces fractions, most of whose denominators are multiples of factor.
// If that is long, one long gcd serves them all: whatever a numerator has in common
// with the factor, their product has too, and that is mostly little.
func LowestTerms(fractions []Frac, factor Int, c *effort.Counter) rat.Vec {
	const leastBits = 256 // below, there is nothing to gain
	var common Int
	if factor.BitLen() >= leastBits && len(fractions) > 2 {
		product, quotient := big.NewInt(1), new(big.Int)
		for _, x := range fractions {
			if !x.Num.IsZero() {
				c.Charge(3, MulCost(x.Num, factor))
				quotient.QuoRem(new(big.Int).Mul(product, x.Num.Big()), factor.Big(), product)
			}
		}
		c.Charge(1, GCDCost(factor, factor))
		common = GCD(FromBig(product), factor)
	}
	reduced := make(rat.Vec, len(fractions))
	for k, x := range fractions {
		var rest Int
		if !common.IsZero() && !x.Num.IsZero() {
			rest = x.Den.Quo(factor)
		}
		if rest.IsZero() || !rest.Mul(factor).Equal(x.Den) {
			c.Charge(1, GCDCost(x.Num, x.Den))
			reduced[k] = x.Rat()
			continue
		}
		suspect := rest.Mul(common)
		c.Charge(1, GCDCost(x.Num, suspect)+4*MulCost(x.Num, suspect))
		g := GCD(x.Num, suspect)
		z := new(big.Rat).SetInt(x.Num.Quo(g).Big())
		z.Denom().Set(x.Den.Quo(g).Big()) // through the reference, which spares the gcd of SetFrac
		reduced[k] = rat.FromBig(z)
	}
	return reduced
}
