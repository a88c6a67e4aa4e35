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
		words := []int{2, 2, 3, 3, 5, 12, 60}[round%7]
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
		if b.Sign() != 0 && round%4 == 0 {
			want := new(big.Rat).SetFrac(a, b).RatString()
			require.Equal(t, want, FromBigFrac(a, b).String())
			require.Equal(t, want, FromBigInt(a).Quo(FromBigInt(b)).String())
		}
	}
}

func BenchmarkLongGCD(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 1))
	for name, words := range map[string]int{"4": 4, "12": 12, "96": 96} {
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
