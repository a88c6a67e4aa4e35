package vlptest

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/exactvlp/exactvlp/rat"
)

// EqualVertices asserts that want and got list exactly the same vectors, in any
// order. A vector that is listed once too often is extra.
func EqualVertices(t TestingT, want, got rat.Matrix) bool {
	t.Helper()
	text := difference("vertices", want, got)
	return text == "" || fail(t, "the vertices differ%s", text)
}

// difference lists what got lacks and what it adds, or returns "".
func difference(noun string, want, got rat.Matrix) string {
	return listing("missing "+noun, without(want, got)) + listing("extra "+noun, without(got, want))
}

// without returns the rows of a that remain when each row of b cancels one copy.
func without(a, b rat.Matrix) (rest rat.Matrix) {
	copies := map[string]int{}
	for _, row := range b {
		copies[row.String()]++
	}
	for _, row := range a {
		key := row.String()
		if copies[key]--; copies[key] < 0 {
			rest = append(rest, row)
		}
	}
	return rest
}

// VerticesInDelta asserts that want and got can be paired one to one, in any
// order, so that partners differ by at most delta in every coordinate. The
// differences are computed exactly. A vector with a NaN or an infinity has no
// partner, and delta must be finite and not negative.
func VerticesInDelta(t TestingT, want rat.Matrix, got [][]float64, delta float64) bool {
	t.Helper()
	radius, err := rat.FromFloat64(delta)
	if err != nil || delta < 0 {
		return fail(t, "delta is %v, but must be finite and not negative", delta)
	}
	want = slices.Clone(want)
	slices.SortFunc(want, func(v, w rat.Vec) int { return slices.CompareFunc(v, w, rat.Rat.Cmp) })
	near := make([][]int, len(got))
	for i, y := range got {
		near[i] = within(want, y, radius)
	}

	var missing rat.Matrix
	paired := make([]bool, len(got))
	for j, i := range pair(near, len(want)) {
		if i == unpaired {
			missing = append(missing, want[j])
		} else {
			paired[i] = true
		}
	}
	var extra []string
	for i, y := range got {
		if !paired[i] {
			extra = append(extra, "("+strings.ReplaceAll(strings.Trim(fmt.Sprint(y), "[]"), " ", ", ")+")")
		}
	}
	text := listing("missing vertices", missing) + listing("extra vertices", extra)
	return text == "" || fail(t, "the vertices differ by more than %v%s", delta, text)
}

// within returns the indices of the sorted vectors that are at most radius from
// y in every coordinate. Only those with a near first coordinate are looked at.
func within(sorted rat.Matrix, y []float64, radius rat.Rat) (indices []int) {
	box := make([]rat.Interval, len(y))
	for k, f := range y {
		x, err := rat.FromFloat64(f)
		if err != nil {
			return nil
		}
		box[k] = rat.Between(x.Sub(radius), x.Add(radius))
	}
	if len(box) == 0 {
		return nil
	}
	first := sort.Search(len(sorted), func(j int) bool { return len(sorted[j]) > 0 && sorted[j][0].Cmp(box[0].Lo) >= 0 })
	for j := first; j < len(sorted) && box[0].Contains(sorted[j][0]); j++ {
		if slices.EqualFunc(box, sorted[j], rat.Interval.Contains) {
			indices = append(indices, j)
		}
	}
	return indices
}

const unpaired = -1

// pair returns, for each of n places, the i that takes it in a largest matching
// in which i may take one of the places near[i]. Taking the nearest free place
// would not do where tolerances overlap, so an i may move an earlier one on,
// along an augmenting path.
func pair(near [][]int, n int) []int {
	holder := slices.Repeat([]int{unpaired}, n)
	triedFor := slices.Repeat([]int{unpaired}, n) // the newcomer whose search last saw the place
	var seat func(i, newcomer int) bool
	seat = func(i, newcomer int) bool {
		for _, j := range near[i] {
			if triedFor[j] == newcomer {
				continue
			}
			triedFor[j] = newcomer
			if holder[j] == unpaired || seat(holder[j], newcomer) {
				holder[j] = i
				return true
			}
		}
		return false
	}
	for i := range near {
		seat(i, i)
	}
	return holder
}
