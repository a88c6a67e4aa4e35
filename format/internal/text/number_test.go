package text

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/rat"
)

func TestParseNumber(t *testing.T) {
	for field, want := range map[string]string{
		"1.": "1", ".5": "1/2", "-.5": "-1/2", "+0.3E+01": "3", "1D-3": "1/1000", "2d0": "2", "−2": "-2", "1e−1": "1/10",
		"1/3": "1/3", "-0": "0", "010": "10", "9999999999999999999": "9999999999999999999",
	} {
		got, err := ParseNumber(field)
		require.NoError(t, err, field)
		assert.Equal(t, want, got.String(), field)
	}
	for field, want := range map[string]string{
		"": "not a number", "-": "not a number", ".": "not a number", "1.2.3": "not a number", "--1": "not a number",
		"NaN": "not a number", "0x10": "not a number", "1_000": "not a number", "1e": "not a number",
		"1/0": "zero denominator", "1,5": "ambiguous", "1,000.5": "ambiguous", "-Inf": "only a bound",
		"1e999999999": "exponent beyond the limit", strings.Repeat("1", format.MaxDigits+1): "longer than the limit",
	} {
		_, err := ParseNumber(field)
		assert.ErrorContains(t, err, want, Quote(field))
	}
}

func TestParseNumberAgreesWithBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		point := random.IntN(len(digits) + 1)
		field := []string{"", "-"}[random.IntN(2)] + digits[:point] + "." + digits[point:]
		want, _ := new(big.Rat).SetString(field)
		got, err := ParseNumber(field)
		require.NoError(t, err)
		require.Equal(t, want.RatString(), got.String(), field)
	}
}

func recognized(t *testing.T, field string) string {
	t.Helper()
	x, err := ParseNumber(field)
	require.NoError(t, err)
	if fraction, ok := roundedFraction(field, x); ok {
		return fraction.String()
	}
	return ""
}

// Certificates depend on these answers.
func TestRoundedFraction(t *testing.T) {
	for field, want := range map[string]string{
		"0.33333333333333": "1/3", "-0.66666666666667": "-2/3", "3.3333333333333D-1": "1/3", "0.333333333": "1/3",
		"0.142857142857000": "1/7", "1000.1666666666667": "6001/6", "0.0001000100010001": "1/9999",
		"0.33333333333333331": "1/3", "3.3333333333333335": "10/3", "3.333333333333333148e-01": "1/3", "0.10000000000000001": "1/10",
		"0.333333333333333333333333333333": "1/3",

		"0.33333333": "", "0.66666666666666": "", "0.33333333333334": "", "0.142857143": "", "0.0000999900009999": "",
		"0.30000000000000004": "", "1.0000000000000001": "", "0.99999999999999": "", "1e-30": "", "0.000000000001": "",
		"3.14159265358979": "", "0.0009765625": "", "0.50000000000000": "", "33333333333333/100000000000000": "",
	} {
		assert.Equal(t, want, recognized(t, field), field)
	}
}

func TestRoundedFractionsAreFound(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		fraction := rat.Frac(random.Int64N(6000)-3000, 1+random.Int64N(300))
		for _, field := range []string{fraction.Big().FloatString(16), fraction.Big().FloatString(25), fmt.Sprintf("%.18e", fraction.Float64())} {
			if !rat.MustParse(field).Equal(fraction) {
				require.Equal(t, fraction.String(), recognized(t, field), field)
			}
		}
	}
}

func TestMeasuredDataAreNoFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 100000 {
		measured := random.NormFloat64() * math.Pow10(random.IntN(17)-8)
		field := strconv.FormatFloat(measured, 'g', 6+random.IntN(16), 64)
		require.Empty(t, recognized(t, field), field)
	}
}
