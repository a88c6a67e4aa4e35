package enclose

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

func TestANumberIsCloseToItsRational(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() *big.Int {
		n := big.NewInt(1 + random.Int64N(1<<random.IntN(63)))
		return n.Add(n.Lsh(n, uint(random.IntN(3)*70)), big.NewInt(random.Int64N(2)))
	}
	allowed := new(big.Rat).SetFloat64(3 * 0x1p-106)
	for i := range 3000 {
		x := new(big.Rat).SetFrac(draw(), draw())
		if i%2 == 0 {
			x.Neg(x)
		}
		y := toNumber(rat.FromBig(x))
		sum := new(big.Rat).Add(new(big.Rat).SetFloat64(y.hi), new(big.Rat).SetFloat64(y.lo))
		exact, ok := y.exact()
		require.True(t, ok)
		require.Zero(t, sum.Cmp(exact.Big()), "%v", x)
		share := sum.Quo(sum.Sub(sum, x), x)
		require.LessOrEqual(t, share.Abs(share).Cmp(allowed), 0, "%v", x)
	}
	for _, text := range []string{"1e101", "-1e-101", "1e400", "1e-400"} {
		require.True(t, math.IsNaN(toNumber(rat.MustParse(text)).hi), text)
	}
}
