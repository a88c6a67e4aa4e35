package rat

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// awkward returns a signed number of up to so many words, many of them all 0 or all 1.
func awkward(r *rand.Rand, words int) *big.Int {
	z := new(big.Int)
	for range r.IntN(words + 1) {
		word := [...]uint64{0, 1, 1<<64 - 1, 1 << 63, r.Uint64() >> r.IntN(64), r.Uint64(), r.Uint64(), r.Uint64()}[r.IntN(8)]
		z.Add(z.Lsh(z, 64), new(big.Int).SetUint64(word))
	}
	if r.IntN(2) == 0 {
		z.Neg(z)
	}
	return z
}

func TestLongGCDAgreesWithBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 20000 {
		words := []int{2, 2, 3, 3, 5, 12, 60, 20}[round%8]
		common, a, b := awkward(r, words), awkward(r, words), awkward(r, words)
		if round%5 == 0 { // the leading words agree
			b.Add(a, awkward(r, words/2))
		}
		if round%3 > 0 {
			a.Mul(a, common)
			b.Mul(b, common)
		}
		if want, got := new(big.Int).GCD(nil, nil, a, b), gcdLong(new(big.Int).Set(a), b); want.Cmp(got) != 0 {
			require.Failf(t, "wrong gcd", "of %v and %v: %v", a, b, got)
		}
		if b.Sign() != 0 && round%7 < 2 {
			want := new(big.Rat).SetFrac(a, b).RatString()
			require.Equal(t, want, FromBigFrac(a, b).String())
			require.Equal(t, want, FromBigInt(a).Quo(FromBigInt(b)).String())
		}
	}
}

func BenchmarkLongGCD(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 1))
	for name, words := range map[string]int{"4": 4, "12": 12, "96": 96, "1000": 1000} {
		x, y, g := new(big.Int), new(big.Int), new(big.Int)
		for range words {
			x.Add(x.Lsh(x, 64), g.SetUint64(r.Uint64()))
			y.Add(y.Lsh(y, 64), g.SetUint64(r.Uint64()))
		}
		b.Run(name+" words/ours", func(b *testing.B) {
			for b.Loop() {
				gcdLong(g.Set(x), y)
			}
		})
		b.Run(name+" words/big", func(b *testing.B) {
			for b.Loop() {
				g.GCD(nil, nil, x, y)
			}
		})
	}
}

func TestGCDOfRationals(t *testing.T) {
	for _, c := range [][3]string{
		{"0", "0", "0"}, {"-12", "18", "6"}, {"0", "-5/3", "5/3"}, {"3/4", "-5/6", "1/12"}, {"6/35", "4/21", "2/105"},
		{"-6e30", "4e25", "4e25"}, {"6e30", "21", "3"}, {"6e-30", "4e-25", "2e-30"},
	} {
		x, y, want := MustParse(c[0]), MustParse(c[1]), MustParse(c[2])
		require.Equal(t, want, x.GCD(y))
		require.Equal(t, want, y.GCD(x))
		require.Equal(t, x.Big().String(), x.Num().String()+"/"+x.Denom().String())
	}
}

// Sums pass the limits of 64 and 128 bits in both directions, and are read half way.
func TestSumOfIntegersAndFractionsAgreesWithBig(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 1))
	var sum Sum
	for round := range 4000 {
		want := new(big.Rat)
		for range r.IntN(24) {
			a, b := new(big.Rat).SetInt(awkward(r, 1+round%4/3)), big.NewRat(r.Int64()>>r.IntN(64), 1)
			switch {
			case round%4 == 0:
				a, b = big.NewRat(1<<63-1, 1), big.NewRat(int64(1-round%8/2)*(1<<63-1), 1)
			case round%4 > 1 && r.IntN(3) == 0:
				a, b = big.NewRat(r.Int64N(9)-4, 1+r.Int64N(6)), big.NewRat(1, 1+r.Int64()>>r.IntN(64)/2)
			}
			sum.AddProduct(FromBig(a), FromBig(b))
			if want.Add(want, a.Mul(a, b)); r.IntN(8) == 0 {
				require.Equal(t, want.Sign(), sum.Sign())
			}
		}
		require.Equal(t, want.RatString(), sum.Value().String())
		sum.Reset()
	}
}
