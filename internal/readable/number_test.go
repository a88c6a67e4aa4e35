package readable_test

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/rat"
)

func TestNumber(t *testing.T) {
	plain, three, exact := readable.NewStyle(false, 0), readable.NewStyle(false, 3), readable.NewStyle(true, 0)
	for _, c := range []struct {
		style   readable.Style
		x, want string
	}{
		{plain, "-14/3", "-14/3"}, {plain, "1/4", "1/4"}, {plain, "123456789012", "123456789012"},
		{plain, "279/5000", "0.0558"}, {plain, "1e-400", "1e-400"}, {plain, "-25e399", "-2.5e400"},
		{plain, "62877907/29476520", "~2.13315"}, {plain, "4476580052517", "~4.47658e12"},
		{plain, "1.0000000001", "~1.00000"}, {plain, "-0.99999999999", "~-1.00000"}, {plain, "1234567.891", "~1234568"},
		{plain, "1.0000000001e-30", "~1.00000e-30"}, {plain, "0.001200000001", "~0.00120000"}, {plain, "100.0000001", "~100.000"},
		{three, "1/3", "1/3 ~0.333"}, {three, "1/4", "0.25"}, {three, "62877907/29476520", "~2.13"}, {three, "12345", "12345"},
		{exact, "62877907/29476520", "62877907/29476520"}, {exact, "0.0558", "279/5000"},
		{readable.NewStyle(true, 3), "62877907/29476520", "62877907/29476520 ~2.13"},
		{readable.NewStyle(true, 3), "1/4", "1/4 = 0.25"},
	} {
		assert.Equal(t, c.want, c.style.Number(rat.MustParse(c.x)).String())
	}
}

// The rounding is compared with that of math/big.
func TestWhatIsUnmarkedIsExactAndTheRestCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		x := rat.Frac(random.Int64N(2<<random.IntN(50))-1000, 1+random.Int64N(1<<random.IntN(50)))
		n := readable.NewStyle(false, random.IntN(2)*random.IntN(9)).For(rat.Vec{x}).Number(x)
		if n.Exact != "" {
			require.True(t, rat.MustParse(n.Exact).Equal(x), "%v as %v", x, n)
		}
		if n.Rounded != "" {
			mantissa, _ := readable.Exponent(n.Rounded)
			digits := len(strings.TrimLeft(strings.ReplaceAll(mantissa, ".", ""), "-0"))
			want := rat.MustParse(new(big.Float).SetPrec(300).SetRat(x.Big()).Text('e', digits-1))
			got := rat.MustParse(n.Rounded)
			require.False(t, got.Equal(x))
			require.True(t, got.Sub(x).Abs().Equal(want.Sub(x).Abs()), "%v as %v", x, n)
		}
	}
}

func fitted(style readable.Style, rows ...string) (lines []string, alike [][2]int) {
	var m rat.Matrix
	for _, row := range rows {
		var v rat.Vec
		for field := range strings.FieldsSeq(row) {
			v = append(v, rat.MustParse(field))
		}
		m = append(m, v)
	}
	columns, alike := style.Fit(m, len(m[0]))
	for _, v := range m {
		var cells []string
		for j, x := range v {
			cells = append(cells, columns[j].Number(x).String())
		}
		lines = append(lines, strings.Join(cells, " "))
	}
	return lines, alike
}

func TestFit(t *testing.T) {
	var plain readable.Style
	lines, _ := fitted(plain, "1/2 1/3", "1/4 0")
	assert.Equal(t, []string{"1/2 1/3", "1/4 0"}, lines)
	lines, _ = fitted(plain, "1/2 1/3", "0.0558 0")
	assert.Equal(t, []string{"0.5 1/3", "0.0558 0"}, lines)

	lines, _ = fitted(plain, "792/125 227/61", "1/10 0")
	assert.Equal(t, []string{"792/125 227/61", "1/10 0"}, lines)
	lines, _ = fitted(plain, "100/3 227/61", "1/4 24284/13237")
	assert.Equal(t, []string{"100/3 ~3.72131", "0.25 ~1.83455"}, lines)

	near := []string{"0 9", "1.111111111111111 2.2222222222222", "1.111111141111111 2.2222222222221"}
	lines, alike := fitted(plain, near...)
	assert.Equal(t, []string{"0 9", "~1.11111111 ~2.22222", "~1.11111114 ~2.22222"}, lines)
	assert.Empty(t, alike)
	_, alike = fitted(readable.NewStyle(false, 3), near...)
	assert.Equal(t, [][2]int{{1, 2}}, alike)

	lines, alike = fitted(plain, "0", "1", "1."+strings.Repeat("0", 40)+"1")
	assert.Equal(t, []string{"0", "1", "~1.00000"}, lines, "digits that do not help are not spent")
	assert.Equal(t, [][2]int{{1, 2}}, alike)

	lines, _ = fitted(plain, "5000.00011111111 1", "5000.00044444444 0")
	assert.Equal(t, []string{"~5000.000111 1", "~5000.000444 0"}, lines)
}
