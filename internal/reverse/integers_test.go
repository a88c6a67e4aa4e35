package reverse

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

// extreme draws a number of at most so many bits, and mostly one at an end of that length.
func extreme(random *rand.Rand, size int) rat.Rat {
	power := func(n int) rat.Rat { return rat.FromBigInt(new(big.Int).Lsh(big.NewInt(1), uint(n))) }
	x := power(size).Sub(rat.Int(1))
	switch random.IntN(4) {
	case 0:
		x = power(size - 1)
	case 1:
		x = x.Sub(rat.Int(random.Int64N(1 << min(size-1, 62))))
	}
	return x.Mul(rat.Int(int64(1 - 2*random.IntN(2))))
}

func integersOf(v ...rat.Rat) *integers {
	z := new(integers)
	z.set(v)
	return z
}

func TestArithmeticIsExactAtTheEndsOfAWord(t *testing.T) {
	random, c := rand.New(rand.NewPCG(1, 2)), new(calculator)
	inWords := 0
	for range 30_000 {
		size := func() int {
			return []int{1 + random.IntN(4), 1 + random.IntN(66), 29 + random.IntN(6), 58 + random.IntN(8), 1 + random.IntN(1+random.IntN(1000))}[random.IntN(5)]
		}
		pair := func() rat.Vec { n := size(); return rat.Vec{extreme(random, n), extreme(random, n)} }
		u, w := pair(), pair()
		if random.IntN(4) == 0 {
			w = rat.Vec{u[0], u[1].Add(rat.Int(random.Int64N(3) - 1))}
		}
		require.Equal(t, u[0].Mul(w[1]).Cmp(u[1].Mul(w[0])), c.minor(integersOf(u...), integersOf(w...), 0, 1), "%v %v", u, w)

		// The divisor is split between the factor and the vector of each term.
		a, b := extreme(random, 1+random.IntN(size())).Abs(), extreme(random, 1+random.IntN(size())).Abs()
		factors := pair()
		want := u.Scale(factors[0]).Sub(w.Scale(factors[1]))
		z, scalars := integersOf(u.Scale(b)...), integersOf(factors[0].Mul(a), factors[1].Mul(b), a.Mul(b))
		c.work = 0
		c.combine(z, scalars.at(0), z, scalars.at(1), integersOf(w.Scale(a)...), scalars.at(2))
		if c.work < 30 {
			inWords++
		}
		for i, x := range want {
			require.Equal(t, x.String(), z.at(i).into(new(big.Int)).String())
		}
		require.Equal(t, max(want[0].Num().BitLen(), want[1].Num().BitLen()), z.size)
		require.Equal(t, !useWords || z.size > wordBits, z.isLong)
	}
	require.Equal(t, useWords, inWords > 1000)
}

func TestTheRatioTestIsExactAtTheEndsOfAWord(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		size := 1 + random.IntN(62)
		var b, s rat.Vec
		var want []int
		var least rat.Rat
		for i, otherSize := 0, max(1, 60+random.IntN(7)-size); i < 6; i++ {
			b, s = append(b, extreme(random, size).Abs()), append(s, extreme(random, otherSize))
			switch ratio := b[i].Quo(s[i].Neg()); {
			case s[i].Sign() > 0:
			case want == nil || ratio.Cmp(least) < 0:
				want, least = []int{i}, ratio
			case ratio.Equal(least):
				want = append(want, i)
			}
		}
		d := dictionary{calculator: new(calculator), constraints: len(b), columns: []*column{{integers: *integersOf(b...)}}}
		require.Equal(t, want, d.leastRatios(integersOf(s...)), "%v %v", b, s)
	}
}
