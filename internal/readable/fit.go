package readable

import (
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/rat"
)

// For returns s for a table that holds the given rows. Fractions are hard to compare with
// decimals. So it turns to decimals if it has a long fraction, or if decimals say all
// of it exactly, and some of it shorter.
func (s Style) For(rows ...rat.Vec) Style {
	has := func(test func(rat.Rat) bool) bool {
		return !s.Exact && slices.ContainsFunc(rows, func(row rat.Vec) bool { return slices.ContainsFunc(row, test) })
	}
	s.hasRounded = s.hasRounded || has(func(x rat.Rat) bool { return !isShort(x) && s.Number(x).Exact == "" })
	s.Decimals = s.Decimals || has(func(x rat.Rat) bool { return !x.IsInt() && !isShort(x) }) || !has(isPeriodic) && has(isShorterAsDecimal)
	return s
}

func isPeriodic(x rat.Rat) bool {
	_, denominator, ok := words(x)
	return ok && 1e18%denominator != 0
}

func isShorterAsDecimal(x rat.Rat) bool {
	return !x.IsInt() && len(x.Decimal(mostDigits)) < len(x.String())
}

// Even returns one style for each column of different rows with so many entries, and
// the pairs of rows that look alike in it.
func (s Style) Even(rows rat.Matrix, width int) (columns []Style, alike [][2]int) {
	columns = slices.Repeat([]Style{s.For(rows...)}, width)
	if s.Exact || !slices.ContainsFunc(rows, hasLong) {
		return columns, nil
	}
	return columns, lookAlike(rows, columns)
}

// Fit is [Style.Even] for vertices. Unless the digits were asked for, a column gets more
// of them where it would hardly vary, or where two rows would look alike.
func (s Style) Fit(rows rat.Matrix, width int) (columns []Style, alike [][2]int) {
	if s.Exact || s.Asked || !slices.ContainsFunc(rows, hasLong) {
		return s.Even(rows, width)
	}
	columns = slices.Repeat([]Style{s.For(rows...)}, width)
	for j := range columns {
		columns[j].Digits = max(s.digits(), digitsOfSpread(rows, j))
	}
	for grown := true; grown; {
		alike, grown = lookAlike(rows, columns), false
		for _, pair := range alike {
			grown = separate(rows[pair[0]], rows[pair[1]], columns) || grown
		}
	}
	return columns, alike
}

func hasLong(row rat.Vec) bool {
	return slices.ContainsFunc(row, func(x rat.Rat) bool { return !isShort(x) })
}

// digitsOfSpread returns the digits that show the range of column j to two places,
// or 0 if that takes too many.
func digitsOfSpread(rows rat.Matrix, j int) int {
	byEntry := func(u, v rat.Vec) int { return u[j].Cmp(v[j]) }
	lo, hi := slices.MinFunc(rows, byEntry)[j], slices.MaxFunc(rows, byEntry)[j]
	spread := hi.Sub(lo)
	for digits := 2; digits <= mostDigits && !spread.IsZero(); digits++ {
		if spread.Cmp(hi.Abs()) >= 0 {
			return digits
		}
		spread = spread.Mul(rat.Int(10))
	}
	return 0
}

// lookAlike pairs each row with the last one before it that looks the same.
func lookAlike(rows rat.Matrix, columns []Style) (pairs [][2]int) {
	last := make(map[string]int, len(rows))
	for i, row := range rows {
		var key strings.Builder
		for j, x := range row {
			key.WriteString(columns[j].look(x) + " ")
		}
		if k, seen := last[key.String()]; seen {
			pairs = append(pairs, [2]int{k, i})
		}
		last[key.String()] = i
	}
	return pairs
}

// look returns the value that a reader sees for x, in a spelling that is the same for
// 1 and ~1.00000.
func (s Style) look(x rat.Rat) string {
	n := s.Number(x)
	if n.Exact != "" && strings.Contains(n.Exact, "/") {
		return x.Decimal(s.digits())
	}
	if n.Exact != "" {
		return x.Decimal(mostDigits + s.digits())
	}
	if shown, err := rat.Parse(n.Rounded); err == nil {
		return shown.Decimal(mostDigits + s.digits())
	}
	return n.Rounded
}

// separate gives more digits to the column that tells u from v soonest, and reports
// whether they can be told apart.
func separate(u, v rat.Vec, columns []Style) bool {
	for digits := FewestDigits; digits <= mostDigits; digits++ {
		for j, style := range columns {
			if style.Digits = max(style.Digits, digits); !u[j].Equal(v[j]) && style.look(u[j]) != style.look(v[j]) {
				columns[j] = style
				return true
			}
		}
	}
	return false
}
