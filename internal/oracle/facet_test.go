package oracle

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

func TestResiduesAgreeWithBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	draw := func() *big.Int {
		n := big.NewInt(1)
		for range r.IntN(8) {
			n.Add(n.Lsh(n, 64), new(big.Int).SetUint64([]uint64{0, 1<<64 - 1, r.Uint64()}[r.IntN(3)]))
		}
		return n
	}
	for round := range 300 {
		f, num, den := field(drawPrime(r)), draw(), draw()
		if round%2 == 0 {
			num.Neg(num)
		}
		p := new(big.Int).SetUint64(uint64(f))
		want := new(big.Int).Mul(num, new(big.Int).ModInverse(den, p))
		got := f.of(rat.FromBigFrac(num, den))
		require.Equal(t, want.Mod(want, p).Uint64(), got)
		require.Equal(t, want.Mod(want.Lsh(want, 1), p).Uint64(), f.add(got, got))
	}
}
