package rat_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/rat"
)

func TestDecimal(t *testing.T) {
	for _, c := range []struct {
		x      string
		digits int
		want   string
	}{
		{"2/3", 3, "0.667"}, {"-1/8", 2, "-0.12"}, {"3/8", 2, "0.38"}, {"999.5", 3, "1e3"}, {"100", 3, "100"},
		{"9.996", 3, "10"}, {"1e-400", 5, "1e-400"}, {"0.00012345", 2, "0.00012"}, {"123456", 2, "1.2e5"}, {"0", 4, "0"},
	} {
		assert.Equal(t, c.want, rat.MustParse(c.x).Decimal(c.digits))
	}
}

func TestDecimalAgreesWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 2000 {
		f, digits := math.Ldexp(float64(r.IntN(4001)-2000), r.IntN(80)-40), 1+r.IntN(20)
		x, err := rat.FromFloat64(f)
		require.NoError(t, err)
		require.Equal(t, rat.MustParse(strconv.FormatFloat(f, 'e', digits-1, 64)), rat.MustParse(x.Decimal(digits)))
	}
}

func TestBinaryRoundTrip(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for range 1000 {
		v := sizedVec(r, 5)
		v[r.IntN(5)] = rat.Rat{}
		data, err := v.Sparse().MarshalBinary()
		require.NoError(t, err)
		var s rat.Sparse
		require.NoError(t, s.UnmarshalBinary(data))
		require.Equal(t, v, s.Dense(5))
		if len(data) > 0 {
			require.Error(t, s.UnmarshalBinary(data[:len(data)-1]))
		}

		data, err = v.Primitive().MarshalBinary()
		require.NoError(t, err)
		var w rat.IntVec
		require.NoError(t, w.UnmarshalBinary(data))
		require.Equal(t, plainPrimitive(v), w.Vec())
	}
}
