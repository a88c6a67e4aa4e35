package rat_test

import (
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

// edgeInt draws integers that crowd around the sizes where a path overflows.
func edgeInt(r *rand.Rand) *big.Int {
	sizes := []uint{0, 1, 3, 15, 29, 31, 32, 57, 58, 59, 62, 63, 64, 65, 127, 128, 200}
	n := new(big.Int).Lsh(big.NewInt(1), sizes[r.IntN(len(sizes))])
	if r.IntN(3) == 0 {
		n.Rsh(n.Mul(n, new(big.Int).SetUint64(r.Uint64())), 64)
	}
	n.Add(n, big.NewInt(r.Int64N(5)-2))
	if r.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

func edgeRat(r *rand.Rand) *big.Rat {
	if den := edgeInt(r); den.Sign() != 0 && r.IntN(3) > 0 {
		return new(big.Rat).SetFrac(edgeInt(r), den)
	}
	return new(big.Rat).SetInt(edgeInt(r))
}

// same also demands the one representation that makes reflect.DeepEqual work.
func same(t *testing.T, want *big.Rat, got rat.Rat) {
	t.Helper()
	require.Equal(t, want.RatString(), got.String())
	require.Equal(t, rat.FromBig(want), got)
	require.True(t, got.Equal(rat.FromBig(want)))
}

func TestArithmeticAgreesWithBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 10000 {
		a, b := edgeRat(r), edgeRat(r)
		x, y := rat.FromBig(a), rat.FromBig(b)
		same(t, new(big.Rat).Add(a, b), x.Add(y))
		same(t, new(big.Rat).Sub(a, b), x.Sub(y))
		same(t, new(big.Rat).Mul(a, b), x.Mul(y))
		same(t, new(big.Rat).Neg(a), x.Neg())
		same(t, new(big.Rat).Abs(a), x.Abs())
		same(t, a, rat.MustParse(a.String()))
		same(t, a, rat.FromBigFrac(a.Num(), a.Denom()))
		if b.Sign() != 0 {
			same(t, new(big.Rat).Quo(a, b), x.Quo(y))
		}
		nearest, _ := a.Float64()
		require.Equal(t, nearest, x.Float64())
		require.Equal(t, a.Cmp(b), x.Cmp(y))
		require.Equal(t, a.Cmp(b) == 0, x.Equal(y))
		require.Equal(t, a.Sign(), x.Sign())
		require.Equal(t, a.IsInt(), x.IsInt())
		require.Zero(t, a.Cmp(x.Big()))
	}
}

func TestSumAgreesWithBig(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var sum rat.Sum
	for round := range 3000 {
		want := new(big.Rat)
		sum.Reset()
		for range r.IntN(6) {
			a, b := edgeRat(r), edgeRat(r)
			if round%2 == 0 {
				a, b = big.NewRat(r.Int64N(1<<33)-1<<32, r.Int64N(12)+1), big.NewRat(r.Int64N(1<<31), r.Int64N(3)+1)
			}
			sum.AddProduct(rat.FromBig(a), rat.FromBig(b))
			want.Add(want, a.Mul(a, b))
		}
		require.Equal(t, want.Sign(), sum.Sign())
		same(t, want, sum.Value())
	}
}

func TestFracAtTheEdges(t *testing.T) {
	edges := []int64{math.MinInt64, math.MinInt64 + 1, -6, -1, 1, 4, math.MaxInt64}
	for _, num := range append(edges, 0) {
		same(t, big.NewRat(num, 1), rat.Int(num))
		for _, den := range edges {
			same(t, big.NewRat(num, den), rat.Frac(num, den))
		}
	}
}

func TestBigValuesAreNotShared(t *testing.T) {
	z, _ := new(big.Rat).SetString("1e30")
	x := rat.FromBig(z)
	z.SetInt64(1)
	x.Big().SetInt64(2)
	assert.Equal(t, "1"+strings.Repeat("0", 30), x.String())
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"0.1": "1/10", "-0": "0", "+0.3E+01": "3", "1.": "1", ".5": "1/2", "2/-6": "-1/3", "1.5/2e1": "3/40",
		"007": "7", "1e-3": "1/1000", "-9223372036854775808": "-9223372036854775808", "12345678901234567.890": "1234567890123456789/100",
		"1e25": "1" + strings.Repeat("0", 25),
	} {
		assert.Equal(t, want, rat.MustParse(text).String(), text)
	}
	for text, cause := range map[string]string{
		"": "not a number", ".": "not a number", "1e": "not a number", "0x10": "not a number", "1_0": "not a number",
		"NaN": "not a number", "1/2/3": "not a number", "1,5": "not a number", "1 1": "not a number", "--1": "not a number",
		"1/0": "zero denominator", "1e999999999999999999999": "exponent", strings.Repeat("1", rat.MaxDigits+1): "limit",
	} {
		_, err := rat.Parse(text)
		assert.ErrorContains(t, err, cause)
	}
}

func TestJSON(t *testing.T) {
	var v rat.Vec
	require.NoError(t, json.Unmarshal([]byte(`["1/3", 0.1, "2\/5", 1e2]`), &v))
	text, err := json.Marshal(v)
	require.NoError(t, err)
	assert.Equal(t, `["1/3","1/10","2/5","100"]`, string(text))
	assert.Error(t, json.Unmarshal([]byte(`[null]`), &v))
}

func TestFromFloat64(t *testing.T) {
	x, err := rat.FromFloat64(0.1)
	require.NoError(t, err)
	assert.Equal(t, "3602879701896397/36028797018963968", x.String())
	for _, f := range []float64{math.NaN(), math.Inf(-1)} {
		_, err = rat.FromFloat64(f)
		assert.Error(t, err)
	}
}

func TestInterval(t *testing.T) {
	unit := rat.Between(rat.Int(0), rat.Int(1))
	assert.True(t, unit.Contains(rat.Int(1)))
	assert.False(t, unit.Contains(rat.MustParse("-1e-40")))
	assert.True(t, rat.Between(rat.Int(1), rat.Int(0)).IsEmpty())
	assert.False(t, rat.Exactly(rat.Int(1)).IsEmpty())
	assert.Equal(t, "(-inf, 0]", rat.AtMost(rat.Int(7)).Recession().String())
}

func TestLongNumbersParseAsInBig(t *testing.T) {
	digits := strings.Repeat("9070000000000000000000012345678", 4)
	for n := 2; n < len(digits); n++ {
		for _, text := range []string{digits[:n], "-" + digits[:n/2] + "." + digits[n/2:n], digits[:n] + "/" + digits[2:n+1]} {
			want, ok := new(big.Rat).SetString(text)
			require.True(t, ok)
			require.Equal(t, want.RatString(), rat.MustParse(text).String())
		}
	}
}
